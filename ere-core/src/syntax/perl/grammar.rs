//! Calls the parser of `regex-syntax`, and gives its errors our form.

use super::fancy::{self, Mark, Respelled};
use super::origin::Origin;
use crate::diagnostic::{Diagnostic, Span};
use crate::limits;
use crate::options::{BuilderSettings, Options};
use crate::syntax::parser::too_deep;
use regex_syntax::ast::parse::{Parser, ParserBuilder};
use regex_syntax::ast::{self as parsed, ErrorKind};

/// The limit on nesting for `regex-syntax`. It counts sequences and alternations as levels too, so
/// one group can take three.
pub const PARSER_NESTING: u32 = 3 * limits::NESTING as u32 + 6;

/// The tree of `regex-syntax`.
pub struct ParsedText {
    pub tree: parsed::Ast,
    /// The offsets of the groups that stand for a lexer's `{name}`.
    pub references: Vec<usize>,
    /// The looks and the atomic groups, with their offsets.
    pub marks: Vec<(usize, Mark)>,
    pub origin: Origin,
}

/// Parses `source`, which stands at `base`, and begins under the flag `x` if it is `spaced`. If it `may_refer` to a
/// lexer's definitions, each `{name}` is parsed as a group.
pub fn parse(
    source: &str,
    base: usize,
    spaced: bool,
    may_refer: bool,
    options: &Options,
) -> Result<ParsedText, Diagnostic> {
    check_size(source)?;
    let Respelled { mut text, origin, marks } = match options.fancy {
        true => fancy::respell(source, base, spaced, may_refer, options)?,
        false => Respelled { text: source.into(), origin: Origin { base, ..Origin::default() }, marks: Vec::new() },
    };
    if text.len() > source.len() {
        check_size(&text)?;
    }
    let references = if may_refer { references(&text) } else { Vec::new() };
    for &Span { start, end } in &references {
        text.replace_range(start..=start, "(");
        text.replace_range(end - 1..end, ")");
    }
    let tree = parser(BuilderSettings { spaced, ..options.builder }).parse(&text).map_err(|fault| {
        let may_have_dropped = *fault.kind() == ErrorKind::ClassUnclosed && !options.fancy;
        let dropped = may_have_dropped.then(|| dropped_space(&text, &origin, fault.span()));
        dropped.flatten().unwrap_or_else(|| describe(fault.kind(), origin.span(fault.span())))
    })?;
    Ok(ParsedText { tree, references: references.iter().map(|span| span.start).collect(), marks, origin })
}

/// The parser of `regex-syntax` under these settings.
pub fn parser(BuilderSettings { spaced, octal, nest_limit, .. }: BuilderSettings) -> Parser {
    ParserBuilder::new().nest_limit(nest_limit.min(PARSER_NESTING)).ignore_whitespace(spaced).octal(octal).build()
}

/// Checks the size before `regex-syntax` sees the text. That parser builds its whole tree before it
/// checks anything, at a few hundred bytes a node, and takes quadratic time in the number of names.
fn check_size(text: &str) -> Result<(), Diagnostic> {
    let over = |limit: &str| {
        Err(Diagnostic::whole(
            format!("under `perl` the pattern is over the size limit of {limit}"),
            "split it into several patterns",
        )
        .about_size())
    };
    if text.len() <= limits::PERL_NAMES {
        return Ok(());
    }
    if text.chars().count() > limits::PERL_CHARACTERS {
        return over("2,000,000 characters");
    }
    if text.matches(['(', '[']).count() > limits::PERL_OPENINGS {
        return over("500,000 opening parentheses and brackets");
    }
    if text.matches("(?<").count() + text.matches("(?P<").count() > limits::PERL_NAMES {
        return over("10,000 named groups");
    }
    Ok(())
}

/// Finds each `{name}` that is outside brackets and is not part of an escape.
fn references(text: &str) -> Vec<Span> {
    let is_in_name = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-');
    let (bytes, mut found, mut at, mut brackets) = (text.as_bytes(), Vec::new(), 0, 0_usize);
    while at < bytes.len() {
        at += match &bytes[at..] {
            [b'\\', b'p' | b'P' | b'x' | b'u' | b'U', b'{', ..] => 3,
            [b'\\', b'b', b'{', rest @ ..] if rest.starts_with(b"start") || rest.starts_with(b"end") => 3,
            [b'\\', ..] => 2,
            [b'[', rest @ ..] => {
                brackets += 1;
                1 + [&b"]"[..], b"^]"].iter().find(|first| rest.starts_with(first)).map_or(0, |first| first.len())
            }
            [b']', ..] => {
                brackets = brackets.saturating_sub(1);
                1
            }
            [b'{', b'A'..=b'Z' | b'a'..=b'z' | b'_', ..] if brackets == 0 => {
                let length = 1 + bytes[at + 1..].iter().take_while(|byte| is_in_name(byte)).count();
                found.extend((bytes.get(at + length) == Some(&b'}')).then(|| Span::new(at, at + length + 1)));
                length
            }
            _ => 1,
        };
    }
    found
}

/// Explains the class that opens at `span`, if it is unclosed because the flag `x` took its only members.
fn dropped_space(text: &str, origin: &Origin, span: &parsed::Span) -> Option<Diagnostic> {
    let inside = text[span.start.offset..].strip_prefix('[')?.trim_start_matches('^');
    let after = inside.strip_prefix(char::is_whitespace)?.trim_start().strip_prefix(']')?;
    let place = Span::new(origin.base + span.start.offset, origin.base + text.len() - after.len());
    let message = "the flag `x` has dropped the space in these brackets, so the `]` does not close them";
    Some(Diagnostic::at(place, message, r"write `\ ` or `\x20` for a space"))
}

fn describe(kind: &ErrorKind, span: Span) -> Diagnostic {
    let help = match kind {
        ErrorKind::NestLimitExceeded(_) => return too_deep(span),
        ErrorKind::DecimalInvalid => "use a smaller count, or `+` and a check of the length",
        ErrorKind::ClassEscapeInvalid => r"move the assertion out of the brackets; for a backspace, write `\x08`",
        ErrorKind::ClassRangeInvalid => r"put the lower end first, or write `\-` for the character",
        ErrorKind::ClassRangeLiteral => r"a class cannot be an end of a range; write `\-` for the character",
        ErrorKind::ClassUnclosed => r"add a `]`, or write `\[` for the character, inside brackets too",
        ErrorKind::EscapeHexEmpty | ErrorKind::EscapeHexInvalidDigit => r"write it as `\x1B`, `\u20AC` or `\x{1F600}`",
        ErrorKind::EscapeHexInvalid => "characters go up to 10FFFF, without D800 to DFFF",
        ErrorKind::EscapeUnexpectedEof => r"finish the escape, or write `\\` for a backslash",
        ErrorKind::EscapeUnrecognized => r"drop the backslash, or write `\\` for one",
        ErrorKind::FlagDanglingNegation
        | ErrorKind::FlagDuplicate { .. }
        | ErrorKind::FlagRepeatedNegation { .. }
        | ErrorKind::FlagUnexpectedEof
        | ErrorKind::FlagUnrecognized => {
            "write `(?i)`, `(?i-u)` or `(?i:…)`, with each of `i m s x u U R` once at most"
        }
        ErrorKind::GroupNameDuplicate { .. } => "rename one of the two",
        ErrorKind::GroupNameEmpty | ErrorKind::GroupNameInvalid | ErrorKind::GroupNameUnexpectedEof => {
            "write `(?<name>…)`, with a letter or `_` first"
        }
        ErrorKind::GroupUnclosed => r"add a `)`, or write `\(` for the character",
        ErrorKind::GroupUnopened => r"add a `(` before it, or write `\)` for the character",
        ErrorKind::RepetitionCountInvalid => "put the smaller count first",
        ErrorKind::DecimalEmpty | ErrorKind::RepetitionCountDecimalEmpty | ErrorKind::RepetitionCountUnclosed => {
            r"write `{n}`, `{n,}` or `{n,m}`, or `\{` for the character"
        }
        ErrorKind::RepetitionMissing => "put something before it, or a backslash for the character",
        ErrorKind::SpecialWordBoundaryUnclosed
        | ErrorKind::SpecialWordBoundaryUnrecognized
        | ErrorKind::SpecialWordOrRepetitionUnexpectedEof => {
            r"write it as `\b{start}`, or `\b\{` for a boundary and a brace"
        }
        ErrorKind::UnicodeClassInvalid => r"write it as `\pL` or `\p{Greek}`",
        ErrorKind::UnsupportedBackreference => {
            r"match both parts with groups, and compare them in your code; for a character by its code, write `\x00`"
        }
        ErrorKind::UnsupportedLookAround => "use the option `fancy`, which is `perl` with look-around",
        _ => "the syntax is that of the `regex` crate",
    };
    Diagnostic::at(span, kind.to_string(), help)
}
