//! Backslash escapes.

use super::ast::{Assertion, AstKind, Class, ClassItem};
use super::parser::Parser;
use crate::diagnostic::{Diagnostic, Lint};
use crate::options::Dialect;
use crate::unicode::{self, NamedClass};

/// The meaning of an escape.
pub(super) enum Escape {
    Char(char),
    /// `\xHH`: a byte under the `bytes` option, and otherwise a code point.
    Unit(u8),
    Class(ClassItem),
    Assertion(Assertion),
}

impl Parser<'_> {
    /// Reads an escape outside brackets, whose backslash is at `start`.
    pub(super) fn escaped_atom(&mut self, start: usize) -> Result<AstKind, Diagnostic> {
        Ok(match self.escape(start, false)? {
            Escape::Char(value) => self.literal(start, value),
            Escape::Unit(value) => AstKind::Char { value: value.into(), fold: self.fold },
            Escape::Class(item) => AstKind::Class(Class { negated: false, fold: self.fold, items: vec![item] }),
            Escape::Assertion(assertion) => AstKind::Assertion(assertion),
        })
    }

    /// Reads the escape whose backslash is at `start`.
    pub(super) fn escape(&mut self, start: usize, in_brackets: bool) -> Result<Escape, Diagnostic> {
        if self.options.dialect == Dialect::Flex
            && let Some(escape) = self.flex_escape(start)?
        {
            return Ok(escape);
        }
        let Some(c) = self.bump() else {
            return Err(self.error(start, "the pattern ends in a backslash", r"write `\\` for the character"));
        };
        let named = |class| Escape::Class(ClassItem::Named { class, negated: c.is_ascii_uppercase() });
        Ok(match c {
            'w' | 'W' => named(NamedClass::Word),
            's' | 'S' => named(NamedClass::Space),
            'd' | 'D' => named(NamedClass::Digit),
            'p' | 'P' => Escape::Class(ClassItem::Property { name: self.property(start)?, negated: c == 'P' }),
            'b' => {
                if !in_brackets {
                    self.refuse_named_boundary(start)?;
                }
                Escape::Assertion(Assertion::WordBoundary)
            }
            'B' => Escape::Assertion(Assertion::NotWordBoundary),
            '<' => Escape::Assertion(Assertion::WordStart),
            '>' => Escape::Assertion(Assertion::WordEnd),
            '`' => Escape::Assertion(Assertion::TextStart),
            '\'' => Escape::Assertion(Assertion::TextEnd),
            'n' => Escape::Char('\n'),
            't' => Escape::Char('\t'),
            'r' => Escape::Char('\r'),
            'f' => Escape::Char('\x0C'),
            'v' => Escape::Char('\x0B'),
            'x' => Escape::Unit(self.two_hex_digits(start)?),
            'u' => Escape::Char(self.code_point(start)?),
            _ if c.is_alphanumeric() => return Err(self.unknown_escape(start, c, in_brackets)),
            _ => Escape::Char(c),
        })
    }

    fn two_hex_digits(&mut self, start: usize) -> Result<u8, Diagnostic> {
        let mut digit = || self.bump().and_then(|c| c.to_digit(16));
        match digit().and_then(|high| Some(high * 16 + digit()?)) {
            Some(value) => Ok(value as u8),
            None => Err(self.error(start, r"`\x` needs two hex digits", self.code_point_help(start))),
        }
    }

    fn code_point(&mut self, start: usize) -> Result<char, Diagnostic> {
        let opened = self.eat("{");
        let digits = self.take_while(|c| c.is_ascii_hexdigit());
        if !opened || !self.eat("}") || digits.is_empty() {
            return Err(self.error(start, r"`\u` needs hex digits in braces", self.code_point_help(start)));
        }
        u32::from_str_radix(digits, 16).ok().and_then(char::from_u32).ok_or_else(|| {
            self.error(start, "this is not a Unicode character", "characters go up to 10FFFF, without D800 to DFFF")
        })
    }

    fn property(&mut self, start: usize) -> Result<String, Diagnostic> {
        let name = if self.eat("{") { self.take_while(|c| c != '}' && c != '\n') } else { "" };
        if name.is_empty() || !self.eat("}") {
            return Err(self.bare_property(start));
        }
        if self.options.bytes {
            let help = "use a class such as `[[:alpha:]]`, or drop `bytes`: UTF-8 patterns can search bytes too";
            return Err(self.error(start, "Unicode properties do not apply under the `bytes` option", help));
        }
        if self.properties.insert(name) && unicode::property(name).is_none() {
            return Err(self.unknown_property(start, name));
        }
        Ok(name.to_owned())
    }

    /// Returns whether the `u{…}` or `p{…}` that comes next is a letter and then a definition. That
    /// is so if the name is defined and means nothing to the escape.
    fn is_letter_before_reference(&self) -> bool {
        let name = self.rest()[2..].split(['}', '\n']).next().unwrap_or_default();
        self.lexer.definitions.is_some_and(|definitions| definitions.contains_key(name))
            && match self.peek() {
                Some('u') => u32::from_str_radix(name, 16).is_err(),
                _ => unicode::property(name).is_none(),
            }
    }

    /// Reads the flex escape whose backslash is at `start`. It returns `None` for an escape that
    /// all our dialects share.
    fn flex_escape(&mut self, start: usize) -> Result<Option<Escape>, Diagnostic> {
        let (rest, digits) = (self.rest().as_bytes(), |radix: u32, text: &[u8], most: usize| {
            text.iter().take(most).take_while(|&&byte| char::from(byte).is_digit(radix)).count()
        });
        let (radix, skipped, count) = match rest {
            [] | [b'\n', ..] => return Err(self.error(start, "the line ends in a backslash", r"write `\\` for it")),
            [b'n' | b't' | b'r' | b'f' | b'v', ..] => return Ok(None),
            [b'p' | b'P' | b'u', b'{', ..] if !self.is_letter_before_reference() => return Ok(None),
            [b'0'..=b'7', ..] => (8, 0, digits(8, rest, 3)),
            [b'x', hex @ ..] if digits(16, hex, 2) > 0 => (16, 1, digits(16, hex, 2)),
            _ => return Ok(self.bump().map(|c| Escape::Char(self.escaped_character(start, c)))),
        };
        let value = u8::from_str_radix(&self.rest()[skipped..skipped + count], radix);
        self.at += skipped + count;
        let too_high = |_| self.error(start, r"an octal escape goes up to `\377`", r"write `\u{…}` with hex digits");
        let value = value.map_err(too_high)?;
        // Every pattern that spells out UTF-8 for flex has one of its continuation bytes.
        if !self.options.bytes && (0x80..0xC0).contains(&value) {
            let message = format!("this is the character U+{value:04X}, and not a byte as in flex");
            let help = format!(r"add `%option bytes`, or write `\u{{{value:X}}}`; `[^\0-\x7F]` is all but ASCII");
            self.warn(Lint::ByteEscape, self.error(start, message, help));
        }
        Ok(Some(Escape::Unit(value)))
    }

    fn escaped_character(&mut self, start: usize, c: char) -> char {
        let meant = match c.to_ascii_lowercase() {
            _ if c == 'a' => return '\x07',
            _ if c == 'b' => return '\x08',
            'd' => ", or `[0-9]` for a digit",
            's' => ", or `[[:space:]]` for white space",
            'w' => ", or `[[:alnum:]_]` for a word character",
            'u' => r", or `\u{20AC}` for a character by its number",
            _ if c.is_ascii_alphanumeric() => "",
            _ => return c,
        };
        let message = format!(r"in a lexer, as in flex, `\{c}` is just `{c}`");
        self.warn(Lint::LetterEscape, self.error(start, message, format!("write `{c}` for the character{meant}")));
        c
    }
}
