//! Maps characters to the classes that automata run over.
//!
//! Tables are little-endian byte strings, which rustc reads far faster than lists of numbers.

use super::utf8;

/// What an assertion can tell about the character on one side of a position.
pub type Kind = u8;
/// No character: the start or the end of the text.
pub const EDGE: Kind = 0;
/// The character that ends a line.
pub const NEWLINE: Kind = 1;
/// A word character of ASCII.
pub const WORD: Kind = 2;
/// Any character of no other kind.
pub const OTHER: Kind = 3;
/// A carriage return.
pub const RETURN: Kind = 4;
/// A word character beyond ASCII.
pub const WIDE_WORD: Kind = 5;
/// A byte that is not UTF-8.
pub const INVALID: Kind = 6;
/// The number of kinds. An alphabet merges the kinds that its pattern's assertions treat alike.
pub const KIND_COUNT: usize = 7;

/// Numbers a pair of kinds. An assertion is a mask with a bit for each context in which it holds.
#[inline(always)]
pub const fn context(before: Kind, after: Kind) -> usize {
    before as usize * KIND_COUNT + after as usize
}

/// Entry `index` of a table of `u16`.
#[inline(always)]
pub fn read16(table: &[u8], index: usize) -> usize {
    let bytes = &table[index * 2..index * 2 + 2];
    u16::from_le_bytes([bytes[0], bytes[1]]) as usize
}

/// Entry `index` of a table of `u32`. The value must fit a `usize`, even one of 16 bits.
#[inline(always)]
pub fn read32(table: &[u8], index: usize) -> usize {
    read_word(table, index) as usize
}

/// Entry `index` of a table of `u32`, for values that may not fit a `usize`.
#[inline(always)]
pub fn read_word(table: &[u8], index: usize) -> u32 {
    // If the four bytes were indexed one by one, the compiler might make three loads.
    let mut word = [0; 4];
    word.copy_from_slice(&table[index * 4..index * 4 + 4]);
    u32::from_le_bytes(word)
}

/// Code points in a row of a trie.
pub const ROW: usize = 16;
/// Rows in a page.
pub const ROWS: usize = 32;
/// Code points in a page.
pub const PAGE: usize = ROW * ROWS;

/// The class of every character. The last class holds the bytes that are not UTF-8.
///
/// # The trie
///
/// The trie has three levels. It starts with a byte for each page, which is the index of a list. A
/// list has a `u16` for each row of the page, which is the index of a row. A row has a byte for
/// each code point, which is its class. Equal lists and equal rows are stored once.
#[derive(Clone, Copy, Debug)]
pub struct Alphabet<'a> {
    /// The classes of one-byte characters: 128 entries, or 256 if each byte is a character.
    pub narrow: &'a [u8],
    /// A few ranges of longer characters, each as its first and last code point and its class.
    pub ranges: &'a [(u32, u32, u16)],
    /// Classifies the characters that are in none of the ranges. It may be empty.
    pub trie: &'a [u8],
    /// How many pages the trie has.
    pub pages: usize,
    /// Whether the trie's entries are twice as wide, on all three levels.
    pub is_large: bool,
    /// The class of each category, if the trie holds categories. Otherwise it is empty.
    pub categories: &'a [u8],
    /// The class of the characters past the trie's last page.
    pub rest: usize,
    /// The [`Kind`] of each class.
    pub kinds: &'a [u8],
}

/// A position in the text, as an automaton sees it.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub at: usize,
    /// The kind of the character behind.
    pub before: Kind,
    /// The kind of the character ahead.
    pub after: Kind,
    /// The class of the character ahead. At the end of the text it is the class of invalid bytes.
    pub class: usize,
    /// The length in bytes of the character ahead. At the end of the text it is 0.
    pub length: usize,
}

/// The class of one character of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Classified {
    pub class: usize,
    /// The length of the character in bytes.
    pub length: usize,
}

impl Place {
    /// The [`context`] in which assertions are tested here.
    #[inline(always)]
    pub fn context(self) -> usize {
        context(self.before, self.after)
    }
}

impl Alphabet<'_> {
    /// The class of bytes that are not UTF-8.
    #[inline(always)]
    pub fn invalid(&self) -> usize {
        self.kinds.len() - 1
    }

    /// The first boundary between characters at or after `at`.
    #[inline]
    pub fn boundary_from(&self, text: &[u8], at: usize) -> usize {
        if self.narrow.len() < 256 && text.get(at).is_some_and(|&byte| utf8::is_continuation(byte)) {
            utf8::boundary_from(text, at)
        } else {
            at
        }
    }

    /// Classifies the character that starts at `at`.
    #[inline(always)]
    pub fn class_at(&self, text: &[u8], at: usize) -> Classified {
        match self.narrow.get(text[at] as usize) {
            Some(&class) => Classified { class: class as usize, length: 1 },
            None => self.wide_class_at(text, at),
        }
    }

    /// The class of `character`. If each byte is a character, it is one of the first 256.
    #[inline(always)]
    pub fn class_of(&self, character: char) -> usize {
        let narrow = if character <= '\u{FF}' { self.narrow.get(character as usize) } else { None };
        narrow.map_or_else(|| self.wide_class(character as u32), |&class| class as usize)
    }

    /// Like `class_at`, for a character that is known not to be in `narrow`.
    #[inline]
    pub fn wide_class_at(&self, text: &[u8], at: usize) -> Classified {
        let utf8::Decoded { point, length } = utf8::decode(text, at);
        Classified { class: self.wide_class(point), length }
    }

    #[inline(always)]
    fn wide_class(&self, point: u32) -> usize {
        let mut ranges = self.ranges;
        while let [(first, last, class), ref others @ ..] = *ranges {
            if point.wrapping_sub(first) <= last - first {
                return class as usize;
            }
            ranges = others;
        }
        let (page, row, column) = ((point / PAGE as u32) as usize, point as usize / ROW % ROWS, point as usize % ROW);
        if page >= self.pages {
            return if point == utf8::INVALID { self.invalid() } else { self.rest };
        }
        let trie = self.trie;
        if self.is_large {
            return read16(trie, read32(trie, read16(trie, page) * ROWS + row) * ROW + column);
        }
        let entry = trie[read16(trie, trie[page] as usize * ROWS + row) * ROW + column] as usize;
        if entry < self.categories.len() { self.categories[entry] as usize } else { entry }
    }

    /// Classifies the character that ends at `at`, which must not be 0.
    #[inline(always)]
    pub fn class_before(&self, text: &[u8], at: usize) -> Classified {
        match self.narrow.get(text[at - 1] as usize) {
            Some(&class) => Classified { class: class as usize, length: 1 },
            None => {
                // If `at` splits a character, its first bytes are stray ones.
                let text = &text[..at];
                let start = utf8::start_of(text, at - 1);
                Classified { class: self.wide_class_at(text, start).class, length: at - start }
            }
        }
    }

    /// The kind of the character that ends at `at`.
    #[inline]
    pub fn kind_before(&self, text: &[u8], at: usize) -> Kind {
        if at == 0 { EDGE } else { self.kinds[self.class_before(text, at).class] }
    }

    /// The kind of the character that starts at `at`.
    #[inline]
    pub fn kind_after(&self, text: &[u8], at: usize) -> Kind {
        if at < text.len() { self.kinds[self.class_at(text, at).class] } else { EDGE }
    }

    /// Describes the position `at`, which comes after a character of the kind `before`.
    #[inline(always)]
    pub fn place(&self, text: &[u8], at: usize, before: Kind) -> Place {
        if at >= text.len() {
            return Place { at, before, after: EDGE, class: self.invalid(), length: 0 };
        }
        let Classified { class, length } = self.class_at(text, at);
        Place { at, before, after: self.kinds[class], class, length }
    }
}
