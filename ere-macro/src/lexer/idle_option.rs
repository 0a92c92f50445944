//! Warns of an option that has no effect, because the user probably meant a callback of that name.

use super::attributes::{LexerAttributes, ModeChange, TokenRule};
use crate::output::warning;
use crate::rule_patterns::RulePatterns;
use ere_core::Lint;
use ere_core::lexer::Rule;
use proc_macro2::TokenStream;

/// An item that gives the warning, if `rule` has no callback and its first option does nothing.
pub fn check(
    rule: &TokenRule,
    compiled: &Rule,
    patterns: &RulePatterns,
    attributes: &LexerAttributes,
) -> Option<TokenStream> {
    let lint = Lint::IdleOption;
    let name =
        rule.first_option.as_ref().filter(|_| rule.callback.is_none() && !rule.options.allowed.contains(&lint))?;
    let (word, mut without_option) = (name.to_string(), rule.options.clone());
    let may_push = |rule: &TokenRule| {
        rule.callback.is_some() || rule.mode_changes.iter().any(|change| matches!(change, ModeChange::Push(_)))
    };
    let effect = match without_option.switch(&word) {
        // Many patterns mean the same in both dialects, so an idle `perl` is no sign of a mistake.
        Some(switch) if word != "perl" && word != "fancy" => {
            *switch = *attributes.options.clone().switch(&word)?;
            patterns.is_same_under(compiled, &without_option).then_some("changes nothing in this pattern")?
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
