//! Compiles a pattern, and turns its errors, its warnings and its code into tokens.

use crate::literal::PatternLiteral;
use crate::output::{error_item, reported_at, warning};
use ere_codegen::search;
use ere_codegen::unit::Unit;
use ere_core::{Compiled, Diagnostic, Options, Warning};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Error, Result};

pub struct CompiledPattern<'a> {
    pub literal: &'a PatternLiteral,
    pub compiled: Compiled,
    /// The text that diagnostics point into.
    source: PatternLiteral,
}

impl<'a> CompiledPattern<'a> {
    pub fn new(literal: &'a PatternLiteral, options: &Options) -> Result<Self> {
        let source = literal.after_definitions(options);
        let compiled = ere_core::compile(&literal.value, options).map_err(|fault| error_in(&source, &fault))?;
        Ok(CompiledPattern { literal, compiled, source })
    }

    /// Items that make the compiler show the pattern's warnings.
    pub fn warnings(&self) -> TokenStream {
        self.compiled.warnings.iter().map(|found| warning_in(&self.source, found)).collect()
    }

    /// A constant expression for the `Regex`, the `bytes::Regex` or the `stream::Regex`, without the warnings.
    pub fn regex(&self, ere: &TokenStream, for_bytes: bool) -> TokenStream {
        let (CompiledPattern { literal, compiled, .. }, mut unit) = (self, Unit::for_macro());
        search::program::write(&literal.value, compiled, &mut unit);
        let heap_check = if let Some((what, remedy)) = unit.need_of_heap() {
            Some(require_heap(ere, what, remedy, literal.span))
        } else {
            unit.stack_warning(&compiled.options, "turn on feature `alloc` of `ere-aot`").map(|found| {
                let warning = warning_in(literal, &found);
                quote!(#ere::__private::without_alloc! { #warning })
            })
        };
        let (module, support) = (module(ere, unit), support(ere, for_bytes));
        let mut regex = quote!(#support::regex(__ere::PROGRAM));
        if compiled.options.stream {
            regex = quote!(#ere::__private::expansion::stream_regex(#regex, __ere::PROGRAM, __ere::STREAM));
        }
        quote!({ #heap_check #module #regex })
    }
}

/// An item that stops a build without the feature `alloc`. Its message says `what` needs the feature, and
/// offers `remedy` as the alternative.
pub fn require_heap(ere: &TokenStream, what: &str, remedy: &str, span: Span) -> TokenStream {
    let message = format!(
        "{what} needs feature `alloc` of `ere-aot`; add `features = [\"alloc\"]` to the dependency, or {remedy}"
    );
    quote_spanned!(reported_at(span)=> #ere::__private::without_alloc! { ::core::compile_error!(#message); })
}

/// The error for `fault`, at the part of `literal` that it points into.
pub fn error_in(literal: &PatternLiteral, fault: &Diagnostic) -> Error {
    Error::new(literal.span_at(fault.span.map(|span| span.start)), fault.render(&literal.value, None))
}

/// An item that shows the warning `found`, at the part of `literal` that it points into.
pub fn warning_in(literal: &PatternLiteral, found: &Warning) -> TokenStream {
    let (name, span) = (found.lint.name(), literal.span_at(found.diagnostic.span.map(|span| span.start)));
    warning(name, &found.render(&literal.value, None, &format!("allow({name})")), span)
}

/// The module `__ere`, which holds the generated code of `unit`.
pub fn module(ere: &TokenStream, unit: Unit) -> TokenStream {
    // The code can be long, and Cargo builds macros unoptimised. The compiler's own lexer reads it here,
    // because `proc_macro2` would first check it with a second, unoptimised lexer.
    let items = match unit.finish().parse::<proc_macro::TokenStream>() {
        Ok(items) => items.into(),
        Err(fault) => {
            error_item(Error::new(Span::call_site(), format!("ere generated invalid code, which is a bug: {fault}")))
        }
    };
    let dependencies = crate::outside::take_dependencies();
    // The caller's macros are in scope inside the module, and an import cannot shadow them, so the module
    // defines its own `matches!`. It uses it once, because before Rust 1.95 an unused one gives a warning.
    quote! {
        #ere::__generated_module! {
            __ere
            macro_rules! matches { ($($arguments:tt)*) => { ::core::matches!($($arguments)*) } }
            const _: bool = matches!(0, 0);
            #dependencies
            #items
        }
    }
}

/// The path of the module whose functions an expansion calls. There is one for strings and one for bytes.
pub fn support(ere: &TokenStream, for_bytes: bool) -> TokenStream {
    if for_bytes { quote!(#ere::__private::expansion::bytes) } else { quote!(#ere::__private::expansion::text) }
}

/// The type of the text that is searched: `str` or `[u8]`.
pub fn text_type(for_bytes: bool) -> TokenStream {
    if for_bytes { quote!([::core::primitive::u8]) } else { quote!(::core::primitive::str) }
}
