//! A pattern that stands alone, or a list of them.

use super::ast::{AstKind, Syntax};
use super::parser::{Measured, Parser};
use crate::diagnostic::{Diagnostic, Lint, Span};
use crate::{Options, limits};

/// Parses an extended regular expression, and checks it against the limits.
pub fn parse(pattern: &str, options: &Options) -> Result<Syntax, Diagnostic> {
    if pattern.len() > limits::PATTERN_BYTES {
        return Err(Diagnostic::whole(
            format!("the pattern has {} bytes, over the size limit of 4 MiB", pattern.len()),
            "split it into several patterns",
        ));
    }
    let mut parser = Parser::new(pattern, options);
    let tree = if options.list { parser.list()? } else { parser.whole()? };
    Ok(parser.finish(tree))
}

/// The warning about a blank line in a list, which is at this offset.
pub fn blank_line(at: usize) -> Diagnostic {
    Diagnostic::at(Span::new(at, at), "a blank line is a pattern that matches everywhere", "remove the line")
}

impl Parser<'_> {
    fn list(&mut self) -> Result<Measured, Diagnostic> {
        let (text, mut lines, mut start) = (self.pattern, Vec::new(), 0);
        for line in text.split_inclusive('\n') {
            self.pattern = &text[..start + line.strip_suffix('\n').unwrap_or(line).len()];
            (self.at, self.fold) = (start, self.options.ignore_case);
            if self.rest().is_empty() {
                self.warn(Lint::BlankLine, blank_line(start));
            }
            lines.push(self.whole()?);
            start += line.len();
        }
        self.join(0, lines, AstKind::Alternation)
    }

    /// The rest of the pattern, in any dialect but flex's.
    pub(super) fn whole(&mut self) -> Result<Measured, Diagnostic> {
        match self.options {
            options if options.dialect.is_gnu() => self.gnu_alternation(),
            options if options.perl => self.perl_pattern(),
            _ => self.posix_pattern(),
        }
    }
}
