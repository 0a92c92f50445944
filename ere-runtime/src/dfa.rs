//! The bare DFA, which runs in `const fn`.
//!
//! It reads the packed table of the engine's `Table`. It has an alphabet of its own, a sorted list of intervals, because
//! only that can say whether some character that begins with given bytes has a transition.

use crate::engine::automata::table::{COLUMN, COLUMN_BITS, FIRST_CLASS};
use core::fmt;
use core::hash::{Hash, Hasher};

/// Stands for the row of the dead state, which the table leaves out.
pub const DEAD: u32 = u32::MAX;

/// What `dfa!` makes of a pattern.
pub struct DfaTables {
    pub pattern: &'static str,
    /// The `u32` cells of a `Table`. A state accepts before every kind of character, or before none.
    pub cells: &'static [u8],
    /// The row of the start state.
    pub start: u32,
    /// The class of each one-byte character: 128 entries, or 256 if each byte is a character.
    pub narrow: &'static [u8],
    /// For each interval of longer characters, its first code point and its class, as two `u32`.
    pub intervals: &'static [u8],
    /// The class of bytes that are not UTF-8.
    pub invalid: u32,
}

/// Entry `index` of a table of `u32`.
#[inline(always)]
const fn word(table: &[u8], index: usize) -> u32 {
    match table.split_at(4 * index).1.first_chunk() {
        Some(bytes) => u32::from_le_bytes(*bytes),
        None => panic!("the table is too short"),
    }
}

impl DfaTables {
    /// The row that `row` leads to over a character of `class`.
    #[inline(always)]
    const fn follow(&self, row: u32, class: u32) -> u32 {
        let column = FIRST_CLASS + class as usize;
        let cell = if row == DEAD { DEAD } else { word(self.cells, row as usize + column) };
        if cell as usize & COLUMN == column { cell >> COLUMN_BITS } else { DEAD }
    }

    /// The index of the interval that has `point`.
    const fn interval_of(&self, point: u32) -> usize {
        let (mut low, mut high) = (0, self.intervals.len() / 8);
        while high - low > 1 {
            let middle = (low + high) / 2;
            if word(self.intervals, 2 * middle) <= point { low = middle } else { high = middle }
        }
        low
    }

    const fn class_of_interval(&self, interval: usize) -> u32 {
        word(self.intervals, 2 * interval + 1)
    }
}

/// The minimal DFA of a pattern, which says whether a whole text matches. `dfa!` makes one.
///
/// Its methods are `const fn`, so they can check a constant while the program compiles.
#[derive(Clone, Copy)]
pub struct Dfa(pub(crate) &'static DfaTables);

impl Dfa {
    /// Returns whether the DFA accepts `text`.
    #[inline]
    pub const fn accepts(&self, text: &str) -> bool {
        self.accepts_bytes(text.as_bytes())
    }

    /// Like [`accepts`](Self::accepts), for a text that may not be UTF-8.
    #[inline]
    pub const fn accepts_bytes(&self, text: &[u8]) -> bool {
        let mut progress = self.start();
        progress.feed(text);
        progress.is_accepting()
    }

    /// Returns the progress of a text that is still empty.
    #[inline]
    pub const fn start(&self) -> Progress {
        Progress { tables: self.0, row: self.0.start, unfinished: Unfinished::NOTHING }
    }

    /// Returns the pattern, as it was written.
    pub const fn as_str(&self) -> &'static str {
        self.0.pattern
    }
}

impl fmt::Debug for Dfa {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_tuple("Dfa").field(&self.as_str()).finish()
    }
}

/// The first bytes of a character.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Unfinished {
    /// The bits of the code point that they hold.
    bits: u16,
    /// How many bytes have been read, and how many the character has.
    read: u8,
    length: u8,
}

impl Unfinished {
    const NOTHING: Unfinished = Unfinished { bits: 0, read: 0, length: 0 };

    /// The beginning of the character that `lead` opens, if it opens one.
    const fn after_lead(lead: u8) -> Option<Unfinished> {
        let length = lead.leading_ones() as u8;
        if let 0xC2..=0xF4 = lead {
            Some(Unfinished { bits: (lead & 0x7F >> length) as u16, read: 1, length })
        } else {
            None
        }
    }

    /// The first and the last code point that have `length` bytes, of which the first `read` hold `bits`. If there is
    /// none, the first is greater than the last.
    const fn points(bits: u32, read: u8, length: u8) -> [u32; 2] {
        let shift = 6 * (length - read);
        let (first, last) = (bits << shift, ((bits + 1) << shift) - 1);
        let [least, most] = match length {
            2 => [0x80, 0x7FF],
            // The surrogates follow.
            3 if first >> 12 == 0xD => [0xD000, 0xD7FF],
            3 => [0x800, 0xFFFF],
            _ => [0x1_0000, 0x10_FFFF],
        };
        [if first < least { least } else { first }, if last > most { most } else { last }]
    }
}

/// How far a [`Dfa`] has come in a text. Copy it to try several ways to go on.
///
/// Two values of one DFA that are equal give the same verdicts, whatever they are fed next.
#[derive(Clone, Copy)]
pub struct Progress {
    tables: &'static DfaTables,
    /// The state after the last whole character.
    row: u32,
    unfinished: Unfinished,
}

impl Progress {
    /// Reads more of the text. It may be cut anywhere, even inside a character.
    pub const fn feed(&mut self, mut bytes: &[u8]) {
        let (tables, mut progress) = (self.tables, *self);
        while let [byte, ref rest @ ..] = *bytes
            && progress.row != DEAD
        {
            if progress.unfinished.read == 0 && (byte as usize) < tables.narrow.len() {
                progress.row = tables.follow(progress.row, tables.narrow[byte as usize] as u32);
            } else {
                progress = progress.after_wide_byte(byte);
            }
            bytes = rest;
        }
        *self = progress;
    }

    /// Returns whether the DFA accepts the text so far.
    pub const fn is_accepting(&self) -> bool {
        let row = self.without_unfinished().row;
        row != DEAD && word(self.tables.cells, row as usize) >> COLUMN_BITS & 1 == 1
    }

    /// Returns whether the DFA accepts no text that begins with the text so far.
    pub const fn is_dead(&self) -> bool {
        let (tables, Unfinished { bits, read, length }) = (self.tables, self.unfinished);
        if read > 0 {
            let [first, last] = Unfinished::points(bits as u32, read, length);
            let (mut interval, last) = (tables.interval_of(first), tables.interval_of(last));
            while interval <= last {
                if tables.follow(self.row, tables.class_of_interval(interval)) != DEAD {
                    return false;
                }
                interval += 1;
            }
        }
        self.without_unfinished().row == DEAD
    }

    /// The progress after a byte that is not ASCII, or that comes after the first bytes of a character.
    const fn after_wide_byte(self, byte: u8) -> Progress {
        let (tables, Unfinished { bits, read, length }) = (self.tables, self.unfinished);
        if read > 0 && byte & 0xC0 == 0x80 {
            let (bits, read) = ((bits as u32) << 6 | (byte & 0x3F) as u32, read + 1);
            let [first, last] = Unfinished::points(bits, read, length);
            if first <= last && read < length {
                return Progress { unfinished: Unfinished { bits: bits as u16, read, length }, ..self };
            } else if first <= last {
                let row = tables.follow(self.row, tables.class_of_interval(tables.interval_of(first)));
                return Progress { tables, row, unfinished: Unfinished::NOTHING };
            }
        }
        let before = self.without_unfinished();
        match Unfinished::after_lead(byte) {
            Some(unfinished) if before.row != DEAD => Progress { unfinished, ..before },
            _ if byte.is_ascii() => {
                Progress { row: tables.follow(before.row, tables.narrow[byte as usize] as u32), ..before }
            }
            _ => Progress { row: tables.follow(before.row, tables.invalid), ..before },
        }
    }

    /// The progress if the last character is never finished, which makes each of its bytes a stray one.
    const fn without_unfinished(mut self) -> Progress {
        while self.unfinished.read > 0 {
            self.row = self.tables.follow(self.row, self.tables.invalid);
            self.unfinished.read -= 1;
        }
        Progress { unfinished: Unfinished::NOTHING, ..self }
    }
}

impl PartialEq for Progress {
    fn eq(&self, other: &Progress) -> bool {
        // Each use of a constant may have its own copy of `DfaTables`, but they all share the static cells.
        core::ptr::eq(self.tables.cells, other.tables.cells)
            && (self.row, self.unfinished) == (other.row, other.unfinished)
    }
}

impl Eq for Progress {}

impl Hash for Progress {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.row, self.unfinished).hash(hasher);
    }
}

impl fmt::Debug for Progress {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Progress")
            .field("is_accepting", &self.is_accepting())
            .field("is_dead", &self.is_dead())
            .finish()
    }
}

/// What `dfa!` expands to after an error, so that the code around it still compiles.
pub const DFA_STUB: DfaTables =
    DfaTables { pattern: "", cells: &[], start: DEAD, narrow: &[], intervals: &[], invalid: 0 };
