//! Warnings for what is valid here, but means something else to Perl or the `regex` crate.

use super::ast::{Assertion, Ast, AstKind};
use super::parser::Parser;
use crate::diagnostic::{Diagnostic, Lint, Span};
use crate::options::Dialect;

/// How many bytes are searched for a stray `]`. Without a bound, a parse would take quadratic time.
const LOOKAHEAD: usize = 200;

impl Parser<'_> {
    /// Warns of the backslash at `start`, which is a member of brackets.
    pub(super) fn warn_of_escape(&mut self, start: usize) {
        // The second backslash of `[\\n]` was surely not meant to escape anything.
        let doubled = self.pattern[..start].bytes().rev().take(2).take_while(|&byte| byte == b'\\').count() == 1;
        let (Some(c), false) = (self.peek(), doubled) else { return };
        let spelling = match c {
            'w' => "write `[:alnum:]_` inside the brackets".to_owned(),
            'd' => "write `0-9` inside the brackets".to_owned(),
            's' => "write `[:space:]` inside the brackets".to_owned(),
            'W' | 'D' | 'S' | 'p' | 'P' => format!(r"use `\{c}` outside the brackets"),
            'n' | 't' | 'r' | 'f' | 'v' | 'x' | 'u' => "put the character itself inside the brackets".to_owned(),
            '-' => "put `-` last, without the backslash".to_owned(),
            ']' if has_stray_closers(&self.rest()[1..], 1) => "put `]` first, without the backslash".to_owned(),
            '"' | '\'' if self.lexer.definitions.is_some() => format!(r"write `{c}` alone, or `{c}\` for both"),
            '^' => "write `^` alone, anywhere but first".to_owned(),
            '.' | '[' | '$' | '*' | '+' | '?' | '(' | ')' | '{' | '}' | '|' => format!("write `{c}` alone"),
            _ => return,
        };
        let message = format!(r"inside brackets, `\{c}` is a backslash and then `{c}`");
        let help = match self.options.dialect {
            Dialect::Ere => format!("{spelling}, or turn on the `escapes` or the `perl` option"),
            _ => spelling,
        };
        self.warn(Lint::EscapeInBrackets, Diagnostic::at(Span::new(start, self.at + 1), message, help));
    }

    /// Warns if `&&`, `--` or `~~` comes next in brackets, after a member and before another.
    pub(super) fn warn_of_set_operator(&mut self) -> bool {
        let (meaning, operation) = match self.rest().as_bytes() {
            _ if self.options.dialect != Dialect::Ere => return false,
            // `--.` and `--/` are the ranges that one would start at a dash.
            [_, _, b']', ..] | [b'-', b'-', b'.' | b'/', ..] => return false,
            [b'&', b'&', ..] => ("is the character `&`", "an intersection"),
            [b'~', b'~', ..] => ("is the character `~`", "a symmetric difference"),
            [b'-', b'-', ..] => ("starts a range at `-`", "a difference"),
            _ => return false,
        };
        let message = format!("inside brackets, `{}` {meaning}, and is not {operation}", &self.rest()[..2]);
        let help = self.or_perl(true, "list the characters that you mean, each once");
        self.warn(Lint::SetOperator, Diagnostic::at(Span::new(self.at, self.at + 2), message, help));
        true
    }

    /// Warns if the brackets that end here have a `[` at each of `openers`, and a `]` follows for each.
    pub(super) fn warn_of_nested_class(&mut self, openers: &[usize]) {
        if let (Dialect::Ere, Some(&first)) = (self.options.dialect, openers.first())
            && has_stray_closers(self.rest(), openers.len())
        {
            let message = "brackets do not nest: this `[` is a character, and the next `]` closes them";
            let help = self.or_perl(true, "drop the inner brackets, or put `[` last for the character");
            self.warn(Lint::NestedClass, Diagnostic::at(Span::new(first, first + 1), message, help));
        }
    }

    /// Warns if the atom that ends here is `` \` `` or `\'`, away from its edge of the branch.
    pub(super) fn warn_of_quote(&mut self, atom: &AstKind, starts_branch: bool) {
        let is_repeated = matches!(self.peek(), Some('*' | '+' | '?'));
        let message = match atom {
            AstKind::Assertion(Assertion::TextStart) if !starts_branch || is_repeated => {
                r"\` is the start of the text, and not a backquote"
            }
            AstKind::Assertion(Assertion::TextEnd) if !matches!(self.peek(), None | Some('|' | ')')) => {
                r"`\'` is the end of the text, and not a quote"
            }
            _ => return,
        };
        let help = self.or_perl(true, "for the character, drop the backslash");
        self.warn(Lint::QuoteAnchor, self.error(self.at - 2, message, help));
    }

    /// Warns if a repeat of `sub` up to `max` times, which ends here, lets a lexer's token take the whole text.
    pub(super) fn warn_of_dot(&mut self, sub: &Ast, max: Option<u32>) {
        let is_doubtful = self.lexer.definitions.is_some() && self.options.dialect == Dialect::Ere;
        match &sub.kind {
            AstKind::Any if is_doubtful && max.is_none() && !self.options.newline => {
                let message = "`.` takes a newline too, so this runs past the end of the line";
                let help = "turn on the `newline` or the `perl` option";
                self.warn(Lint::DotTakesNewline, Diagnostic::at(sub.span, message, help));
            }
            AstKind::Group { sub, .. } => self.warn_of_dot(sub, max),
            _ => {}
        }
    }

    /// Adds the likely cause to an error that follows brackets which closed earlier than they seem to.
    pub(super) fn blame_brackets(&self, mut fault: Diagnostic) -> Diagnostic {
        let cause = self.warnings.iter().find_map(|warning| match (warning.lint, warning.diagnostic.span) {
            (Lint::EscapeInBrackets, Some(span)) if self.pattern.get(span.start..span.end) == Some(r"\]") => {
                Some(r"`\]` closes brackets, unless the `escapes` or the `perl` option is on")
            }
            (Lint::NestedClass | Lint::SetOperator, _) => {
                Some("brackets do not nest and have no operators, unless the `perl` option is on")
            }
            _ => None,
        });
        let from_fault = fault.span.and_then(|span| self.pattern.get(span.start..)).unwrap_or_default();
        if let Some(cause) = cause.filter(|_| has_stray_closers(from_fault, 1)) {
            fault.help = format!("{}; {cause}", fault.help);
        }
        fault
    }
}

/// Returns whether `rest` closes `count` more brackets than it opens, as the `regex` crate would
/// read it.
fn has_stray_closers(rest: &str, mut count: usize) -> bool {
    let mut bytes = rest.bytes().take(LOOKAHEAD).peekable();
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'[' => {
                count += 1;
                bytes.next_if_eq(&b'^');
                bytes.next_if_eq(&b']');
            }
            b']' if count == 1 => return true,
            b']' => count -= 1,
            _ => {}
        }
    }
    false
}
