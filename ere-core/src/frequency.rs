//! How common each byte is likely to be in the text that a pattern will search.
//!
//! The figures are rough ones for a mix of prose, code and logs. The pattern itself gives three
//! hints. If it needs a script, the text is in that script. If it is long and has only four
//! letters, so has the text. If it spells one byte over and over, the text has runs of that byte.

use crate::byteset::ByteSet;
use crate::charset::CharRange;
use crate::hir::Hir;

/// Occurrences of each letter in a thousand letters of English.
const LETTERS: [u8; 26] =
    [82, 15, 28, 43, 127, 22, 20, 61, 70, 2, 8, 40, 24, 67, 75, 19, 1, 60, 63, 91, 28, 10, 24, 2, 20, 1];

/// The shortest literal that is checked for a repeated byte. In a shorter one, the probes reach
/// every byte anyway.
const FEWEST_PERIODIC: u32 = 10;

/// A shorter pattern says nothing about the letters of the text.
const FEWEST_LETTERS: usize = 6;
/// A larger class than the four bases in either case is a gap.
const LARGEST_CLASS_OF_BASES: u32 = 8;

/// The estimated share of each byte in a text.
pub struct Frequencies([f64; 256]);

impl Frequencies {
    /// Returns the estimates for an ordinary text.
    pub fn ordinary() -> Frequencies {
        Frequencies::for_pattern(&Hir::Empty, false)
    }

    /// Returns the estimates for the kind of text that `hir` suggests.
    pub fn for_pattern(hir: &Hir, utf8: bool) -> Frequencies {
        let script = if utf8 { widest_needed(hir) } else { 1 };
        let mut shares: [f64; 256] = std::array::from_fn(|byte| share(byte as u8, script));
        if let Some(letters) = dna_letters(hir) {
            letters.iter().for_each(|byte| shares[byte as usize] = if letters.len() > 4 { 0.125 } else { 0.25 });
        } else if let Some(repeated) = periodic_bytes(hir) {
            // The odd byte must come first. In an ordinary text, one probe of a repeated byte then does the rest.
            shares.iter_mut().for_each(|share| *share *= 0.05);
            repeated.iter().for_each(|byte| shares[byte as usize] = 0.02);
        } else if let Some(letters) = small_alphabet(hir) {
            letters.iter().for_each(|byte| shares[byte as usize] = 0.25);
        }
        Frequencies(shares)
    }

    /// Returns the share of one byte.
    pub fn of_byte(&self, byte: u8) -> f64 {
        self.0[byte as usize]
    }

    /// Returns the share of the text's bytes that are in `set`.
    pub fn of(&self, set: &ByteSet) -> f64 {
        if set.len() == 256 {
            return 1.0;
        }
        let (mut total, mut left) = (0.0, *set);
        while let Some((low, high)) = left.take_range() {
            let mut byte = low as usize;
            while byte <= high as usize {
                total += self.0[byte];
                byte += 1;
            }
        }
        // Any one lead may be that of the script, but each of them is followed by another byte.
        total.min(if set.intersects(&ByteSet::range(0, 0xBF)) { 1.0 } else { 0.5 })
    }
}

/// Returns the share of `byte` in a text whose letters take `script` bytes each.
fn share(byte: u8, script: usize) -> f64 {
    let letter = || f64::from(LETTERS[(byte | 0x20) as usize - 0x61]) / 1000.0;
    match (byte, script) {
        (b'a'..=b'z', _) => 0.0005 + 0.62 * letter(),
        (b'A'..=b'Z', _) => 0.0008 + 0.03 * letter(),
        (b' ', _) => 0.14,
        (b'\n', _) => 0.02,
        (b'0'..=b'2', _) => 0.014,
        (b'3'..=b'9', _) => 0.007,
        (b',' | b'.', _) => 0.012,
        (b'"' | b'\'' | b'-' | b'_' | b'(' | b')' | b':' | b'/' | b'=' | b'\t' | b'\r' | 0, _) => 0.004,
        (b'!'..=b'~', _) => 0.001,
        (0xC2..=0xDF, 2..) => 0.25,
        // These end the capitals of Cyrillic, Greek and Latin-1.
        (0x90..=0xAF, 2) => 0.002,
        (0x80..=0xBF, 2) => 0.015,
        (0xE0..=0xEF, 3..) => 0.08,
        (0x80..=0xBF, 3..) => 0.012,
        _ => 0.0002,
    }
}

/// Returns the largest length such that every match has a character of at least that many bytes.
fn widest_needed(hir: &Hir) -> usize {
    let parts = hir.children().iter().map(widest_needed);
    match hir {
        Hir::Set(_) => hir.bytes(true).min,
        Hir::Repeat { min: 0, .. } => 1,
        Hir::Alternation(_) => parts.min().unwrap_or(1),
        _ => parts.max().unwrap_or(1),
    }
}

/// Returns the bytes that make up nearly all of a long literal, if it has some other byte too.
fn periodic_bytes(hir: &Hir) -> Option<ByteSet> {
    let mut counts = [0; 128];
    for part in hir.sequence() {
        let (round, rounds) = if let Hir::Repeat { sub, min, .. } = part { (&**sub, *min) } else { (part, 1) };
        for part in round.sequence() {
            if let Hir::Set(set) = part
                && let [CharRange { low: byte @ ..0x80, high: last }] = *set.ranges()
                && byte == last
            {
                counts[byte as usize] += rounds;
            }
        }
    }
    let total: u32 = counts.iter().sum();
    if total < FEWEST_PERIODIC {
        return None;
    }
    let repeated: ByteSet = (0..0x80).filter(|&byte| 5 * counts[byte as usize] > total).collect();
    let odd = total - repeated.iter().map(|byte| counts[byte as usize]).sum::<u32>();
    (odd > 0 && 5 * odd < total).then_some(repeated)
}

/// Returns the letters of a pattern whose small classes have three or four of the bases of DNA, and nothing else.
fn dna_letters(hir: &Hir) -> Option<ByteSet> {
    let (mut letters, mut count) = (ByteSet::default(), 0);
    for node in hir.nodes() {
        if let Hir::Set(set) = node
            && set.count() <= LARGEST_CLASS_OF_BASES
        {
            (letters, count) = (letters.union(&ByteSet::narrow(set, false)), count + 1);
            if !set.is_ascii() || !letters.iter().all(is_base) {
                return None;
            }
        }
    }
    let bases: ByteSet = letters.iter().map(|letter| letter | 0x20).collect();
    (count >= FEWEST_LETTERS && bases.len() > 2).then_some(letters)
}

/// Returns the letters of a long pattern that has at most four.
fn small_alphabet(hir: &Hir) -> Option<ByteSet> {
    let mut letters = ByteSet::default();
    for node in hir.nodes() {
        if let Hir::Set(set) = node {
            letters = letters.union(&ByteSet::narrow(set, false));
            if letters.len() > 4 || set.bounds()?.high > 0x7F {
                return None;
            }
        }
    }
    // A plain word such as "banana" is more likely to be sought in prose.
    let is_word = hir.sequence().iter().all(|part| matches!(part, Hir::Set(set) if set.count() == 1));
    (hir.chars().min >= FEWEST_LETTERS && (!is_word || letters.iter().all(is_base))).then_some(letters)
}

fn is_base(letter: u8) -> bool {
    b"acgtuACGTU".contains(&letter)
}
