//! Expands `regex!`.

use crate::call::Call;
use crate::literal::PatternLiteral;
use crate::options;
use crate::output::error_item;
use crate::pattern::{self, CompiledPattern};
use proc_macro2::TokenStream;
use quote::quote;
use syn::Result;
use syn::parse::{ParseStream, Parser};

pub fn expand(call: &Call) -> TokenStream {
    let regex = regex(call).unwrap_or_else(|error| {
        let (ere, error) = (&call.ere, error_item(error));
        let support = pattern::support(ere, call.is_stub_for_bytes());
        quote!(#error #support::regex(&#ere::__private::STUB))
    });
    // The `const` block makes a reference to the result `'static`.
    quote!(const { #regex })
}

fn regex(call: &Call) -> Result<TokenStream> {
    let mut options = call.implied_options();
    let arguments = |input: ParseStream| {
        let literal = PatternLiteral::parse(input)?;
        options::parse_rest(input, &mut options).map(|()| literal)
    };
    let literal = arguments.parse2(call.arguments.clone())?;
    let options = call.finished(options);
    let pattern = CompiledPattern::new(&literal, &options)?;
    let (warnings, regex) = (pattern.warnings(), pattern.regex(&call.ere, options.bytes || call.is_for_bytes()));
    Ok(quote!(#warnings #regex))
}
