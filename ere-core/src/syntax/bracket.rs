//! Bracket expressions.

use super::ast::{Class, ClassItem};
use super::escape::Escape;
use super::parser::Parser;
use crate::diagnostic::{Diagnostic, Lint, Span, excerpt};
use crate::options::Dialect;
use crate::unicode::NamedClass;

const DASH_LAST: &str = "for the character `-`, put it last in the brackets";

/// One term between the brackets.
enum Term {
    /// A character, which can be an end of a range.
    Char(char),
    Item(ClassItem),
}

impl Parser<'_> {
    /// Reads the bracket expression whose `[` is at `start`.
    pub(super) fn bracket(&mut self, start: usize) -> Result<Class, Diagnostic> {
        let negated = self.eat("^");
        let (first, mut items) = (self.at, Vec::new());
        let (mut openers, mut has_operator) = (Vec::new(), false);
        while self.at == first || !self.eat("]") {
            let item_start = self.at;
            has_operator |= item_start > first && self.warn_of_set_operator();
            let term = self.term(start)?;
            let is_bare_opener =
                &self.pattern[item_start..self.at] == "[" && !self.pattern[..item_start].ends_with('\\');
            // POSIX spells the character `[` by putting it last, so that is no mistake.
            if is_bare_opener && self.peek() != Some(']') {
                openers.push(item_start);
            }
            items.push(match term {
                _ if self.at_range_dash() => self.range(start, item_start, term)?,
                Term::Char(c) => ClassItem::Range(c, c),
                Term::Item(item) => item,
            });
        }
        if !has_operator {
            self.warn_of_nested_class(&openers);
        }
        self.warn_of_definitions_in_brackets(self.span_from(start));
        let inside = &self.pattern[first..self.at - 1];
        if inside.strip_prefix(':').and_then(|rest| rest.strip_suffix(':')).and_then(NamedClass::from_name).is_some() {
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
        let dash = self.at;
        self.at += 1;
        let (Term::Char(low), Term::Char(high)) = (low, self.term(bracket)?) else {
            let perl_has_it = self.is_difference(start, dash) || self.pattern[start..].starts_with("[:");
            return Err(self.error(start, "a class cannot be an end of a range", self.or_perl(perl_has_it, DASH_LAST)));
        };
        if low > high {
            let follows_class = self.pattern[..start].ends_with('\\') && "wWsSdD".contains(low);
            let help = match self.backslash_help(bracket) {
                _ if self.is_difference(start, dash) => {
                    self.or_perl(true, format!("`--` does not subtract; {DASH_LAST}"))
                }
                Some(_) if follows_class => format!("inside brackets a backslash is itself; {DASH_LAST}"),
                Some(backslash) => format!("{backslash}; {DASH_LAST}"),
                None => format!("write `{high}-{low}`; {DASH_LAST}"),
            };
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

    /// Returns whether the range at `start` has a `--`, which the `regex` crate reads as a
    /// difference.
    fn is_difference(&self, start: usize, dash: usize) -> bool {
        [start, dash].iter().any(|&at| self.pattern[at..].starts_with("--"))
    }

    /// Returns help for an error, if the brackets at `bracket` have a backslash that escapes
    /// nothing.
    fn backslash_help(&self, bracket: usize) -> Option<&'static str> {
        let is_itself = self.options.dialect == Dialect::Ere && !self.options.escapes;
        (is_itself && self.pattern[bracket..self.at].contains('\\'))
            .then_some("inside brackets a backslash is itself, unless the `escapes` or the `perl` option is on")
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
            Some('\\') if self.options.escapes || is_flex => match self.escape(start, true)? {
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

    /// Reads the text up to `closer`, and consumes that too.
    fn delimited(&mut self, start: usize, closer: &str) -> Result<String, Diagnostic> {
        let rest = self.rest();
        let Some(length) = rest.find(closer) else {
            let message = format!("`{}` has no closing `{closer}`", &self.pattern[start..self.at]);
            let is_escaped = self.pattern[..start].ends_with('\\');
            let cause = if is_escaped { self.backslash_help(start - 1) } else { None };
            let help = format!("{}; for the character `[`, put it last in the brackets", cause.unwrap_or("close it"));
            return Err(self.error(start, message, help));
        };
        self.at += length + closer.len();
        Ok(rest[..length].to_owned())
    }

    /// Returns whether `:name:]` or `:^name:]` comes next. In flex's dialect any other `[` is an
    /// ordinary character.
    fn at_class_name(&self) -> bool {
        let name = self.rest().strip_prefix(':').map(|rest| rest.strip_prefix('^').unwrap_or(rest));
        name.is_some_and(|name| name.trim_start_matches(|c: char| c.is_ascii_alphabetic()).starts_with(":]"))
    }

    fn named_class(&mut self, start: usize) -> Result<Term, Diagnostic> {
        let is_flex = self.options.dialect == Dialect::Flex;
        let negated = is_flex && self.eat("^");
        let name = self.delimited(start, ":]")?;
        let known =
            if is_flex { NamedClass::from_name(&name.to_ascii_lowercase()) } else { NamedClass::from_name(&name) };
        let class = known.ok_or_else(|| self.unknown_class(start, &name))?;
        Ok(Term::Item(ClassItem::Named { class, negated }))
    }

    /// Reads `[.c.]` or `[=c=]`. No locale applies, so each stands for one character.
    fn element(&mut self, start: usize, closer: &str) -> Result<char, Diagnostic> {
        let name = self.delimited(start, closer)?;
        name.parse().map_err(|_| {
            let message = format!("unknown collating element `{}`", excerpt(&name));
            self.error(start, message, "give one character, as in `[.-.]` or `[=a=]`")
        })
    }
}
