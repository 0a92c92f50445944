//! Translates the literals of a logos grammar into patterns of the `perl` dialect.

use super::attributes::{Grammar, GrammarRule, Subpattern};
use crate::literal::PatternLiteral;
use ere_codegen::escape;
use ere_core::diagnostic::excerpt;
use ere_core::limits::PATTERN_BYTES;
use ere_core::syntax::logos_priority;
use proc_macro2::Span;
use std::collections::BTreeMap;
use syn::{Error, Result};

/// The subpatterns that have been defined so far.
#[derive(Default)]
struct Subpatterns {
    by_name: BTreeMap<String, String>,
    /// How many bytes their uses have added. It is limited, since nested uses grow exponentially.
    added_bytes: usize,
}

/// Gives the pattern of each rule, with its subpatterns filled in.
pub fn translate(grammar: &Grammar) -> Result<Vec<PatternLiteral>> {
    let mut subpatterns = Subpatterns::default();
    for Subpattern { name, pattern: literal } in &grammar.subpatterns {
        let pattern = subpatterns.substitute(&as_pattern(literal, false, grammar), literal.span)?;
        let flag = if literal.is_byte_string { "-u" } else { "u" };
        if subpatterns.by_name.insert(name.to_string(), format!("(?{flag}:{pattern})")).is_some() {
            return Err(Error::new(name.span(), format!("the subpattern `{name}` is defined twice")));
        }
    }
    let translate_rule = |GrammarRule { pattern: literal, is_token, .. }: &GrammarRule| {
        let pattern = as_pattern(literal, *is_token, grammar);
        let pattern = if *is_token { pattern } else { subpatterns.substitute(&pattern, literal.span)? };
        // In logos, Unicode is off in a byte string and on in a string, whatever the source is.
        let flag = match (literal.is_byte_string, grammar.is_bytes) {
            (true, _) => "(?-u)",
            (false, true) => "(?u)",
            (false, false) => "",
        };
        Ok(PatternLiteral::new(format!("{flag}{pattern}"), literal.span))
    };
    grammar.rules.iter().map(translate_rule).collect()
}

/// The priority that logos gives a rule without `priority = n`. `translated` is the rule's pattern from [`translate`].
pub fn default_priority(rule: &GrammarRule, translated: &PatternLiteral) -> usize {
    match &rule.pattern {
        literal if rule.is_token && literal.is_byte_string => 2 * literal.value.chars().count(),
        literal if rule.is_token => 2 * literal.value.len(),
        _ => logos_priority(&translated.value),
    }
}

/// Writes `literal` in the syntax of the dialect. If the source is a `str`, the bytes of a byte string become
/// the characters that they encode, because a pattern for a `str` cannot match a part of a character.
fn as_pattern(literal: &PatternLiteral, is_token: bool, grammar: &Grammar) -> String {
    let text = if is_token { escape(&literal.value) } else { literal.value.clone() };
    if !literal.is_byte_string {
        return text;
    }
    let bytes: Vec<u8> = text.chars().map(|byte| byte as u8).collect();
    let escaped = |&byte: &u8| if byte.is_ascii() { char::from(byte).into() } else { format!(r"\x{byte:02X}") };
    let characters = str::from_utf8(&bytes).ok().filter(|_| !grammar.is_bytes);
    characters.map_or_else(|| bytes.iter().map(escaped).collect(), String::from)
}

impl Subpatterns {
    /// Replaces each `(?&name)` as text, wherever it stands, as logos does. Errors are reported at `span`.
    fn substitute(&mut self, mut pattern: &str, span: Span) -> Result<String> {
        let mut expanded = String::new();
        while let Some((before, rest)) = pattern.split_once("(?&") {
            let after = rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
            let name = &rest[..rest.len() - after.len()];
            let Some(after) = after.strip_prefix(')').filter(|_| !name.is_empty()) else {
                expanded.extend([before, "(?&"]);
                pattern = rest;
                continue;
            };
            let unknown = || {
                let help = r#"define it first, with `#[logos(subpattern name = "…")]`"#;
                Error::new(span, format!("unknown subpattern `{}`\n  = help: {help}", excerpt(name)))
            };
            let subpattern = self.by_name.get(name).ok_or_else(unknown)?;
            self.added_bytes += subpattern.len();
            if self.added_bytes > PATTERN_BYTES {
                let message = "with their subpatterns expanded, the patterns are over the size limit of 4 MiB";
                return Err(Error::new(span, message));
            }
            expanded.extend([before, subpattern]);
            pattern = after;
        }
        Ok(expanded + pattern)
    }
}
