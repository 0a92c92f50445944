//! Hands out the starts and ends of a match's groups: its *slots*, two for each group.

use super::automata::alphabet::read32;
use super::heap::Heap;
use super::span::Span;

/// In a table of slots, the base of one that lies after the start of the match.
pub const AFTER_START: usize = 0;
/// The base of one that lies before its end.
pub const BEFORE_END: usize = 1;
/// The base of one that lies after tag 0.
pub const AFTER_TAG: usize = 2;

/// The groups after group 0 that [`Out::Narrow`] has room for.
pub const NARROW_GROUPS: usize = 16;

/// Given the span of a match, writes its slots and gives its end. A tagged DFA takes that end as a
/// limit, and gives [`NONE`](super::span::NONE) if no match has that start.
pub type WriteSlots = fn(&[u8], Span, Out) -> usize;

/// The slots of some groups in a row, cut short.
#[derive(Clone, Copy, Debug)]
pub struct Narrow {
    /// The slots.
    pub slots: [u32; 2 * NARROW_GROUPS],
    /// The number of the first group.
    pub first: u32,
    /// That of the first group after it that cannot be set, if the match tells.
    pub end: u32,
}

/// Where slots go, as many as fit.
#[derive(Debug)]
pub enum Out<'a> {
    /// Those after group 0, or those of the one branch that matched.
    Narrow(&'a mut Narrow),
    /// Those from the one with this number on.
    From(usize, &'a mut [usize]),
}

/// A [`WriteSlots`] for a pattern with no group but group 0.
pub fn write_whole(_: &[u8], (start, end): Span, out: Out) -> usize {
    deliver([start, end], out)
}

/// Writes all the `slots` of a match, and gives its end.
#[inline(always)]
pub fn deliver<const N: usize>(slots: [usize; N], out: Out) -> usize {
    match out {
        Out::Narrow(Narrow { slots: out, .. }) => {
            let mut slot = 2;
            while slot < N && slot - 2 < out.len() {
                out[slot - 2] = slots[slot] as u32;
                slot += 1;
            }
        }
        // The copy keeps the slots in registers on the other path.
        Out::From(first, out) => copy_from(&{ slots }, first, out),
    }
    slots[1]
}

/// Writes `slots` from the one with the number `first` on.
pub fn copy_from(slots: &[usize], first: usize, out: &mut [usize]) {
    out.iter_mut().zip(slots.iter().skip(first)).for_each(|(to, from)| *to = *from);
}

/// As [`deliver`], for many slots: `table` has a `u32` base and a `u32` gap for each.
pub fn deliver_by(table: &[u8], (start, end): Span, tags: &[usize], out: Out) -> usize {
    let slots = (0..table.len() / 8).map(|slot| match (read32(table, slot * 2), read32(table, slot * 2 + 1)) {
        (AFTER_START, gap) => start + gap,
        (BEFORE_END, gap) => end - gap,
        (base, gap) => tags[base - AFTER_TAG] + gap,
    });
    match out {
        Out::Narrow(out) => out.slots.iter_mut().zip(slots.skip(2)).for_each(|(to, from)| *to = from as u32),
        Out::From(first, out) => out.iter_mut().zip(slots.skip(first)).for_each(|(to, from)| *to = from),
    }
    end
}

/// Calls `work` with room for `count` tags: in `WORDS` words of stack, or on the heap if that is 0.
#[inline(always)]
pub fn with_tags<const WORDS: usize>(count: usize, work: impl FnOnce(&mut [usize]) -> usize) -> usize {
    if WORDS > 0 { work(&mut [0; WORDS]) } else { work(Heap::default().words(count)) }
}
