//! Finds the groups inside a look-around.
//!
//! The pattern around the look sets each of these groups to the empty text where the look stood. The look's own pattern
//! then runs from there.

use super::automata::alphabet::Alphabet;
use super::span::NONE;

/// Replaces the first `own.len()` of `slots`, which are those of the groups in one look. `write` fills `own` for the look
/// at a position.
#[inline]
pub fn fill(slots: &mut [usize], own: &mut [usize], mut write: impl FnMut(usize, &mut [usize])) {
    let mut written_at = NONE;
    for slot in (0..own.len()).step_by(2) {
        if slots[slot + 1] != NONE {
            if written_at != slots[slot] {
                written_at = slots[slot];
                write(written_at, own);
            }
            slots[slot..slot + 2].copy_from_slice(&own[slot..slot + 2]);
        }
    }
}

/// The position `count` characters before `at`. The text must have that many.
#[inline]
pub fn step_back(alphabet: &Alphabet, text: &[u8], at: usize, count: usize) -> usize {
    (0..count).fold(at, |at, _| at - alphabet.class_before(text, at).length)
}
