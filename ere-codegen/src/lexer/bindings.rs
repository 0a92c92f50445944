//! Tells a variable from a start condition of the same name.
//!
//! A condition is a constant, so `let text = …` beside `%x text` would be a pattern that tests for it.
//! Code that surely means a variable gets the constant hidden. Any other keeps it, and may match on it.

use super::rust_tokens::{Kind, Token};

/// The methods that a start condition has.
const METHODS: [&str; 7] = ["clone", "eq", "ne", "hash", "fmt", "into", "to_owned"];

fn text<'s>(code: &[Token<'s>], index: usize, offset: isize) -> &'s str {
    code.get(index.wrapping_add_signed(offset)).map_or("", |token| token.text)
}

/// Whether `code` does something with `name` that no start condition allows.
pub fn is_variable(code: &[Token], name: &str) -> bool {
    let has_conditions = code.iter().any(|token| matches!(token.text, "top" | "condition" | "extra"));
    let is_proof = |index: usize| {
        let near = |offset: isize| text(code, index, offset);
        match (near(-2), near(-1), near(1)) {
            (_, "." | "::", _) => false,
            (_, "mut" | "ref", _) | (_, _, "[") => true,
            (_, _, ".") => !METHODS.contains(&near(2)),
            ("Some" | "Ok" | "Err", "(", ")") if !has_conditions => true,
            _ => is_in_declaration(code, index),
        }
    };
    let is_shown = |token: &Token| token.kind == Kind::Quoted && token.text.contains(&format!("{{{name}}}"));
    code.iter().enumerate().any(|(index, token)| token.text == name && is_proof(index) || is_shown(token))
}

/// Whether the name at `index` stands in the pattern of a plain `let`, a `for` or a closure.
fn is_in_declaration(code: &[Token], index: usize) -> bool {
    let is_in_pattern = |&at: &usize| {
        matches!(code[at].text, "(" | ")" | "," | "&") || code[at].kind == Kind::Word && !is_opener(code[at].text)
    };
    let Some(opener) = (0..index).rev().find(|at| !is_in_pattern(at)) else { return false };
    let is_flat = (opener + 1..index).all(|at| code[at].kind != Kind::Word || text(code, at, 1) != "(");
    is_flat
        && match (text(code, opener, -1), code[opener].text) {
            ("if" | "while" | "&", "let") => false,
            (_, "let" | "for") => true,
            ("(" | "=" | "move", "|") => true,
            _ => false,
        }
}

fn is_opener(word: &str) -> bool {
    matches!(word, "let" | "for" | "in" | "if" | "match" | "return")
}

/// Whether the token at `index` stands where a start condition is due.
pub fn is_condition(code: &[Token], index: usize) -> bool {
    let near = |offset: isize| text(code, index, offset);
    let is_argument = near(-4) == "yy" && matches!(near(-2), "begin" | "push") && (near(-1), near(1)) == ("(", ")");
    let is_compared = near(-1) == "==" && near(-4) == "condition" || (near(-2), near(-5)) == ("!", "condition");
    let is_arm = matches!(near(-1), "{" | "}" | "," | "|") && near(1) == "=>"
        || matches!(near(-1), "{" | "}" | ",") && near(1) == "|" && matches!(near(3), "=>" | "|");
    is_argument || is_compared || is_arm
}

#[cfg(test)]
mod tests {
    use super::is_variable;
    use crate::lexer::rust_tokens::code;

    #[test]
    fn only_what_no_condition_allows_makes_a_variable() {
        for source in [
            "let text = 1;",
            "let (a, text) = f();",
            "let mut text: String = f();",
            "for (i, text) in f() {}",
            "f().map(|text| g(text))",
            "f().fold(0, g).all(|(a, &text)| a)",
            "if let Some(text) = yy.group(1) { f(text) }",
            "match yy.extra.pop() { Some(text) => print!(\"{text}\"), _ => {} }",
        ] {
            assert!(is_variable(&code(source), "text"), "{source}");
        }
        for source in [
            "yy.begin(text); yy.text().len(); let a = text; print!(\"{text:?}\");",
            "if let text = yy.condition() {}",
            "if let Some(text) = yy.top() {}",
            "let Some(text) = yy.extra else { break };",
            "match (yy.condition(), c) { (text, 'a') | (other, _) => {} }",
            "for a in f(text) {}",
        ] {
            assert!(!is_variable(&code(source), "text"), "{source}");
        }
    }
}
