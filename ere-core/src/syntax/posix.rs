//! The default dialect: POSIX's extended expressions, with our extensions.

use super::ast::{Assertion, AstKind};
use super::parser::{Measured, Parser, unclosed};
use crate::diagnostic::{Diagnostic, excerpt};

/// What a `(` turns out to open.
enum Opening {
    /// A group, with its number if it captures.
    Group(Option<usize>),
    /// Flags such as `(?i)`, which have been read to their end.
    Flags,
}

impl Parser<'_> {
    /// Reads the rest of the pattern.
    pub(super) fn posix_pattern(&mut self) -> Result<Measured, Diagnostic> {
        let tree = self.alternation().map_err(|fault| self.blame_brackets(fault))?;
        if self.eat(")") {
            let help = r"add a `(` before it, or write `\)` for the character";
            return Err(self.blame_brackets(self.error(self.at - 1, "unmatched `)`", help)));
        }
        Ok(tree)
    }

    fn alternation(&mut self) -> Result<Measured, Diagnostic> {
        let start = self.at;
        let mut branches = vec![self.branch()?];
        while self.eat("|") {
            branches.push(self.branch()?);
        }
        self.join(start, branches, AstKind::Alternation)
    }

    fn branch(&mut self) -> Result<Measured, Diagnostic> {
        let (start, mut pieces) = (self.at, Vec::new());
        while !matches!(self.peek(), None | Some('|' | ')')) {
            let atom = if self.peek() == Some('(') { self.group()? } else { Some(self.atom()?) };
            if let Some(atom) = atom {
                self.warn_of_quote(&atom.ast.kind, pieces.is_empty());
                pieces.push(self.repeats(atom)?);
            }
        }
        self.sequence(start, pieces)
    }

    fn atom(&mut self) -> Result<Measured, Diagnostic> {
        let start = self.at;
        if self.at_reference() {
            return self.reference(|parser, _| parser.posix_pattern());
        }
        let kind = match self.bump() {
            Some('.') => AstKind::Any,
            Some('^') => AstKind::Assertion(Assertion::Start),
            Some('$') => AstKind::Assertion(Assertion::End),
            Some('[') => AstKind::Class(self.bracket(start)?),
            Some('\\') => self.escaped_atom(start)?,
            Some(c @ ('*' | '+' | '?' | '{')) => {
                let help = format!(r"put something before it, or write `\{c}` for the character");
                return Err(self.error(start, format!("`{c}` has nothing to repeat"), help));
            }
            Some(c) => self.literal(start, c),
            None => AstKind::Empty,
        };
        self.leaf(start, kind)
    }

    /// Reads a group. It returns `None` for flags such as `(?i)`.
    fn group(&mut self) -> Result<Option<Measured>, Diagnostic> {
        let (start, outer_fold) = (self.at, self.fold);
        self.at += 1;
        let Opening::Group(index) = self.group_kind(start)? else { return Ok(None) };
        self.open_group(start)?;
        let inner = self.alternation()?;
        if !self.eat(")") {
            return Err(unclosed(start));
        }
        self.fold = outer_fold;
        self.close_group(start, index, inner).map(Some)
    }

    /// Reads what follows `(`.
    fn group_kind(&mut self, start: usize) -> Result<Opening, Diagnostic> {
        let mut name = None;
        if self.eat("?") {
            if ["=", "!", "<=", "<!"].iter().any(|opener| self.eat(opener)) {
                return Err(self.error(
                    start,
                    "look-around is not part of POSIX patterns",
                    r"use the option `fancy`, which has it; or take the part you want with a group; `\b`, `\<` and `\>` test word edges",
                ));
            }
            if !self.eat("<") && !self.eat("P<") {
                return self.flags(start);
            }
            name = Some(self.group_name()?);
        }
        Ok(Opening::Group(self.number_group(name)))
    }

    fn flags(&mut self, start: usize) -> Result<Opening, Diagnostic> {
        let flags = self.take_while(|c| c.is_ascii_alphabetic() || c == '-');
        match (flags, self.bump()) {
            ("i" | "-i", Some(end @ (':' | ')'))) => {
                self.fold = flags == "i";
                Ok(if end == ':' { Opening::Group(None) } else { Opening::Flags })
            }
            ("", Some(':')) => Ok(Opening::Group(None)),
            (_, None) => Err(unclosed(start)),
            _ => Err(self.unknown_group(start, flags)),
        }
    }

    fn group_name(&mut self) -> Result<String, Diagnostic> {
        let start = self.at;
        let name = self.take_while(|c| c == '_' || c.is_alphanumeric());
        if name.chars().next().is_none_or(char::is_numeric) || self.peek() != Some('>') {
            self.bump();
            return Err(self.invalid_group_name(start));
        }
        if self.lexer.open.is_empty() && !self.names.insert(name) {
            return Err(self.error(start, format!("two groups are named `{}`", excerpt(name)), "rename one of them"));
        }
        self.at += 1;
        Ok(name.to_owned())
    }

    fn repeats(&mut self, mut tree: Measured) -> Result<Measured, Diagnostic> {
        let mut start = self.at;
        while let Some(counts) = self.repeat_operator()? {
            if self.eat("?") {
                return Err(self.lazy_repeat(start));
            }
            (tree, start) = (self.repeated(tree, counts)?, self.at);
        }
        Ok(tree)
    }
}
