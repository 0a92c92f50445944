//! A pattern that stands alone, or a list of them.

use super::ast::{AstKind, Syntax};
use super::parser::{Measured, Parser};
use crate::diagnostic::{Diagnostic, Lint};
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

impl Parser<'_> {
    fn list(&mut self) -> Result<Measured, Diagnostic> {
        let (text, mut lines, mut start) = (self.pattern, Vec::new(), 0);
        for line in text.split_inclusive('\n') {
            self.pattern = &text[..start + line.strip_suffix('\n').unwrap_or(line).len()];
            (self.at, self.fold) = (start, self.options.ignore_case);
            if self.rest().is_empty() {
                let warning = self.error(start, "a blank line is a pattern that matches everywhere", "remove the line");
                self.warn(Lint::BlankLine, warning);
            }
            lines.push(self.whole()?);
            start += line.len();
        }
        self.join(0, lines, AstKind::Alternation)
    }

    /// All that is left, in any dialect but that of flex.
    pub(super) fn whole(&mut self) -> Result<Measured, Diagnostic> {
        if self.options.dialect.is_gnu() { self.gnu_alternation() } else { self.posix_pattern() }
    }
}
