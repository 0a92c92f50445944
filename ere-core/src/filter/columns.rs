//! The bytes that can stand at each of the first offsets of a match.
//!
//! This is what [`super::branches`] gives with all its branches merged. It need only follow the
//! offsets at which a part can start, and those fit the bits of a word.

use super::text_model::TextModel;
use crate::byteset::ByteSet;
use crate::hir::Hir;
use ere_runtime::engine::simd::vector::REACH;

/// Nested repeats would make the walk exponential. This is as far as a walk for `2 * REACH` branches goes.
const FUEL: u32 = 4_000 + 80 * REACH as u32;

/// A set of offsets, as bits.
type Offsets = u64;

/// A set for each offset that every match of `parts` reaches, up to `depth`, which is at most
/// [`REACH`]. There is no list if nothing matches.
pub(super) fn columns(parts: &[Hir], depth: usize, text: &TextModel) -> Option<Vec<ByteSet>> {
    let shortest: usize = parts.iter().map(|part| part.bytes(text.utf8).min).sum();
    let mut walk = Walk { text, fuel: FUEL, ends: 0, columns: vec![ByteSet::default(); shortest.min(depth)] };
    let ends = walk.sequence(parts, 1) | walk.ends;
    walk.columns.truncate(ends.trailing_zeros() as usize);
    (ends != 0).then_some(walk.columns)
}

struct Walk<'a> {
    text: &'a TextModel,
    fuel: u32,
    /// The offsets at which a path was left.
    ends: Offsets,
    columns: Vec<ByteSet>,
}

impl Walk<'_> {
    fn sequence(&mut self, parts: &[Hir], mut open: Offsets) -> Offsets {
        for part in parts {
            if open == 0 {
                break;
            }
            open = self.extend(part, open);
        }
        open
    }

    /// Notes the bytes of `hir` from each of `open`, and gives the offsets after it that have a column.
    fn extend(&mut self, hir: &Hir, open: Offsets) -> Offsets {
        self.fuel = self.fuel.saturating_sub(open.count_ones());
        if self.fuel == 0 {
            self.ends |= open;
            return 0;
        }
        match hir {
            Hir::Set(set) => self.append(&self.text.encodings(set), open),
            Hir::Alternation(choices) => choices.iter().fold(0, |all, choice| all | self.extend(choice, open)),
            Hir::Repeat { sub, min, max, .. } => self.repeat(sub, *min, *max, open),
            _ => self.sequence(hir.children(), open),
        }
    }

    fn repeat(&mut self, sub: &Hir, min: u32, max: Option<u32>, mut open: Offsets) -> Offsets {
        let (mut left, mut rounds) = (0, 0);
        while open != 0 && max.is_none_or(|max| rounds < max) {
            if rounds as usize > REACH {
                self.ends |= open;
                return left;
            }
            if rounds >= min {
                // An earlier round from the same offset has done all that this one could.
                open &= !left;
                left |= open;
            }
            open = self.extend(sub, open);
            rounds += 1;
        }
        left | open
    }

    fn append(&mut self, encodings: &[Vec<ByteSet>], open: Offsets) -> Offsets {
        let (columns, mut after) = (&mut self.columns[..], 0);
        for encoding in encodings {
            let (encoding, mut starts) = (&encoding[..], open);
            while starts != 0 {
                let (start, mut index) = (starts.trailing_zeros() as usize, 0);
                while index < encoding.len() && start + index < columns.len() {
                    columns[start + index] = columns[start + index].union(&encoding[index]);
                    index += 1;
                }
                starts &= starts - 1;
            }
            after |= open << encoding.len();
        }
        self.ends |= after >> columns.len() << columns.len();
        after & ((1 << columns.len()) - 1)
    }
}
