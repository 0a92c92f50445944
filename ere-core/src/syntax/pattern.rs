//! Chooses the grammar for a pattern, or for each line of a list.

use super::ast::AstKind;
use super::parser::{Measured, Parser};
use crate::diagnostic::{Diagnostic, Lint, Span, Warning};

/// Warns of a blank `line` in a list, or of white space at its end. The line begins at `start`.
pub fn hidden_blank(line: &str, start: usize) -> Option<Warning> {
    let shown = line.trim_end();
    let is_escaped = (shown.len() - shown.trim_end_matches('\\').len()) % 2 == 1;
    let kept = shown.len() + line[shown.len()..].chars().next().filter(|_| is_escaped).map_or(0, char::len_utf8);
    let (lint, message, help) = match line {
        "" => (Lint::BlankLine, "a blank line is a pattern that matches everywhere", "remove the line"),
        // Under the flag `x`, blanks mean nothing.
        _ if kept == line.len() || line.starts_with("(?x") => return None,
        _ => (
            Lint::TrailingBlank,
            "this line ends in white space, which a match must have too",
            "remove it, or write it in brackets, as `[ ]`",
        ),
    };
    Some(Warning { lint, diagnostic: Diagnostic::at(Span::new(start + kept, start + line.len()), message, help) })
}

impl Parser<'_> {
    pub(super) fn list(&mut self) -> Result<Measured, Diagnostic> {
        let (text, mut lines, mut start) = (self.pattern, Vec::new(), 0);
        for line in text.split_inclusive('\n') {
            self.pattern = &text[..start + line.strip_suffix('\n').unwrap_or(line).len()];
            (self.at, self.fold) = (start, self.options.ignore_case);
            if let Some(Warning { lint, diagnostic }) = hidden_blank(self.rest(), start) {
                self.warn(lint, diagnostic);
            }
            lines.push(self.whole()?);
            start += line.len();
        }
        self.join(0, lines, AstKind::Alternation)
    }

    /// Reads the rest of the pattern, in any dialect but flex's.
    pub(super) fn whole(&mut self) -> Result<Measured, Diagnostic> {
        match self.options {
            options if options.dialect.is_gnu() => self.gnu_alternation(),
            options if options.is_perl() => self.perl_pattern(),
            _ => self.posix_pattern(),
        }
    }
}
