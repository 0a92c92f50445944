//! From the literals of a grammar to patterns of the `perl` dialect.

use super::attributes::{Grammar, Literal, Rule};
use crate::tokens::error::{Error, Result};
use crate::tokens::text::Text;
use ere_codegen::escape;
use ere_core::diagnostic::excerpt;
use ere_core::limits::PATTERN_BYTES;
use ere_core::syntax::logos_priority;
use std::collections::BTreeMap;

/// The subpatterns so far, and how many bytes their uses have added.
#[derive(Default)]
struct Subpatterns(BTreeMap<String, String>, usize);

/// The pattern of each rule.
pub fn expand(grammar: &Grammar) -> Result<Vec<Text>> {
    let mut subpatterns = Subpatterns::default();
    for (name, literal) in &grammar.subpatterns {
        let pattern = subpatterns.substitute(&spelled(literal, false, grammar), &literal.text)?;
        let flag = if literal.is_bytes { "-u" } else { "u" };
        if subpatterns.0.insert(name.to_string(), format!("(?{flag}:{pattern})")).is_some() {
            return Err(Error::new(name.span(), format!("the subpattern `{name}` is defined twice")));
        }
    }
    let expand = |Rule { pattern: literal, is_token, .. }: &Rule| {
        let pattern = spelled(literal, *is_token, grammar);
        let pattern = if *is_token { pattern } else { subpatterns.substitute(&pattern, &literal.text)? };
        let flag = match (literal.is_bytes, grammar.is_bytes) {
            (true, _) => "(?-u)",
            (false, true) => "(?u)",
            (false, false) => "",
        };
        Ok(literal.text.with_value(format!("{flag}{pattern}")))
    };
    grammar.rules.iter().map(expand).collect()
}

/// The priority of a rule that names none. `pattern` is what [`expand`] gave for it.
pub fn priority(rule: &Rule, pattern: &Text) -> usize {
    match &rule.pattern {
        Literal { text, is_bytes: true } if rule.is_token => 2 * text.value.chars().count(),
        Literal { text, .. } if rule.is_token => 2 * text.value.len(),
        _ => logos_priority(&pattern.value),
    }
}

/// `literal` in the dialect's syntax. Where the source is a `str`, only whole characters can be spelled.
fn spelled(literal: &Literal, is_token: bool, grammar: &Grammar) -> String {
    let text = if is_token { escape(&literal.text.value) } else { literal.text.value.clone() };
    if !literal.is_bytes {
        return text;
    }
    let bytes: Vec<u8> = text.chars().map(|byte| byte as u8).collect();
    let escaped = |&byte: &u8| if byte.is_ascii() { char::from(byte).into() } else { format!(r"\x{byte:02X}") };
    let characters = str::from_utf8(&bytes).ok().filter(|_| !grammar.is_bytes);
    characters.map_or_else(|| bytes.iter().map(escaped).collect(), String::from)
}

impl Subpatterns {
    /// As in logos, `(?&name)` is replaced as text, wherever it stands.
    fn substitute(&mut self, mut pattern: &str, written: &Text) -> Result<String> {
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
                Error::new(written.span, format!("unknown subpattern `{}`\n  = help: {help}", excerpt(name)))
            };
            let subpattern = self.0.get(name).ok_or_else(unknown)?;
            self.1 += subpattern.len();
            if self.1 > PATTERN_BYTES {
                let message = "with their subpatterns expanded, the patterns are over the size limit of 4 MiB";
                return Err(Error::new(written.span, message));
            }
            expanded.extend([before, subpattern]);
            pattern = after;
        }
        Ok(expanded + pattern)
    }
}
