//! Reads the options that follow a pattern, such as `ignore_case` and `allow(name)`.

use crate::call::Call;
use crate::literal::PatternLiteral;
use crate::parse::{self, next_span};
use ere_core::options::Definition;
use ere_core::{Options, Tier};
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Error, LitStr, Path, Result};

/// The arguments of a macro that takes one pattern.
pub struct PatternCall {
    pub literal: PatternLiteral,
    pub options: Options,
    /// Whether the option that only this macro takes was given.
    pub has_own_option: bool,
}

/// Reads a pattern and its options, among which may be the word `own_option`.
pub fn parse_call(call: &Call, own_option: &str) -> Result<PatternCall> {
    let (mut options, mut has_own_option) = (call.implied_options(), false);
    let arguments = |input: ParseStream| {
        let literal = PatternLiteral::parse(input)?;
        parse_names(input, &mut |name, input| {
            has_own_option |= name == own_option;
            if name == own_option { Ok(()) } else { parse_one(name, input, &mut options) }
        })?;
        Ok(literal)
    };
    let literal = arguments.parse2(call.arguments.clone())?;
    Ok(PatternCall { literal, options: call.finished(options), has_own_option })
}

/// Reads `, option, option…` up to the end of `input`.
pub fn parse_rest(input: ParseStream, options: &mut Options) -> Result<()> {
    parse_names(input, &mut |name, input| parse_one(name, input, options))
}

fn parse_names(input: ParseStream, apply: &mut dyn FnMut(&Ident, ParseStream) -> Result<()>) -> Result<()> {
    parse::comma_or_end(input)?;
    parse::list(input, &mut |input| {
        apply(&parse::word(input).map_err(|_| Error::new(next_span(input), known_options()))?, input)
    })
}

/// Applies the option `name`. If it has arguments, they come next in `input`.
pub fn parse_one(name: &Ident, input: ParseStream, options: &mut Options) -> Result<()> {
    match &*name.to_string() {
        "allow" => parse::parenthesized_list(input, &mut |input| {
            let warning = parse::word(input)?;
            options.allowed.push(warning.to_string().parse().map_err(|message| Error::new(warning.span(), message))?);
            Ok(())
        }),
        "define" => parse::parenthesized_list(input, &mut |input| {
            let name = parse::word(input)?.unraw().to_string();
            options
                .definitions
                .push(Definition { name, pattern: parse::assigned(input, PatternLiteral::parse)?.value });
            Ok(())
        }),
        "tier" => parse::parenthesized_list(input, &mut |input| {
            options.tier = Some(tier(&parse::word(input)?)?);
            Ok(())
        }),
        "stream" => Err(Error::new(name.span(), "only `regex!` takes the option `stream`")),
        "anywhere" => Err(Error::new(name.span(), "only `dfa!` takes the option `anywhere`")),
        other => {
            let unknown = || Error::new(name.span(), format!("unknown option `{name}`; {}", known_options()));
            *options.switch(other).ok_or_else(unknown)? = true;
            Ok(())
        }
    }
}

fn tier(name: &Ident) -> Result<Tier> {
    Tier::from_name(&name.to_string()).ok_or_else(|| {
        let names: Vec<&str> = Tier::ALL.iter().map(|tier| tier.name()).collect();
        Error::new(name.span(), format!("unknown tier `{name}`; the tiers are {}", names.join(", ")))
    })
}

fn known_options() -> String {
    format!(
        "the options are {}, define(…), tier(…) and allow(…), and in `regex!` also stream",
        Options::SWITCHES.join(", ")
    )
}

/// Reads the path in `crate = path`, which may be in quotes.
pub fn parse_crate_path(input: ParseStream) -> Result<TokenStream> {
    let span = next_span(input);
    let path = match input.parse::<Option<LitStr>>()? {
        Some(quoted) => quoted.parse_with(Path::parse_mod_style),
        None => Path::parse_mod_style(input),
    };
    path.map(Path::into_token_stream).map_err(|_| Error::new(span, "expected the path of the `ere` crate"))
}
