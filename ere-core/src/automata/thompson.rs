//! Thompson's construction. It works from the end of the pattern, so each node is made knowing
//! its successor.

use super::alphabet::Alphabet;
use super::nfa::{Nfa, Node, TaggedNfa};
use crate::Options;
use crate::hir::{Hir, Test};
use rustc_hash::FxHashMap;

/// Which of the ways to match a text is preferred.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Order {
    /// No preference, because only the ends of matches count.
    Any,
    /// POSIX prefers longer subexpressions.
    Posix,
    /// Perl prefers earlier branches, more rounds of a greedy repeat and fewer of a lazy one.
    Perl,
}

/// Builds one NFA that finds the longest match of each of `patterns`.
pub fn build<'a>(patterns: impl IntoIterator<Item = &'a Hir>, alphabet: &Alphabet) -> Nfa {
    let mut builder = NfaBuilder::new(alphabet, Order::Any, &[]);
    let starts = patterns.into_iter().enumerate().map(|(pattern, hir)| builder.pattern(pattern, hir)).collect();
    Nfa { nodes: builder.nodes, starts, is_leftmost_first: false }
}

/// Like [`build`], with one start that leads to all of `patterns`.
pub fn build_joined(patterns: &[Hir], alphabet: &Alphabet) -> Nfa {
    let mut nfa = build(patterns, alphabet);
    let start = nfa.starts.drain(..).reduce(|first, second| {
        nfa.nodes.push(Node::Split { first, second });
        nfa.nodes.len() - 1
    });
    nfa.starts.extend(start);
    nfa
}

/// Builds an NFA that keeps the order of preference of the dialect in `options`. `tags` has an
/// entry for the start and for the end of each group: the tag that records it, if any. Tags must be
/// in rising order.
pub fn build_ordered(hir: &Hir, alphabet: &Alphabet, tags: &[Option<usize>], options: &Options) -> TaggedNfa {
    let mut builder = NfaBuilder::new(alphabet, if options.is_perl() { Order::Perl } else { Order::Posix }, tags);
    builder.stops_at_empty_round = options.stops_at_empty_round;
    let starts = vec![builder.pattern(0, hir)];
    let nfa = Nfa { nodes: builder.nodes, starts, is_leftmost_first: options.is_leftmost_first() };
    TaggedNfa { nfa, depth: builder.deepest }
}

struct NfaBuilder<'a> {
    alphabet: &'a Alphabet,
    order: Order,
    stops_at_empty_round: bool,
    tags: &'a [Option<usize>],
    nodes: Vec<Node>,
    depth: usize,
    deepest: usize,
}

/// The body of a repeat.
struct RepeatBody<'a> {
    hir: &'a Hir,
    /// The tags that each round must unset. Under `perl` there are none, since a group keeps what
    /// an earlier round gave it.
    tags: std::ops::Range<usize>,
}

impl<'a> NfaBuilder<'a> {
    fn new(alphabet: &'a Alphabet, order: Order, tags: &'a [Option<usize>]) -> Self {
        NfaBuilder { alphabet, order, stops_at_empty_round: false, tags, nodes: Vec::new(), depth: 0, deepest: 0 }
    }

    fn push(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn pattern(&mut self, pattern: usize, hir: &Hir) -> usize {
        let accept = self.push(Node::Accept { pattern });
        self.part(hir, accept)
    }

    /// Adds the nodes of `hir`, which lead on to `next`, and returns the first.
    fn part(&mut self, hir: &Hir, mut next: usize) -> usize {
        match hir {
            Hir::Empty => next,
            Hir::Set(set) => self.push(Node::Char { set: self.alphabet.set_number(set), next }),
            Hir::Look(look) => self.push(Node::Look { contexts: look.0, next }),
            Hir::Test(Test { condition, holds, .. }) => {
                self.push(Node::Test { condition: self.alphabet.condition_number(condition), holds: *holds, next })
            }
            Hir::Concat(parts) => {
                for part in parts.iter().rev() {
                    next = self.part(part, next);
                }
                next
            }
            Hir::Alternation(branches) => {
                let mut later = None;
                for branch in branches.iter().rev() {
                    let first = self.part(branch, next);
                    later = Some(later.map_or(first, |second| self.push(Node::Split { first, second })));
                }
                later.unwrap_or(next)
            }
            Hir::Repeat { sub, min, max, lazy } => {
                let end = self.close(false, next);
                let first = self.repeat(sub, *min, *max, *lazy, end);
                self.open(first)
            }
            Hir::Group { index, sub } => {
                let after = self.save(index.map(|index| index * 2 + 1), next);
                let end = self.close(false, after);
                let first = self.part(sub, end);
                let opened = self.open(first);
                self.save(index.map(|index| index * 2), opened)
            }
        }
    }

    /// POSIX lets a round match nothing only if it is required, or the only one.
    fn repeat(&mut self, sub: &Hir, min: u32, max: Option<u32>, lazy: bool, end: usize) -> usize {
        let body = RepeatBody { hir: sub, tags: if max == Some(1) { 0..0 } else { self.tags_in(sub) } };
        let choice = |round: usize| {
            if lazy { Node::Split { first: end, second: round } } else { Node::Split { first: round, second: end } }
        };
        let mut first = end;
        let mut required = min;
        match max {
            Some(max) => {
                for round in (min..max).rev() {
                    let taken = self.round(&body, round > 0, first);
                    first = self.push(choice(taken));
                }
            }
            None => {
                // A step visits no node twice, so the loop cannot add an empty round.
                let again = self.push(choice(end));
                first = self.round(&body, false, again);
                if self.stops_at_empty_round && sub.chars().min == 0 {
                    first = self.before_consuming(first, again, end);
                }
                self.nodes[again] = choice(first);
                if min == 0 {
                    // Whether the loop's split is also its entry decides where an enclosing loop
                    // stops. So under `perl` this follows the `regex` crate.
                    let is_shared = self.order == Order::Any || self.order == Order::Perl && sub.chars().min > 0;
                    first = if is_shared { again } else { self.push(choice(first)) };
                }
                required = min.saturating_sub(1);
            }
        }
        for _ in 0..required {
            first = self.round(&body, false, first);
        }
        first
    }

    /// Copies the nodes that a round passes from `first` on before it has consumed anything. Where they lead to `again`,
    /// the copies lead to `end`, so that an empty round ends the loop. Returns the copy of `first`.
    fn before_consuming(&mut self, first: usize, again: usize, end: usize) -> usize {
        let (mut copies, mut done) = (FxHashMap::from_iter([(again, end)]), self.nodes.len());
        let mut copy_of = |builder: &mut Self, node: usize| match builder.nodes[node] {
            Node::Char { .. } => node,
            original => *copies.entry(node).or_insert_with(|| builder.push(original)),
        };
        let first = copy_of(self, first);
        while let Some(mut copy) = self.nodes.get(done).copied() {
            match &mut copy {
                Node::Split { first, second } => (*first, *second) = (copy_of(self, *first), copy_of(self, *second)),
                Node::Look { next, .. } | Node::Test { next, .. } | Node::Save { next, .. } => {
                    *next = copy_of(self, *next)
                }
                _ => {}
            }
            (self.nodes[done], done) = (copy, done + 1);
        }
        first
    }

    fn round(&mut self, body: &RepeatBody, must_consume: bool, next: usize) -> usize {
        if let Hir::Set(_) = body.hir {
            return self.part(body.hir, next);
        }
        let end = self.close(must_consume, next);
        let inner = self.part(body.hir, end);
        let mut first = self.open(inner);
        for tag in body.tags.clone().step_by(255) {
            first = self.push(Node::Unset { tag, count: (body.tags.end - tag).min(255) as u8, next: first });
        }
        first
    }

    fn close(&mut self, must_consume: bool, next: usize) -> usize {
        if self.order != Order::Posix {
            return next;
        }
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        self.push(Node::Close { must_consume, next })
    }

    fn open(&mut self, next: usize) -> usize {
        if self.order != Order::Posix {
            return next;
        }
        self.depth -= 1;
        self.push(Node::Open { next })
    }

    fn save(&mut self, slot: Option<usize>, next: usize) -> usize {
        match slot.and_then(|slot| *self.tags.get(slot)?) {
            Some(tag) => self.push(Node::Save { tag, next }),
            None => next,
        }
    }

    fn tags_in(&self, hir: &Hir) -> std::ops::Range<usize> {
        let (tags, Order::Posix) = (self.tags, self.order) else { return 0..0 };
        let mut inside = hir.nodes().flat_map(|node| match node {
            Hir::Group { index: Some(index), .. } => [tags[index * 2], tags[index * 2 + 1]],
            _ => [None, None],
        });
        let Some(first) = inside.find_map(|tag| tag) else { return 0..0 };
        first..inside.flatten().max().unwrap_or(first) + 1
    }
}
