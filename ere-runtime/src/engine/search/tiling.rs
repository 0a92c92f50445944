//! Finds a block of matches at once, for a pattern whose matches are short and follow one another without gaps.
//!
//! Direct code mispredicts a branch at the end of each such match. Here a DFA goes on from one match into the next by
//! table, and notes the ends as bits, so that hardly a branch depends on the text.

use super::automata::alphabet::{Alphabet, Classified};
use super::matches::MatchBlock;
use super::meter;
use super::span::Span;

/// This bit of a cell says that the run accepts before the cell's character.
pub const ACCEPTS: u8 = 1;
/// This bit of a cell says that the match ends there too, and that the character begins the next.
pub const ENDS: u8 = 2;
/// Above so many bits, a cell has the next state. State 0 is the start.
pub const FLAG_BITS: u32 = 2;
/// From this cell on, the run is over and must go back to where it last accepted.
pub const BACKS_UP: u8 = 63 << FLAG_BITS;
/// From this cell on, the match is left to the ordinary search.
pub const GIVES_UP: u8 = BACKS_UP | ENDS;
/// The code points below this take at most two bytes.
pub const SHORT_POINTS: usize = 0x800;

/// The positions in a block.
const BLOCK: usize = 64;

/// The tables of a DFA that goes on from match to match.
#[derive(Clone, Copy, Debug)]
pub struct Tiling<'a> {
    pub alphabet: Alphabet<'a>,
    /// For each class, the 256 cells that follow each cell. A step is then one load, with no arithmetic to wait for.
    pub columns: &'a [u8],
    /// The class of each of the [`SHORT_POINTS`]. It is empty if each byte is a character.
    pub short: &'a [u8],
}

impl Tiling<'_> {
    /// Works like a [`FindBlock`](super::matches::FindBlock).
    #[inline(always)]
    pub fn find_block(&self, text: &[u8], at: usize, found: &mut MatchBlock) -> usize {
        let Some(block) = text.get(at..).and_then(|rest| rest.first_chunk::<{ BLOCK + 3 }>()) else { return at };
        let ends = if self.short.is_empty() || block.is_ascii() {
            self.ends(|offset| Classified { class: self.alphabet.narrow[block[offset] as usize] as usize, length: 1 })
        } else {
            self.ends(|offset| self.classify(block, offset))
        };
        let last = (ends | 1).ilog2();
        *found = MatchBlock { bases: Span::new(at, at), starts: (ends | 1) ^ 1 << last, ends };
        at + last as usize
    }

    /// A bit for the end of each match in the block that is sure. `class_at` classifies the character at an offset.
    #[inline(always)]
    fn ends(&self, class_at: impl Fn(usize) -> Classified) -> u64 {
        let columns = self.columns.as_chunks::<256>().0;
        let (mut offset, mut cell, mut accepted, mut ends) = (0, 0, 0, 0_u64);
        while offset < BLOCK {
            meter::count(1);
            let Classified { class, length } = class_at(offset);
            cell = columns[class][cell as usize];
            accepted = core::hint::select_unpredictable(cell & ACCEPTS != 0, offset, accepted);
            if cell < BACKS_UP {
                ends |= ((cell & ENDS) as u64 >> 1) << offset;
                offset += length;
            } else if cell < GIVES_UP && 1 << accepted > ends | 1 {
                (offset, cell, ends) = (accepted, 0, ends | 1 << accepted);
            } else {
                break;
            }
        }
        ends
    }

    /// Works like [`Alphabet::class_at`], with no call for characters of up to three bytes.
    #[inline(always)]
    fn classify(&self, block: &[u8; BLOCK + 3], offset: usize) -> Classified {
        // A continuation byte gives its six bits, and any other byte a larger number.
        let (lead, next, last) =
            (block[offset] as u32, block[offset + 1] as u32 ^ 0x80, block[offset + 2] as u32 ^ 0x80);
        let short = |point: u32, length: usize| Classified { class: self.short[point as usize] as usize, length };
        match lead {
            0..=0x7F => short(lead, 1),
            0xC2..=0xDF if next < 0x40 => short((lead & 0x1F) << 6 | next, 2),
            _ => match char::from_u32((lead ^ 0xE0) << 12 | next << 6 | last) {
                Some(long @ '\u{800}'..='\u{FFFF}') if next | last < 0x40 => {
                    Classified { class: self.alphabet.class_of(long), length: 3 }
                }
                _ => self.alphabet.wide_class_at(block, offset),
            },
        }
    }
}
