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

/// Entry `index` of a table of `u32`.
#[inline(always)]
pub fn read32(table: &[u8], index: usize) -> usize {
    let bytes = &table[index * 4..index * 4 + 4];
    u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]) as usize
}

/// The class of every character. The last class holds the bytes that are not UTF-8.
#[derive(Clone, Copy, Debug)]
pub struct Alphabet<'a> {
    /// The classes of one-byte characters: 128 entries, or 256 if each byte is a character.
    pub narrow: &'a [u8],
    /// A trie of `u16` for the others. Its first `pages` entries each cover 1,024 code points
    /// and lead to 64 rows of 16 classes, counting in units of 16 entries.
    pub wide: &'a [u8],
    /// How many pages the trie has.
    pub pages: usize,
    /// The class of every character past the last page.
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
        let class = match point as usize {
            point if point >> 10 < self.pages => {
                let page = read16(self.wide, point >> 10);
                let row = read16(self.wide, page * 16 + (point >> 4 & 63));
                read16(self.wide, row * 16 + (point & 15))
            }
            _ if point == utf8::INVALID => self.invalid(),
            _ => self.rest,
        };
        (class, length)
    }

    /// The kind of the character that ends at `at`.
    #[inline]
    pub fn kind_before(&self, text: &[u8], at: usize) -> Kind {
        if at == 0 {
            return EDGE;
        }
        self.kinds[match self.narrow.get(text[at - 1] as usize) {
            Some(&class) => class as usize,
            None => self.wide_class_at(text, utf8::start_of(text, at - 1)).0,
        }]
    }

    /// The kind of the character that starts at `at`.
    #[inline]
    pub fn kind_after(&self, text: &[u8], at: usize) -> Kind {
        if at < text.len() { self.kinds[self.class_at(text, at).0] } else { EDGE }
    }

    /// The place at `at`, and the length of the character there: 0 at the end.
    #[inline]
    pub fn place(&self, text: &[u8], at: usize, before: Kind) -> (Place, usize) {
        if at >= text.len() {
            return (Place { before, after: EDGE, class: self.invalid() }, 0);
        }
        let (class, length) = self.class_at(text, at);
        (Place { before, after: self.kinds[class], class }, length)
    }
}
