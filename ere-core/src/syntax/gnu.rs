//! The three dialects of GNU grep: extended, basic and fixed.
//!
//! They have none of our extensions, and they give a meaning to most of what POSIX leaves undefined.

use super::ast::{Assertion, AstKind, Class, ClassItem};
use super::parser::{Measured, Parser, RepeatCounts};
use super::repeat::count_too_large;
use crate::diagnostic::{Diagnostic, Lint, Span};
use crate::limits;
use crate::options::Dialect;
use crate::unicode::NamedClass;
use std::borrow::Cow;

/// The letters and signs that GNU gives a meaning after a backslash, in both regular dialects.
const ESCAPES: &[u8] = b"wWsSbB<>`'123456789";
/// The operators of the extended dialect that take a backslash in the basic one.
const OPERATORS: &[u8] = b"|(){}+?";

/// Returns the literal text that a one-line `pattern` of a GNU dialect stands for, if it has no
/// operator. This costs far less than parsing, which matters for lists of millions of words.
pub fn plain_text(pattern: &str, dialect: Dialect) -> Option<Cow<'_, str>> {
    let basic = dialect == Dialect::GnuBasic;
    let is_special = |byte: u8| matches!(byte, b'\\' | b'.' | b'[' | b'*' | b'^' | b'$') || !basic && is_operator(byte);
    if dialect == Dialect::Fixed || !pattern.bytes().any(is_special) {
        return Some(pattern.into());
    }
    let (mut text, mut chars) = (String::new(), pattern.chars());
    while let Some(c) = chars.next() {
        let is = |c: char, test: &dyn Fn(u8) -> bool| u8::try_from(c).is_ok_and(test);
        text.push(match c {
            '\\' => chars.next().filter(|&c| !is(c, &|byte| ESCAPES.contains(&byte) || basic && is_operator(byte)))?,
            _ if is(c, &is_special) => return None,
            _ => c,
        });
    }
    Some(text.into())
}

fn is_operator(byte: u8) -> bool {
    OPERATORS.contains(&byte)
}

impl Parser<'_> {
    fn is_basic(&self) -> bool {
        self.options.dialect == Dialect::GnuBasic
    }

    /// Returns whether one of [`OPERATORS`] comes next, as the dialect spells it.
    fn at_operator(&self, operator: u8) -> bool {
        let rest = self.rest().as_bytes();
        if self.is_basic() { rest.starts_with(&[b'\\', operator]) } else { rest.first() == Some(&operator) }
    }

    fn eat_operator(&mut self, operator: u8) -> bool {
        let found = self.at_operator(operator);
        if found {
            self.at += 1 + usize::from(self.is_basic());
        }
        found
    }

    /// Reads a whole pattern, or the inside of a group.
    pub(super) fn gnu_alternation(&mut self) -> Result<Measured, Diagnostic> {
        let start = self.at;
        let mut branches = vec![self.gnu_branch()?];
        while self.eat_operator(b'|') {
            branches.push(self.gnu_branch()?);
        }
        self.join(start, branches, AstKind::Alternation)
    }

    fn at_branch_end(&self) -> bool {
        let closes = self.open_groups > 0 && self.at_operator(b')');
        self.rest().is_empty() || self.options.dialect != Dialect::Fixed && (closes || self.at_operator(b'|'))
    }

    fn gnu_branch(&mut self) -> Result<Measured, Diagnostic> {
        let (start, mut pieces) = (self.at, Vec::<Measured>::new());
        // Assertions give a repeat nothing to work on.
        let mut has_operand = false;
        while !self.at_branch_end() {
            let operator = self.at;
            if let Some(counts) = self.gnu_repeat(has_operand)? {
                if !has_operand {
                    self.leading_repeat(operator)?;
                }
                has_operand |= self.pattern[operator..].starts_with('{');
                let sub = pieces.pop().map_or_else(|| self.leaf(operator, AstKind::Empty), Ok)?;
                pieces.push(self.repeated(sub, counts)?);
            } else {
                let piece = self.gnu_atom(start)?;
                has_operand |= !matches!(piece.ast.kind, AstKind::Assertion(_));
                pieces.push(piece);
            }
        }
        self.sequence(start, pieces)
    }

    fn leading_repeat(&mut self, start: usize) -> Result<(), Diagnostic> {
        let operator = &self.pattern[start..self.at];
        let help = format!(r"put something before it, or write `\{}` for the character", &operator[..1]);
        if operator.len() == 1 && self.open_groups > 0 && self.at_operator(b')') {
            return Err(self.error(start, format!("`{operator}` has nothing to repeat"), help));
        }
        let shown = if operator.len() == 1 { operator } else { "{...}" };
        self.warn(Lint::LeadingRepeat, self.error(start, format!("{shown} at start of expression"), help));
        Ok(())
    }

    /// Reads a repeat operator, if one comes next.
    fn gnu_repeat(&mut self, has_operand: bool) -> Result<Option<RepeatCounts>, Diagnostic> {
        let start = self.at;
        Ok(match () {
            () if self.options.dialect == Dialect::Fixed || self.is_basic() && !has_operand => None,
            () if self.eat("*") => Some(RepeatCounts::STAR),
            () if self.eat_operator(b'+') => Some(RepeatCounts::PLUS),
            () if self.eat_operator(b'?') => Some(RepeatCounts::OPTIONAL),
            () if self.eat_operator(b'{') => self.gnu_counts(start, has_operand)?,
            () => None,
        })
    }

    /// Reads the counts in braces. In the extended dialect, a brace that opens nothing like a count
    /// is an ordinary character.
    fn gnu_counts(&mut self, start: usize, has_operand: bool) -> Result<Option<RepeatCounts>, Diagnostic> {
        let inside = self.take_while(|c| c.is_ascii_digit() || c == ',');
        let closed = self.eat_operator(b'}');
        let number = |digits: &str| (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX));
        let counts = match inside.split_once(',') {
            None => number(inside).map(|count| (count, Some(count))),
            Some((_, max)) if max.contains(',') => None,
            Some((min, max)) => Some((number(min).unwrap_or(0), number(max))),
        };
        match counts.filter(|&(min, max)| closed && max.is_none_or(|max| min <= max)) {
            Some((min, max)) if max.unwrap_or(min) > limits::REPEAT_COUNT => {
                Err(count_too_large(self.span_from(start)))
            }
            Some((min, max)) => Ok(Some(RepeatCounts { min, max })),
            None if self.is_basic() || has_operand && (closed || inside.matches(',').count() > 1) => {
                let help = "give `n`, `n,`, `,m` or `n,m` between the braces, with the smaller number first";
                Err(self.error(start, "invalid repeat count", help))
            }
            None => {
                self.at = start;
                Ok(None)
            }
        }
    }

    fn gnu_atom(&mut self, branch_start: usize) -> Result<Measured, Diagnostic> {
        let (start, fixed) = (self.at, self.options.dialect == Dialect::Fixed);
        if !fixed && self.eat_operator(b'(') {
            return self.gnu_group(start);
        }
        if self.is_basic() && self.eat_operator(b')') {
            return Err(self.error(start, r"unmatched `\)`", r"add a `\(` before it, or write `)` for the character"));
        }
        let kind = match self.bump() {
            Some(c) if fixed => self.literal(start, c),
            Some('.') => AstKind::Any,
            Some('^') if !self.is_basic() || start == branch_start => AstKind::Assertion(Assertion::Start),
            Some('$') if !self.is_basic() || self.at_branch_end() => AstKind::Assertion(Assertion::End),
            Some('[') => AstKind::Class(self.gnu_bracket(start)?),
            Some('\\') => match self.peek() {
                Some(c) if !u8::try_from(c).is_ok_and(|byte| ESCAPES.contains(&byte)) => {
                    self.bump();
                    self.literal(start, c)
                }
                _ => self.escaped_atom(start)?,
            },
            Some(c) => self.literal(start, c),
            None => AstKind::Empty,
        };
        self.leaf(start, kind)
    }

    fn gnu_group(&mut self, start: usize) -> Result<Measured, Diagnostic> {
        let opener = Span::new(start, self.at);
        self.open_group(start)?;
        let inner = self.gnu_alternation()?;
        if !self.eat_operator(b')') {
            let help = if self.is_basic() { r"add a `\)`, or write `(`" } else { r"add a `)`, or write `\(`" };
            return Err(Diagnostic::at(opener, "unclosed group", format!("{help} for the character")));
        }
        self.close_group(start, None, inner)
    }

    fn gnu_bracket(&mut self, start: usize) -> Result<Class, Diagnostic> {
        let mut class = self.bracket(start)?;
        let colon = ClassItem::Range(':', ':');
        let is_single = |item: &ClassItem| matches!(item, ClassItem::Range(low, high) if low == high);
        if let [first, middle @ .., last] = &class.items[..]
            && (first, last) == (&colon, &colon)
            && middle.iter().all(is_single)
            && middle.iter().any(|item| *item != colon)
        {
            let help = "add a second pair of brackets; to match a colon, give it only once";
            return Err(self.error(start, "character class syntax is [[:space:]], not [:space:]", help));
        }
        for item in &mut class.items {
            match item {
                ClassItem::Named { class: NamedClass::Word, .. } => {
                    return Err(self.error(start, "unknown class `word`", "write `[:alnum:]_` inside the brackets"));
                }
                ClassItem::Named { class: named @ (NamedClass::Lower | NamedClass::Upper), .. } if class.fold => {
                    *named = NamedClass::Alpha
                }
                _ => {}
            }
        }
        Ok(class)
    }
}
