//! Tells keywords from the identifiers that they look like, by one probe of a perfect hash.

use super::automata::alphabet;

/// The longest keyword, in bytes. The last byte of a key holds the length.
pub const LONGEST: usize = 15;

/// Which letters of a token match the lower-case letters of a keyword.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Folding {
    /// Only the lower-case letters match.
    Exact,
    /// Their ASCII capitals match too.
    Ascii,
    /// So do the capitals, the Kelvin sign and the long s.
    Unicode,
}

/// Words, each with its rule.
#[derive(Clone, Copy, Debug)]
pub struct Keywords<'a> {
    pub folding: Folding,
    /// The factor with which [`hash`] spreads the keys.
    pub multiplier: u64,
    /// For each bucket, a `u16` that moves its keys to free slots. Their count is a power of two.
    pub moves: &'a [u8],
    /// The 16-byte key in each slot. Their count is a power of two.
    pub keys: &'a [u8],
    /// The `u16` rule of each slot.
    pub rules: &'a [u8],
}

/// Where a key belongs, before any move and before the numbers are cut to the table's size.
pub struct KeyHash {
    pub bucket: usize,
    pub slot: usize,
}

#[inline(always)]
pub fn hash(key: u128, multiplier: u64) -> KeyHash {
    let product = (key as u64 ^ multiplier.rotate_left(29)) as u128 * ((key >> 64) as u64 ^ multiplier) as u128;
    let mixed = product as u64 ^ (product >> 64) as u64;
    KeyHash { bucket: (mixed >> 32) as usize, slot: (mixed >> 48) as usize }
}

/// The key of the token at `start..end`. A token longer than [`LONGEST`] gets a key that no keyword has.
#[inline(always)]
pub fn key(text: &[u8], start: usize, end: usize) -> u128 {
    const KEPT: [u8; 32] =
        *b"\0\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0";
    let length = (end - start).min(LONGEST + 1);
    let rest = &text[start..];
    let bytes = rest.first_chunk().map_or_else(|| padded(rest), |&sixteen| u128::from_le_bytes(sixteen));
    bytes & read128(&KEPT, 16 - length) | (length as u128) << 120
}

#[inline(always)]
fn read128(bytes: &[u8], at: usize) -> u128 {
    let mut word = [0; 16];
    word.copy_from_slice(&bytes[at..at + 16]);
    u128::from_le_bytes(word)
}

#[cold]
fn padded(bytes: &[u8]) -> u128 {
    bytes.iter().rev().fold(0, |word, &byte| word << 8 | byte as u128)
}

#[inline(always)]
fn lower_case(word: u64) -> u64 {
    const ONES: u64 = !0 / 0xFF;
    let low_seven = word & (ONES * 0x7F);
    let capitals = (low_seven + ONES * (0x80 - b'A' as u64)) & !(low_seven + ONES * (0x7F - b'Z' as u64)) & !word;
    word | (capitals & (ONES * 0x80)) >> 2
}

/// The key of a token that is not ASCII, with the two letters that fold to ASCII replaced.
#[cold]
fn key_of_folded(mut token: &[u8]) -> u128 {
    let (mut word, mut length) = ([0; 16], 0);
    while !token.is_empty() && length <= LONGEST {
        let (byte, taken) = match *token {
            [0xE2, 0x84, 0xAA, ..] => (b'k', 3),
            [0xC5, 0xBF, ..] => (b's', 2),
            _ => (token[0], 1),
        };
        word[length] = byte;
        length += 1;
        token = &token[taken..];
    }
    key(&word, 0, length)
}

/// Entry `index` of a list of rules. The mask shows the compiler that it is a rule, and not a value such as `FAILED`.
#[inline(always)]
pub fn rule_at(rules: &[u8], index: usize) -> usize {
    rules[2 * index..].first_chunk().map_or(0, |&bytes| u16::from_le_bytes(bytes) as usize & 0x7FFF)
}

impl Keywords<'_> {
    /// The rule of the token at `start..end` if it is one of the words, and otherwise `host`, the rule that matched it.
    #[inline(always)]
    pub fn find(&self, text: &[u8], start: usize, end: usize, host: usize) -> usize {
        let mut key = key(text, start, end);
        let is_long = end - start > LONGEST;
        if self.folding == Folding::Unicode && (is_long || key & (!0 / 0xFF * 0x80) != 0) {
            key = key_of_folded(&text[start..end]);
        }
        if self.folding != Folding::Exact {
            key = (lower_case((key >> 64) as u64) as u128) << 64 | lower_case(key as u64) as u128;
        }
        let KeyHash { bucket, slot } = hash(key, self.multiplier);
        let moved =
            if self.moves.is_empty() { 0 } else { alphabet::read16(self.moves, bucket & (self.moves.len() / 2 - 1)) };
        let slot = (slot ^ moved) & (self.rules.len() / 2 - 1);
        core::hint::select_unpredictable(read128(self.keys, slot * 16) == key, rule_at(self.rules, slot), host)
    }
}
