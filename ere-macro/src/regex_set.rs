//! Expands `regex_set!`.

use crate::call::Call;
use crate::literal::PatternLiteral;
use crate::output::error_item;
use crate::pattern::{self, error_in, warning_in};
use crate::{options, parse};
use ere_codegen::search;
use ere_codegen::unit::Unit;
use ere_core::limits;
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Result, Token, bracketed, token};

pub fn expand(call: &Call) -> TokenStream {
    let set = regex_set(call).unwrap_or_else(|error| {
        let (ere, error) = (&call.ere, error_item(error));
        let support = pattern::support(ere, call.is_stub_for_bytes());
        quote!(#error #support::regex_set(&#ere::__private::SET_STUB))
    });
    quote!(const { #set })
}

fn regex_set(call: &Call) -> Result<TokenStream> {
    let (ere, mut options) = (&call.ere, call.implied_options());
    let arguments = |input: ParseStream| {
        let literals = parse_patterns(input)?;
        options::parse_rest(input, &mut options).map(|()| literals)
    };
    let literals = arguments.parse2(call.arguments.clone())?;
    let options = call.finished(options);
    let source = |index: usize| literals[index].after_definitions(&options);
    let patterns: Vec<&str> = literals.iter().map(|literal| &*literal.value).collect();
    let set =
        ere_core::set::compile(&patterns, &options).map_err(|error| error_in(&source(error.index), &error.fault))?;
    let warnings = set.warnings.iter().map(|(index, found)| warning_in(&source(*index), found));

    let mut unit = Unit::for_macro();
    unit.is_plain = options.plain;
    search::set::write_program(&patterns, &set.program, &mut unit);
    let what_needs_heap = match unit.needs_heap {
        true if unit.has_memo => {
            Some("a look or an atomic group of this set has no bound on its length, so what is known about it")
        }
        true => Some("a pattern of this set is so large that its scratch memory"),
        false => (patterns.len() > limits::INLINE_SET_PATTERNS).then_some("a set of more than 1,024 patterns"),
    };
    let heap_check = what_needs_heap.map(|what| pattern::require_heap(ere, what, "split the set", Span::call_site()));
    let (module, support) = (pattern::module(ere, unit), pattern::support(ere, options.bytes || call.is_for_bytes()));
    Ok(quote!(#(#warnings)* #heap_check #module #support::regex_set(__ere::SET_PROGRAM)))
}

/// Reads `[…]` or `&[…]`.
fn parse_patterns(input: ParseStream) -> Result<Vec<PatternLiteral>> {
    input.parse::<Option<Token![&]>>()?;
    if !input.peek(token::Bracket) {
        return Err(input.error(r#"expected a list of patterns, as in `["a", "b"]`"#));
    }
    let content;
    bracketed!(content in input);
    let mut literals = Vec::new();
    parse::list(&content, &mut |input| PatternLiteral::parse(input).map(|literal| literals.push(literal)))?;
    Ok(literals)
}
