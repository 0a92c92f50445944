//! A pattern in a string literal: its errors, its warnings and its code.

use crate::tokens::error::{Error, Result, warning};
use crate::tokens::template::code;
use crate::tokens::text::Text;
use ere_codegen::search;
use ere_codegen::unit::Unit;
use ere_core::{Compiled, Diagnostic, Options, Warning};
use proc_macro::{Span, TokenStream};

/// A compiled literal.
pub struct Pattern {
    pub text: Text,
    pub compiled: Compiled,
}

impl Pattern {
    pub fn compile(text: &Text, options: &Options) -> Result<Pattern> {
        let compiled = ere_core::compile(&text.value, options).map_err(|fault| error_in(text, &fault))?;
        Ok(Pattern { text: text.clone(), compiled })
    }

    /// Items that make the compiler show the pattern's warnings.
    pub fn warnings(&self) -> TokenStream {
        self.compiled.warnings.iter().map(|found| warning_in(&self.text, found)).collect()
    }

    /// A constant expression for the `Regex` or the `bytes::Regex`, without the warnings.
    pub fn regex(&self, ere: &TokenStream, for_bytes: bool) -> Result<TokenStream> {
        let (Pattern { text, compiled }, mut unit) = (self, Unit::for_macro());
        search::program::write(&text.value, compiled, &mut unit).map_err(|fault| error_in(text, &fault))?;
        let what = "this pattern is so large that its scratch memory";
        let heap_check = match unit.needs_heap {
            true => Some(require_heap(ere, what, "use smaller counts", text.span)),
            false => unit.stack_warning(&compiled.options, "turn on feature `alloc` of `ere-aot`").map(|found| {
                code!("#ere::__private::without_alloc! { #warning }", ere, warning = warning_in(text, &found))
            }),
        };
        let (module, support) = (module(ere, unit), support(ere, for_bytes));
        Ok(code!("{ #heap_check #module #support::regex(__ere::PROGRAM) }", heap_check, module, support))
    }
}

/// An item that stops a build without a heap. It says `what` needs one, and another `remedy`.
pub fn require_heap(ere: &TokenStream, what: &str, remedy: &str, span: Span) -> TokenStream {
    let why = format!(
        "{what} needs feature `alloc` of `ere-aot`; add `features = [\"alloc\"]` to the dependency, or {remedy}"
    );
    code!(at span, "#ere::__private::without_alloc! { ::core::compile_error!(#why); }", ere, why = why.as_str())
}

/// `fault`, at the literal that it points into.
pub fn error_in(text: &Text, fault: &Diagnostic) -> Error {
    Error::new(text.span_at(fault.span.map(|span| span.start)), fault.render(&text.value, None))
}

/// An item that shows `found` at the literal that it points into.
pub fn warning_in(text: &Text, found: &Warning) -> TokenStream {
    let (name, span) = (found.lint.name(), text.span_at(found.diagnostic.span.map(|span| span.start)));
    warning(name, &found.render(&text.value, None, &format!("allow({name})")), span)
}

/// The module `__ere`, with the items of `unit`.
pub fn module(ere: &TokenStream, unit: Unit) -> TokenStream {
    let items: TokenStream = unit.finish().parse().unwrap_or_else(|fault| {
        let error = Error::new(Span::call_site(), format!("ere generated invalid code, which is a bug: {fault}"));
        code!("const _: () = #error;", error)
    });
    // Of the caller's names only macros reach into a module, and an import cannot shadow those. Before
    // Rust 1.95, an unused one gives a warning.
    code!(
        "#ere::__generated_module! {
            __ere
            macro_rules! matches { ($($arguments:tt)*) => { ::core::matches!($($arguments)*) } }
            const _: bool = matches!(0, 0);
            #items
        }",
        ere,
        items,
    )
}

/// The module with the functions that an expansion calls, for strings or for bytes.
pub fn support(ere: &TokenStream, bytes: bool) -> TokenStream {
    code!("#ere::__private::expansion::#kind", ere, kind = if bytes { code!("bytes") } else { code!("text") })
}

/// `str` or `[u8]`.
pub fn text_type(bytes: bool) -> TokenStream {
    if bytes { code!("[::core::primitive::u8]") } else { code!("::core::primitive::str") }
}
