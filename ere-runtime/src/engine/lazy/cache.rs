//! The states of a lazy DFA, in memory of a bounded size that is emptied when it is full.
//!
//! # Rows
//!
//! All states lie in one array, and a state's *row* is its offset there. A row has a cell for each class, one that
//! holds the row itself, and one for the end of the text. After the cells come the fields of a hash table, and the key.

extern crate alloc;

use super::automata::alphabet::KIND_COUNT;
use super::subset::Subsets;
use alloc::vec::Vec;

/// These bits of a cell hold the next row.
pub const ROW: u32 = (1 << 28) - 1;
/// This bit of a cell says that it leads back to its row, as those of most bytes do.
pub const LOOPS: u32 = ROW + 1;
/// This bit of a cell says that a match ends just before the cell's character.
pub const ACCEPTS: u32 = LOOPS << 1;
/// This bit of a cell says that no match can go on.
pub const DEAD: u32 = ACCEPTS << 1;
/// A cell holds this until it is worked out.
pub const UNKNOWN: u32 = DEAD << 1;
/// These bits of a cell say that it leads to a question. That has a row too, whose first cells are for no and for yes.
pub const ASKS: u32 = UNKNOWN | LOOPS;

/// The offsets in a row of what follows the cells of the classes.
const ITSELF: usize = 0;
pub const TEXT_END: usize = 1;
const HASH: usize = 2;
const NEXT_IN_BUCKET: usize = 3;
const KEY_LENGTH: usize = 4;
const KEY: usize = 5;

/// The hash table has a bucket for so many words of rows. Few states are smaller.
const WORDS_PER_BUCKET: usize = 16;
/// The first allocation holds the states of a short search for a small pattern.
const FEWEST_WORDS: usize = 512;
/// Half of what a cell can hold, which leaves room for the states that are kept beyond the capacity.
const MOST_WORDS: usize = 1 << 27;

/// How large a cache may grow.
#[derive(Clone, Copy, Debug)]
pub struct Capacity {
    /// The most bytes of states. The few that are in use are kept even if they are larger.
    pub bytes: usize,
    /// Says whether so many bytes may be allocated now.
    pub may_allocate: fn(usize) -> bool,
}

impl Capacity {
    pub const fn of(bytes: usize) -> Capacity {
        Capacity { bytes, may_allocate: |_| true }
    }
}

/// The states that one thread has made for one automaton.
#[derive(Clone, Debug)]
pub struct Cache {
    pub(super) words: Vec<u32>,
    /// The first row of each mode after each kind of character, or [`UNKNOWN`].
    pub(super) starts: [[u32; KIND_COUNT]; 3],
    pub(super) subsets: Subsets,
    /// The latest row with each hash, or [`UNKNOWN`].
    buckets: Vec<u32>,
    capacity: Capacity,
}

impl Cache {
    /// An empty cache, which has allocated nothing yet.
    pub fn new(capacity: Capacity) -> Cache {
        let (words, buckets, subsets) = Default::default();
        Cache { words, starts: [[UNKNOWN; KIND_COUNT]; 3], subsets, buckets, capacity }
    }

    /// The cells of all rows.
    #[inline(always)]
    pub fn cells(&self) -> &[u32] {
        &self.words
    }

    /// The bytes that are allocated for states.
    pub fn bytes(&self) -> usize {
        4 * (self.words.capacity() + self.buckets.capacity())
    }

    /// The row of the state with `key`, which is added if it is new. If there is no room, all states are forgotten but
    /// those in `live`, which get new rows.
    pub(super) fn row_keeping(&mut self, classes: usize, key: &[u32], live: &mut [u32]) -> u32 {
        if let Some(row) = self.find(classes, key) {
            return row;
        }
        if !self.make_room(classes, classes + KEY + key.len()) {
            let keys: Vec<Vec<u32>> = live.iter().map(|&row| key_at(&self.words, classes, row).to_vec()).collect();
            self.words.clear();
            self.buckets.fill(UNKNOWN);
            self.starts = [[UNKNOWN; KIND_COUNT]; 3];
            live.iter_mut().zip(&keys).for_each(|(row, key)| *row = self.row(classes, key));
        }
        self.row(classes, key)
    }

    /// The row of the state with `key`, which is added even if that passes the capacity.
    pub(super) fn row(&mut self, classes: usize, key: &[u32]) -> u32 {
        if let Some(row) = self.find(classes, key) {
            return row;
        }
        let (row, size) = (self.words.len(), classes + KEY + key.len());
        if !self.make_room(classes, size) {
            self.words.reserve_exact(size);
            self.rehash(classes);
        }
        self.words.resize(row + classes + KEY, UNKNOWN);
        self.words.extend_from_slice(key);
        let fields = &mut self.words[row + classes..];
        (fields[ITSELF], fields[HASH], fields[KEY_LENGTH]) = (row as u32, hash(key), key.len() as u32);
        self.link(classes, row);
        row as u32
    }

    fn find(&self, classes: usize, key: &[u32]) -> Option<u32> {
        let hash = hash(key);
        let mut row = *self.buckets.get(self.bucket(hash))?;
        while row != UNKNOWN {
            let fields = &self.words[row as usize + classes..];
            if fields[HASH] == hash && key_at(&self.words, classes, row) == key {
                return Some(row);
            }
            row = fields[NEXT_IN_BUCKET];
        }
        None
    }

    /// Makes sure that `size` more words fit, unless the capacity or the system's memory forbids it.
    fn make_room(&mut self, classes: usize, size: usize) -> bool {
        let needed = self.words.len() + size;
        if needed <= self.words.capacity() {
            return true;
        }
        let most = (self.capacity.bytes / 4 / (WORDS_PER_BUCKET + 1) * WORDS_PER_BUCKET).min(MOST_WORDS);
        let wanted = (2 * needed).max(FEWEST_WORDS).min(most);
        let has_grown = needed <= wanted
            && (self.capacity.may_allocate)(4 * wanted)
            && self.words.try_reserve_exact(wanted - self.words.len()).is_ok();
        if has_grown {
            self.rehash(classes);
        }
        has_grown
    }

    fn rehash(&mut self, classes: usize) {
        self.buckets = alloc::vec![UNKNOWN; self.words.capacity().div_ceil(WORDS_PER_BUCKET)];
        let mut row = 0;
        while row < self.words.len() {
            self.link(classes, row);
            row += classes + KEY + self.words[row + classes + KEY_LENGTH] as usize;
        }
    }

    fn link(&mut self, classes: usize, row: usize) {
        let bucket = self.bucket(self.words[row + classes + HASH]);
        self.words[row + classes + NEXT_IN_BUCKET] = core::mem::replace(&mut self.buckets[bucket], row as u32);
    }

    fn bucket(&self, hash: u32) -> usize {
        ((hash as u64 * self.buckets.len() as u64) >> 32) as usize
    }
}

/// The key of the state at `row` of `words`.
#[inline]
pub(super) fn key_at(words: &[u32], classes: usize, row: u32) -> &[u32] {
    let fields = &words[row as usize + classes..];
    &fields[KEY..][..fields[KEY_LENGTH] as usize]
}

fn hash(key: &[u32]) -> u32 {
    let mix = |hash: u64, &word: &u32| (hash.rotate_left(26) ^ word as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (key.iter().fold(0, mix) >> 32) as u32
}
