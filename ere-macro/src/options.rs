//! Reads the options that follow a pattern, such as `ignore_case` and `allow(name)`.

use ere_core::{Options, Tier};
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::parse::ParseStream;
use syn::{Error, Ident, LitStr, Path, Token};

/// Reads `, option` up to the end of `input`. A final comma is fine.
pub fn parse_rest(input: ParseStream, options: &mut Options) -> syn::Result<()> {
    while !input.is_empty() {
        input.parse::<Token![,]>()?;
        if !input.is_empty() {
            let name = input.parse().map_err(|error| Error::new(error.span(), expected()))?;
            parse_one(&name, input, options)?;
        }
    }
    Ok(())
}

/// Applies the option `name`, whose arguments come next in `input` if it has any.
pub fn parse_one(name: &Ident, input: ParseStream, options: &mut Options) -> syn::Result<()> {
    if let Some(switch) = options.switch(&name.to_string()) {
        *switch = true;
        return Ok(());
    }
    if name != "allow" && name != "tier" {
        return Err(Error::new(name.span(), format!("unknown option `{name}`; {}", expected())));
    }
    let arguments;
    syn::parenthesized!(arguments in input);
    for argument in arguments.parse_terminated(|input| input.parse::<Ident>(), Token![,])? {
        let (text, fail) = (argument.to_string(), |message: String| Error::new(argument.span(), message));
        if name == "allow" {
            options.allowed.push(text.parse().map_err(fail)?);
        } else {
            let names: Vec<&str> = Tier::ALL.iter().map(|tier| tier.name()).collect();
            let unknown = || fail(format!("unknown tier `{text}`; the tiers are {}", names.join(", ")));
            options.tier = Some(Tier::from_name(&text).ok_or_else(unknown)?);
        }
    }
    Ok(())
}

fn expected() -> String {
    format!("the options are {}, tier(…) and allow(…)", Options::SWITCHES.join(", "))
}

/// Reads `= path` after `crate`, with or without quotes.
pub fn parse_crate(input: ParseStream) -> syn::Result<TokenStream> {
    input.parse::<Token![=]>()?;
    let path: Path = if input.peek(LitStr) { input.parse::<LitStr>()?.parse()? } else { input.parse()? };
    Ok(path.into_token_stream())
}
