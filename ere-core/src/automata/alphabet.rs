//! The coarsest partition of the characters that a pattern can tell apart.

use crate::charset::CharSet;
use crate::diagnostic::Diagnostic;
use crate::hir::{ByKind, Hir, KINDS};
use crate::sort;
use crate::syntax::ast::Named;
use crate::{Options, limits, unicode};
use ere_runtime::engine::automata::alphabet::{
    self as engine, EDGE, INVALID, Kind, NEWLINE, OTHER, RETURN, WIDE_WORD, WORD,
};
use rustc_hash::FxHashMap;

/// A class of characters. Classes are numbered in order of their first character.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClassId(pub u16);

impl ClassId {
    /// As an index.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The classes, and which of them make up each set of the pattern.
#[derive(Clone, Debug)]
pub struct Alphabet {
    /// Whether characters are UTF-8 rather than bytes.
    pub utf8: bool,
    /// The characters of each class. The last class, for bytes that are not UTF-8, has none.
    pub classes: Vec<CharSet>,
    /// The kind of each class. Kinds that no assertion tells apart are given as one.
    pub kinds: Vec<Kind>,
    /// The classes in each set of the pattern, sorted.
    pub sets: Vec<Vec<ClassId>>,
    seen_as: ByKind<Kind>,
    set_numbers: FxHashMap<CharSet, usize>,
    /// The first character of each interval, with its class.
    intervals: Vec<(u32, ClassId)>,
}

impl Alphabet {
    /// The alphabet that serves all of `patterns`.
    pub fn new<'a>(patterns: impl IntoIterator<Item = &'a Hir>, options: &Options) -> Result<Alphabet, Diagnostic> {
        let (mut sets, mut set_numbers, mut looks) = (Vec::new(), FxHashMap::default(), Vec::new());
        for node in patterns.into_iter().flat_map(Hir::nodes) {
            match node {
                Hir::Set(set) if !set_numbers.contains_key(set) => {
                    set_numbers.insert(set.clone(), sets.len());
                    sets.push(set.clone());
                }
                Hir::Look(look) if !looks.contains(look) => looks.push(*look),
                _ => {}
            }
        }
        // Of the kinds that no assertion tells apart, the first in this order stands for all.
        let order = [OTHER, WORD, NEWLINE, RETURN, WIDE_WORD, INVALID];
        let seen_as = KINDS.map(|kind| {
            let is_alike = |other: &Kind| kind != EDGE && !looks.iter().any(|look| look.tells_apart(kind, *other));
            order.into_iter().find(is_alike).unwrap_or(kind)
        });
        let mut of_kind: ByKind<CharSet> = Default::default();
        for kind in KINDS.into_iter().filter(|&kind| seen_as[kind as usize] != OTHER) {
            let members = &mut of_kind[seen_as[kind as usize] as usize];
            *members = members.union(&members_of(kind, options));
        }

        let splitters: Vec<&CharSet> = sets.iter().chain(&of_kind).collect();
        let intervals = partition(&splitters, options.last_char())?;
        let mut ranges: Vec<Vec<(u32, u32)>> = Vec::new();
        for (index, &(low, class)) in intervals.iter().enumerate() {
            ranges.resize(ranges.len().max(class.index() + 1), Vec::new());
            ranges[class.index()].push((low, intervals.get(index + 1).map_or(options.last_char(), |next| next.0 - 1)));
        }
        let kind = |first: u32| KINDS.into_iter().find(|&kind| of_kind[kind as usize].contains(first)).unwrap_or(OTHER);
        let mut alphabet = Alphabet {
            utf8: !options.bytes,
            kinds: ranges.iter().map(|class| kind(class[0].0)).chain([seen_as[INVALID as usize]]).collect(),
            classes: ranges.into_iter().map(CharSet::new).chain([CharSet::default()]).collect(),
            sets: Vec::new(),
            seen_as,
            set_numbers,
            intervals,
        };
        alphabet.sets = sets.iter().map(|set| alphabet.classes_in(set)).collect();
        Ok(alphabet)
    }

    /// How many classes there are, the invalid one included.
    pub fn count(&self) -> usize {
        self.classes.len()
    }

    /// Every class, in order.
    pub fn ids(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.count() as u16).map(ClassId)
    }

    /// The class of a character.
    pub fn class_of(&self, point: u32) -> ClassId {
        self.intervals[self.intervals.partition_point(|interval| interval.0 <= point) - 1].1
    }

    /// The index in `sets` of a set of the pattern.
    pub fn set_number(&self, set: &CharSet) -> usize {
        self.set_numbers[set]
    }

    /// The classes that have a character in `set`.
    pub fn classes_in(&self, set: &CharSet) -> Vec<ClassId> {
        let (mut classes, mut rest) = (Vec::new(), &self.intervals[..]);
        for &(low, high) in set.ranges() {
            rest = &rest[count_while(rest, |interval| interval.0 <= low) - 1..];
            for &(_, class) in rest.iter().take_while(|interval| interval.0 <= high) {
                // A large class is mostly one class of the alphabet over and over.
                if classes.last() != Some(&class) {
                    classes.push(class);
                }
            }
        }
        sort::distinct(&mut classes);
        classes
    }

    /// The characters of `classes`.
    pub fn chars_of(&self, classes: impl IntoIterator<Item = ClassId>) -> CharSet {
        CharSet::new(classes.into_iter().flat_map(|class| self.classes[class.index()].ranges()).copied().collect())
    }

    /// The kind that automata see for a character of `kind`: itself, or one that is treated alike.
    pub fn seen_as(&self, kind: Kind) -> Kind {
        self.seen_as[kind as usize]
    }

    /// The kinds that automata can see.
    pub fn seen_kinds(&self) -> Vec<Kind> {
        KINDS.into_iter().filter(|&kind| self.seen_as(kind) == kind).collect()
    }

    /// The look-up tables.
    pub fn tables(&self) -> AlphabetTables {
        let narrow = (0..if self.utf8 { 0x80 } else { 0x100 }).map(|byte| self.class_of(byte).0 as u8).collect();
        let (last_start, rest) = self.intervals[self.intervals.len() - 1];
        let pages = if self.utf8 && last_start > 0x80 { (last_start as usize).div_ceil(1024) } else { 0 };

        // Equal rows and equal pages are stored once.
        let mut trie: Vec<u16> = vec![0; pages.next_multiple_of(16)];
        let mut stored: FxHashMap<Vec<u16>, u16> = FxHashMap::default();
        let mut store = |trie: &mut Vec<u16>, entries: &[u16]| {
            stored.get(entries).copied().unwrap_or_else(|| {
                let place = (trie.len() / 16) as u16;
                trie.extend(entries);
                stored.insert(entries.to_vec(), place);
                place
            })
        };
        let end_of = |interval: usize| self.intervals.get(interval + 1).map_or(usize::MAX, |next| next.0 as usize);
        let (mut interval, mut classes) = (0, [0; 1024]);
        for page in 0..pages {
            let (first, mut filled) = (page * 1024, 0);
            // Most pages lie inside one interval, as the page before them does.
            if page > 0 && self.intervals[interval].0 as usize <= first - 1024 && end_of(interval) >= first + 1024 {
                trie[page] = trie[page - 1];
                continue;
            }
            while filled < 1024 {
                interval += usize::from(end_of(interval) <= first + filled);
                let end = (end_of(interval) - first).min(1024);
                classes[filled..end].fill(self.intervals[interval].1.0);
                filled = end;
            }
            let (mut rows, classes) = ([0; 64], classes.as_chunks::<16>().0);
            for (row, entries) in classes.iter().enumerate() {
                rows[row] =
                    if row > 0 && *entries == classes[row - 1] { rows[row - 1] } else { store(&mut trie, entries) };
            }
            trie[page] = store(&mut trie, &rows);
        }
        let wide = trie.into_iter().flat_map(u16::to_le_bytes).collect();
        AlphabetTables { narrow, wide, pages, rest: rest.index(), kinds: self.kinds.clone() }
    }
}

/// The characters of a kind other than `OTHER`.
fn members_of(kind: Kind, options: &Options) -> CharSet {
    match kind {
        NEWLINE => CharSet::single('\n'.into()),
        RETURN => CharSet::single('\r'.into()),
        WORD => unicode::named(Named::Word, true),
        WIDE_WORD if !options.bytes => {
            CharSet::new(unicode::named(Named::Word, false).within(0x80, u32::MAX).collect())
        }
        _ => CharSet::default(),
    }
}

/// As `partition_point`, but quick where the answer is small, as it is from one range of a large class to the next.
fn count_while<T>(items: &[T], holds: impl Fn(&T) -> bool) -> usize {
    items.iter().take(4).position(|item| !holds(item)).unwrap_or_else(|| items.partition_point(holds))
}

/// Cuts the characters up to `last` at every end of a range, and gives one class to the
/// intervals that lie in the same sets.
fn partition(sets: &[&CharSet], last: u32) -> Result<Vec<(u32, ClassId)>, Diagnostic> {
    let too_many = |limit: &str| {
        Diagnostic::whole(
            format!("the pattern's characters are over the limit of {limit}"),
            "split it into several patterns",
        )
    };
    let mut cuts = vec![0, last + 1];
    cuts.extend(sets.iter().flat_map(|set| set.ranges()).flat_map(|&(low, high)| [low, high + 1]));
    cuts.sort();
    cuts.dedup();
    let intervals_of = |set: &&CharSet| {
        let mut at = 0;
        let mut position = |point: u32| {
            at += count_while(&cuts[at..], |&cut| cut < point);
            at
        };
        set.ranges().iter().map(|&(low, high)| position(low)..position(high + 1)).collect()
    };
    let covered: Vec<Vec<std::ops::Range<usize>>> = sets.iter().map(intervals_of).collect();
    if covered.iter().flatten().map(ExactSizeIterator::len).sum::<usize>() > limits::ALPHABET_WORK {
        return Err(too_many("10,000,000 overlaps between classes"));
    }

    // Each set moves the intervals that it covers from their block to a new one.
    let mut blocks = vec![0; cuts.len() - 1];
    let mut moved_to: Vec<u32> = vec![0];
    for ranges in covered {
        let first_new = moved_to.len() as u32;
        for interval in ranges.into_iter().flatten() {
            let block = blocks[interval] as usize;
            if moved_to[block] < first_new {
                moved_to[block] = moved_to.len() as u32;
                moved_to.push(0);
            }
            blocks[interval] = moved_to[block];
        }
    }

    let (mut classes, mut intervals) = (FxHashMap::default(), Vec::new());
    for (&low, block) in cuts.iter().zip(blocks) {
        let count = classes.len();
        if count >= limits::CLASSES {
            return Err(too_many("65,000 distinct classes"));
        }
        intervals.push((low, *classes.entry(block).or_insert(ClassId(count as u16))));
    }
    Ok(intervals)
}

/// Owns what [`engine::Alphabet`] borrows, field for field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AlphabetTables {
    pub narrow: Vec<u8>,
    pub wide: Vec<u8>,
    pub pages: usize,
    pub rest: usize,
    pub kinds: Vec<u8>,
}

impl AlphabetTables {
    /// As the engine takes it.
    pub fn view(&self) -> engine::Alphabet<'_> {
        engine::Alphabet {
            narrow: &self.narrow,
            wide: &self.wide,
            pages: self.pages,
            rest: self.rest,
            kinds: &self.kinds,
        }
    }
}
