//! Finds the runs of a class a block at a time, and remembers stretches of the text.

use super::automata::alphabet::Classified;
use super::blocks::members;
use super::nodes::{Backtracker, Class};
use super::simd::vector::BLOCK;
use super::span::NONE;
use super::utf8;

/// Fewer one-byte characters than this are the spaces and marks between the words of another script.
const LONGEST_NARROW_ROW: usize = 4;

/// Consecutive positions about which a node or a class knows something.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    /// The node or the class, since several may share a place in memory.
    pub owner: usize,
    pub from: usize,
    /// The position after the last.
    pub to: usize,
    /// In the run of a class, each character from here on is one byte.
    pub narrow_from: usize,
    /// Whether the run of a class is known to end at `to`.
    pub is_closed: bool,
}

impl Stretch {
    pub const UNUSED: Stretch = Stretch { owner: 0, from: 0, to: 0, narrow_from: 0, is_closed: false };

    #[inline(always)]
    pub fn has(&self, owner: usize, at: usize) -> bool {
        self.owner == owner && self.from <= at && at < self.to
    }

    /// Adds the positions from `from` up to `to`. The earlier ones are forgotten unless they touch these.
    #[inline(always)]
    pub fn add(&mut self, owner: usize, from: usize, to: usize) {
        let touches = self.owner == owner && from <= self.to && self.from <= to;
        (self.from, self.to) = if touches { (from.min(self.from), to.max(self.to)) } else { (from, to) };
        self.owner = owner;
    }
}

/// Where a pass over members has come to.
#[derive(Clone, Copy, Debug)]
pub struct Passed {
    pub at: usize,
    /// Whether there were as many members as it was asked to pass.
    pub is_enough: bool,
}

/// Reads the runs of one class.
pub struct Reader<'a> {
    pub program: &'a Backtracker<'a>,
    pub class: &'a Class,
    /// The number by which the class owns `run`.
    pub owner: usize,
    /// The members that were read last.
    pub run: &'a mut Stretch,
    pub text: &'a [u8],
    /// Counts the blocks and the long characters that are read.
    pub steps: &'a mut usize,
}

impl Reader<'_> {
    /// Passes over up to `count` members from `at` on.
    #[inline(always)]
    pub fn pass(&mut self, mut at: usize, mut count: usize) -> Passed {
        while count > 0 {
            let goal = at.saturating_add(count);
            let reached = self.read(at, goal);
            if self.run.narrow_from <= at || reached < goal {
                return Passed { at: reached.min(goal), is_enough: reached >= goal };
            }
            // Each round passes at least a quarter of the characters that are left.
            let next = utf8::boundary_from(self.text, goal);
            count -= self.text[at..next].iter().filter(|&&byte| !utf8::is_continuation(byte)).count();
            *self.steps += 1 + (next - at) / BLOCK;
            at = next;
        }
        Passed { at, is_enough: true }
    }

    /// Reads the run from `at` on. It returns the end of the run, or else a position in it at or after `goal`.
    #[inline(always)]
    pub fn read(&mut self, at: usize, goal: usize) -> usize {
        let run = &mut *self.run;
        if run.owner != self.owner || at < run.from || run.to < at {
            if run.owner == self.owner && at < run.from && run.from <= goal {
                self.begin_earlier(at);
            } else {
                (run.owner, run.from, run.to, run.narrow_from, run.is_closed) = (self.owner, at, at, at, false);
            }
        }
        self.extend(goal);
        self.run.to
    }

    /// Begins a run at `at`, and joins the known one to it if it comes that far.
    #[inline(never)]
    fn begin_earlier(&mut self, at: usize) {
        let fresh = Stretch { owner: self.owner, from: at, to: at, narrow_from: at, is_closed: false };
        let known = core::mem::replace(self.run, fresh);
        self.extend(known.from);
        if known.from <= self.run.to && self.run.to <= known.to {
            let narrow_from = if known.narrow_from > known.from { known.narrow_from } else { self.run.narrow_from };
            *self.run = Stretch { from: at, narrow_from, ..known };
        }
    }

    #[inline(always)]
    fn extend(&mut self, goal: usize) {
        let (run, text) = (&mut *self.run, self.text);
        while run.to < goal && !run.is_closed {
            *self.steps += 1;
            if self.class.wide == NONE || text.get(run.to).is_none_or(u8::is_ascii) {
                let length = members(&self.class.narrow, text, run.to).trailing_ones() as usize;
                run.to += length;
                run.is_closed =
                    length < BLOCK && (self.class.wide == NONE || text.get(run.to).is_none_or(u8::is_ascii));
            } else {
                let end = end_of_wide_members(self.program, self.class, text, run.to, goal);
                *self.steps += (end - run.to) / 8;
                (run.is_closed, run.narrow_from) = (end == run.to, if end == run.to { run.narrow_from } else { end });
                run.to = end;
            }
        }
    }
}

/// Passes over members one by one, from a long character on, until it has come to `goal` or to a row of short ones.
#[inline(never)]
fn end_of_wide_members(program: &Backtracker, class: &Class, text: &[u8], mut at: usize, goal: usize) -> usize {
    let mut after_wide = at;
    while at < goal && at < after_wide + LONGEST_NARROW_ROW {
        let Some(length) = member(program, class, text, at) else { break };
        at += length;
        after_wide = if length > 1 { at } else { after_wide };
    }
    at
}

/// The length of the character at `at`, if it is in `class`.
#[inline(always)]
pub fn member(program: &Backtracker, class: &Class, text: &[u8], at: usize) -> Option<usize> {
    match *text.get(at)? {
        byte if class.narrow.of(byte) != 0 => Some(1),
        ..0x80 => None,
        _ if class.wide == NONE => None,
        _ => {
            let Classified { class: column, length } = program.alphabet.wide_class_at(text, at);
            (program.wide[class.wide + column] != 0).then_some(length)
        }
    }
}
