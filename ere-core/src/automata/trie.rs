//! Builds and reads the tries of [`engine::Alphabet`], whose note "The trie" has the format.

use super::alphabet::{ClassId, Interval};
use ere_runtime::engine::automata::alphabet::{self as engine, PAGE, ROW, ROWS};
use rustc_hash::FxHashMap;

/// A trie, with the fields of [`engine::Alphabet`] that describe it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Trie {
    pub bytes: Vec<u8>,
    pub pages: usize,
    pub is_large: bool,
}

impl Trie {
    /// Builds the trie for `intervals`, up to the page in which the last one starts. The first
    /// interval is taken to start at 0.
    pub fn new(intervals: &[Interval]) -> Trie {
        let pages = (intervals[intervals.len() - 1].first as usize).div_ceil(PAGE);
        let end_of = |index: usize| intervals.get(index + 1).map_or(usize::MAX, |next| next.first as usize);
        let (mut page_numbers, mut lists, mut rows) = (Vec::new(), BlockPool::default(), BlockPool::default());
        let (mut index, mut end) = (0, end_of(0));
        while page_numbers.len() < pages {
            let (page_start, mut list) = (page_numbers.len() * PAGE, Vec::with_capacity(ROWS));
            while list.len() < ROWS {
                let (row_start, mut row, mut filled) = (page_start + list.len() * ROW, [0; ROW], 0);
                while filled < ROW {
                    if end <= row_start + filled {
                        index += 1;
                        end = end_of(index);
                    }
                    row[filled] = intervals[index].class.0 as u32;
                    filled += 1;
                }
                // Most rows lie inside a long interval, and so do most pages.
                let is_inside = index == 0 || intervals[index].first as usize <= row_start;
                let copies = if is_inside { (end - row_start) / ROW } else { 1 };
                list.resize(ROWS.min(list.len() + copies), rows.number(&row));
            }
            let is_inside = index == 0 || intervals[index].first as usize <= page_start;
            let copies = if is_inside { (end - page_start) / PAGE } else { 1 };
            page_numbers.resize(pages.min(page_numbers.len() + copies), lists.number(&list));
        }
        Trie::pack(&page_numbers, &lists.entries, &rows.entries)
    }

    /// Lays the three levels out one after another, and adjusts the indices to match.
    fn pack(pages: &[u32], lists: &[u32], rows: &[u32]) -> Trie {
        let first_list = pages.len().div_ceil(2 * ROWS);
        let first_row = (first_list * ROWS + lists.len()) * 2 / ROW;
        // With at most 256 lists, there are few enough rows for a `u16`.
        let is_large = first_list + lists.len() / ROWS > 0x100 || rows.iter().any(|&class| class > 0xFF);
        let (mut bytes, scale) = (Vec::new(), if is_large { 2 } else { 1 });
        append(&mut bytes, pages, first_list, scale);
        bytes.resize(first_list * ROWS * 2 * scale, 0);
        append(&mut bytes, lists, first_row, 2 * scale);
        append(&mut bytes, rows, 0, scale);
        Trie { bytes, pages: pages.len(), is_large }
    }
}

/// Appends `base` plus each of `entries`, as a number of `width` bytes.
fn append(bytes: &mut Vec<u8>, entries: &[u32], base: usize, width: usize) {
    for &entry in entries {
        let (mut value, mut left) = (base + entry as usize, width);
        while left > 0 {
            bytes.push(value as u8);
            (value, left) = (value >> 8, left - 1);
        }
    }
}

/// Reads the intervals back from a trie, up to the end of its last page. The trie must not be
/// large.
pub fn intervals(trie: &[u8], pages: usize) -> Vec<Interval> {
    let mut intervals = Vec::new();
    let (mut point, mut last_start, mut last_class, mut last_row) = (0, 0, usize::MAX, usize::MAX);
    while point < pages * PAGE {
        // If a page or a row repeats one that had a single class, it starts no new interval.
        let page = point / PAGE;
        if point % PAGE == 0 && last_start + PAGE <= point && trie[page] == trie[page - 1] {
            point += PAGE;
            continue;
        }
        let row = engine::read16(trie, usize::from(trie[page]) * ROWS + point / ROW % ROWS);
        if row != last_row || last_start + ROW > point {
            for (offset, &class) in trie[row * ROW..][..ROW].iter().enumerate() {
                if usize::from(class) != last_class {
                    (last_start, last_class) = (point + offset, class.into());
                    intervals.push(Interval { first: last_start as u32, class: ClassId(class.into()) });
                }
            }
        }
        (point, last_row) = (point + ROW, row);
    }
    intervals
}

/// Stores blocks of equal length, each distinct one once.
#[derive(Default)]
struct BlockPool {
    entries: Vec<u32>,
    numbers: FxHashMap<Vec<u32>, u32>,
}

impl BlockPool {
    fn number(&mut self, block: &[u32]) -> u32 {
        if let Some(&number) = self.numbers.get(block) {
            return number;
        }
        let number = self.numbers.len() as u32;
        self.entries.extend_from_slice(block);
        self.numbers.insert(block.to_vec(), number);
        number
    }
}
