//! Expands `dfa!`.

use crate::call::Call;
use crate::options::{self, PatternCall};
use crate::output::error_item;
use crate::pattern::{error_in, module, warning_in};
use ere_codegen::search;
use ere_codegen::unit::Unit;
use ere_core::bare_dfa::{self, Accepted};
use proc_macro2::TokenStream;
use quote::quote;
use syn::Result;

pub fn expand(call: &Call) -> TokenStream {
    let dfa = dfa(call).unwrap_or_else(|error| {
        let (ere, error) = (&call.ere, error_item(error));
        quote!(#error #ere::__private::expansion::dfa(&#ere::__private::DFA_STUB))
    });
    quote!(const { #dfa })
}

fn dfa(call: &Call) -> Result<TokenStream> {
    let PatternCall { literal, options, has_own_option } = options::parse_call(call, "anywhere")?;
    let (source, accepted) =
        (literal.after_definitions(&options), if has_own_option { Accepted::Anywhere } else { Accepted::Whole });
    let dfa = bare_dfa::compile(&literal.value, accepted, &options).map_err(|fault| error_in(&source, &fault))?;
    let (ere, mut unit) = (&call.ere, Unit::for_macro());
    search::bare_dfa::write(&literal.value, &dfa, &mut unit);
    let (warnings, module) = (dfa.warnings.iter().map(|found| warning_in(&source, found)), module(ere, unit));
    Ok(quote!(#(#warnings)* #module #ere::__private::expansion::dfa(__ere::TABLES)))
}
