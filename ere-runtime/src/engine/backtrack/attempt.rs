//! Explores the paths of a backtracker in order of preference.
//!
//! Whether a path can reach a match depends only on its node and its position. So each choice and each repeat remembers
//! a stretch of positions that it has tried, and does not try them again. One stretch is enough for most patterns,
//! since the ends that a repeat offers lie side by side. Where it is not, the attempt runs out of steps.

use super::automata::alphabet::context;
use super::meter;
use super::nodes::{Backtracker, Op, Opening, Order, Repeat};
use super::prefilter::filter::FilterState;
use super::simd::vector::{BLOCK, low_bits};
use super::span::{NONE, Span};
use super::stretch::{Passed, Reader, Stretch, member};

/// The most choices that may be open at once. Their frames stay within the bound on a call's stack.
const DEEPEST: usize = 96;
/// The steps that it may take for each byte that it has reached. They take about as long as a simulation of a few threads.
const TOLERANCE: usize = 16;
/// Steps that are allowed besides those for each byte, so that a short text is seldom given up on.
const GRACE: usize = 256;

/// Which match is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Any will do. Every repeat is then lazy, so that little is read.
    Any,
    Preferred,
    Longest,
    /// The preferred one of those that end here.
    EndingAt(usize),
}

#[derive(Clone, Copy, Debug)]
pub struct Outcome {
    /// The match. Without one, the end is [`NONE`], and no match starts before the start.
    pub found: Span,
    /// How far the text has been read.
    pub furthest: usize,
    pub steps: usize,
    pub has_given_up: bool,
}

/// One search of a text. Its methods return `true` once it is over.
pub struct Attempt<'a> {
    program: &'a Backtracker<'a>,
    text: &'a [u8],
    /// The part of the text that a match can cover.
    within: &'a [u8],
    origin: usize,
    goal: Goal,
    stretches: &'a mut [Stretch],
    tags: &'a mut [usize],
    depth: usize,
    /// The position that the outermost open choice has taken.
    first_taken: usize,
    outcome: Outcome,
}

impl<'a> Attempt<'a> {
    #[inline(always)]
    pub fn new(
        program: &'a Backtracker<'a>,
        text: &'a [u8],
        origin: usize,
        goal: Goal,
        stretches: &'a mut [Stretch],
        tags: &'a mut [usize],
    ) -> Self {
        let within = if let Goal::EndingAt(end) = goal { &text[..end] } else { text };
        let outcome = Outcome { found: Span::new(origin, NONE), furthest: origin, steps: 0, has_given_up: false };
        Attempt { program, text, within, origin, goal, stretches, tags, depth: 0, first_taken: origin, outcome }
    }

    /// Finds the match at the first start that has one, from the first of `starts` to the last.
    #[inline(always)]
    pub fn first_match(mut self, starts: Span) -> Outcome {
        self.visit(self.program.start, starts.start);
        if starts.start < starts.end {
            self.try_later_starts(starts.end);
        }
        meter::count(self.outcome.steps);
        self.outcome
    }

    fn is_over(&self) -> bool {
        self.outcome.found.end != NONE || self.outcome.has_given_up
    }

    #[inline(never)]
    fn try_later_starts(&mut self, last: usize) {
        let (first, alphabet) = (self.program.start, &self.program.alphabet);
        let mut ahead = FilterState::default();
        while !self.is_over() {
            let from = self.outcome.found.start + 1;
            let start =
                ahead.next_hit(self.opening(first), &self.text[..last], from).unwrap_or(last).min(last).max(from);
            self.outcome.found.start = alphabet.boundary_from(self.text, start);
            if self.outcome.found.start > last || self.is_out_of_steps(start) {
                return;
            }
            if let Op::Repeat(repeat) = self.program.nodes[first].op {
                self.skip_hopeless_starts(repeat);
            }
            if !self.is_over() && self.outcome.found.start <= self.text.len() {
                self.visit(first, self.outcome.found.start);
            }
        }
    }

    /// Moves the start on, within one run of the repeat that opens the pattern, to where it reaches an end that leads to
    /// a match. If there is none, it moves to the end of the run.
    fn skip_hopeless_starts(&mut self, repeat: Repeat) {
        let (first, start, goal) = (self.program.start, self.outcome.found.start, self.goal);
        let Passed { at: low, is_enough } = self.reader(repeat.class).pass(start, repeat.least);
        self.goal = Goal::Any;
        if is_enough && self.try_lazily(first, &Repeat { optional: NONE, ..repeat }, low) && !self.outcome.has_given_up
        {
            let (mut at, mut count) = (self.first_taken, 0);
            while at > start && count < repeat.least.saturating_add(repeat.optional) {
                (at, count) = (at - self.program.alphabet.class_before(self.text, at).length, count + 1);
            }
            self.outcome.found = Span::new(at, NONE);
            // The choices on the way to that match count as tried, and must be taken again.
            self.stretches.fill(Stretch::UNUSED);
        } else if !self.outcome.has_given_up {
            self.outcome.found.start = self.reader(repeat.class).pass(low, NONE).at;
        }
        self.goal = goal;
    }

    /// Follows the paths from a node.
    fn visit(&mut self, mut index: usize, mut at: usize) -> bool {
        let program = self.program;
        loop {
            let node = &program.nodes[index];
            let next = node.next as usize;
            self.outcome.steps += 1;
            self.outcome.furthest = self.outcome.furthest.max(at);
            match node.op {
                Op::Literal { bytes, length } if has_literal(self.within, at, bytes, length) => at += length as usize,
                Op::Char { class } => match member(program, &program.classes[class as usize], self.within, at) {
                    Some(length) => at += length,
                    None => return false,
                },
                Op::Repeat(ref repeat @ Repeat { order: Order::Possessive, .. }) => {
                    let Some(low) = self.pass_least(repeat, at) else { return false };
                    at = self.pass_optional(repeat, low);
                    if !self.is_new(index, repeat.tried, at) {
                        return false;
                    }
                }
                Op::Repeat(ref repeat) => {
                    let Some(low) = self.pass_least(repeat, at) else { return false };
                    return match repeat.order == Order::Lazy || self.goal == Goal::Any {
                        true => self.try_lazily(index, repeat, low),
                        false => self.try_greedily(index, repeat, low),
                    };
                }
                Op::Choice { other, tried } => {
                    let (other, is_open) = (other as usize, self.may_begin(next, at));
                    if !is_open || self.may_begin(other, at) {
                        if is_open && !self.is_new(index, tried, at) {
                            return false;
                        } else if is_open && self.descend(next, at) {
                            return true;
                        }
                        index = other;
                        continue;
                    }
                }
                Op::Look { contexts } if self.is_in(contexts, at) => {}
                Op::Save { tag, is_restored: false } => self.tags[tag as usize] = at,
                Op::Save { tag, is_restored: true } => {
                    let earlier = core::mem::replace(&mut self.tags[tag as usize], at);
                    let is_over = self.descend(next, at);
                    if !is_over {
                        self.tags[tag as usize] = earlier;
                    }
                    return is_over;
                }
                Op::Accept => return self.accept(at),
                Op::Literal { .. } | Op::Look { .. } => return false,
            }
            index = next;
        }
    }

    /// Follows the paths from a node, and comes back if none ends the attempt.
    #[inline(always)]
    fn descend(&mut self, index: usize, at: usize) -> bool {
        self.outcome.has_given_up |= self.depth == DEEPEST;
        if self.is_out_of_steps(at) {
            return true;
        }
        self.depth += 1;
        let is_over = self.visit(index, at);
        self.depth -= 1;
        self.first_taken = at;
        is_over
    }

    #[inline(always)]
    fn is_out_of_steps(&mut self, at: usize) -> bool {
        let reached = self.outcome.furthest.max(at) - self.origin;
        self.outcome.has_given_up |= self.outcome.steps.saturating_sub(GRACE) > reached.saturating_mul(TOLERANCE);
        self.outcome.has_given_up
    }

    #[inline(always)]
    fn accept(&mut self, at: usize) -> bool {
        let end = &mut self.outcome.found.end;
        match self.goal {
            Goal::EndingAt(wanted) if at != wanted => return false,
            Goal::Longest if *end != NONE => *end = at.max(*end),
            _ => *end = at,
        }
        self.goal != Goal::Longest || at == self.text.len()
    }

    /// Tries the ends of the repeat at `index` from the last down to `low`.
    fn try_greedily(&mut self, index: usize, repeat: &Repeat, low: usize) -> bool {
        let (next, high) = (self.program.nodes[index].next as usize, self.pass_optional(repeat, low));
        self.outcome.furthest = self.outcome.furthest.max(high);
        if matches!(self.program.nodes[next].op, Op::Accept) {
            // The match ends with the repeat, so a shorter one is of no use.
            return self.descend(next, high);
        }
        let mut end = high + 1;
        while end > low {
            let tried = &self.stretches[repeat.tried as usize];
            if tried.has(index, end - 1) {
                end = tried.from;
                continue;
            }
            let untried = if tried.owner == index && tried.to < end { low.max(tried.to) } else { low };
            let base = end.saturating_sub(BLOCK).max(untried);
            let mut ends = self.ends_among(next, base, end);
            while ends != 0 {
                let lane = ends.ilog2() as usize;
                if self.try_end(index, repeat, base + lane) {
                    return true;
                }
                ends ^= 1 << lane;
            }
            end = base;
        }
        self.stretches[repeat.tried as usize].add(index, low, high + 1);
        false
    }

    /// Tries the ends of the repeat at `index` from `low` upwards. It reads the run only as far as the end that it tries.
    fn try_lazily(&mut self, index: usize, repeat: &Repeat, low: usize) -> bool {
        let next = self.program.nodes[index].next as usize;
        if self.may_begin(next, low) && self.try_end(index, repeat, low) {
            return true;
        }
        // Until the characters have been counted, each is taken for one byte.
        let (mut high, mut is_counted) = (low.saturating_add(repeat.optional).min(self.within.len()), false);
        let mut at = low + 1;
        loop {
            let tried = &self.stretches[repeat.tried as usize];
            at = if tried.has(index, at) { tried.to } else { at };
            if at > high && !is_counted {
                (high, is_counted) = (self.pass_optional(repeat, low), true);
            }
            if at > high {
                break;
            }
            let (base, mut ends) = (at, self.ends_among(next, at, high + 1));
            at = high.min(base + BLOCK - 1) + 1;
            loop {
                let end = if ends == 0 { at - 1 } else { base + ends.trailing_zeros() as usize };
                let reached = self.reader(repeat.class).read(low, end);
                if reached < end {
                    (high, is_counted) = (reached, true);
                } else if ends != 0 && self.try_end(index, repeat, end) {
                    return true;
                }
                if reached < end || ends == 0 {
                    break;
                }
                ends &= ends - 1;
            }
        }
        self.outcome.furthest = self.outcome.furthest.max(high);
        self.stretches[repeat.tried as usize].add(index, low, high + 1);
        false
    }

    /// A bit for each position of the block at `base`, and before `end`, at which the node `next` may begin.
    #[inline(always)]
    fn ends_among(&mut self, next: usize, base: usize, end: usize) -> u64 {
        self.outcome.steps += 1;
        self.opening(next).block(self.text, base) & low_bits(end - base)
    }

    /// Tries an end of the repeat at `index`, unless it has been tried or lies inside a character.
    #[inline(always)]
    fn try_end(&mut self, index: usize, repeat: &Repeat, at: usize) -> bool {
        self.program.alphabet.boundary_from(self.text, at) == at
            && !self.stretches[repeat.tried as usize].has(index, at)
            && self.descend(self.program.nodes[index].next as usize, at)
    }

    #[inline(always)]
    fn pass_least(&mut self, repeat: &Repeat, at: usize) -> Option<usize> {
        let class = &self.program.classes[repeat.class as usize];
        match repeat.least {
            0 => Some(at),
            1 => Some(at + member(self.program, class, self.within, at)?),
            least => {
                let Passed { at, is_enough } = self.reader(repeat.class).pass(at, least);
                self.outcome.furthest = self.outcome.furthest.max(at);
                is_enough.then_some(at)
            }
        }
    }

    #[inline(always)]
    fn pass_optional(&mut self, repeat: &Repeat, at: usize) -> usize {
        self.reader(repeat.class).pass(at, repeat.optional).at
    }

    #[inline(always)]
    fn reader(&mut self, class: u16) -> Reader<'_> {
        let (program, owner) = (self.program, self.program.nodes.len() + class as usize);
        let class = &program.classes[class as usize];
        let run = &mut self.stretches[class.run as usize];
        Reader { program, class, owner, run, text: self.within, steps: &mut self.outcome.steps }
    }

    /// Notes that the node at `index` is tried at `at`, and says whether that is the first time, as far as is known.
    #[inline(always)]
    fn is_new(&mut self, index: usize, tried: u8, at: usize) -> bool {
        let tried = &mut self.stretches[tried as usize];
        self.outcome.furthest = self.outcome.furthest.max(at);
        let is_new = !tried.has(index, at);
        tried.add(index, at, at + 1);
        is_new
    }

    #[inline(always)]
    fn opening(&self, index: usize) -> &'a Opening {
        &self.program.openings[self.program.nodes[index].opening as usize]
    }

    #[inline(always)]
    fn may_begin(&self, index: usize, at: usize) -> bool {
        self.opening(index).admits(self.text, at)
    }

    fn is_in(&self, contexts: u64, at: usize) -> bool {
        let alphabet = &self.program.alphabet;
        contexts >> context(alphabet.kind_before(self.text, at), alphabet.kind_after(self.text, at)) & 1 == 1
    }
}

/// Whether the first `length` of `bytes` stand at `at`.
#[inline(always)]
fn has_literal(text: &[u8], at: usize, bytes: u64, length: u8) -> bool {
    let (rest, length) = (&text[at..], length as usize);
    match rest.first_chunk() {
        Some(&eight) => u64::from_le_bytes(eight) & low_bits(8 * length) == bytes,
        None => {
            rest.len() >= length && rest.iter().zip(&bytes.to_le_bytes()[..length]).all(|(one, other)| one == other)
        }
    }
}
