//! The kinds of text that a lexer reads.
//!
//! The scanner reads a window as bytes, which must be whole characters. A lexer that is fed without a heap could not
//! make a `str` of its buffer without checking all of it again for each token.

use core::iter;
use core::ops::Range;

/// `str`, or `[u8]` where each byte stands for the character of its value.
pub trait Characters: AsRef<[u8]> {
    /// The part at `range`, or an empty text if there is no such part.
    fn slice(&self, range: Range<usize>) -> &Self;
    /// The whole characters that `bytes` start with.
    fn valid_prefix(bytes: &[u8]) -> &Self;
    fn character_at(window: &[u8], at: usize) -> Option<char>;
    /// The length of `character` in bytes.
    fn width(character: char) -> usize;
    fn begins_character(byte: u8) -> bool;

    /// The last position up to `at` that lies between characters.
    #[inline]
    fn boundary_up_to(window: &[u8], at: usize) -> usize {
        (0..=at.min(window.len()))
            .rfind(|&at| window.get(at).is_none_or(|&byte| Self::begins_character(byte)))
            .unwrap_or(0)
    }

    #[inline]
    fn character_before(window: &[u8], at: usize) -> Option<char> {
        Self::character_at(window, Self::boundary_up_to(window, at.checked_sub(1)?))
    }

    #[inline(always)]
    fn characters(window: &[u8]) -> impl Iterator<Item = char> {
        let mut at = 0;
        iter::from_fn(move || Self::character_at(window, at).inspect(|&character| at += Self::width(character)))
    }
}

#[cfg(not(omit = "utf8"))]
impl Characters for str {
    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> &str {
        // This cannot panic, so the compiler drops a slice that nobody looks at.
        self.get(range).unwrap_or("")
    }

    #[inline]
    fn valid_prefix(bytes: &[u8]) -> &str {
        str::from_utf8(bytes).unwrap_or_else(|fault| Self::valid_prefix(&bytes[..fault.valid_up_to()]))
    }

    #[inline(always)]
    fn character_at(window: &[u8], at: usize) -> Option<char> {
        let lead = *window.get(at)?;
        if lead.is_ascii() {
            return Some(lead.into());
        }
        let (length, add) =
            (lead.leading_ones() as usize, |point: u32, &byte: &u8| point << 6 | u32::from(byte & 0x3F));
        char::from_u32(window.get(at + 1..at + length)?.iter().fold(u32::from(lead) & 0x7F >> length, add))
    }

    #[inline(always)]
    fn width(character: char) -> usize {
        character.len_utf8()
    }

    #[inline(always)]
    fn begins_character(byte: u8) -> bool {
        byte & 0xC0 != 0x80
    }
}

#[cfg(not(omit = "bytes"))]
impl Characters for [u8] {
    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> &[u8] {
        self.get(range).unwrap_or(&[])
    }

    #[inline]
    fn valid_prefix(bytes: &[u8]) -> &[u8] {
        bytes
    }

    #[inline(always)]
    fn character_at(window: &[u8], at: usize) -> Option<char> {
        window.get(at).copied().map(char::from)
    }

    #[inline(always)]
    fn width(_: char) -> usize {
        1
    }

    #[inline(always)]
    fn begins_character(_: u8) -> bool {
        true
    }
}
