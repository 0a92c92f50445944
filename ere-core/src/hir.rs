//! The tree that automata are built from: classes are sets, and options have been applied.

use crate::charset::{CharRange, CharSet};
use ere_runtime::engine::automata::alphabet::{
    EDGE, INVALID, KIND_COUNT, Kind, NEWLINE, OTHER, RETURN, WIDE_WORD, WORD, context,
};
pub use ere_runtime::engine::automata::asking::Side;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

/// A pattern in its high-level intermediate representation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Hir {
    /// Matches the empty string.
    Empty,
    /// One character of a set. The empty set matches nothing.
    Set(CharSet),
    /// An assertion about the two characters beside the position.
    Look(Look),
    /// A look-around.
    Test(Test),
    /// A sequence of parts.
    Concat(Vec<Hir>),
    /// A choice among one or more branches.
    Alternation(Vec<Hir>),
    /// `sub`, from `min` to `max` times. Under `perl`, a `lazy` repeat prefers fewer rounds.
    Repeat { sub: Box<Hir>, min: u32, max: Option<u32>, lazy: bool },
    /// A subexpression under the POSIX rules, with its number if it is reported.
    Group { index: Option<usize>, sub: Box<Hir> },
}

/// Passes where the truth of a condition is `holds`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Test {
    pub condition: Shared<Condition>,
    pub holds: bool,
    /// The pattern of a positive look that has groups, with those groups.
    pub inside: Option<Shared<Hir>>,
}

/// The fact that some text on one side of a position matches a pattern.
#[derive(Debug)]
pub struct Condition {
    pub side: Side,
    /// The pattern, in the order of the text. It has no groups, and nothing at its far end that it can do without.
    pub tree: Hir,
    /// Whether it reads characters of UTF-8, and not bytes.
    pub utf8: bool,
    /// It is false unless the nearest character on its side is one of these. `None` says that it needs no character.
    pub nearest: Option<CharSet>,
    /// It is true if the nearest character is one of these.
    pub sufficient: CharSet,
    /// The most steps that one check takes, with those of its inner conditions. If that is too many to take at every
    /// position, this is `None`, and the condition's truth is remembered.
    pub cost: Option<usize>,
    /// How many conditions deep it is, itself included.
    pub depth: usize,
}

/// A value that trees share. It equals only itself, so comparing and hashing it take constant time.
#[derive(Debug)]
pub struct Shared<T>(Arc<T>);

impl<T> Shared<T> {
    pub fn new(value: T) -> Self {
        Shared(Arc::new(value))
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Shared(self.0.clone())
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Eq for Shared<T> {}

impl<T> Hash for Shared<T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        Arc::as_ptr(&self.0).hash(hasher);
    }
}

impl Test {
    /// Returns the simplest tree that passes at the same positions. It has no groups inside.
    pub fn reduced(&self) -> Hir {
        let constant = |truth: bool| if truth == self.holds { Hir::Empty } else { Hir::nothing() };
        match &self.condition.tree {
            Hir::Empty => constant(true),
            Hir::Set(set) if set.is_empty() => constant(false),
            _ => Hir::Test(Test { inside: None, ..self.clone() }),
        }
    }
}

/// An assertion. It has a bit for each pair of kinds of character between which it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Look(pub u64);

/// Every kind of character.
pub const KINDS: ByKind<Kind> = [EDGE, NEWLINE, WORD, OTHER, RETURN, WIDE_WORD, INVALID];

/// A value for each kind of character.
pub type ByKind<T> = [T; KIND_COUNT];

/// Returns whether `kind` is a kind of word character. With `ascii`, only those of ASCII count.
pub fn is_word(kind: Kind, ascii: bool) -> bool {
    kind == WORD || kind == WIDE_WORD && !ascii
}

impl Look {
    /// The assertion that holds everywhere.
    pub const ALWAYS: Look = Look((1 << (KIND_COUNT * KIND_COUNT)) - 1);

    /// Returns the assertion that holds wherever `holds(before, after)` does.
    pub fn new(holds: impl Fn(Kind, Kind) -> bool) -> Look {
        let mut mask = 0;
        for before in KINDS {
            for after in KINDS {
                mask |= u64::from(holds(before, after)) << context(before, after);
            }
        }
        Look(mask)
    }

    pub fn holds(self, before: Kind, after: Kind) -> bool {
        self.0 >> context(before, after) & 1 == 1
    }

    /// Returns whether this assertion holds only where `other` does.
    pub fn implies(self, other: Look) -> bool {
        self.0 & !other.0 == 0
    }

    /// Returns the assertion for a text that is read backwards.
    pub fn reversed(self) -> Look {
        Look::new(|before, after| self.holds(after, before))
    }

    /// Returns whether the assertion treats two kinds differently, on either side.
    pub fn tells_apart(self, a: Kind, b: Kind) -> bool {
        KINDS
            .iter()
            .any(|&side| self.holds(a, side) != self.holds(b, side) || self.holds(side, a) != self.holds(side, b))
    }
}

/// The shortest and the longest that a match can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lengths {
    pub min: usize,
    /// `None` means that there is no limit.
    pub max: Option<usize>,
}

impl Lengths {
    pub fn exactly(length: usize) -> Lengths {
        Lengths { min: length, max: Some(length) }
    }

    /// Returns the length, if only one is possible.
    pub fn fixed(self) -> Option<usize> {
        self.max.filter(|&max| max == self.min)
    }

    /// Returns the lengths of this followed by `next`.
    pub fn then(self, next: Lengths) -> Lengths {
        Lengths { min: self.min + next.min, max: self.max.zip(next.max).map(|(a, b)| a + b) }
    }

    /// Returns the lengths of a choice between this and `other`.
    pub fn or(self, other: Lengths) -> Lengths {
        Lengths { min: self.min.min(other.min), max: self.max.zip(other.max).map(|(a, b)| a.max(b)) }
    }

    /// Returns the lengths of a repeat of this.
    pub fn times(self, min: u32, max: Option<u32>) -> Lengths {
        let max = match (self.max, max) {
            (Some(0), _) | (_, Some(0)) => Some(0),
            (length, count) => length.zip(count).map(|(length, count)| length * count as usize),
        };
        Lengths { min: self.min * min as usize, max }
    }
}

/// Returns how many bytes `point` takes in UTF-8.
pub fn utf8_length(point: u32) -> usize {
    1 + usize::from(point >= 0x80) + usize::from(point >= 0x800) + usize::from(point >= 0x1_0000)
}

impl Hir {
    /// Returns the tree that matches no text at all.
    pub fn nothing() -> Hir {
        Hir::Set(CharSet::default())
    }

    pub fn children(&self) -> &[Hir] {
        match self {
            Hir::Empty | Hir::Set(_) | Hir::Look(_) | Hir::Test(_) => &[],
            Hir::Concat(parts) | Hir::Alternation(parts) => parts,
            Hir::Repeat { sub, .. } | Hir::Group { sub, .. } => std::slice::from_ref(sub),
        }
    }

    /// Returns the parts of a sequence. Any other tree is a sequence of one part, or of none.
    pub fn sequence(&self) -> &[Hir] {
        match self {
            Hir::Empty => &[],
            Hir::Concat(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// Iterates over every node, parents first.
    pub fn nodes(&self) -> impl Iterator<Item = &Hir> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.children().iter().rev());
            Some(node)
        })
    }

    /// Iterates over the tests, but not over those within their conditions.
    pub fn tests(&self) -> impl Iterator<Item = &Test> {
        self.nodes().filter_map(|node| if let Hir::Test(test) = node { Some(test) } else { None })
    }

    pub fn has_tests(&self) -> bool {
        self.tests().next().is_some()
    }

    /// Returns whether the tree tests a condition whose truth is remembered.
    pub fn needs_memo(&self) -> bool {
        self.tests().any(|test| test.condition.cost.is_none())
    }

    /// Returns whether this node is an assertion or a test.
    pub fn is_zero_width_leaf(&self) -> bool {
        matches!(self, Hir::Look(_) | Hir::Test(_))
    }

    /// Iterates over the numbers of the groups. One comes more than once if an atomic group was written out.
    pub fn group_numbers(&self) -> impl Iterator<Item = usize> {
        self.nodes().filter_map(|node| if let Hir::Group { index, .. } = node { *index } else { None })
    }

    /// Returns the tree with its groups renumbered, so that the group `first` is group 1. The patterns inside its tests
    /// keep their numbers.
    pub fn renumbered(&self, first: usize) -> Hir {
        let mut copy = self.map(&|part| part.renumbered(first));
        if let Hir::Group { index: Some(index), .. } = &mut copy {
            *index -= first - 1;
        }
        copy
    }

    /// Counts the nodes, with the repeats expanded.
    pub fn expanded_size(&self) -> usize {
        let rounds = if let Hir::Repeat { min, max, .. } = self { max.unwrap_or(*min).max(1) as usize } else { 1 };
        self.children().iter().map(Hir::expanded_size).sum::<usize>().saturating_mul(rounds).saturating_add(1)
    }

    /// Returns this node with `change` applied to each of its children.
    pub fn map(&self, change: &dyn Fn(&Hir) -> Hir) -> Hir {
        match self {
            Hir::Concat(parts) => Hir::Concat(parts.iter().map(change).collect()),
            Hir::Alternation(branches) => Hir::Alternation(branches.iter().map(change).collect()),
            &Hir::Repeat { ref sub, min, max, lazy } => Hir::Repeat { sub: Box::new(change(sub)), min, max, lazy },
            Hir::Group { index, sub } => Hir::Group { index: *index, sub: Box::new(change(sub)) },
            Hir::Empty | Hir::Set(_) | Hir::Look(_) | Hir::Test(_) => self.clone(),
        }
    }

    /// Returns the tree with the empty string in place of each node that `is_removed`.
    pub fn without(&self, is_removed: &dyn Fn(&Hir) -> bool) -> Hir {
        if is_removed(self) { Hir::Empty } else { self.map(&|part| part.without(is_removed)) }
    }

    /// Returns the tree that matches the same texts, read backwards.
    pub fn reversed(&self) -> Hir {
        match self {
            Hir::Look(look) => Hir::Look(look.reversed()),
            Hir::Concat(parts) => Hir::Concat(parts.iter().rev().map(Hir::reversed).collect()),
            _ => self.map(&Hir::reversed),
        }
    }

    /// Returns the class of an unbounded repeat that opens the pattern, if something follows it.
    pub fn leading_repeat(&self) -> Option<&CharSet> {
        if let [first @ Hir::Repeat { max: None, .. }, _, ..] = self.sequence() { first.repeated_set() } else { None }
    }

    /// Returns the set, if this node is a set or a repeat of one.
    pub fn repeated_set(&self) -> Option<&CharSet> {
        match if let Hir::Repeat { sub, .. } = self { sub } else { self } {
            Hir::Set(set) => Some(set),
            _ => None,
        }
    }

    /// Returns the length of a match in characters.
    pub fn chars(&self) -> Lengths {
        self.bytes(false)
    }

    /// Returns the length of a match in bytes. Without `utf8`, each character is one byte.
    pub fn bytes(&self, utf8: bool) -> Lengths {
        let parts = self.children().iter().map(|part| part.bytes(utf8));
        match self {
            Hir::Set(set) => match set.bounds() {
                Some(CharRange { low, high }) if utf8 => {
                    Lengths { min: utf8_length(low), max: Some(utf8_length(high)) }
                }
                _ => Lengths::exactly(1),
            },
            Hir::Alternation(_) => parts.reduce(Lengths::or).unwrap_or(Lengths::exactly(0)),
            Hir::Repeat { sub, min, max, .. } => sub.bytes(utf8).times(*min, *max),
            _ => parts.fold(Lengths::exactly(0), Lengths::then),
        }
    }

    /// Returns the contexts in which the empty text matches, if all tests pass.
    pub fn empty_contexts(&self) -> Look {
        let parts = self.children().iter().map(|part| part.empty_contexts().0);
        match self {
            Hir::Set(_) => Look(0),
            Hir::Look(look) => *look,
            Hir::Repeat { min: 0, .. } => Look::ALWAYS,
            Hir::Alternation(_) => Look(parts.fold(0, |any, part| any | part)),
            _ => Look(parts.fold(Look::ALWAYS.0, |all, part| all & part)),
        }
    }

    /// Returns the groups that take part in every match: those outside any alternation and any
    /// optional repeat.
    pub fn groups_always_set(&self) -> Vec<usize> {
        let (mut groups, mut pending) = (Vec::new(), vec![self]);
        while let Some(node) = pending.pop() {
            match node {
                Hir::Alternation(_) | Hir::Repeat { min: 0, .. } => continue,
                Hir::Group { index, .. } => groups.extend(index),
                _ => {}
            }
            pending.extend(node.children());
        }
        groups
    }

    /// Returns how many groups besides group 0 take part in a match, if all matches agree.
    pub fn static_group_count(&self) -> Option<usize> {
        let (mut all, mut always) = (Vec::from_iter(self.group_numbers()), self.groups_always_set());
        let written = all.len();
        crate::sort::distinct(&mut all);
        crate::sort::distinct(&mut always);
        if written == all.len() { self.groups_on_every_path() } else { (always == all).then_some(all.len()) }
    }

    fn groups_on_every_path(&self) -> Option<usize> {
        let mut parts = self.children().iter().map(Hir::groups_on_every_path);
        match self {
            Hir::Alternation(_) => parts.reduce(|first, other| first.filter(|_| first == other))?,
            Hir::Repeat { max: Some(0), .. } => Some(0),
            Hir::Repeat { min: 0, .. } => parts.next()?.filter(|&count| count == 0),
            Hir::Group { index: Some(_), .. } => Some(parts.next()?? + 1),
            _ => parts.sum(),
        }
    }

    /// Returns whether every match starts with an assertion that implies `look`.
    pub fn starts_with(&self, look: Look) -> bool {
        self.has_at_edge(look, false)
    }

    /// Returns whether every match ends with an assertion that implies `look`.
    pub fn ends_with(&self, look: Look) -> bool {
        self.has_at_edge(look, true)
    }

    fn has_at_edge(&self, look: Look, end: bool) -> bool {
        match self {
            Hir::Empty | Hir::Set(_) | Hir::Test(_) | Hir::Repeat { min: 0, .. } => false,
            Hir::Look(own) => own.implies(look),
            Hir::Concat(parts) => {
                let mut parts = parts.iter().filter(|part| !matches!(part, Hir::Empty | Hir::Test(_)));
                let edge = if end { parts.next_back() } else { parts.next() };
                edge.is_some_and(|part| part.has_at_edge(look, end))
            }
            _ => self.children().iter().all(|part| part.has_at_edge(look, end)),
        }
    }
}

pub fn text_start() -> Look {
    Look::new(|before, _| before == EDGE)
}

pub fn text_end() -> Look {
    Look::new(|_, after| after == EDGE)
}

pub fn line_start() -> Look {
    Look::new(|before, _| before == EDGE || before == NEWLINE)
}

pub fn line_end() -> Look {
    Look::new(|_, after| after == EDGE || after == NEWLINE)
}
