//! Repeat operators and their counts.

use super::parser::{Parser, RepeatCounts};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits;

impl Parser<'_> {
    /// Reads a repeat operator, if one comes next.
    pub(super) fn repeat_operator(&mut self) -> Result<Option<RepeatCounts>, Diagnostic> {
        let start = self.at;
        let Some(operator @ ('*' | '+' | '?' | '{')) = self.peek().filter(|_| !self.at_reference()) else {
            return Ok(None);
        };
        self.at += 1;
        Ok(Some(match operator {
            '*' => RepeatCounts::STAR,
            '+' => RepeatCounts::PLUS,
            '?' => RepeatCounts::OPTIONAL,
            _ => self.counts(start)?,
        }))
    }

    fn counts(&mut self, start: usize) -> Result<RepeatCounts, Diagnostic> {
        let min = self.count()?;
        let ranged = self.eat(",");
        let max = if ranged { self.count()? } else { min };
        if self.bump() != Some('}') || (min.is_none() && !ranged) {
            return Err(self.invalid_count(start));
        }
        match (min.unwrap_or(0), max) {
            (min, Some(max)) if min > max => {
                Err(self.error(start, "the repeat's minimum is above its maximum", format!("write `{{{max},{min}}}`")))
            }
            (min, max) => Ok(RepeatCounts { min, max }),
        }
    }

    fn count(&mut self) -> Result<Option<u32>, Diagnostic> {
        let start = self.at;
        let digits = self.take_while(|c| c.is_ascii_digit());
        match digits.parse() {
            _ if digits.is_empty() => Ok(None),
            Ok(count) if count <= limits::REPEAT_COUNT => Ok(Some(count)),
            _ => Err(count_too_large(self.span_from(start))),
        }
    }
}

pub(super) fn count_too_large(span: Span) -> Diagnostic {
    let help = "use a smaller count, or `+` and a check of the length";
    Diagnostic::at(span, "the repeat count is over the limit of 32,767", help)
}
