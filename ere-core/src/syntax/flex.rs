//! flex's dialect: quotes, C's escapes, operators on classes, and trailing context.

use super::ast::{Ast, AstKind, Class, ClassItem};
use super::escape::Escape;
use super::parser::{Measured, Parser, unclosed};
use crate::charset::CharSet;
use crate::diagnostic::{Diagnostic, Lint, Span};
use crate::hir::Hir;
use crate::lower::lower;

/// What a parse in this dialect keeps besides the common state.
#[derive(Clone, Copy, Default)]
pub(super) struct State {
    /// The position at which `^` is an anchor.
    pub first: usize,
    /// Whether there was one.
    pub line_start: bool,
    /// Whether a `$` was.
    line_end: bool,
    /// How many open groups are definitions that end the rule, so that a `$` can end them.
    ending: usize,
    /// The flag `s`: `.` takes a newline.
    dot_all: bool,
    /// The flag `x`: blanks and comments mean nothing.
    spaced: bool,
}

fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n')
}

impl Parser<'_> {
    /// The token and the trailing context of a rule.
    pub(super) fn flex_rule(&mut self) -> Result<(Measured, Option<Measured>), Diagnostic> {
        let start = self.at;
        if self.peek().is_none_or(|c| is_space(c) || c == '/') {
            let help = r#"write `"/"` for the character and `" "` for a space; indent a comment"#;
            return Err(self.error(start, "expected a pattern", help));
        }
        self.lexer.flex.first = start;
        let token = self.flex_alternation()?;
        let (groups, slash) = (self.groups.len(), self.at);
        let mut context = if self.eat("/") { Some(self.flex_alternation()?) } else { None };
        self.groups.truncate(groups);
        if context.is_some() && (self.lexer.flex.line_end || self.peek() == Some('/') || self.at == slash + 1) {
            let help = r#"write `"/"` for the character, and `r/s\n` for `r/s$`"#;
            return Err(self.error(slash, "`/` stands once in a rule, before the text that must follow", help));
        }
        self.expect_flex_end()?;
        if self.lexer.flex.line_end {
            context = Some(self.node(self.at - 1, AstKind::Char { value: '\n', fold: false }, 0, 1)?);
        }
        Ok((token, context))
    }

    /// The text of a definition. `edges` says whether its use starts the rule, and whether it ends it.
    pub(super) fn flex_definition(&mut self, (starts, ends): (bool, bool)) -> Result<Measured, Diagnostic> {
        if starts {
            self.lexer.flex.first = self.at;
        }
        self.lexer.flex.ending += usize::from(ends);
        let tree = self.flex_alternation()?;
        self.lexer.flex.ending -= usize::from(ends);
        self.expect_flex_end()?;
        let blank = self.at;
        self.take_while(is_space);
        let is_comment = self.rest().starts_with("//") || self.rest().starts_with("/*");
        if self.rest().is_empty() || is_comment { Ok(tree) } else { Err(blank_inside(blank)) }
    }

    fn expect_flex_end(&mut self) -> Result<(), Diagnostic> {
        let start = self.at;
        if self.eat(")") {
            return Err(self.error(start, "unmatched `)`", r#"add a `(` before it, or write `")"` for the character"#));
        }
        if self.peek() == Some('/') { Err(slash_inside(start)) } else { Ok(()) }
    }

    /// Whether nothing of the rule is left.
    pub(super) fn at_rule_end(&self) -> bool {
        self.open_groups == self.lexer.flex.ending && self.peek().is_none_or(is_space)
    }

    fn flex_alternation(&mut self) -> Result<Measured, Diagnostic> {
        let start = self.at;
        let mut branches = vec![self.flex_branch()?];
        while self.eat("|") {
            branches.push(self.flex_branch()?);
        }
        self.join(start, branches, AstKind::Alternation)
    }

    fn flex_branch(&mut self) -> Result<Measured, Diagnostic> {
        let (start, mut pieces) = (self.at, Vec::<Measured>::new());
        while let Some(c) = self.skip_ignored()?.filter(|&c| !is_space(c) && !"|)/".contains(c)) {
            if let Some(counts) = if pieces.is_empty() { None } else { self.repeat_operator()? } {
                let last = pieces.remove(pieces.len() - 1);
                pieces.push(self.repeated(last, counts.0, counts.1)?);
            } else if c == '^' && self.at == self.lexer.flex.first && !self.lexer.flex.line_start {
                self.at += 1;
                self.lexer.flex.line_start = true;
            } else if self.eat("$") {
                self.lexer.flex.line_end = self.at_rule_end();
                if !self.lexer.flex.line_end {
                    pieces.push(self.node(self.at - 1, AstKind::Char { value: '$', fold: false }, 0, 1)?);
                }
            } else {
                pieces.push(self.flex_atom(c)?);
            }
        }
        self.sequence(start, pieces)
    }

    /// Passes over what means nothing, and gives the next character.
    fn skip_ignored(&mut self) -> Result<Option<char>, Diagnostic> {
        loop {
            let spaced = self.lexer.flex.spaced;
            self.take_while(|c| spaced && is_space(c));
            let start = self.at;
            let closer = match () {
                () if self.eat("(?#") => ")",
                () if spaced && self.eat("/*") => "*/",
                () => return Ok(self.peek()),
            };
            let unclosed = || self.error(start, "this comment is never closed", format!("add a `{closer}`"));
            self.at += self.rest().find(closer).ok_or_else(unclosed)? + closer.len();
        }
    }

    fn flex_atom(&mut self, c: char) -> Result<Measured, Diagnostic> {
        let start = self.at;
        if self.at_reference() {
            return self.reference();
        }
        self.bump();
        let kind = match c {
            '(' => return self.flex_group(start),
            '"' => return self.quoted(start),
            '[' => AstKind::Class(self.class_expression(start)?),
            '.' if self.lexer.flex.dot_all => AstKind::Any,
            '.' => AstKind::Class(Class { negated: true, fold: false, items: vec![ClassItem::Range('\n', '\n')] }),
            '\\' => self.escaped_atom(start)?,
            '*' | '+' | '?' | '{' => {
                let help = format!(r#"put something before it, or write `"{c}"` for the character"#);
                return Err(self.error(start, format!("`{c}` has nothing to repeat"), help));
            }
            _ => self.literal(start, c),
        };
        self.leaf(start, kind)
    }

    fn quoted(&mut self, quote: usize) -> Result<Measured, Diagnostic> {
        let mut pieces = Vec::new();
        while !self.eat("\"") {
            let start = self.at;
            let kind = match self.bump() {
                None | Some('\n') => {
                    let help = r#"close it on this line, or write `\"` for the character"#;
                    return Err(Diagnostic::at(Span::new(quote, quote + 1), "this quote is never closed", help));
                }
                Some('\\') => self.escaped_atom(start)?,
                Some(c) => self.literal(start, c),
            };
            pieces.push(self.leaf(start, kind)?);
        }
        self.sequence(quote, pieces)
    }

    fn flex_group(&mut self, start: usize) -> Result<Measured, Diagnostic> {
        let (outer, fold) = (self.lexer.flex, self.fold);
        let index = if self.eat("?") { self.flex_flags(start).map(|()| None)? } else { self.number_group(None) };
        self.open_group(start)?;
        let inner = self.flex_alternation()?;
        match self.peek() {
            Some(')') => self.at += 1,
            Some('/') => return Err(slash_inside(self.at)),
            Some(' ' | '\t') if self.rest().split(['\n', '{', '(']).next().is_some_and(|rest| rest.contains(')')) => {
                return Err(blank_inside(self.at));
            }
            _ => return Err(unclosed(start)),
        }
        (self.lexer.flex, self.fold) = (outer, fold);
        self.close_group(start, index, inner)
    }

    fn flex_flags(&mut self, start: usize) -> Result<(), Diagnostic> {
        let mut on = true;
        loop {
            match self.bump() {
                Some('i') => self.fold = on,
                Some('s') => self.lexer.flex.dot_all = on,
                Some('x') => self.lexer.flex.spaced = on,
                Some('-') => on = false,
                Some(':') => return Ok(()),
                _ => {
                    let help = "there are `(?:…)`, with the flags `i`, `s` and `x` as in `(?i-s:…)`, and `(?# … )`";
                    return Err(self.error(start, "unknown kind of group", help));
                }
            }
        }
    }

    /// Brackets, joined by `{-}` and `{+}`.
    fn class_expression(&mut self, start: usize) -> Result<Class, Diagnostic> {
        let mut class = self.bracket(start)?;
        while let Some(operator) = ["{-}", "{+}"].into_iter().find(|operator| self.eat(operator)) {
            let operand = self.at;
            if !self.eat("[") {
                let message = format!("`{operator}` stands between two classes in brackets");
                return Err(self.error(operand - operator.len(), message, "write it as `[a-z]{-}[aeiou]`"));
            }
            let right = self.bracket(operand)?;
            let (left, right) = (self.members(class, start)?, self.members(right, operand)?);
            let set = if operator == "{-}" { left.difference(&right) } else { left.union(&right) };
            // The sets are as large as an expansion, and count as one.
            self.parts += left.ranges().len() + right.ranges().len();
            self.node(start, AstKind::Empty, 0, 1)?;
            let character = |point: u32| char::from_u32(point).unwrap_or('\u{D7FF}');
            let items = set.ranges().iter().map(|&(low, high)| ClassItem::Range(character(low), character(high)));
            class = Class { negated: false, fold: false, items: items.collect() };
        }
        Ok(class)
    }

    fn members(&self, class: Class, start: usize) -> Result<CharSet, Diagnostic> {
        match lower(&Ast { kind: AstKind::Class(class), span: self.span_from(start) }, self.options)? {
            Hir::Set(set) => Ok(set),
            _ => Ok(CharSet::default()),
        }
    }

    /// The escape whose backslash is at `start`, unless it is one that all our dialects share.
    pub(super) fn flex_escape(&mut self, start: usize) -> Result<Option<Escape>, Diagnostic> {
        let (rest, digits) = (self.rest().as_bytes(), |radix: u32, text: &[u8], most: usize| {
            text.iter().take(most).take_while(|&&byte| char::from(byte).is_digit(radix)).count()
        });
        let (radix, skipped, count) = match rest {
            [] | [b'\n', ..] => return Err(self.error(start, "the line ends in a backslash", r"write `\\` for it")),
            [b'n' | b't' | b'r' | b'f' | b'v', ..] | [b'p' | b'P' | b'u', b'{', ..] => return Ok(None),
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

fn blank_inside(at: usize) -> Diagnostic {
    Diagnostic::at(Span::new(at, at + 1), "a blank ends the pattern", r#"write `" "` for a space"#)
}

fn slash_inside(at: usize) -> Diagnostic {
    let message = "trailing context cannot stand in parentheses or in a definition";
    Diagnostic::at(Span::new(at, at + 1), message, r#"write `"/"` for the character"#)
}
