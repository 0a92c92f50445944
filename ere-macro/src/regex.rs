//! `regex!`

use crate::options;
use crate::pattern::{self, Pattern};
use ere_core::Options;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::parse::{ParseStream, Parser};

/// `input` is the path of the `ere` crate as one token, then what the user wrote.
pub fn expand(input: TokenStream) -> TokenStream {
    let mut tokens = input.into_iter();
    let ere: TokenStream = tokens.next().into_iter().collect();
    let arguments: TokenStream = tokens.collect();
    regex(&ere, arguments.clone()).unwrap_or_else(|error| {
        // The stub has the type that was meant, whichever argument is wrong.
        let bytes = arguments.into_iter().any(|token| matches!(token, TokenTree::Ident(name) if name == "bytes"));
        let (error, regex) =
            (error.into_compile_error(), pattern::regex_type(&ere, &Options { bytes, ..Options::default() }));
        quote!({ #error #regex::__new(&#ere::__private::STUB) })
    })
}

fn regex(ere: &TokenStream, arguments: TokenStream) -> syn::Result<TokenStream> {
    let mut options = Options::default();
    let parse = |input: ParseStream| {
        let literal = pattern::parse_literal(input)?;
        options::parse_rest(input, &mut options).map(|()| literal)
    };
    let pattern = Pattern::compile(&parse.parse2(arguments)?, &options)?;
    let (warnings, regex) = (pattern.warnings(), pattern.regex(ere)?);
    Ok(quote!({ #warnings #regex }))
}
