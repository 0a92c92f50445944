//! flex's dialect: quotes, flags, operators on classes, and trailing context.

use super::ast::{Ast, AstKind, Class, ClassItem};

use super::parser::{Compatibility, Measured, Parser, unclosed};
use super::reference::DefinitionUse;
use crate::charset::CharSet;
use crate::diagnostic::{Diagnostic, Span};
use crate::hir::Hir;
use crate::lower::lower;

fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n')
}

/// An alternation, as far as it has been read.
struct OpenAlternation {
    branches: Vec<Measured>,
    /// Where the current branch starts, and its pieces so far.
    start: usize,
    pieces: Vec<Measured>,
}

impl Parser<'_> {
    /// Reads a rule up to its trailing context.
    pub(super) fn flex_token(&mut self) -> Result<Measured, Diagnostic> {
        let start = self.at;
        if self.peek().is_none_or(|c| is_space(c) || c == '/') {
            let help = r#"write `"/"` for the character and `" "` for a space; indent a comment"#;
            return Err(self.error(start, "expected a pattern", help));
        }
        self.lexer.flex.first = start;
        self.flex_alternation()
    }

    /// Reads the rest of a rule, and returns its trailing context.
    pub(super) fn flex_context(&mut self) -> Result<Option<Measured>, Diagnostic> {
        let (groups, slash) = (self.groups.len(), self.at);
        let mut context = if self.eat("/") { Some(self.flex_alternation()?) } else { None };
        self.groups.truncate(groups);
        if context.is_some() && (self.lexer.flex.line_end || self.peek() == Some('/') || self.at == slash + 1) {
            let help = r#"write `"/"` for the character, and `r/s\n` for `r/s$`"#;
            return Err(self.error(slash, "`/` stands once in a rule, before the text that must follow", help));
        }
        self.expect_flex_end()?;
        if self.lexer.flex.line_end {
            context = Some(self.leaf(self.at - 1, AstKind::Char { value: '\n', fold: false })?);
        }
        Ok(context)
    }

    /// Calls `read` on the text of a definition. The text may hold an anchor if the definition is
    /// used at the start or the end of the rule.
    fn flex_definition<T>(
        &mut self,
        usage: DefinitionUse,
        read: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let ends = self.is_rule_end(usage.open_groups, usage.next);
        if usage.start == self.lexer.flex.first {
            self.lexer.flex.first = self.at;
        }
        self.lexer.flex.ending += usize::from(ends);
        let tree = read(self)?;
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

    /// Returns whether the rule ends at a position where this many groups are open and `next`
    /// follows.
    fn is_rule_end(&self, open_groups: usize, next: Option<char>) -> bool {
        open_groups == self.lexer.flex.ending && next.is_none_or(is_space)
    }

    fn flex_alternation(&mut self) -> Result<Measured, Diagnostic> {
        let (start, mut choice) =
            (self.at, OpenAlternation { branches: Vec::new(), start: self.at, pieces: Vec::new() });
        self.flex_pieces(&mut choice)?;
        choice.branches.push(self.sequence(choice.start, choice.pieces)?);
        self.join(start, choice.branches, AstKind::Alternation)
    }

    /// Reads pieces and branches into `choice`, up to the end of the alternation.
    fn flex_pieces(&mut self, choice: &mut OpenAlternation) -> Result<(), Diagnostic> {
        let Compatibility { posix, lex } = self.lexer.flex.compatibility;
        while let Some(c) = self.skip_ignored()?.filter(|&c| !is_space(c) && !")/".contains(c)) {
            let (pieces, start) = (&mut choice.pieces, self.at);
            if c == '|' {
                choice.branches.push(self.sequence(choice.start, std::mem::take(pieces))?);
                self.at += 1;
                choice.start = self.at;
            } else if let Some(counts) = if pieces.is_empty() { None } else { self.repeat_operator()? } {
                if self.peek() == Some('?') {
                    self.warn_of_lazy_repeat(Span::new(start, self.at + 1), counts);
                }
                let last = match c == '{' && (posix || lex) {
                    true => self.sequence(choice.start, std::mem::take(pieces))?,
                    false => pieces.remove(pieces.len() - 1),
                };
                pieces.push(self.repeated(last, counts)?);
            } else if lex && self.at_reference() {
                self.splice(choice)?;
            } else if c == '^' && self.at == self.lexer.flex.first && !self.lexer.flex.line_start {
                self.at += 1;
                self.lexer.flex.line_start = true;
            } else if self.eat("$") {
                self.lexer.flex.line_end = self.is_rule_end(self.open_groups, self.peek());
                if !self.lexer.flex.line_end {
                    pieces.push(self.leaf(self.at - 1, AstKind::Char { value: '$', fold: false })?);
                }
            } else {
                pieces.push(self.flex_atom(c)?);
            }
        }
        Ok(())
    }

    /// Reads the definition that is used next into `choice`, as if its text were written here.
    fn splice(&mut self, choice: &mut OpenAlternation) -> Result<(), Diagnostic> {
        let (start, definition) = (self.at, self.look_up()?);
        let usage = DefinitionUse { start, next: self.peek(), open_groups: self.open_groups };
        // The definition counts as an open group, both for the limit on nesting and for a `$`.
        self.open_group(start)?;
        self.within(definition, |parser| parser.flex_definition(usage, |parser| parser.flex_pieces(choice)))?;
        self.open_groups -= 1;
        Ok(())
    }

    /// Skips comments and ignored blanks, and returns the next character.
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
            return self.reference(|parser, usage| parser.flex_definition(usage, Self::flex_alternation));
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
            match self.bump().map(|c| c.to_ascii_lowercase()) {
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

    /// Reads bracket expressions that are joined by `{-}` and `{+}`.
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
            // The ranges of the two sets count towards the limit on the expanded size.
            self.parts += left.ranges().len() + right.ranges().len();
            self.leaf(start, AstKind::Empty)?;
            let character = |point: u32| char::from_u32(point).unwrap_or('\u{D7FF}');
            let items = set.ranges().iter().map(|range| ClassItem::Range(character(range.low), character(range.high)));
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
}

fn blank_inside(at: usize) -> Diagnostic {
    Diagnostic::at(Span::new(at, at + 1), "a blank ends the pattern", r#"write `" "` for a space"#)
}

fn slash_inside(at: usize) -> Diagnostic {
    let message = "trailing context cannot stand in parentheses or in a definition";
    Diagnostic::at(Span::new(at, at + 1), message, r#"write `"/"` for the character"#)
}
