//! The text of a pattern: a string literal, or a `concat!` of literals.

use super::cursor::Cursor;
use super::error::{Error, Result};
use super::literal::{self, Kind, Value};
use proc_macro::{Span, TokenTree};

const EXPECTED: &str = "expected a string literal, since the pattern is compiled with the program";

#[derive(Clone)]
pub struct Text {
    pub value: String,
    /// Where it begins.
    pub span: Span,
    /// Where each literal starts in `value`, and where it stands in the caller's code.
    pieces: Vec<(usize, Span)>,
}

impl Text {
    pub fn empty(span: Span) -> Text {
        Text { value: String::new(), span, pieces: Vec::new() }
    }

    pub fn read(input: &mut Cursor) -> Result<Text> {
        let mut text = Text::empty(input.span());
        text.append(input, &[Kind::String])?;
        Ok(text)
    }

    /// As [`Text::read`], but a byte string is fine too, and each character of the value stands for a byte.
    pub fn read_bytes(input: &mut Cursor) -> Result<Text> {
        let mut text = Text::empty(input.span());
        if text.append(input, &[Kind::String, Kind::ByteString])? == Kind::String {
            (text.value, text.pieces) = (text.value.bytes().map(char::from).collect(), Vec::new());
        }
        Ok(text)
    }

    /// A string or a byte string, and whether it is the latter. Then each character stands for a byte.
    #[cfg(feature = "logos")]
    pub fn read_either(input: &mut Cursor) -> Result<(Text, bool)> {
        let mut text = Text::empty(input.span());
        let kind = text.append(input, &[Kind::String, Kind::ByteString])?;
        Ok((text, kind == Kind::ByteString))
    }

    /// Another text in the same place.
    #[cfg(feature = "logos")]
    pub fn with_value(&self, value: String) -> Text {
        Text { value, ..Text::empty(self.span) }
    }

    /// The literal that has the byte at `offset`, or with no offset the whole.
    pub fn span_at(&self, offset: Option<usize>) -> Span {
        self.pieces.iter().rfind(|piece| Some(piece.0) <= offset).map_or(self.span, |piece| piece.1)
    }

    /// Adds a literal of one of `kinds`, or the result of a macro.
    fn append(&mut self, input: &mut Cursor, kinds: &[Kind]) -> Result<Kind> {
        let (span, takes_scalars) = (input.span(), kinds.contains(&Kind::Number));
        self.pieces.push((self.value.len(), span));
        if takes_scalars && input.eat('-') {
            self.value.push('-');
            return self.append(input, &[Kind::Number]);
        }
        let spelling = match input.peek() {
            Some(TokenTree::Literal(literal)) => literal.to_string(),
            Some(word) if takes_scalars && (input.eat_word("true") || input.eat_word("false")) => {
                self.value += &word.to_string();
                return Ok(Kind::String);
            }
            _ => return self.append_call(input).map(|()| Kind::String),
        };
        input.bump();
        match literal::value(&spelling) {
            Some(Value { kind, text, suffix }) if kinds.contains(&kind) => {
                if kind != Kind::Number && !suffix.is_empty() {
                    return Err(suffix_error(span, suffix));
                }
                self.value += &text;
                Ok(kind)
            }
            Some(Value { kind: Kind::ByteString, .. }) => {
                Err(Error::new(span, r#"a pattern is a string: write `r"\xFF"`, with the `bytes` option"#))
            }
            _ => Err(Error::new(span, EXPECTED)),
        }
    }

    fn append_call(&mut self, input: &mut Cursor) -> Result<()> {
        let (span, mut path) = (input.span(), String::new());
        while input.is_at(':') || matches!(input.peek(), Some(TokenTree::Ident(_))) {
            path.extend(input.bump().map(|token| token.to_string()));
        }
        let name = path.trim_start_matches("::");
        let name = name.strip_prefix("core::").or(name.strip_prefix("std::")).unwrap_or(name);
        match (name, if input.eat('!') { input.arguments() } else { None }) {
            ("concat", Some(parts)) => Cursor::inside(&parts)
                .each(&mut |part| self.append(part, &[Kind::String, Kind::Char, Kind::Number]).map(drop))?,
            ("stringify", Some(tokens)) => self.value += &tokens.stream().to_string(),
            ("", _) => return Err(Error::new(span, EXPECTED)),
            _ => return Err(unreadable(span)),
        }
        Ok(())
    }
}

/// The error for a name or a call in the place of a pattern.
pub fn unreadable(span: Span) -> Error {
    let help = "a macro cannot read a constant, a variable or another macro's result: \
                join literals with `concat!`, or compute the pattern in a build script, with `ere-codegen`";
    Error::new(span, format!("{EXPECTED}\n  = help: {help}"))
}

fn suffix_error(span: Span, suffix: &str) -> Error {
    let help = match suffix {
        "m" => "write the option after a comma: `newline`".to_owned(),
        "g" => "drop it: `find_iter` and `replace_all` take every match".to_owned(),
        _ if suffix != "i" && suffix.chars().all(|flag| "imsxuUR".contains(flag)) => {
            let ignore_case = if suffix.contains('i') { "; `i` alone is the option `ignore_case`" } else { "" };
            format!("start the pattern with `(?{suffix})`, and write the option `perl` after a comma{ignore_case}")
        }
        "i" => "write the option after a comma: `ignore_case`".to_owned(),
        _ => "write options after a comma, such as `ignore_case` or `newline`".to_owned(),
    };
    Error::new(span, format!("a pattern takes no suffix, and this one has `{suffix}`\n  = help: {help}"))
}
