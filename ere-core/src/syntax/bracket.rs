//! Bracket expressions.

use super::ast::{Class, ClassItem, Named};
use super::escape::Escape;
use super::parser::Parser;
use crate::diagnostic::{Diagnostic, Lint, Span, excerpt};
use crate::options::Dialect;

/// One term between the brackets.
enum Term {
    /// Can be an end of a range.
    Char(char),
    Item(ClassItem),
}

impl Parser<'_> {
    /// The bracket expression whose `[` is at `start`.
    pub(super) fn bracket(&mut self, start: usize) -> Result<Class, Diagnostic> {
        let negated = self.eat("^");
        let (first, mut items) = (self.at, Vec::new());
        while self.at == first || !self.eat("]") {
            let item_start = self.at;
            let term = self.term(start)?;
            items.push(match term {
                _ if self.at_range_dash() => self.range(start, item_start, term)?,
                Term::Char(c) => ClassItem::Range(c, c),
                Term::Item(item) => item,
            });
        }
        let inside = &self.pattern[first..self.at - 1];
        if inside.strip_prefix(':').and_then(|rest| rest.strip_suffix(':')).and_then(Named::from_name).is_some() {
            let message = format!("this matches single characters of `{inside}`, not the class");
            let help = format!("write `[{}[{inside}]]`", if negated { "^" } else { "" });
            self.warn(Lint::BareClass, self.error(start, message, help));
        }
        Ok(Class { negated, fold: self.fold, items })
    }

    fn at_range_dash(&self) -> bool {
        matches!(self.rest().as_bytes(), [b'-', next, ..] if *next != b']')
    }

    fn range(&mut self, bracket: usize, start: usize, low: Term) -> Result<ClassItem, Diagnostic> {
        const DASH_LAST: &str = "for the character `-`, put it last in the brackets";
        self.at += 1;
        let (Term::Char(low), Term::Char(high)) = (low, self.term(bracket)?) else {
            return Err(self.error(start, "a class cannot be an end of a range", DASH_LAST));
        };
        if low > high {
            let mut help = format!("write `{high}-{low}`; {DASH_LAST}");
            if self.pattern[bracket..self.at].contains('\\')
                && !self.options.escapes
                && self.options.dialect == Dialect::Ere
            {
                help = format!("inside brackets a backslash is itself, unless the `escapes` option is on; {DASH_LAST}");
            }
            return Err(self.error(start, format!("the range `{low}-{high}` runs backwards"), help));
        }
        if self.options.dialect.is_gnu() && self.at_range_dash() {
            return Err(self.error(start, "the end of a range cannot start another", DASH_LAST));
        }
        let kind = |c: char| (c.is_ascii_digit(), c.is_ascii_uppercase());
        if low.is_ascii_alphanumeric() && high.is_ascii_alphabetic() && kind(low) != kind(high) {
            let parts =
                [('0', '9'), ('A', 'Z'), ('a', 'z')].into_iter().filter(|&(from, to)| from <= high && low <= to);
            let meant: String = parts.map(|(from, to)| format!("{}-{}", low.max(from), high.min(to))).collect();
            let stray = if high.is_ascii_lowercase() { '^' } else { '@' };
            let message = format!("the range `{low}-{high}` includes punctuation, such as `{stray}`");
            self.warn(Lint::MixedRange, self.error(start, message, format!("write `{meant}`")));
        }
        Ok(ClassItem::Range(low, high))
    }

    fn term(&mut self, bracket: usize) -> Result<Term, Diagnostic> {
        let (start, is_flex) = (self.at, self.options.dialect == Dialect::Flex);
        let c = match self.bump().filter(|&c| c != '\n' || !is_flex) {
            None => {
                let help = r"add a `]`, or write `\[` for the character; a `]` that comes first does not close it";
                return Err(Diagnostic::at(Span::new(bracket, bracket + 1), "unclosed bracket expression", help));
            }
            Some('[') if is_flex && !self.at_class_name() => '[',
            Some('[') if self.eat(":") => return self.named_class(start),
            Some('[') if self.eat(".") => self.element(start, ".]")?,
            Some('[') if self.eat("=") => {
                let c = self.element(start, "=]")?;
                return self.member(start, c).map(|c| Term::Item(ClassItem::Range(c, c)));
            }
            Some('\\') if self.options.escapes || is_flex => match self.escape(start)? {
                Escape::Char(c) => c,
                Escape::Unit(value) => return Ok(Term::Char(value.into())),
                Escape::Class(item) => return Ok(Term::Item(item)),
                Escape::Assertion(_) => match self.pattern.as_bytes()[self.at - 1] {
                    b'b' | b'B' => {
                        let help = r"move it out of the brackets, or write `\x08` for a backspace";
                        return Err(self.error(start, "a word boundary is not a character", help));
                    }
                    punctuation => punctuation.into(),
                },
            },
            Some('\\') => {
                self.warn_of_escape(start);
                '\\'
            }
            Some(c) => c,
        };
        self.member(start, c).map(Term::Char)
    }

    fn member(&self, start: usize, c: char) -> Result<char, Diagnostic> {
        if !self.is_one_character(c) {
            return Err(self.error(
                start,
                format!("`{c}` is several bytes, and under the `bytes` option brackets match one"),
                format!(r"write it as a branch, `({c}|…)`; or turn on `escapes` and give a byte as `\xHH`"),
            ));
        }
        Ok(c)
    }

    /// The text up to `closer`, which is consumed too.
    fn delimited(&mut self, start: usize, closer: &str) -> Result<String, Diagnostic> {
        let rest = self.rest();
        let Some(length) = rest.find(closer) else {
            let message = format!("`{}` has no closing `{closer}`", &self.pattern[start..self.at]);
            return Err(self.error(start, message, "close it; for the character `[`, put it last in the brackets"));
        };
        self.at += length + closer.len();
        Ok(rest[..length].to_owned())
    }

    /// Whether `:name:]` or `:^name:]` comes next. In flex's dialect any other `[` is itself.
    fn at_class_name(&self) -> bool {
        let name = self.rest().strip_prefix(':').map(|rest| rest.strip_prefix('^').unwrap_or(rest));
        name.is_some_and(|name| name.trim_start_matches(|c: char| c.is_ascii_alphabetic()).starts_with(":]"))
    }

    fn named_class(&mut self, start: usize) -> Result<Term, Diagnostic> {
        let negated = self.options.dialect == Dialect::Flex && self.eat("^");
        let name = self.delimited(start, ":]")?;
        let class = Named::from_name(&name).ok_or_else(|| {
            let names = Named::ALL.map(|entry| entry.0).join(", ");
            self.error(start, format!("unknown class `{}`", excerpt(&name)), format!("the classes are {names}"))
        })?;
        Ok(Term::Item(ClassItem::Named { class, negated }))
    }

    /// `[.c.]` or `[=c=]`. No locale applies, so each stands for one character.
    fn element(&mut self, start: usize, closer: &str) -> Result<char, Diagnostic> {
        let name = self.delimited(start, closer)?;
        name.parse().map_err(|_| {
            let message = format!("unknown collating element `{}`", excerpt(&name));
            self.error(start, message, "give one character, as in `[.-.]` or `[=a=]`")
        })
    }

    fn warn_of_escape(&mut self, start: usize) {
        // The second backslash of `[\\n]` was surely not meant to escape anything.
        let doubled = self.pattern[..start].bytes().rev().take(2).take_while(|&byte| byte == b'\\').count() == 1;
        let (Some(c), false) = (self.peek(), doubled) else { return };
        let spelling = match c {
            'w' => "write `[:alnum:]_` inside the brackets".to_owned(),
            'd' => "write `0-9` inside the brackets".to_owned(),
            's' => "write `[:space:]` inside the brackets".to_owned(),
            'W' | 'D' | 'S' | 'p' | 'P' => format!(r"make `\{c}` a branch outside the brackets"),
            'n' | 't' | 'r' | 'f' | 'v' | 'x' | 'u' => "put the character itself inside the brackets".to_owned(),
            '-' => "put `-` last, without the backslash".to_owned(),
            ']' if self.rest()[1..].split('[').next().is_some_and(|ahead| ahead.contains(']')) => {
                "put `]` first, without the backslash".to_owned()
            }
            '.' | '[' | '^' | '$' | '*' | '+' | '?' | '(' | ')' | '{' | '}' | '|' => format!("write `{c}` alone"),
            _ => return,
        };
        let message = format!(r"inside brackets, `\{c}` is a backslash and then `{c}`");
        let help = format!("{spelling}, or turn on the `escapes` option");
        self.warn(Lint::EscapeInBrackets, Diagnostic::at(Span::new(start, self.at + 1), message, help));
    }
}
