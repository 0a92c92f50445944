//! Lowers a syntax tree to [`Hir`]: applies the options, and turns classes into sets and looks into tests.

mod around;
mod atomic;
mod conditions;

use crate::charset::CharSet;
use crate::diagnostic::{Diagnostic, Span};
use crate::hir::{self, Hir, Look};
use crate::syntax::ast::{Assertion, Ast, AstKind, Class, ClassItem, WordEdge};
use crate::{Options, limits, unicode};
use atomic::Committer;
use conditions::ConditionTable;
use ere_runtime::engine::automata::alphabet::{EDGE, INVALID, Kind, NEWLINE, RETURN};
use rustc_hash::FxHashMap;

pub fn lower(ast: &Ast, options: &Options) -> Result<Hir, Diagnostic> {
    lower_with(ast, options, &mut |_| ())
}

/// Like [`lower`], and lets `adjust` change each set and each assertion, inside looks too.
pub fn lower_with(ast: &Ast, options: &Options, adjust: &mut dyn FnMut(&mut Hir)) -> Result<Hir, Diagnostic> {
    let (any, conditions) = (negate(&CharSet::default(), options), ConditionTable::new(!options.bytes));
    let (chars, classes) = Default::default();
    Lowering { options, adjust, any, chars, classes, ranges: 0, conditions, loops: 0 }.tree(ast)
}

/// Returns the members of `[^…]`, given those of `[…]`.
fn negate(set: &CharSet, options: &Options) -> CharSet {
    let excluded = if options.newline { &set.union(&CharSet::single('\n'.into())) } else { set };
    excluded.complement(options.last_char())
}

/// The state of lowering. It keeps each set that it has made, so that equal sets share their
/// memory.
struct Lowering<'a> {
    options: &'a Options,
    any: CharSet,
    chars: FxHashMap<(char, bool), CharSet>,
    classes: FxHashMap<&'a Class, CharSet>,
    ranges: usize,
    adjust: &'a mut dyn FnMut(&mut Hir),
    conditions: ConditionTable,
    /// How many repeats of more than one round lie around the part at hand.
    loops: usize,
}

impl<'a> Lowering<'a> {
    fn tree(&mut self, ast: &'a Ast) -> Result<Hir, Diagnostic> {
        Ok(match &ast.kind {
            AstKind::Empty => Hir::Empty,
            AstKind::Group { index, sub } => Hir::Group { index: *index, sub: Box::new(self.tree(sub)?) },
            AstKind::Concat(parts) => Hir::Concat(self.trees(parts)?),
            AstKind::Alternation(branches) if branches.is_empty() => Hir::nothing(),
            AstKind::Alternation(branches) => Hir::Alternation(self.trees(branches)?),
            &AstKind::Repeat { ref sub, min, max, lazy } => {
                let is_loop = usize::from(max != Some(1));
                self.loops += is_loop;
                let sub = Box::new(self.tree(sub)?);
                self.loops -= is_loop;
                if self.options.stops_at_empty_round && max.is_none() && sub.chars().min == 0 {
                    // The NFA has such a body twice.
                    self.conditions.span = ast.span;
                    self.conditions.charge(sub.expanded_size())?;
                }
                Hir::Repeat { sub, min, max, lazy: lazy && max != Some(min) }
            }
            AstKind::Around { sub, .. } | AstKind::Atomic(sub) => {
                let inside = self.tree(sub)?;
                self.fancy(ast, inside)?
            }
            _ => self.leaf(ast)?,
        })
    }

    /// Lowers a look or an atomic group, given its `inside`.
    fn fancy(&mut self, ast: &Ast, inside: Hir) -> Result<Hir, Diagnostic> {
        let conditions = &mut self.conditions;
        conditions.span = ast.span;
        match ast.kind {
            AstKind::Around { side, holds: true, .. } if !self.options.nosub => {
                around::with_groups(side, inside, self.loops > 0, conditions)
            }
            AstKind::Around { side, holds, .. } => conditions.test(side, &inside, holds),
            _ => Committer { conditions, is_exact: false }.commit(&inside),
        }
    }

    fn leaf(&mut self, ast: &'a Ast) -> Result<Hir, Diagnostic> {
        let mut leaf = match &ast.kind {
            AstKind::Char { value, fold } => Hir::Set(self.char(*value, *fold)),
            AstKind::Class(class) => Hir::Set(self.class(class, ast)?),
            &AstKind::Assertion(assertion @ Assertion::Word { ascii: false, .. }) if self.options.bytes => {
                self.conditions.test_of_characters(look(assertion, self.options))?
            }
            AstKind::Assertion(assertion) => Hir::Look(look(*assertion, self.options)),
            _ => Hir::Set(self.any.clone()),
        };
        (self.adjust)(&mut leaf);
        Ok(leaf)
    }

    fn trees(&mut self, asts: &'a [Ast]) -> Result<Vec<Hir>, Diagnostic> {
        let mut trees = Vec::with_capacity(asts.len());
        for ast in asts {
            trees.push(self.tree(ast)?);
        }
        Ok(trees)
    }

    fn char(&mut self, value: char, fold: bool) -> CharSet {
        let ascii = self.options.is_ascii();
        let make = || folded(CharSet::single(value.into()), fold, ascii);
        self.chars.entry((value, fold)).or_insert_with(make).clone()
    }

    fn class(&mut self, class: &'a Class, ast: &Ast) -> Result<CharSet, Diagnostic> {
        if let Some(set) = self.classes.get(class) {
            return Ok(set.clone());
        }
        let (ascii, mut ranges) = (self.options.is_ascii(), Vec::new());
        for item in &class.items {
            let (set, negated) = match item {
                ClassItem::Range(low, high) => (CharSet::range(u32::from(*low), u32::from(*high)), false),
                ClassItem::Set(set) => (set.clone(), false),
                ClassItem::Named { class, negated } => (unicode::named(*class, ascii), *negated),
                ClassItem::Property { name, negated } => (unicode::property(name).unwrap_or_default(), *negated),
            };
            let set = fold_within_limit(set, class.fold, ascii, &mut self.ranges, ast.span)?;
            let set = if negated { set.complement(self.options.last_char()) } else { set };
            ranges.extend_from_slice(set.ranges());
        }
        let set = CharSet::new(ranges);
        let set = if class.negated { negate(&set, self.options) } else { set };
        self.classes.insert(class, set.clone());
        Ok(set)
    }
}

/// Folds `set` if asked to, and adds the work to `ranges`. Past the limit, it refuses the class at `span`.
pub(crate) fn fold_within_limit(
    set: CharSet,
    fold: bool,
    ascii: bool,
    ranges: &mut usize,
    span: Span,
) -> Result<CharSet, Diagnostic> {
    *ranges += set.ranges().len() + if fold { unicode::fold_cost(&set, ascii) } else { 0 };
    if *ranges > limits::CLASS_RANGES {
        let message = "the pattern's distinct classes are over the limit of 500,000 ranges of characters";
        return Err(
            Diagnostic::at(span, message, "use fewer different Unicode classes, or the `ascii` option").about_size()
        );
    }
    Ok(folded(set, fold, ascii))
}

fn folded(set: CharSet, fold: bool, ascii: bool) -> CharSet {
    if fold { unicode::fold(&set, ascii) } else { set }
}

/// Returns the contexts in which `assertion` holds.
pub fn look(assertion: Assertion, options: &Options) -> Look {
    let word = |edge: WordEdge| word_look(edge, options.is_ascii(), false, options);
    match assertion {
        Assertion::Start if options.newline => hir::line_start(),
        Assertion::End if options.newline => hir::line_end(),
        Assertion::Start | Assertion::TextStart => hir::text_start(),
        Assertion::End | Assertion::TextEnd => hir::text_end(),
        Assertion::WordBoundary => word(WordEdge::Either),
        Assertion::NotWordBoundary => word(WordEdge::Neither),
        Assertion::WordStart => word(WordEdge::Start),
        Assertion::WordEnd => word(WordEdge::End),
        Assertion::LineStart { crlf: false } => hir::line_start(),
        Assertion::LineEnd { crlf: false } => hir::line_end(),
        Assertion::LineStart { crlf: true } => {
            Look::new(|before, after| matches!(before, EDGE | NEWLINE) || before == RETURN && after != NEWLINE)
        }
        Assertion::LineEnd { crlf: true } => {
            Look::new(|before, after| matches!(after, EDGE | RETURN) || after == NEWLINE && before != RETURN)
        }
        Assertion::Word { edge, ascii } => word_look(edge, ascii, !ascii, options),
    }
}

/// Returns the contexts of an assertion about words. With `needs_utf8`, a byte that is not UTF-8
/// counts as neither a word nor a gap for `\B` and the half boundaries, as in the `regex` crate.
fn word_look(edge: WordEdge, ascii: bool, needs_utf8: bool, options: &Options) -> Look {
    let ends_lines_with_word =
        matches!(options.builder.line_terminator, b'0'..=b'9' | b'A'..=b'Z' | b'_' | b'a'..=b'z');
    let word = |kind: Kind| hir::is_word(kind, ascii) || kind == NEWLINE && ends_lines_with_word;
    let gap = |kind: Kind| !(word(kind) || needs_utf8 && kind == INVALID);
    Look::new(|before, after| match edge {
        WordEdge::Either => word(before) != word(after),
        WordEdge::Neither => word(before) && word(after) || gap(before) && gap(after),
        WordEdge::Start => !word(before) && word(after),
        WordEdge::End => word(before) && !word(after),
        WordEdge::StartHalf => gap(before),
        WordEdge::EndHalf => gap(after),
    })
}
