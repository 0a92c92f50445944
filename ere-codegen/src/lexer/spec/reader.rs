//! The place in a specification, and what both of its sections are made of.

use super::Spec;
use crate::lexer::rust_tokens::{self, Kind};
use ere_core::syntax::Definitions;
use ere_core::{Diagnostic, Span};

pub(super) struct Reader<'s> {
    pub source: &'s str,
    pub at: usize,
    pub line: usize,
    pub spec: Spec<'s>,
    pub definitions: Definitions<'s>,
    /// Each open `<A>{`, with the conditions that hold inside it.
    pub scopes: Vec<(Span, Option<Vec<usize>>)>,
    /// A `|` that waits for the next action.
    pub shared: Option<Span>,
    /// The action of the `<<EOF>>` rule that names no condition.
    pub at_any_end: Option<usize>,
}

pub(super) fn is_blank(c: char) -> bool {
    c == ' ' || c == '\t'
}

impl<'s> Reader<'s> {
    pub fn new(source: &'s str, spec: Spec<'s>) -> Self {
        let definitions = Definitions::default();
        Reader { source, at: 0, line: 1, spec, definitions, scopes: Vec::new(), shared: None, at_any_end: None }
    }

    pub fn rest(&self) -> &'s str {
        &self.source[self.at..]
    }

    pub fn rest_of_line(&self) -> &'s str {
        self.rest().split('\n').next().unwrap_or_default()
    }

    pub fn take(&mut self, length: usize) -> &'s str {
        let taken = &self.rest()[..length];
        self.line += taken.matches('\n').count();
        self.at += length;
        taken
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'s str {
        self.take(self.rest().find(|c| !wanted(c)).unwrap_or(self.rest().len()))
    }

    pub fn take_line(&mut self) -> &'s str {
        let line = self.take_while(|c| c != '\n');
        self.eat("\n");
        line
    }

    pub fn take_name(&mut self) -> &'s str {
        self.take_while(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-')
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.rest().starts_with(text) && !self.take(text.len()).is_empty()
    }

    /// An error about the text from `start` to here.
    pub fn error(&self, start: usize, message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
        Diagnostic::at(Span::new(start, self.at), message, help)
    }

    /// Passes over blanks and comments, which do not nest here, and says whether the line ends there.
    pub fn skip_comments(&mut self) -> Result<bool, Diagnostic> {
        loop {
            self.take_while(is_blank);
            let start = self.at;
            if self.eat("//") {
                self.take_while(|c| c != '\n');
            } else if self.eat("/*") {
                let unclosed = || self.error(start, "this comment is never closed", "add a `*/`");
                self.take(self.rest().find("*/").ok_or_else(unclosed)? + 2);
            } else {
                return Ok(self.rest().is_empty() || self.rest().starts_with('\n'));
            }
        }
    }

    /// Passes over the rest of the line, as flex does behind `%%`, `%}` and `|`. A comment may go on below.
    pub fn ignore_line(&mut self) -> Result<(), Diagnostic> {
        self.skip_comments()?;
        self.take_line();
        Ok(())
    }

    /// Passes over a `#line` directive, if one comes next. Messages keep to the lines of the file itself.
    pub fn skip_line_directive(&mut self) -> bool {
        let after = self.rest_of_line().strip_prefix('#').and_then(|rest| rest.trim_start().strip_prefix("line"));
        let is_directive = after.is_some_and(|after| {
            after.starts_with(is_blank) && after.trim_start().starts_with(|c: char| c.is_ascii_digit())
        });
        is_directive && !self.take_line().is_empty()
    }

    /// The code after the `%{` or `%top{` at `start`, up to one of the `closers`.
    pub fn code_block(&mut self, start: usize, closers: &[&str]) -> Result<&'s str, Diagnostic> {
        let ends =
            |token: &rust_tokens::Token| closers.iter().any(|closer| self.source[token.at..].starts_with(closer));
        let help = format!("add a line with `{}`", closers[0]);
        let unclosed = self.error(start, "this block of code is never closed", help);
        if !self.rest().contains(closers[0]) {
            return Err(unclosed);
        }
        let end = rust_tokens::balanced(self.source, self.at, ends)?.1.ok_or(unclosed)?;
        let code = self.take(end.at - self.at);
        self.eat("%");
        self.eat("}");
        self.ignore_line()?;
        Ok(code.trim_start_matches('\n').trim_end())
    }

    /// Indented code, up to the end of the line on which its brackets are closed.
    pub fn indented_code(&mut self) -> Result<&'s str, Diagnostic> {
        let (_, end) = rust_tokens::balanced(self.source, self.at, |token| token.kind == Kind::Newline)?;
        Ok(self.take(end.map_or(self.source.len(), |end| end.end()) - self.at).trim_end())
    }

    pub fn condition_named(&self, name: &str) -> Option<usize> {
        self.spec.conditions.iter().position(|condition| condition.name == name)
    }
}
