//! Scans for hundreds of short factors at once, and says which of them stand at a position.
//!
//! A factor is a set of bytes for each of its first offsets. The factors are sorted into eight
//! buckets, and each pair of neighbouring bytes in the text rules buckets out at the eight positions
//! up to it, with one look-up. The idea is that of Hyperscan's FDR. What is left is decided for 64
//! factors at a time, on bit masks.

use super::filter::{FilterState, Hits, Scan};
use super::meter;
use super::simd::cpu;
use super::simd::vector::{BLOCK, Simd, low_bits};

/// The offsets at which a factor's pairs begin. Only these are tested byte by byte.
pub const DEPTH: usize = 8;
/// Bytes in a row of [`Pairs::rows`]: a word, and then zeros. A load from before the word shifts it.
pub const ROW_BYTES: usize = 16;
/// The size of [`Pairs::rows`], which begins with a word of zeros.
pub const TABLE_BYTES: usize = 8 + 1024 * ROW_BYTES;
/// The size of an entry in [`Pairs::halves`].
pub const HALVES_BYTES: usize = DEPTH * 32 * 8;

/// The lowest bit of each byte of a word.
const EACH_BYTE: u64 = u64::MAX / 0xFF;

/// The row for two bytes. Five bits of each count, which folds the case of ASCII.
pub const fn row(first: u8, second: u8) -> usize {
    let pair = (first as usize | (second as usize) << 8) & 0x1F1F;
    (pair ^ pair >> 3) & 0x3FF
}

/// The tables of the filter.
#[derive(Clone, Copy, Debug)]
pub struct Pairs<'a> {
    /// Byte `7 - k` of a row's word has the buckets in which no factor has that pair at offset `k`.
    pub rows: &'a [u8; TABLE_BYTES],
    /// The first factor of each bucket, and then the number of factors.
    pub buckets: [usize; 9],
    /// A bit for each bucket whose factors all need a byte that is not ASCII, which the rows cannot tell.
    pub wide_buckets: u8,
    /// For each 64 factors and each offset, a `u64` of those that admit each low half of a byte,
    /// and then each high half.
    pub halves: &'a [u8],
}

/// The buckets that eight pairs rule out, as a byte for each position.
struct RuledOut {
    /// The bytes for the eight positions before the pairs.
    before: u64,
    /// The bytes for the pairs' own positions.
    own: u64,
}

#[inline(always)]
fn word_at(bytes: &[u8], at: usize) -> u64 {
    let mut word = [0; 8];
    word.copy_from_slice(&bytes[at..at + 8]);
    u64::from_le_bytes(word)
}

impl Pairs<'_> {
    /// Calls `visit` with each position from `from` on and each factor that may stand there, in order of
    /// position, until it gives something.
    #[inline(always)]
    pub fn find_map<T>(&self, text: &[u8], from: usize, mut visit: impl FnMut(usize, usize) -> Option<T>) -> Option<T> {
        let near_the_end = |at: usize| self.rule_out([eight_at(text, at), eight_at(text, at + 1)]);
        let (mut at, mut ahead) = (from, near_the_end(from).own);
        while at < text.len() {
            let (start, mut ruled_out) = (at, !0);
            while let (Some(window), true) = (text.get(at + DEPTH..at + 2 * DEPTH + 1), ruled_out == !0) {
                let RuledOut { before, own } = self.rule_out([word_at(window, 0), word_at(window, 1)]);
                (ruled_out, ahead, at) = (ahead | before, own, at + DEPTH);
            }
            if ruled_out == !0 {
                let RuledOut { before, own } = near_the_end(at + DEPTH);
                (ruled_out, ahead, at) = (ahead | before | !low_bits(8 * (text.len() - at)), own, at + DEPTH);
            }
            meter::count(at - start);
            if self.wide_buckets != 0 && (eight_at(text, at - DEPTH) | eight_at(text, at)) & (EACH_BYTE << 7) == 0 {
                ruled_out |= EACH_BYTE * self.wide_buckets as u64;
            }
            while ruled_out != !0 {
                let lane = ruled_out.trailing_ones() as usize / 8;
                let (hit, mut buckets) = (at - DEPTH + lane, !(ruled_out >> (8 * lane)) as u8);
                ruled_out |= 0xFF << (8 * lane);
                let mut next_group = 0;
                while buckets != 0 {
                    let bucket = buckets.trailing_zeros() as usize;
                    for group in next_group.max(self.buckets[bucket] / 64)..self.buckets[bucket + 1].div_ceil(64) {
                        let mut factors = self.standing(group, eight_at(text, hit));
                        while factors != 0 {
                            if let Some(result) = visit(hit, 64 * group + factors.trailing_zeros() as usize) {
                                return Some(result);
                            }
                            factors &= factors - 1;
                        }
                        next_group = group + 1;
                    }
                    buckets &= buckets - 1;
                }
            }
        }
        None
    }

    /// The first position from `from` on at which a factor may stand.
    pub fn first_hit(&self, text: &[u8], from: usize) -> Option<usize> {
        self.find_map(text, from, |hit, _| Some(hit))
    }

    /// Looks up eight pairs. The second word starts a byte after the first.
    #[inline(always)]
    fn rule_out(&self, words: [u64; 2]) -> RuledOut {
        let rows = words.map(|bytes| {
            let pairs = bytes & 0x1F1F_1F1F_1F1F_1F1F;
            ((pairs ^ pairs >> 3) & 0x03FF_03FF_03FF_03FF) * ROW_BYTES as u64
        });
        let [before, own] = cpu::BASELINE.or_of_eight(
            #[inline(always)]
            |pair| &self.rows[7 - pair + (rows[pair % 2] >> (pair / 2 * 16) & 0x3FF0) as usize..],
        );
        RuledOut { before, own }
    }

    /// The factors of one group that admit `bytes`.
    #[inline(always)]
    fn standing(&self, group: usize, bytes: u64) -> u64 {
        let (halves, mut factors) = (&self.halves[group * HALVES_BYTES..][..HALVES_BYTES], !0);
        for offset in 0..DEPTH {
            let (byte, masks) = ((bytes >> (8 * offset)) as usize, 32 * offset);
            factors &=
                word_at(halves, 8 * (masks + (byte & 15))) & word_at(halves, 8 * (masks + 16 + (byte >> 4 & 15)));
        }
        factors
    }
}

impl Scan for Pairs<'_> {
    #[inline]
    fn scan(&self, text: &[u8], from: usize, state: &mut FilterState) {
        let Some(base) = self.first_hit(text, from) else { return state.hits = Hits::none(text) };
        let mut bits = 1;
        self.find_map(&text[..text.len().min(base + BLOCK + DEPTH)], base + 1, |hit, _| {
            bits |= 1_u64.checked_shl((hit - base) as u32).unwrap_or(0);
            None::<()>
        });
        state.hits = Hits::block(base, bits);
    }
}

/// The bytes from `at` on, and zeros past the end of the text.
#[inline(always)]
fn eight_at(text: &[u8], at: usize) -> u64 {
    match text.len().checked_sub(8) {
        Some(last) if at <= last => word_at(text, at),
        Some(last) if at < text.len() => word_at(text, last) >> (8 * (at - last)),
        _ => text.iter().skip(at).rev().fold(0, |word, &byte| word << 8 | byte as u64),
    }
}
