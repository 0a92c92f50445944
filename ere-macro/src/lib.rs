//! The procedural macros of `ere-aot`, which documents and re-exports them.
//!
//! This crate is internal: any release may change it.

mod from_regex;
mod lexer;
mod options;
mod pattern;
mod regex;
mod regex_match;

use proc_macro::TokenStream;

#[doc(hidden)]
#[proc_macro]
pub fn regex(input: TokenStream) -> TokenStream {
    regex::expand(input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn regex_match(input: TokenStream) -> TokenStream {
    regex_match::expand(input.into()).into()
}

#[proc_macro_derive(FromRegex, attributes(ere))]
pub fn derive_from_regex(input: TokenStream) -> TokenStream {
    from_regex::expand(&syn::parse_macro_input!(input)).into()
}

#[proc_macro_derive(Lexer, attributes(ere, token, regex))]
pub fn derive_lexer(input: TokenStream) -> TokenStream {
    lexer::expand(&syn::parse_macro_input!(input)).into()
}
