//! Builds the program of the engine's backtracker. Like Thompson's construction, it works from the end of the pattern.

mod openings;

use super::alphabet::Alphabet;
use super::lookup::AlphabetTables;
use crate::byteset::ByteSet;
use crate::charset::CharSet;
use crate::hir::Hir;
use crate::limits;
use ere_runtime::engine::backtrack::nodes::{self as engine, Class, MOST_STRETCHES, Node, Op, Opening, Order, Repeat};
use ere_runtime::engine::span::NONE;
use openings::Assigned;

/// From so many optional rounds on, a count multiplies the states of a DFA.
const SHORTEST_GAP: usize = 16;
/// With ten choices, `(\w+\W+){0,5}king(\W+\w+){0,5}` is twenty times slower on prose than by its DFA.
const FEW_CHOICES: usize = 6;
/// The most branches that are joined into one class, since each union copies the ranges so far.
const MOST_JOINED: usize = 64;
/// The most bytes in the rows for characters of several bytes.
const MOST_WIDE_BYTES: usize = 1 << 16;

/// Owns what an [`engine::Backtracker`] borrows, other than its alphabet.
#[derive(Clone, Debug)]
pub struct Backtracker {
    pub nodes: Vec<Node>,
    pub start: usize,
    pub classes: Vec<Class>,
    pub wide: Vec<u8>,
    pub openings: Vec<Opening>,
    pub stretches: usize,
    pub is_leftmost_first: bool,
    /// Whether it is likely to take steps at most positions that it passes. A DFA should then go first.
    pub is_dense: bool,
}

impl Backtracker {
    /// Builds the program for `hir`, unless that is large, has tests, or has a loop whose body can be empty. `tags` has
    /// an entry for the start and for the end of each group: the tag that records it, if any.
    pub fn new(hir: &Hir, alphabet: &Alphabet, tags: &[Option<usize>], is_leftmost_first: bool) -> Option<Backtracker> {
        let mut builder = Builder { alphabet, tags, nodes: Vec::new(), sets: Vec::new(), stretches: 1, choices: 0 };
        let accept = builder.push(Op::Accept, 0)?;
        let start = builder.part(hir, accept)?.into();
        let Assigned { openings, has_dense_ends } = openings::assign(&mut builder.nodes, &builder.sets, alphabet);
        let (mut wide, mut classes) = (Vec::new(), Vec::new());
        for set in &std::mem::take(&mut builder.sets) {
            let narrow = ByteSet::narrow(set, alphabet.utf8).exact_nibbles()?;
            let has_wide = alphabet.utf8 && !set.is_ascii();
            classes.push(Class { narrow, wide: if has_wide { wide.len() } else { NONE }, run: 0 });
            if has_wide {
                let row = wide.len();
                wide.resize(Some(row + alphabet.count()).filter(|&bytes| bytes <= MOST_WIDE_BYTES)?, 0);
                alphabet.classes_in(set).iter().for_each(|class| wide[row + class.index()] = 1);
            }
        }
        for (number, class) in classes.iter_mut().enumerate() {
            let repeats = |node: &Node| matches!(node.op, Op::Repeat(repeat) if usize::from(repeat.class) == number);
            class.run = if builder.nodes.iter().any(repeats) { builder.stretch() } else { 0 };
        }
        let Builder { nodes, stretches, .. } = builder;
        let is_dense =
            has_dense_ends || nodes.iter().filter(|node| matches!(node.op, Op::Choice { .. })).count() > FEW_CHOICES;
        Some(Backtracker { nodes, start, classes, wide, openings, stretches, is_leftmost_first, is_dense })
    }

    /// Whether it has a *gap*: a repeated class with a bound, whose ends can lie far apart.
    pub fn has_gap(&self) -> bool {
        let is_gap = |repeat: Repeat| (SHORTEST_GAP..NONE).contains(&repeat.optional);
        self.nodes.iter().any(|node| matches!(node.op, Op::Repeat(repeat) if is_gap(repeat)))
    }

    /// Lends the program to the engine.
    pub fn view<'a>(&'a self, alphabet: &'a AlphabetTables) -> engine::Backtracker<'a> {
        let Backtracker { ref nodes, start, ref classes, ref wide, ref openings, stretches, is_leftmost_first, .. } =
            *self;
        let alphabet = alphabet.view();
        engine::Backtracker { alphabet, nodes, start, classes, wide, openings, stretches, is_leftmost_first }
    }
}

struct Builder<'a> {
    alphabet: &'a Alphabet,
    tags: &'a [Option<usize>],
    nodes: Vec<Node>,
    /// The members of each class.
    sets: Vec<CharSet>,
    stretches: usize,
    /// How many alternations and repeats lie around the part at hand.
    choices: usize,
}

impl Builder<'_> {
    fn push(&mut self, op: Op, next: u16) -> Option<u16> {
        self.nodes.push(Node { op, next, opening: 0 });
        (self.nodes.len() <= limits::BACKTRACKER_NODES).then_some(self.nodes.len() as u16 - 1)
    }

    fn stretch(&mut self) -> u8 {
        self.stretches += 1;
        ((self.stretches - 1) % MOST_STRETCHES) as u8
    }

    fn class(&mut self, set: &CharSet) -> u16 {
        let number = self.sets.iter().position(|known| known == set).unwrap_or(self.sets.len());
        self.sets.extend((number == self.sets.len()).then(|| set.clone()));
        number as u16
    }

    /// A choice that closes no loop is seldom reached twice at one position, so all those share the first stretch.
    fn choice(&mut self, preferred: u16, other: u16) -> Option<u16> {
        self.push(Op::Choice { other, tried: 0 }, preferred)
    }

    /// Adds the nodes of `hir`, which lead on to `next`, and returns the first.
    fn part(&mut self, hir: &Hir, next: u16) -> Option<u16> {
        match hir {
            Hir::Empty => Some(next),
            Hir::Set(_) | Hir::Concat(_) => self.sequence(hir.sequence(), next),
            Hir::Look(look) => self.push(Op::Look { contexts: look.0 }, next),
            Hir::Test(_) => None,
            Hir::Group { index, sub } => {
                let after = self.save(index.map(|index| 2 * index + 1), next)?;
                let first = self.part(sub, after)?;
                self.save(index.map(|index| 2 * index), first)
            }
            Hir::Alternation(branches) => self.branches(branches, next),
            &Hir::Repeat { ref sub, min, max, lazy } => match one_class(sub) {
                Some(set) => {
                    let (least, optional) = (min as usize, max.map_or(NONE, |max| (max - min) as usize));
                    let order = if lazy { Order::Lazy } else { Order::Greedy };
                    let repeat = Repeat { class: self.class(&set), least, optional, order, tried: self.stretch() };
                    self.push(Op::Repeat(repeat), next)
                }
                None => self.rounds(sub, min, max, lazy, next),
            },
        }
    }

    /// Chooses between the halves of `branches`, so that the next byte finds its branch in a few steps.
    fn branches(&mut self, branches: &[Hir], next: u16) -> Option<u16> {
        let (earlier, later) = branches.split_at(branches.len() / 2);
        if earlier.is_empty() {
            return self.optional_part(later.first()?, next);
        }
        let other = self.branches(later, next)?;
        let preferred = self.branches(earlier, next)?;
        self.choice(preferred, other)
    }

    /// Like `part`, for one that a match need not pass exactly once.
    fn optional_part(&mut self, hir: &Hir, next: u16) -> Option<u16> {
        self.choices += 1;
        let first = self.part(hir, next);
        self.choices -= 1;
        first
    }

    fn sequence(&mut self, parts: &[Hir], mut next: u16) -> Option<u16> {
        // The literal that the next character may join, which nothing else leads to.
        let mut open: Option<u16> = None;
        for part in parts.iter().rev() {
            let Hir::Set(set) = part else {
                (next, open) = (self.part(part, next)?, None);
                continue;
            };
            let encodings = if set.count() == 1 { ByteSet::encodings(set, self.alphabet.utf8) } else { Vec::new() };
            let [encoding] = &encodings[..] else {
                let class = self.class(set);
                (next, open) = (self.push(Op::Char { class }, next)?, None);
                continue;
            };
            for byte in encoding.iter().rev().flat_map(ByteSet::iter) {
                match open.map(|literal| &mut self.nodes[usize::from(literal)].op) {
                    Some(Op::Literal { bytes, length: length @ ..8 }) => {
                        (*bytes, *length) = (*bytes << 8 | u64::from(byte), *length + 1)
                    }
                    _ => next = *open.insert(self.push(Op::Literal { bytes: byte.into(), length: 1 }, next)?),
                }
            }
        }
        Some(next)
    }

    /// Writes out the rounds of a repeat of more than one class.
    fn rounds(&mut self, sub: &Hir, min: u32, max: Option<u32>, lazy: bool, end: u16) -> Option<u16> {
        let ways = |round: u16| if lazy { [end, round] } else { [round, end] };
        let (mut first, mut required) = (end, min);
        for _ in min..max.unwrap_or(min) {
            let [preferred, other] = ways(self.optional_part(sub, first)?);
            first = self.choice(preferred, other)?;
        }
        if max.is_none() {
            let again = self.choice(end, end).filter(|_| sub.chars().min > 0)?;
            let round = self.optional_part(sub, again)?;
            let ([next, other], tried) = (ways(round), self.stretch());
            self.nodes[usize::from(again)] = Node { op: Op::Choice { other, tried }, next, opening: 0 };
            (first, required) = if min == 0 { (again, 0) } else { (round, min - 1) };
        }
        (0..required).try_fold(first, |next, _| self.optional_part(sub, next))
    }

    fn save(&mut self, slot: Option<usize>, next: u16) -> Option<u16> {
        match slot.and_then(|slot| *self.tags.get(slot)?) {
            Some(tag) => self.push(Op::Save { tag: tag.try_into().ok()?, is_restored: self.choices > 0 }, next),
            None => Some(next),
        }
    }
}

/// The characters of `hir`, if it is a choice among single ones and has no group that is reported.
fn one_class(hir: &Hir) -> Option<CharSet> {
    match hir {
        Hir::Set(set) => Some(set.clone()),
        Hir::Group { index: None, sub } => one_class(sub),
        Hir::Alternation(branches) if branches.len() <= MOST_JOINED => {
            branches.iter().try_fold(CharSet::default(), |all, branch| Some(all.union(&one_class(branch)?)))
        }
        _ => None,
    }
}
