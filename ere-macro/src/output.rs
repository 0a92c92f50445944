//! Pieces of an expansion that all the macros share: errors, warnings, and tokens with the right hygiene.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Error, Result};

/// A block that stops the build with each message of `error`. It fits where any type is expected.
pub fn error_expression(error: Error) -> TokenStream {
    let calls = error.into_iter().map(|error| {
        // The call that `syn` writes starts with `::core` in the caller's edition, and edition 2015 has no
        // such path. Only its first and last spans are kept, since rustc underlines all between them.
        let spans: Vec<Span> = error.to_compile_error().into_iter().map(|token| token.span()).collect();
        let message = error.to_string();
        let argument = quote_spanned!(spans[spans.len() - 1]=> { #message });
        quote_spanned!(spans[0]=> __ere_core::compile_error! #argument)
    });
    quote!({ extern crate core as __ere_core; #(#calls)* })
}

/// An item that stops the build with each message of `error`.
pub fn error_item(error: Error) -> TokenStream {
    let error = error_expression(error);
    quote!(const _: () = #error;)
}

/// Fails with all of `errors` together, if there are any.
pub fn fail_if_any(errors: Vec<Error>) -> Result<()> {
    let mut errors = errors.into_iter();
    let Some(mut combined) = errors.next() else { return Ok(()) };
    combined.extend(errors);
    Err(combined)
}

/// An item that makes the compiler warn at `span`. On stable Rust, a macro can only cause a warning by
/// using something that is deprecated.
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

/// A span for generated tokens whose errors should be reported at `place`. The tokens still belong to the
/// macro, so the caller's edition and lints do not apply to them.
pub fn reported_at(place: Span) -> Span {
    Span::call_site().located_at(place)
}

/// The span of the first of `tokens`.
pub fn start_of(tokens: &dyn ToTokens) -> Span {
    tokens.to_token_stream().into_iter().next().map_or(Span::call_site(), |token| token.span())
}

/// A name that the caller declared, for use in generated code. Using it gives no warning if it is
/// deprecated. It is raw, because a name in the caller's edition may be a keyword in ours.
pub fn mention(name: &Ident) -> Ident {
    Ident::new_raw(&name.unraw().to_string(), reported_at(name.span()))
}

/// An integer literal without a suffix, so that it takes the type that its place expects.
pub fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}
