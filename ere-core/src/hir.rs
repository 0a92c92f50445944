//! The tree that automata are built from: classes are sets, and options have been applied.

use crate::charset::{CharRange, CharSet};
use ere_runtime::engine::automata::alphabet::{
    EDGE, INVALID, KIND_COUNT, Kind, NEWLINE, OTHER, RETURN, WIDE_WORD, WORD, context,
};

/// A pattern.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Hir {
    /// Matches the empty string.
    Empty,
    /// One character of a set. The empty set matches nothing.
    Set(CharSet),
    /// A condition on the position.
    Look(Look),
    /// Parts in a row.
    Concat(Vec<Hir>),
    /// Branches, at least one.
    Alternation(Vec<Hir>),
    /// `sub` from `min` to `max` times. A `lazy` repeat prefers fewer, where the first match wins.
    Repeat { sub: Box<Hir>, min: u32, max: Option<u32>, lazy: bool },
    /// A subexpression under the POSIX rules, with its number if it is reported.
    Group { index: Option<usize>, sub: Box<Hir> },
}

/// The pairs of kinds of character, behind and ahead, between which an assertion holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Look(pub u64);

/// Every kind of character.
pub const KINDS: ByKind<Kind> = [EDGE, NEWLINE, WORD, OTHER, RETURN, WIDE_WORD, INVALID];

/// A value for each kind of character.
pub type ByKind<T> = [T; KIND_COUNT];

/// Whether `kind` is that of word characters, which are `ascii` ones or Unicode's.
pub fn is_word(kind: Kind, ascii: bool) -> bool {
    kind == WORD || kind == WIDE_WORD && !ascii
}

impl Look {
    /// The assertion that holds everywhere.
    pub const ALWAYS: Look = Look((1 << (KIND_COUNT * KIND_COUNT)) - 1);

    /// The assertion that holds where `holds(before, after)` does.
    pub fn new(holds: impl Fn(Kind, Kind) -> bool) -> Look {
        let mut mask = 0;
        for before in KINDS {
            for after in KINDS {
                mask |= u64::from(holds(before, after)) << context(before, after);
            }
        }
        Look(mask)
    }

    /// Whether it holds between these kinds.
    pub fn holds(self, before: Kind, after: Kind) -> bool {
        self.0 >> context(before, after) & 1 == 1
    }

    /// Whether it holds only where `other` does.
    pub fn implies(self, other: Look) -> bool {
        self.0 & !other.0 == 0
    }

    /// The same for a text that is read backwards.
    pub fn reversed(self) -> Look {
        Look::new(|before, after| self.holds(after, before))
    }

    /// Whether it treats two kinds differently, on either side.
    pub fn tells_apart(self, a: Kind, b: Kind) -> bool {
        KINDS
            .iter()
            .any(|&side| self.holds(a, side) != self.holds(b, side) || self.holds(side, a) != self.holds(side, b))
    }
}

/// The least and the most of some measure of a match. `None` is no limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lengths {
    /// The least.
    pub min: usize,
    /// The most.
    pub max: Option<usize>,
}

impl Lengths {
    /// Just `length`.
    pub fn exactly(length: usize) -> Lengths {
        Lengths { min: length, max: Some(length) }
    }

    /// The length, if there is only one.
    pub fn fixed(self) -> Option<usize> {
        self.max.filter(|&max| max == self.min)
    }

    /// Of one thing followed by another.
    pub fn then(self, next: Lengths) -> Lengths {
        Lengths { min: self.min + next.min, max: self.max.zip(next.max).map(|(a, b)| a + b) }
    }

    /// Of one thing or another.
    pub fn or(self, other: Lengths) -> Lengths {
        Lengths { min: self.min.min(other.min), max: self.max.zip(other.max).map(|(a, b)| a.max(b)) }
    }

    /// Of a repeat.
    pub fn times(self, min: u32, max: Option<u32>) -> Lengths {
        let max = match (self.max, max) {
            (Some(0), _) | (_, Some(0)) => Some(0),
            (length, count) => length.zip(count).map(|(length, count)| length * count as usize),
        };
        Lengths { min: self.min * min as usize, max }
    }
}

/// The bytes that `point` takes in UTF-8.
pub fn utf8_length(point: u32) -> usize {
    1 + usize::from(point >= 0x80) + usize::from(point >= 0x800) + usize::from(point >= 0x1_0000)
}

impl Hir {
    /// Matches no text at all.
    pub fn nothing() -> Hir {
        Hir::Set(CharSet::default())
    }

    /// The parts directly inside.
    pub fn children(&self) -> &[Hir] {
        match self {
            Hir::Empty | Hir::Set(_) | Hir::Look(_) => &[],
            Hir::Concat(parts) | Hir::Alternation(parts) => parts,
            Hir::Repeat { sub, .. } | Hir::Group { sub, .. } => std::slice::from_ref(sub),
        }
    }

    /// The tree as parts in a row.
    pub fn sequence(&self) -> &[Hir] {
        match self {
            Hir::Empty => &[],
            Hir::Concat(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// Every node, parents first.
    pub fn nodes(&self) -> impl Iterator<Item = &Hir> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.children().iter().rev());
            Some(node)
        })
    }

    /// The same node, with `change` applied to each part directly inside.
    pub fn map(&self, change: &dyn Fn(&Hir) -> Hir) -> Hir {
        match self {
            Hir::Concat(parts) => Hir::Concat(parts.iter().map(change).collect()),
            Hir::Alternation(branches) => Hir::Alternation(branches.iter().map(change).collect()),
            &Hir::Repeat { ref sub, min, max, lazy } => Hir::Repeat { sub: Box::new(change(sub)), min, max, lazy },
            Hir::Group { index, sub } => Hir::Group { index: *index, sub: Box::new(change(sub)) },
            Hir::Empty | Hir::Set(_) | Hir::Look(_) => self.clone(),
        }
    }

    /// The tree with the empty string in place of each node that `is_removed`.
    pub fn without(&self, is_removed: &dyn Fn(&Hir) -> bool) -> Hir {
        if is_removed(self) { Hir::Empty } else { self.map(&|part| part.without(is_removed)) }
    }

    /// The tree that matches the same texts, read backwards.
    pub fn reversed(&self) -> Hir {
        match self {
            Hir::Look(look) => Hir::Look(look.reversed()),
            Hir::Concat(parts) => Hir::Concat(parts.iter().rev().map(Hir::reversed).collect()),
            _ => self.map(&Hir::reversed),
        }
    }

    /// The class of a node that is one, or a repeat of one.
    pub fn repeated_set(&self) -> Option<&CharSet> {
        match if let Hir::Repeat { sub, .. } = self { sub } else { self } {
            Hir::Set(set) => Some(set),
            _ => None,
        }
    }

    /// The length of a match in characters.
    pub fn chars(&self) -> Lengths {
        self.bytes(false)
    }

    /// The length of a match in bytes, where characters are `utf8` or else bytes.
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

    /// The groups that take part in every match: those outside any choice and any optional repeat.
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

    /// How many groups take part in a match, group 0 aside, if that is the same for all.
    pub fn static_group_count(&self) -> Option<usize> {
        let mut parts = self.children().iter().map(Hir::static_group_count);
        match self {
            Hir::Alternation(_) => parts.reduce(|first, other| first.filter(|_| first == other))?,
            Hir::Repeat { max: Some(0), .. } => Some(0),
            Hir::Repeat { min: 0, .. } => parts.next()?.filter(|&count| count == 0),
            Hir::Group { index: Some(_), .. } => Some(parts.next()?? + 1),
            _ => parts.sum(),
        }
    }

    /// Whether every match passes, at its start, an assertion that implies `look`.
    pub fn starts_with(&self, look: Look) -> bool {
        self.has_at_edge(look, false)
    }

    /// Whether every match passes, at its end, an assertion that implies `look`.
    pub fn ends_with(&self, look: Look) -> bool {
        self.has_at_edge(look, true)
    }

    fn has_at_edge(&self, look: Look, end: bool) -> bool {
        match self {
            Hir::Empty | Hir::Set(_) | Hir::Repeat { min: 0, .. } => false,
            Hir::Look(own) => own.implies(look),
            Hir::Concat(parts) => {
                let edge = if end { parts.last() } else { parts.first() };
                edge.is_some_and(|part| part.has_at_edge(look, end))
            }
            _ => self.children().iter().all(|part| part.has_at_edge(look, end)),
        }
    }
}

/// At the start of the text.
pub fn text_start() -> Look {
    Look::new(|before, _| before == EDGE)
}

/// At the end of the text.
pub fn text_end() -> Look {
    Look::new(|_, after| after == EDGE)
}

/// At the start of a line.
pub fn line_start() -> Look {
    Look::new(|before, _| before == EDGE || before == NEWLINE)
}

/// At the end of a line.
pub fn line_end() -> Look {
    Look::new(|_, after| after == EDGE || after == NEWLINE)
}
