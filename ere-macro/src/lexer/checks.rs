//! What to tell someone who writes as for logos, or names a callback like an option.

use super::attributes::{Attributes, Rule, Switch};
use crate::rule_patterns::RulePatterns;
use crate::tokens::cursor::Cursor;
use crate::tokens::error::{Error, Result, warning};
use ere_core::Lint;
use proc_macro::{Ident, TokenStream};

/// The options of `#[logos(…)]`, each with what to do here.
const OF_ENUM: [(&str, &str); 7] = [
    ("extras", "write `extra = T`"),
    ("subpattern", r#"write `define(name = "…")`, and `{name}` for `(?&name)`"#),
    ("utf8", "write `bytes` for `utf8 = false`"),
    ("source", "write `bytes` for a `[u8]`"),
    ("lifetime", "remove it: the enum's one lifetime is that of the text"),
    ("type", "write the type in the variant"),
    ("export_dir", "remove it: `ere explain` draws automata"),
];

/// The error for what is logos's, with our way to say it.
fn from_logos(name: &Ident, what: &str, help: &str) -> Error {
    let module = "or keep the grammar as it is, with `ere::logos` and the feature `logos`";
    Error::new(name.span(), format!("{what} is logos's\n  = help: {help}; {module}"))
}

/// Refuses the option `name` of the enum, which `input` follows, if it is logos's.
pub fn refuse_enum_option(name: &Ident, input: &Cursor) -> Result<()> {
    let word = name.to_string();
    if word == "error" && input.clone().parenthesized().is_ok() {
        return Err(from_logos(name, "`error(…)`", "write `error = E`, and make the error in `E: From<LexError>`"));
    }
    match OF_ENUM.iter().find(|entry| entry.0 == word) {
        Some((_, help)) => Err(from_logos(name, &format!("the option `{word}`"), help)),
        None => Ok(()),
    }
}

/// Refuses what comes next after a pattern, if it is logos's.
pub fn refuse_rule_option(input: &Cursor) -> Result<()> {
    let mut ahead = input.clone();
    let Ok(name) = ahead.ident() else { return Ok(()) };
    let is_flag = |flags: Cursor| flags.is_at_word("case") || flags.is_at_word("ascii_case");
    let (what, help) = match &*name.to_string() {
        "ignore" if ahead.parenthesized().is_ok_and(is_flag) => ("`ignore(case)`", "write `ignore_case`"),
        "allow_greedy" if ahead.is_at('=') => {
            ("`allow_greedy`", "remove it, and turn on `newline` or `perl` if `.` should stop at a newline")
        }
        "priority" if ahead.is_at('=') => {
            ("`priority`", "move the variant: the longest match wins, and then the earliest variant")
        }
        "logos" if ahead.eat(':') && ahead.eat(':') && ahead.is_at_word("skip") => {
            ("`logos::skip`", r#"write `#[ere(skip = "…")]` on the enum"#)
        }
        _ => return Ok(()),
    };
    Err(from_logos(&name, what, help))
}

/// A warning, if `rule` has an option that does nothing where a callback could stand.
pub fn idle_option(
    rule: &Rule,
    compiled: &ere_core::lexer::Rule,
    patterns: &RulePatterns,
    attributes: &Attributes,
) -> Option<TokenStream> {
    let lint = Lint::IdleOption;
    let name =
        rule.first_option.as_ref().filter(|_| rule.callback.is_none() && !rule.options.allowed.contains(&lint))?;
    let (word, mut without) = (name.to_string(), rule.options.clone());
    let may_push =
        |rule: &Rule| rule.callback.is_some() || rule.switches.iter().any(|one| matches!(one, Switch::Push(_)));
    let effect = match without.switch(&word) {
        // Many patterns mean the same in both dialects.
        Some(switch) if word != "perl" => {
            *switch = *attributes.options.clone().switch(&word)?;
            patterns.is_same_under(compiled, &without).then_some("changes nothing in this pattern")?
        }
        None if word == "pop" && attributes.modes.len() == 1 && !attributes.rules.iter().any(may_push) => {
            "has no `push`"
        }
        _ => return None,
    };
    let message = format!(
        "`{word}` is read as the option, which {effect}\n  = help: for a function of that name, write `callback = {word}`\n  \
         = note: `allow({})` silences this warning",
        lint.name()
    );
    Some(warning(lint.name(), &message, name.span()))
}
