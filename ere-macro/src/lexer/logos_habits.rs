//! Recognises the options of the `logos` crate in `#[derive(Lexer)]`, and says what to write instead.

use crate::parse;
use proc_macro2::{Delimiter, Ident};
use syn::parse::ParseStream;
use syn::{Error, Result, Token, token};

/// Refuses the enum's option `name` if it belongs to logos. Its arguments come next in `input`.
pub fn refuse_enum_option(name: &Ident, input: ParseStream) -> Result<()> {
    let help = match &*name.to_string() {
        "error" if input.peek(token::Paren) => {
            return Err(refusal(name, "`error(…)`", "write `error = E`, and make the error in `E: From<LexError>`"));
        }
        "extras" => "write `extra = T`",
        "subpattern" => r#"write `define(name = "…")`, and `{name}` for `(?&name)`"#,
        "utf8" => "write `bytes` for `utf8 = false`",
        "source" => "write `bytes` for a `[u8]`",
        "lifetime" => "remove it: the enum's one lifetime is that of the text",
        "type" => "write the type in the variant",
        "export_dir" => "remove it: `ere explain` draws automata",
        _ => return Ok(()),
    };
    Err(refusal(name, &format!("the option `{name}`"), help))
}

/// Refuses the next argument of a rule if it belongs to logos.
pub fn refuse_rule_option(input: ParseStream) -> Result<()> {
    let ahead = input.fork();
    let Ok(name) = parse::word(&ahead) else { return Ok(()) };
    let first_flag = ahead.cursor().group(Delimiter::Parenthesis).and_then(|(inside, ..)| inside.ident());
    let (what, help) = match &*name.to_string() {
        "ignore" if first_flag.is_some_and(|(flag, _)| flag == "case" || flag == "ascii_case") => {
            ("`ignore(case)`", "write `ignore_case`")
        }
        "allow_greedy" if ahead.peek(Token![=]) => {
            ("`allow_greedy`", "remove it, and turn on `newline` or `perl` if `.` should stop at a newline")
        }
        "priority" if ahead.peek(Token![=]) => {
            ("`priority`", "move the variant: the longest match wins, and then the earliest variant")
        }
        "logos" if ahead.parse::<Token![::]>().is_ok() && parse::peek_word(&ahead) == "skip" => {
            ("`logos::skip`", r#"write `#[ere(skip = "…")]` on the enum"#)
        }
        _ => return Ok(()),
    };
    Err(refusal(&name, what, help))
}

fn refusal(name: &Ident, what: &str, help: &str) -> Error {
    let alternative = "or keep the grammar as it is, with `ere::logos` and the feature `logos`";
    Error::new(name.span(), format!("{what} is logos's\n  = help: {help}; {alternative}"))
}
