//! Reads the text of a pattern, which is a string literal or a call of a macro that gives one.

use crate::outside;
use crate::parse::{self, next_span};
use ere_core::Options;
use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Error, Lit, Macro, Result, Token};

const EXPECTED: &str = "expected a string literal, since the pattern is compiled with the program";

/// The text of a pattern, and where its parts stand in the caller's code.
#[derive(Clone)]
pub struct PatternLiteral {
    pub value: String,
    /// The span of its first token.
    pub span: Span,
    /// Whether it was written as a byte string. Each character of `value` then stands for one byte.
    pub is_byte_string: bool,
    pieces: Vec<Piece>,
}

/// One of the literals that `concat!` has joined.
#[derive(Clone)]
struct Piece {
    /// The offset in the pattern at which its text starts.
    start: usize,
    span: Span,
}

/// Which literals are allowed besides strings.
#[derive(Clone, Copy, PartialEq)]
enum AlsoAllowed {
    Nothing,
    ByteStrings,
    /// Characters, numbers and Booleans, which `concat!` takes.
    Scalars,
}

impl PatternLiteral {
    /// A pattern that the macro has computed. Its errors are reported at `span`.
    pub fn new(value: String, span: Span) -> PatternLiteral {
        PatternLiteral { value, span, is_byte_string: false, pieces: Vec::new() }
    }

    pub fn parse(input: ParseStream) -> Result<PatternLiteral> {
        PatternLiteral::parse_with(input, AlsoAllowed::Nothing)
    }

    /// Reads a string or a byte string.
    pub fn parse_string_or_bytes(input: ParseStream) -> Result<PatternLiteral> {
        PatternLiteral::parse_with(input, AlsoAllowed::ByteStrings)
    }

    fn parse_with(input: ParseStream, allowed: AlsoAllowed) -> Result<PatternLiteral> {
        let mut literal = PatternLiteral::new(String::new(), next_span(input));
        literal.append(input, allowed)?;
        Ok(literal)
    }

    /// The same text with one character for each byte, as if it had been written as a byte string.
    pub fn into_byte_string(self) -> PatternLiteral {
        if self.is_byte_string {
            return self;
        }
        let value = self.value.bytes().map(char::from).collect();
        PatternLiteral { is_byte_string: true, ..PatternLiteral::new(value, self.span) }
    }

    /// The text that diagnostics point into, if the pattern is compiled with `options`.
    pub fn after_definitions(&self, options: &Options) -> PatternLiteral {
        let preamble = options.preamble();
        let pieces = self.pieces.iter().map(|piece| Piece { start: preamble.len() + piece.start, ..*piece }).collect();
        PatternLiteral { value: preamble + &self.value, pieces, ..*self }
    }

    /// The span of the literal that holds the byte at `offset`. With no offset, it is that of the first token.
    pub fn span_at(&self, offset: Option<usize>) -> Span {
        self.pieces.iter().rfind(|piece| Some(piece.start) <= offset).map_or(self.span, |piece| piece.span)
    }

    /// Reads one literal or macro call, and adds its text.
    fn append(&mut self, input: ParseStream, allowed: AlsoAllowed) -> Result<()> {
        let span = next_span(input);
        self.pieces.push(Piece { start: self.value.len(), span });
        if !input.peek(Lit) {
            return self.append_macro_call(input);
        }
        let literal: Lit = input.parse()?;
        self.value += &match (&literal, allowed) {
            (Lit::Str(string), _) => string.value(),
            (Lit::ByteStr(bytes), AlsoAllowed::ByteStrings) => {
                self.is_byte_string = true;
                bytes.value().into_iter().map(char::from).collect()
            }
            (Lit::ByteStr(_), _) => {
                return Err(Error::new(span, r#"a pattern is a string: write `r"\xFF"`, with the `bytes` option"#));
            }
            (Lit::Char(character), AlsoAllowed::Scalars) => character.value().into(),
            (Lit::Bool(boolean), AlsoAllowed::Scalars) => boolean.value.to_string(),
            (Lit::Int(integer), AlsoAllowed::Scalars) => integer.base10_digits().into(),
            // `concat!` keeps the spelling of an exponent, which `base10_digits` would normalise.
            (Lit::Float(float), AlsoAllowed::Scalars) => {
                float.to_string().trim_end_matches(float.suffix()).replace('_', "")
            }
            _ => return Err(Error::new(span, EXPECTED)),
        };
        let is_number = matches!(literal, Lit::Int(_) | Lit::Float(_));
        if is_number || literal.suffix().is_empty() { Ok(()) } else { Err(suffix_error(span, literal.suffix())) }
    }

    fn append_macro_call(&mut self, input: ParseStream) -> Result<()> {
        let span = next_span(input);
        if !input.peek(Ident::peek_any) && !input.peek(Token![::]) {
            return Err(Error::new(span, EXPECTED));
        }
        let call: Macro = input.parse().map_err(|_| not_a_literal(span))?;
        let path: Vec<String> = call.path.segments.iter().map(|segment| segment.ident.to_string()).collect();
        let name = match &path[..] {
            [name] => name,
            [library, name] if library == "core" || library == "std" => name,
            _ => return Err(not_a_literal(span)),
        };
        match &**name {
            "concat" => call.parse_body_with(|parts: ParseStream| {
                parse::list(parts, &mut |part| self.append(part, AlsoAllowed::Scalars))
            })?,
            "stringify" => self.value += &call.tokens.to_string(),
            "env" | "include_str" => {
                let mut arguments = Vec::new();
                call.parse_body_with(|input: ParseStream| {
                    parse::list(input, &mut |input| PatternLiteral::parse(input).map(|one| arguments.push(one.value)))
                })?;
                let value = match (&**name, &arguments[..]) {
                    ("env", [variable]) => outside::variable(variable),
                    ("env", [variable, message]) => outside::variable(variable).map_err(|_| message.clone()),
                    (_, [path]) => outside::file(path, span),
                    _ => Err(format!("`{name}!` takes one string")),
                };
                self.value += &value.map_err(|message| Error::new(span, message))?;
            }
            _ => return Err(not_a_literal(span)),
        }
        Ok(())
    }
}

/// The error for a name or a call that stands where a pattern is expected.
pub fn not_a_literal(span: Span) -> Error {
    let help = "a macro cannot read a constant, a variable or another macro's result: \
                name parts with `define(name = \"…\")`, join literals with `concat!`, or compute the pattern in a build script, with `ere-codegen`";
    Error::new(span, format!("{EXPECTED}\n  = help: {help}"))
}

/// The error for flags after the closing quote, as in `"abc"i`.
fn suffix_error(span: Span, suffix: &str) -> Error {
    let help = match suffix {
        "i" => "write the option after a comma: `ignore_case`".to_owned(),
        "m" => "write the option after a comma: `newline`".to_owned(),
        "g" => "drop it: `find_iter` and `replace_all` take every match".to_owned(),
        _ if suffix.chars().all(|flag| "imsxuUR".contains(flag)) => {
            let ignore_case = if suffix.contains('i') { "; `i` alone is the option `ignore_case`" } else { "" };
            format!("start the pattern with `(?{suffix})`, and write the option `perl` after a comma{ignore_case}")
        }
        _ => "write options after a comma, such as `ignore_case` or `newline`".to_owned(),
    };
    Error::new(span, format!("a pattern takes no suffix, and this one has `{suffix}`\n  = help: {help}"))
}
