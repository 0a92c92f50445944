//! Compile errors and warnings at a place in the caller's code.

use super::template::{ToCode, code, start_of, with_span};
use proc_macro::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

pub type Result<T> = std::result::Result<T, Error>;

/// One or more messages, each with the first and the last token that it is about.
pub struct Error(Vec<(Span, Span, String)>);

impl Error {
    pub fn new(span: Span, message: impl Into<String>) -> Error {
        Error(vec![(span, span, message.into())])
    }

    /// About all of `tokens`.
    pub fn across(tokens: &TokenStream, message: impl Into<String>) -> Error {
        let last = tokens.clone().into_iter().last().map_or(Span::call_site(), |token| token.span());
        Error(vec![(start_of(tokens), last, message.into())])
    }

    /// Fails with all of `errors`, if there are any.
    pub fn all(errors: Vec<Error>) -> Result<()> {
        if errors.is_empty() { Ok(()) } else { Err(Error(errors.into_iter().flat_map(|error| error.0).collect())) }
    }
}

/// A block that stops the build. It has every type.
impl ToCode for Error {
    fn to_code(&self) -> TokenStream {
        let mut calls = Vec::new();
        for (first, last, message) in &self.0 {
            let mut argument = Group::new(Delimiter::Brace, message.to_code());
            argument.set_span(*last);
            calls.push(with_span(code!("__ere_core::compile_error!"), *first));
            calls.push(TokenTree::from(argument).into());
        }
        // A path with the caller's span is read in the caller's edition, and 2015 has no `::core`.
        code!("{ extern crate core as __ere_core; #calls }", calls)
    }
}

/// An item that makes the compiler warn at `span`. Stable Rust gives a macro no other way than to
/// use something that is deprecated.
pub fn warning(name: &str, message: &str, span: Span) -> TokenStream {
    code!(
        "const _: () = {
            #[deprecated(note = #message)]
            macro_rules! #declared { () => {} }
            #used!();
        };",
        message,
        declared = Ident::new(name, Span::call_site()),
        used = Ident::new(name, span),
    )
}
