//! The dialects `perl` and `fancy`. The `regex-syntax` crate parses them, and its tree is translated into ours.
//!
//! That crate's own translation is not used. It drops the spans that messages need, and it
//! evaluates a class each time that it occurs, before any limit could stop it.

mod classes;
mod fancy;
mod flags;
mod grammar;
mod message;
mod origin;
mod priority;

pub use message::message_of_regex;
pub use priority::logos_priority;

use super::ast::{Assertion, Ast, AstKind, Class, ClassItem, WordEdge};
use super::parser::{Measured, Parser, RepeatCounts};
use crate::charset::CharSet;
use crate::diagnostic::{Diagnostic, Span};
use crate::options::Dialect;
use crate::unicode;
use classes::ClassEvaluator;
use fancy::Mark;
use flags::Flags;
use grammar::ParsedText;
use regex_syntax::ast::{self as parsed, AssertionKind, GroupKind, RepetitionKind, RepetitionRange};
use regex_syntax::utf8::Utf8Sequences;

impl Parser<'_> {
    /// Reads the rest of the pattern.
    pub(super) fn perl_pattern(&mut self) -> Result<Measured, Diagnostic> {
        self.perl_pattern_under(Flags::new(self.options))
    }

    fn perl_pattern_under(&mut self, flags: Flags) -> Result<Measured, Diagnostic> {
        let may_refer = self.lexer.definitions.is_some();
        let parsed = grammar::parse(self.rest(), self.at, flags.spaced, may_refer, self.options).map_err(|fault| {
            let is_subpattern = |span: &Span| self.lexer.is_rule && self.pattern[..span.end].ends_with("(?&");
            fault.span.filter(is_subpattern).map_or(fault, |span| self.subpattern(span))
        })?;
        let next_group = self.groups.len();
        let translated = Translator { parser: self, text: &parsed, flags, next_group }.tree(&parsed.tree)?;
        self.at = self.pattern.len();
        Ok(translated)
    }
}

struct Translator<'a, 'p> {
    parser: &'a mut Parser<'p>,
    text: &'a ParsedText,
    flags: Flags,
    /// The number of the next group.
    next_group: usize,
}

impl Translator<'_, '_> {
    fn span(&self, span: &parsed::Span) -> Span {
        self.text.origin.span(span)
    }

    fn tree(&mut self, tree: &parsed::Ast) -> Result<Measured, Diagnostic> {
        let span = self.span(tree.span());
        let kind = match tree {
            parsed::Ast::Group(group) => return self.group(group, span),
            parsed::Ast::Repetition(repeat) => return self.repeat(repeat),
            parsed::Ast::Concat(concat) => return self.join(&concat.asts, span, AstKind::Concat),
            parsed::Ast::Alternation(choice) => return self.join(&choice.asts, span, AstKind::Alternation),
            parsed::Ast::Empty(_) => AstKind::Empty,
            parsed::Ast::Flags(set) => {
                self.flags.apply(&set.flags);
                AstKind::Empty
            }
            parsed::Ast::Literal(literal) => self.literal(literal, span)?,
            parsed::Ast::Assertion(assertion) => AstKind::Assertion(self.assertion(&assertion.kind, span)?),
            class => {
                if let parsed::Ast::ClassBracketed(_) = class {
                    self.parser.warn_of_definitions_in_brackets(span);
                }
                let set =
                    ClassEvaluator { parser: self.parser, origin: &self.text.origin, flags: self.flags }.of(class)?;
                self.class(set, span)
            }
        };
        self.parser.at = span.end;
        self.parser.leaf(span.start, kind)
    }

    fn join(
        &mut self,
        trees: &[parsed::Ast],
        span: Span,
        kind: fn(Vec<Ast>) -> AstKind,
    ) -> Result<Measured, Diagnostic> {
        let mut parts = Vec::with_capacity(trees.len());
        for tree in trees {
            parts.push(self.tree(tree)?);
        }
        self.parser.at = span.end;
        self.parser.join(span.start, parts, kind)
    }

    fn group(&mut self, group: &parsed::Group, span: Span) -> Result<Measured, Diagnostic> {
        let outer = self.flags;
        if self.text.references.binary_search(&group.span.start.offset).is_ok() {
            self.parser.at = span.start;
            return self.parser.reference(|parser, _| parser.perl_pattern_under(outer));
        }
        let index = match &group.kind {
            GroupKind::CaptureIndex(_) => self.number(None)?,
            GroupKind::CaptureName { name, .. } => self.number(Some(name))?,
            GroupKind::NonCapturing(flags) => {
                self.flags.apply(flags);
                None
            }
        };
        self.parser.open_group(span.start)?;
        let inner = self.tree(&group.ast)?;
        (self.flags, self.parser.at) = (outer, span.end);
        let mark = self.text.marks.binary_search_by_key(&group.span.start.offset, |mark| mark.0);
        let mut closed = self.parser.close_group(span.start, index, inner)?;
        closed.ast.kind = match (closed.ast.kind, mark.map(|number| self.text.marks[number].1)) {
            (AstKind::Group { sub, .. }, Ok(Mark::Around { side, holds })) => AstKind::Around { side, holds, sub },
            (AstKind::Group { sub, .. }, Ok(Mark::Atomic)) => AstKind::Atomic(sub),
            (kind, _) => kind,
        };
        Ok(closed)
    }

    fn number(&mut self, name: Option<&parsed::CaptureName>) -> Result<Option<usize>, Diagnostic> {
        if !self.parser.lexer.open.is_empty() {
            return Ok(None);
        }
        if let Some(span) = name.map(|name| self.span(&name.span))
            && !self.parser.names.insert(&self.parser.pattern[span.start..span.end])
        {
            return Err(Diagnostic::at(span, "duplicate capture group name", "rename one of the two"));
        }
        // The groups that a `{0}` has removed keep their numbers.
        self.parser.groups.resize(self.next_group, None);
        self.next_group += 1;
        Ok(self.parser.number_group(name.map(|name| name.name.clone())))
    }

    fn repeat(&mut self, repeat: &parsed::Repetition) -> Result<Measured, Diagnostic> {
        let (min, max) = match repeat.op.kind {
            RepetitionKind::ZeroOrOne => (0, Some(1)),
            RepetitionKind::ZeroOrMore => (0, None),
            RepetitionKind::OneOrMore => (1, None),
            RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
            RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
            RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
        };
        let (groups, operator) = (self.parser.groups.len(), self.span(&repeat.op.span));
        let mut sub = self.tree(&repeat.ast)?;
        self.parser.at = operator.end;
        let is_plus = repeat.op.kind == RepetitionKind::OneOrMore && repeat.greedy;
        if self.parser.options.fancy && is_plus && matches!(*repeat.ast, parsed::Ast::Repetition(_)) {
            return self.parser.enclose(sub.ast.span.start, sub, 1, AstKind::Atomic);
        }
        if max == Some(0) {
            // As in the `regex` crate, the groups inside are gone, and their names with them. PCRE2 keeps them.
            self.parser.groups.truncate(if self.parser.options.fancy { usize::MAX } else { groups });
            sub.ast.kind = AstKind::Empty;
        }
        let mut repeated = self.parser.repeated(sub, RepeatCounts { min, max })?;
        if let AstKind::Repeat { lazy, .. } = &mut repeated.ast.kind {
            *lazy = repeat.greedy == self.flags.swap_greed;
            if *lazy {
                self.parser.warn_of_lazy_repeat(operator, RepeatCounts { min, max });
            }
        }
        Ok(repeated)
    }

    fn literal(&mut self, literal: &parsed::Literal, span: Span) -> Result<AstKind, Diagnostic> {
        let Flags { fold, unicode, ascii_classes, .. } = self.flags;
        let (value, ascii) = (literal.c, ascii_classes || !unicode);
        if !unicode && literal.byte().is_some_and(|byte| !byte.is_ascii()) {
            return if self.parser.options.bytes {
                Ok(AstKind::Char { value, fold: false })
            } else {
                Err(classes::stray_bytes(span))
            };
        }
        if fold && ascii != self.parser.options.is_ascii() {
            return Ok(self.class(unicode::fold(&CharSet::single(value.into()), ascii), span));
        }
        (self.parser.at, self.parser.fold) = (span.end, fold);
        Ok(self.parser.literal(span.start, value))
    }

    /// Returns the node that matches one character of `set`. Under `bytes`, a Unicode character is
    /// spelled out in UTF-8.
    fn class(&self, set: CharSet, span: Span) -> AstKind {
        let one =
            |set: CharSet| AstKind::Class(Class { negated: false, fold: false, items: vec![ClassItem::Set(set)] });
        if !self.parser.options.bytes || !self.flags.unicode || set.is_ascii() {
            return one(set);
        }
        let scalar = |point: u32| char::from_u32(point).unwrap_or('\u{D7FF}');
        let narrow = Some(set.intersection(&CharSet::range(0, 0x7F))).filter(|narrow| !narrow.is_empty());
        let sequences = set
            .within(0x80, char::MAX.into())
            .flat_map(|range| Utf8Sequences::new(scalar(range.low), scalar(range.high)));
        let branches = sequences.map(|sequence| {
            let ranges = sequence.into_iter().map(|bytes| CharSet::range(bytes.start.into(), bytes.end.into()));
            Ast { kind: AstKind::Concat(ranges.map(|bytes| Ast { kind: one(bytes), span }).collect()), span }
        });
        AstKind::Alternation(narrow.map(|set| Ast { kind: one(set), span }).into_iter().chain(branches).collect())
    }

    fn assertion(&self, kind: &AssertionKind, span: Span) -> Result<Assertion, Diagnostic> {
        let Flags { multi_line, crlf, unicode, ascii_classes, .. } = self.flags;
        let edge = match kind {
            AssertionKind::StartLine | AssertionKind::EndLine
                if multi_line && crlf && self.parser.options.builder.line_terminator != b'\n' =>
            {
                let message = "an anchor under the flag `R` cannot be used with another line terminator";
                return Err(Diagnostic::at(span, message, "drop the flag, or the call of `line_terminator`"));
            }
            AssertionKind::StartLine if multi_line => return Ok(Assertion::LineStart { crlf }),
            AssertionKind::EndLine if multi_line => return Ok(Assertion::LineEnd { crlf }),
            AssertionKind::StartLine | AssertionKind::StartText => return Ok(Assertion::TextStart),
            AssertionKind::EndLine | AssertionKind::EndText => return Ok(Assertion::TextEnd),
            AssertionKind::WordBoundary => WordEdge::Either,
            AssertionKind::NotWordBoundary => WordEdge::Neither,
            AssertionKind::WordBoundaryStart | AssertionKind::WordBoundaryStartAngle => WordEdge::Start,
            AssertionKind::WordBoundaryEnd | AssertionKind::WordBoundaryEndAngle => WordEdge::End,
            AssertionKind::WordBoundaryStartHalf => WordEdge::StartHalf,
            AssertionKind::WordBoundaryEndHalf => WordEdge::EndHalf,
        };
        let options = self.parser.options;
        let ascii = ascii_classes || !unicode || options.dialect == Dialect::Pcre;
        if options.bytes && !ascii && !options.admits_stray_bytes {
            let message =
                "a Unicode word boundary needs whole characters, and under the `bytes` option each byte is one";
            return Err(Diagnostic::at(
                span,
                message,
                r"write `(?-u:\b)`; or drop `bytes`, and search with `for_bytes()`",
            ));
        }
        Ok(Assertion::Word { edge, ascii })
    }
}
