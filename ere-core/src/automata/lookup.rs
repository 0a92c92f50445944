//! Chooses and builds the smallest tables with which the engine can find the class of a character.

use super::alphabet::{Alphabet, ClassId, Interval};
use super::categories;
use super::trie::Trie;
use ere_runtime::categories::{PAGES, TRIE};
use ere_runtime::engine::automata::alphabet as engine;
use std::ops::Range;

/// Each range costs a comparison for every multi-byte character. On Chinese text, four cost about a
/// tenth of a look-up.
const MOST_RANGES: usize = 4;
/// The scripts from Greek up to the small alphabets of Asia. A text in one of them uses all its
/// letters often, so a test for some of them is mispredicted: ranges for four Russian letters made
/// look-ups in Russian 40% slower than a trie.
const DENSE_LETTERS: Range<u32> = 0x370..0x1E00;
/// A trie with so few intervals, such as that of `\s`, takes about 500 bytes. Linking the shared
/// trie would take 16 kB.
const MOST_INTERVALS_OF_SMALL_TRIE: usize = 32;

/// The tables of an [`engine::Alphabet`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct AlphabetTables {
    pub narrow: Vec<u8>,
    pub ranges: Vec<(u32, u32, u16)>,
    pub wide: WideLookup,
    pub rest: usize,
    pub kinds: Vec<u8>,
}

/// How the multi-byte characters that are in none of the ranges are classified.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum WideLookup {
    /// They all have one class.
    #[default]
    Alike,
    /// A trie of classes.
    Own(Trie),
    /// The runtime's trie of categories, with the class of each category.
    Shared(Vec<u8>),
}

impl Alphabet {
    /// Builds tables that stand alone.
    pub fn tables(&self) -> AlphabetTables {
        let intervals = self.wide_intervals();
        let rest = intervals[intervals.len() - 1].class;
        match ranges(intervals, |index| intervals[index].class != rest) {
            Some(ranges) => self.tables_with(ranges, WideLookup::Alike, rest),
            None => self.tables_with(Vec::new(), WideLookup::Own(Trie::new(intervals)), rest),
        }
    }

    /// Builds tables that use the runtime's trie of categories, if that is possible and saves
    /// space.
    pub fn shared_tables(&self) -> AlphabetTables {
        let intervals = self.wide_intervals();
        if intervals.len() <= MOST_INTERVALS_OF_SMALL_TRIE || self.count() > 0x100 {
            return self.tables();
        }
        let CategoryMatch { classes, covered } = match_categories(intervals);
        let mut categories_of = vec![0; self.count()];
        for (category, &class) in classes.iter().enumerate() {
            categories_of[usize::from(class)] |= 1 << category;
        }
        let Some(ranges) =
            ranges(intervals, |index| covered[index] & !categories_of[intervals[index].class.index()] != 0)
        else {
            return self.tables();
        };
        let last_category = categories::intervals()[categories::intervals().len() - 1].class;
        let rest = ClassId(classes[last_category.index()].into());
        self.tables_with(ranges, WideLookup::Shared(classes), rest)
    }

    fn tables_with(&self, ranges: Vec<(u32, u32, u16)>, wide: WideLookup, rest: ClassId) -> AlphabetTables {
        AlphabetTables { narrow: self.narrow_classes(), ranges, wide, rest: rest.index(), kinds: self.kinds.clone() }
    }

    /// Returns the class of each one-byte character. These fit a byte, because classes are numbered
    /// by their first character.
    pub fn narrow_classes(&self) -> Vec<u8> {
        let (mut classes, count) = (Vec::new(), if self.utf8 { 0x80 } else { 0x100 });
        for (index, interval) in self.intervals().iter().enumerate() {
            let end = self.intervals().get(index + 1).map_or(count, |next| count.min(next.first as usize));
            classes.resize(end, interval.class.0 as u8);
            if end == count {
                break;
            }
        }
        classes
    }

    /// Returns the intervals that have a multi-byte character. If none has, it returns the last.
    fn wide_intervals(&self) -> &[Interval] {
        let first_wide = if self.utf8 { 0x80 } else { 0x100 };
        &self.intervals()[self.intervals().partition_point(|interval| interval.first <= first_wide) - 1..]
    }
}

/// Returns the intervals whose index `is_listed` as ranges, unless testing for them would be slow.
fn ranges(intervals: &[Interval], is_listed: impl Fn(usize) -> bool) -> Option<Vec<(u32, u32, u16)>> {
    let (mut ranges, mut index) = (Vec::new(), 0);
    while index < intervals.len() {
        if is_listed(index) {
            if ranges.len() == MOST_RANGES || DENSE_LETTERS.contains(&intervals[index].first) {
                return None;
            }
            let last = intervals.get(index + 1).map_or(char::MAX.into(), |next| next.first - 1);
            ranges.push((intervals[index].first.max(0x80), last, intervals[index].class.0));
        }
        index += 1;
    }
    Some(ranges)
}

struct CategoryMatch {
    /// The class that stands for each category.
    classes: Vec<u8>,
    /// For each interval, a bit for each category that it has characters of.
    covered: Vec<u32>,
}

/// Finds the class that stands for each category.
///
/// A category's class is the winner of Boyer and Moore's majority vote among its intervals. If no
/// class has a majority, any will do, because the intervals that disagree are listed as ranges.
fn match_categories(intervals: &[Interval]) -> CategoryMatch {
    let pieces = categories::intervals();
    let (mut classes, mut leads) = ([0; categories::COUNT], [0; categories::COUNT]);
    let (mut covered, mut index, mut piece) = (Vec::with_capacity(intervals.len()), 0, 0);
    while index < intervals.len() {
        let end = if index + 1 < intervals.len() { intervals[index + 1].first } else { u32::MAX };
        let (class, mut bits) = (intervals[index].class.0 as u8, 0);
        loop {
            let category = pieces[piece].class.0 as usize;
            bits |= 1 << category;
            if leads[category] == 0 {
                classes[category] = class;
            }
            leads[category] += if classes[category] == class { 1 } else { -1 };
            let piece_end = if piece + 1 < pieces.len() { pieces[piece + 1].first } else { u32::MAX };
            if piece_end <= end {
                piece += 1;
            }
            if piece_end >= end {
                break;
            }
        }
        covered.push(bits);
        index += 1;
    }
    CategoryMatch { classes: classes.to_vec(), covered }
}

impl AlphabetTables {
    /// Lends the tables to the engine.
    pub fn view(&self) -> engine::Alphabet<'_> {
        let (trie, pages, is_large, categories): (&[u8], _, _, &[u8]) = match &self.wide {
            WideLookup::Alike => (&[], 0, false, &[]),
            WideLookup::Own(trie) => (&trie.bytes, trie.pages, trie.is_large, &[]),
            WideLookup::Shared(classes) => (&TRIE, PAGES, false, classes),
        };
        let AlphabetTables { narrow, ranges, rest, kinds, .. } = self;
        engine::Alphabet { narrow, ranges, trie, pages, is_large, categories, rest: *rest, kinds }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Options, lower, syntax};

    fn alphabet(pattern: &str, ignore_case: bool) -> Alphabet {
        let options = Options { escapes: true, ignore_case, ..Options::default() };
        let hir = lower::lower(&syntax::parse(pattern, &options).unwrap().ast, &options).unwrap();
        Alphabet::new([&hir], &options).unwrap()
    }

    fn form(tables: AlphabetTables) -> (&'static str, usize) {
        let name = match tables.wide {
            WideLookup::Alike => "none",
            WideLookup::Own(trie) if trie.is_large => "large",
            WideLookup::Own(_) => "own",
            WideLookup::Shared(_) => "shared",
        };
        (name, tables.ranges.len())
    }

    /// More classes than a byte can number.
    fn many_classes() -> String {
        ('一'..).step_by(3).take(300).collect()
    }

    /// One class, in more distinct pages than a byte can number.
    fn many_pages() -> String {
        format!("[{}]", ('\u{10000}'..).step_by(engine::PAGE + 1).take(300).collect::<String>())
    }

    #[test]
    fn the_smallest_form_that_serves_is_chosen() {
        for (pattern, ignore_case, shared, alone) in [
            ("[a-z]+.", false, ("none", 0), ("none", 0)),
            ("[à-ö]+€", false, ("none", 2), ("none", 2)),
            ("мир", false, ("own", 0), ("own", 0)),
            ("àçéñö", false, ("own", 0), ("own", 0)),
            ("ask", true, ("none", 2), ("none", 2)),
            (r"\s", false, ("own", 0), ("own", 0)),
            (r"\w\s", false, ("shared", 0), ("own", 0)),
            (r"\bask\b", true, ("shared", 0), ("own", 0)),
            (r"[[:alpha:]][[:upper:]][[:lower:]]\p{Nd}", false, ("shared", 0), ("own", 0)),
            (r"\p{L}\p{Lu}\p{Ll}\p{N}", false, ("shared", 0), ("own", 0)),
            (r"\bcafé\b €", true, ("shared", 3), ("own", 0)),
            (r"\bмир\b", false, ("own", 0), ("own", 0)),
            (r"\w\p{Greek}", false, ("own", 0), ("own", 0)),
            (&many_classes(), false, ("large", 0), ("large", 0)),
            (&many_pages(), false, ("large", 0), ("large", 0)),
        ] {
            let alphabet = alphabet(pattern, ignore_case);
            assert_eq!((form(alphabet.shared_tables()), form(alphabet.tables())), (shared, alone), "{pattern}");
        }
    }

    #[test]
    fn every_form_classifies_every_character_as_the_alphabet_does() {
        let patterns = [
            "a.",
            "[^а-я]€",
            "[^à-ö]€",
            "[\u{7F}-\u{80}]\u{10FFFF}",
            "\\s\u{200}",
            r"\bask\b\s",
            r"\W\p{Nd}",
            r"[[:alpha:]][[:upper:]][[:lower:]]",
            r"\p{L}\p{Lu}\p{Ll}\p{N}",
            r"\bcafé\b €",
            "\\w[一-龥]\u{80}",
            "\\w[\u{D7FF}\u{E01EF}-\u{E0300}]",
            "\\w\u{10FFFF}",
            "[\\w\u{F0000}-\u{10FFFF}]",
            r"\bШерлок\b",
            r"[[:punct:]]\p{Greek}",
        ];
        for pattern in patterns.into_iter().map(String::from).chain([many_classes() + r"\w", many_pages()]) {
            let alphabet = alphabet(&pattern, pattern.contains("ask"));
            for tables in [alphabet.tables(), alphabet.shared_tables()] {
                let view = tables.view();
                let classify = |text: &[u8]| (view.class_at(text, 0).class, view.class_at(text, 0).length);
                for (class, members) in alphabet.classes.iter().enumerate() {
                    for c in members.ranges().iter().flat_map(|range| range.low..=range.high).filter_map(char::from_u32)
                    {
                        let found = classify(c.encode_utf8(&mut [0; 4]).as_bytes());
                        assert_eq!(found, (class, c.len_utf8()), "{c:?} in {pattern}");
                    }
                }
                assert_eq!(classify(b"\xFF"), (alphabet.count() - 1, 1), "{pattern}");
            }
        }
    }
}
