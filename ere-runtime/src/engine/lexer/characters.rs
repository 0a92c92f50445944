//! The kinds of text that a lexer reads.

use core::ops::Range;

/// `str`, or `[u8]` where each byte stands for the character of its value.
pub trait Characters: AsRef<[u8]> {
    /// The part at `range`, or an empty text if there is no such part.
    fn slice(&self, range: Range<usize>) -> &Self;
    fn characters(&self) -> impl DoubleEndedIterator<Item = char>;
    fn character_at(&self, at: usize) -> Option<char>;
    /// The length of `character` in bytes.
    fn width(character: char) -> usize;
    /// The last position up to `at` that lies between characters.
    fn boundary_up_to(&self, at: usize) -> usize;
    /// The whole characters that `bytes` start with.
    fn valid_prefix(bytes: &[u8]) -> &Self;
}

#[cfg(not(omit = "utf8"))]
impl Characters for str {
    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> &str {
        // This cannot panic, so the compiler drops a slice that nobody looks at.
        self.get(range).unwrap_or("")
    }

    #[inline(always)]
    fn characters(&self) -> impl DoubleEndedIterator<Item = char> {
        self.chars()
    }

    #[inline(always)]
    fn character_at(&self, at: usize) -> Option<char> {
        let byte = *self.as_bytes().get(at)?;
        if byte.is_ascii() { Some(byte.into()) } else { self.get(at..)?.chars().next() }
    }

    #[inline(always)]
    fn width(character: char) -> usize {
        character.len_utf8()
    }

    #[inline]
    fn boundary_up_to(&self, at: usize) -> usize {
        (0..=at.min(self.len())).rfind(|&at| self.is_char_boundary(at)).unwrap_or(0)
    }

    #[inline]
    fn valid_prefix(bytes: &[u8]) -> &str {
        str::from_utf8(bytes).unwrap_or_else(|fault| Self::valid_prefix(&bytes[..fault.valid_up_to()]))
    }
}

#[cfg(not(omit = "bytes"))]
impl Characters for [u8] {
    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> &[u8] {
        self.get(range).unwrap_or(&[])
    }

    #[inline(always)]
    fn characters(&self) -> impl DoubleEndedIterator<Item = char> {
        self.iter().copied().map(char::from)
    }

    #[inline(always)]
    fn character_at(&self, at: usize) -> Option<char> {
        self.get(at).copied().map(char::from)
    }

    #[inline(always)]
    fn width(_: char) -> usize {
        1
    }

    #[inline]
    fn boundary_up_to(&self, at: usize) -> usize {
        at.min(self.len())
    }

    #[inline]
    fn valid_prefix(bytes: &[u8]) -> &[u8] {
        bytes
    }
}
