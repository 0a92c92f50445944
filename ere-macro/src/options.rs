//! Reads the options that follow a pattern, such as `ignore_case` and `allow(name)`.

use crate::tokens::cursor::{Cursor, is_punct};
use crate::tokens::error::{Error, Result};
use crate::tokens::template::with_span;
use crate::tokens::text::Text;
use ere_core::{Options, Tier};
use proc_macro::{Ident, TokenStream, TokenTree};

/// Reads `, option` up to the end of `input`. A final comma is fine.
pub fn read_rest(input: &mut Cursor, options: &mut Options) -> Result<()> {
    if !input.is_empty() {
        input.expect(',')?;
    }
    input.each(&mut |input| {
        let name = input.ident().map_err(|_| Error::new(input.span(), expected()))?;
        read_one(&name, input, options)
    })
}

/// Applies the option `name`, whose arguments come next in `input` if it has any.
pub fn read_one(name: &Ident, input: &mut Cursor, options: &mut Options) -> Result<()> {
    let word = name.to_string();
    if let Some(switch) = options.switch(&word) {
        *switch = true;
        return Ok(());
    }
    if word != "allow" && word != "tier" {
        return Err(Error::new(name.span(), format!("unknown option `{word}`; {}", expected())));
    }
    input.parenthesized()?.each(&mut |input| {
        let argument = input.ident()?;
        let (text, fail) = (argument.to_string(), |message: String| Error::new(argument.span(), message));
        if word == "allow" {
            options.allowed.push(text.parse().map_err(fail)?);
        } else {
            let names: Vec<&str> = Tier::ALL.iter().map(|tier| tier.name()).collect();
            let unknown = || fail(format!("unknown tier `{text}`; the tiers are {}", names.join(", ")));
            options.tier = Some(Tier::from_name(&text).ok_or_else(unknown)?);
        }
        Ok(())
    })
}

fn expected() -> String {
    format!("the options are {}, tier(…) and allow(…)", Options::SWITCHES.join(", "))
}

/// Reads `= path` after `crate`, with or without quotes.
pub fn read_crate(input: &mut Cursor) -> Result<TokenStream> {
    input.expect('=')?;
    let span = input.span();
    let mut written = Cursor::new(match input.peek() {
        Some(TokenTree::Literal(_)) => {
            with_span(Text::read(input).ok().and_then(|text| text.value.parse().ok()).unwrap_or_default(), span)
        }
        _ => input.take_type(),
    });
    let path: Vec<TokenTree> = std::iter::from_fn(|| written.bump()).collect();
    let is_name = |token: &TokenTree| matches!(token, TokenTree::Ident(_));
    if !path.last().is_some_and(is_name) || !path.iter().all(|token| is_name(token) || is_punct(token, ':')) {
        return Err(Error::new(span, "expected the path of the `ere` crate"));
    }
    Ok(path.into_iter().collect())
}
