//! Writes out a match's *slots*. Each group has two slots: its start and its end.

use super::automata::alphabet::read32;
use super::automata::conditions::Memo;
use super::heap::Heap;
use super::span::Span;

/// In a table of slots, marks a slot that is a fixed distance after the start of the match.
pub const AFTER_START: usize = 0;
/// Marks a slot that is a fixed distance before the end of the match.
pub const BEFORE_END: usize = 1;
/// Marks a slot that is a fixed distance after tag 0. The next value stands for tag 1, and so on.
pub const AFTER_TAG: usize = 2;

/// How many groups [`Out::Narrow`] holds. Group 0 is not among them.
pub const NARROW_GROUPS: usize = 16;

/// Writes the slots of the match with this span, and returns its end. A tagged DFA takes the span's
/// end only as a limit, and returns [`NONE`](super::span::NONE) if no match has that start.
pub type WriteSlots = fn(&[u8], Span, Out) -> usize;

/// Works like a [`WriteSlots`], and shares what is known about the text's conditions with the calls for other matches.
pub type WriteRemembering = fn(&[u8], Span, Out, &mut Memo) -> usize;

/// The slots of a few consecutive groups, truncated to 32 bits.
#[derive(Clone, Copy, Debug)]
pub struct Narrow {
    /// The start and the end of each group.
    pub slots: [u32; 2 * NARROW_GROUPS],
    /// The number of the first group.
    pub first: u32,
    /// Groups from this number on are known to be unset.
    pub end: u32,
}

/// The destination of slots. Those that do not fit are dropped.
#[derive(Debug)]
pub enum Out<'a> {
    /// Takes the slots after group 0, or those of the one branch that matched.
    Narrow(&'a mut Narrow),
    /// Takes the slots from the one with this number on.
    From(usize, &'a mut [usize]),
}

/// A [`WriteSlots`] for a pattern with no group but group 0.
pub fn write_whole(_: &[u8], Span { start, end }: Span, out: Out) -> usize {
    deliver([start, end], out)
}

/// Writes all the `slots` of a match, and returns the match's end.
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
        // Passing a copy lets the other arm keep the slots in registers.
        Out::From(first, out) => copy_from(&{ slots }, first, out),
    }
    slots[1]
}

/// Writes `slots` from the one with the number `first` on.
pub fn copy_from(slots: &[usize], first: usize, out: &mut [usize]) {
    out.iter_mut().zip(slots.iter().skip(first)).for_each(|(to, from)| *to = *from);
}

/// Like [`deliver`], for many slots. `table` has a `u32` base and a `u32` distance for each slot.
pub fn deliver_by(table: &[u8], Span { start, end }: Span, tags: &[usize], out: Out) -> usize {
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

/// Calls `work` with memory for `count` tags: `WORDS` words of stack, or the heap if `WORDS` is 0.
#[inline(always)]
pub fn with_tags<const WORDS: usize>(count: usize, work: impl FnOnce(&mut [usize]) -> usize) -> usize {
    if WORDS > 0 { work(&mut [0; WORDS]) } else { work(Heap::default().words(count)) }
}
