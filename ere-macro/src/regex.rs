//! Expands `regex!`.

use crate::call::Call;
use crate::options::{self, PatternCall};
use crate::output::error_item;
use crate::pattern::{self, CompiledPattern};
use ere_core::Options;
use proc_macro2::TokenStream;
use quote::quote;
use syn::Result;

pub fn expand(call: &Call) -> TokenStream {
    let regex = regex(call).unwrap_or_else(|error| {
        let (ere, error) = (&call.ere, error_item(error));
        let support = pattern::support(ere, call.is_stub_for_bytes());
        let regex = quote!(#support::regex(&#ere::__private::STUB));
        match call.is_stub_for_stream() {
            true => quote!(#error #ere::__private::expansion::stream_stub(#regex)),
            false => quote!(#error #regex),
        }
    });
    // The `const` block makes a reference to the result `'static`.
    quote!(const { #regex })
}

fn regex(call: &Call) -> Result<TokenStream> {
    let PatternCall { literal, options, has_own_option: stream } = options::parse_call(call, "stream")?;
    let options = Options { stream, ..options };
    let pattern = CompiledPattern::new(&literal, &options)?;
    let (warnings, regex) = (pattern.warnings(), pattern.regex(&call.ere, options.bytes || call.is_for_bytes()));
    Ok(quote!(#warnings #regex))
}
