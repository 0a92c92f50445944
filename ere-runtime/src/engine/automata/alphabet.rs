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
/// How many kinds there are. An alphabet gives one number to those that its assertions treat alike.
pub const KIND_COUNT: usize = 7;

/// Which pair of kinds this is: the bit that an assertion's mask must have.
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

/// Entry `index` of a table of `u32`, which must fit a `usize` of 16 bits too.
#[inline(always)]
pub fn read32(table: &[u8], index: usize) -> usize {
    read_word(table, index) as usize
}

/// The same for an entry that may not.
#[inline(always)]
pub fn read_word(table: &[u8], index: usize) -> u32 {
    // From four indexed bytes, the compiler may make three loads.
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
/// It starts with a byte for each page, which is the place of a list. A list has a `u16` for each
/// row of the page, which is the place of a byte for each code point of the row. A place counts in
/// units of what it leads to, and equal lists and rows are stored once.
#[derive(Clone, Copy, Debug)]
pub struct Alphabet<'a> {
    /// The classes of one-byte characters: 128 entries, or 256 if each byte is a character.
    pub narrow: &'a [u8],
    /// A few ranges of the others, each as its first and last code point and its class.
    pub ranges: &'a [(u32, u32, u16)],
    /// Classifies those in no range. It may be empty.
    pub trie: &'a [u8],
    /// How many pages the trie has.
    pub pages: usize,
    /// Whether all its entries are twice as wide.
    pub is_large: bool,
    /// If its rows hold categories rather than classes, the class of each category.
    pub categories: &'a [u8],
    /// The class of the characters that remain, past the last page.
    pub rest: usize,
    /// The [`Kind`] of each class.
    pub kinds: &'a [u8],
}

/// A position in the text, as an automaton sees it.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The kind of the character behind.
    pub before: Kind,
    /// The kind of the character ahead.
    pub after: Kind,
    /// The class of the character ahead. At the end it is the invalid class, which nothing takes.
    pub class: usize,
}

impl Place {
    /// Its [`context`].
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
        if self.narrow.len() < 256 { utf8::boundary_from(text, at) } else { at }
    }

    /// The class of the character at `at`, and its length.
    #[inline(always)]
    pub fn class_at(&self, text: &[u8], at: usize) -> (usize, usize) {
        match self.narrow.get(text[at] as usize) {
            Some(&class) => (class as usize, 1),
            None => self.wide_class_at(text, at),
        }
    }

    /// As `class_at`, where the character is known not to be a one-byte one.
    #[inline]
    pub fn wide_class_at(&self, text: &[u8], at: usize) -> (usize, usize) {
        let (point, length) = utf8::decode(text, at);
        (self.wide_class(point), length)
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

    /// The class of the character that ends at `at`, which is not 0, and where it starts.
    #[inline(always)]
    pub fn class_before(&self, text: &[u8], at: usize) -> (usize, usize) {
        match self.narrow.get(text[at - 1] as usize) {
            Some(&class) => (class as usize, at - 1),
            None => {
                let start = utf8::start_of(text, at - 1);
                (self.wide_class_at(text, start).0, start)
            }
        }
    }

    /// The kind of the character that ends at `at`.
    #[inline]
    pub fn kind_before(&self, text: &[u8], at: usize) -> Kind {
        if at == 0 { EDGE } else { self.kinds[self.class_before(text, at).0] }
    }

    /// The kind of the character that starts at `at`.
    #[inline]
    pub fn kind_after(&self, text: &[u8], at: usize) -> Kind {
        if at < text.len() { self.kinds[self.class_at(text, at).0] } else { EDGE }
    }

    /// The place at `at`, and the length of the character there: 0 at the end.
    #[inline(always)]
    pub fn place(&self, text: &[u8], at: usize, before: Kind) -> (Place, usize) {
        if at >= text.len() {
            return (Place { before, after: EDGE, class: self.invalid() }, 0);
        }
        let (class, length) = self.class_at(text, at);
        (Place { before, after: self.kinds[class], class }, length)
    }
}
