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

/// Copies `slots`, from number `first` on, to the start of `out`.
#[inline(always)]
pub fn deliver(slots: &[usize], first: usize, out: &mut [usize]) {
    if first == 0 && slots.len() <= out.len() {
        out[..slots.len()].copy_from_slice(slots);
    } else {
        deliver_part(slots, first, out);
    }
}

#[cold]
fn deliver_part(slots: &[usize], first: usize, out: &mut [usize]) {
    out.iter_mut().zip(slots.iter().skip(first)).for_each(|(to, from)| *to = *from);
}

/// As [`deliver`], for many slots: `table` has a `u32` base and a `u32` gap for each.
pub fn deliver_from(table: &[u8], (start, end): Span, tags: &[usize], first: usize, out: &mut [usize]) {
    for (to, slot) in out.iter_mut().zip(first..table.len() / 8) {
        let gap = read32(table, slot * 2 + 1);
        *to = match read32(table, slot * 2) {
            AFTER_START => start + gap,
            BEFORE_END => end - gap,
            base => tags[base - AFTER_TAG] + gap,
        };
    }
}

/// Calls `work` with room for `count` tags: in `WORDS` words of stack, or on the heap if that is 0.
#[inline(always)]
pub fn with_tags<const WORDS: usize>(count: usize, work: impl FnOnce(&mut [usize]) -> bool) -> bool {
    if WORDS > 0 { work(&mut [0; WORDS]) } else { work(Heap::default().words(count)) }
}
