//! A pattern in a string literal: its errors, its warnings and its code.

use ere_codegen::search;
use ere_codegen::unit::Unit;
use ere_core::{Compiled, Diagnostic, Options};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::parse::ParseStream;
use syn::{Error, Lit, LitStr};

/// A compiled literal.
pub struct Pattern {
    pub text: String,
    pub span: Span,
    pub compiled: Compiled,
}

/// Reads the literal of a pattern.
pub fn parse_literal(input: ParseStream) -> syn::Result<LitStr> {
    let span = input.span();
    match input.parse() {
        Ok(Lit::Str(literal)) => Ok(literal),
        Ok(Lit::ByteStr(_)) => {
            Err(Error::new(span, r#"a pattern is a string: write `r"\xFF"`, with the `bytes` option"#))
        }
        _ => Err(Error::new(span, "expected a string literal, since the pattern is compiled with the program")),
    }
}

impl Pattern {
    pub fn compile(literal: &LitStr, options: &Options) -> syn::Result<Pattern> {
        let (text, span) = (literal.value(), literal.span());
        let compiled =
            ere_core::compile(&text, options).map_err(|fault| Error::new(span, fault.render(&text, None)))?;
        Ok(Pattern { text, span, compiled })
    }

    /// Items that make the compiler show the pattern's warnings.
    pub fn warnings(&self) -> TokenStream {
        let each = self.compiled.warnings.iter().map(|found| {
            let name = found.lint.name();
            warning(name, &found.render(&self.text, None, &format!("allow({name})")), self.span)
        });
        each.collect()
    }

    /// A constant expression for the `Regex`, without the warnings.
    pub fn regex(&self, ere: &TokenStream) -> syn::Result<TokenStream> {
        let (Pattern { text, span, compiled }, mut unit) = (self, Unit::for_macro());
        let error = |fault: Diagnostic| Error::new(*span, fault.render(text, None));
        let needs_heap = search::program::write(text, compiled, &mut unit).map_err(error)?;
        let why = "this pattern is so large that its scratch memory needs feature `alloc` of `ere-aot`; \
                   add `features = [\"alloc\"]` to the dependency, or use smaller counts";
        let heap_check = needs_heap.then(|| quote_spanned!(*span=> #ere::__private::require_alloc!(#why);));
        let (module, regex) = (module(ere, unit), regex_type(ere, &compiled.options));
        Ok(quote!({ #heap_check #module #regex::__new(__ere::PROGRAM) }))
    }
}

/// The module `__ere`, with the items of `unit`.
pub fn module(ere: &TokenStream, unit: Unit) -> TokenStream {
    let items: TokenStream = unit.finish().parse().unwrap_or_else(|fault| {
        Error::new(Span::call_site(), format!("ere generated invalid code, which is a bug: {fault}"))
            .into_compile_error()
    });
    quote!(#ere::__generated_module! { __ere #items })
}

/// `Regex` or `bytes::Regex`.
pub fn regex_type(ere: &TokenStream, options: &Options) -> TokenStream {
    if options.bytes { quote!(#ere::bytes::Regex) } else { quote!(#ere::Regex) }
}

/// An item that makes the compiler warn at `span`. Stable Rust gives a macro no other way than to
/// use something that is deprecated.
pub fn warning(name: &str, message: &str, span: Span) -> TokenStream {
    let (declared, used) = (Ident::new(name, Span::call_site()), Ident::new(name, span));
    quote! {
        const _: () = {
            #[deprecated(note = #message)]
            macro_rules! #declared { () => {} }
            #used!();
        };
    }
}
