//! Divides the characters into the fewest classes that a pattern needs to tell apart.

use crate::charset::{CharRange, CharSet};
use crate::diagnostic::Diagnostic;
use crate::hir::{ByKind, Condition, Hir, KINDS, Shared, Side};
use crate::sort;
use crate::unicode::NamedClass;
use crate::{Options, limits, unicode};
use ere_runtime::engine::automata::alphabet::{EDGE, INVALID, Kind, NEWLINE, OTHER, RETURN, WIDE_WORD, WORD};
use rustc_hash::FxHashMap;

/// A class of characters. Classes are numbered in order of their first character.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClassId(pub u16);

impl ClassId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A run of characters of one class. It ends where the next interval begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    pub first: u32,
    pub class: ClassId,
}

/// The classes of characters, and which classes make up each set in the pattern.
#[derive(Clone, Debug)]
pub struct Alphabet {
    /// Whether characters are UTF-8 rather than bytes.
    pub utf8: bool,
    /// The characters of each class. The last class, for bytes that are not UTF-8, has none.
    pub classes: Vec<CharSet>,
    /// The kind of each class. Kinds that no assertion tells apart are merged.
    pub kinds: Vec<Kind>,
    /// The classes in each set of the pattern, sorted.
    pub sets: Vec<Vec<ClassId>>,
    /// The conditions that the pattern tests. Its automata know each by its index here.
    pub conditions: Vec<Shared<Condition>>,
    condition_numbers: FxHashMap<Shared<Condition>, usize>,
    seen_as: ByKind<Kind>,
    set_numbers: FxHashMap<CharSet, usize>,
    intervals: Vec<Interval>,
}

impl Alphabet {
    /// Builds one alphabet for all of `patterns`.
    pub fn new<'a>(patterns: impl IntoIterator<Item = &'a Hir>, options: &Options) -> Result<Alphabet, Diagnostic> {
        let (mut sets, mut set_numbers, mut looks) = (Vec::new(), FxHashMap::default(), Vec::new());
        let (mut conditions, mut condition_numbers) = (Vec::<Shared<Condition>>::new(), FxHashMap::default());
        for node in patterns.into_iter().flat_map(Hir::nodes) {
            match node {
                Hir::Set(set) if !set_numbers.contains_key(set) => {
                    set_numbers.insert(set.clone(), sets.len());
                    sets.push(set.clone());
                }
                Hir::Look(look) if !looks.contains(look) => looks.push(*look),
                Hir::Test(test) if !condition_numbers.contains_key(&test.condition) => {
                    condition_numbers.insert(test.condition.clone(), conditions.len());
                    conditions.push(test.condition.clone());
                }
                _ => {}
            }
        }
        // Of the kinds that no assertion tells apart, the first in this order stands for all.
        let order = [OTHER, WORD, NEWLINE, RETURN, WIDE_WORD, INVALID];
        let seen_as = KINDS.map(|kind| {
            let is_alike = |other: &Kind| kind != EDGE && !looks.iter().any(|look| look.tells_apart(kind, *other));
            order.into_iter().find(is_alike).unwrap_or(kind)
        });
        let of_kind = members_by_kind(seen_as, options);
        let deciding = conditions.iter().flat_map(|one| one.nearest.iter().chain([&one.sufficient]));
        let splitters: Vec<&CharSet> = sets.iter().chain(&of_kind).chain(deciding).collect();
        let intervals = partition(&splitters, options.last_char())?;
        let mut classes = members_by_class(&intervals, options.last_char());
        let firsts: Vec<u32> = classes.iter().map(|class| class.ranges()[0].low).collect();
        let kind = |first: u32| KINDS.into_iter().find(|&kind| of_kind[kind as usize].contains(first)).unwrap_or(OTHER);
        classes.push(CharSet::default());
        let mut alphabet = Alphabet {
            utf8: !options.bytes,
            kinds: firsts.iter().map(|&first| kind(first)).chain([seen_as[INVALID as usize]]).collect(),
            classes,
            sets: Vec::new(),
            conditions,
            condition_numbers,
            seen_as,
            set_numbers,
            intervals,
        };
        // A set has all of a class or none of it. For a set of many ranges, it is quicker to test
        // one character of each class.
        let classes_in = |set: &CharSet| match set.ranges().len() > firsts.len() {
            true => alphabet.ids().zip(&firsts).filter(|class| set.contains(*class.1)).map(|class| class.0).collect(),
            false => alphabet.classes_in(set),
        };
        alphabet.sets = sets.iter().map(classes_in).collect();
        Ok(alphabet)
    }

    /// Returns the intervals, which cover every character in order.
    pub fn intervals(&self) -> &[Interval] {
        &self.intervals
    }

    /// Counts the classes, including the one for invalid bytes.
    pub fn count(&self) -> usize {
        self.classes.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.count() as u16).map(ClassId)
    }

    pub fn class_of(&self, point: u32) -> ClassId {
        self.intervals[self.intervals.partition_point(|interval| interval.first <= point) - 1].class
    }

    /// The index in `sets` of a set of the pattern.
    pub fn set_number(&self, set: &CharSet) -> usize {
        self.set_numbers[set]
    }

    /// The index in `conditions` of one that the pattern tests.
    pub fn condition_number(&self, condition: &Shared<Condition>) -> usize {
        self.condition_numbers[condition]
    }

    /// The truth of a condition, if the class of the next character on `side` decides it. The `column` after the last
    /// class stands for the end of the text.
    pub fn verdict(&self, condition: usize, column: usize, side: Side) -> Option<bool> {
        let Condition { nearest, sufficient, .. } =
            Some(&*self.conditions[condition]).filter(|one| one.side == side)?;
        let member = self.classes.get(column).and_then(CharSet::bounds).map(|bounds| bounds.low);
        let is_in = |set: &CharSet| member.is_some_and(|member| set.contains(member));
        if is_in(sufficient) { Some(true) } else { (!is_in(nearest.as_ref()?)).then_some(false) }
    }

    /// The classes that have a character in `set`.
    pub fn classes_in(&self, set: &CharSet) -> Vec<ClassId> {
        let (mut classes, mut rest) = (Vec::new(), &self.intervals[..]);
        for &CharRange { low, high } in set.ranges() {
            rest = &rest[count_while(rest, |interval| interval.first <= low) - 1..];
            for &Interval { class, .. } in rest.iter().take_while(|interval| interval.first <= high) {
                // The ranges of a large set mostly fall in the same class, one after another.
                if classes.last() != Some(&class) {
                    classes.push(class);
                }
            }
        }
        sort::distinct(&mut classes);
        classes
    }

    /// Returns the union of `classes`.
    pub fn chars_of(&self, classes: impl IntoIterator<Item = ClassId>) -> CharSet {
        CharSet::new(classes.into_iter().flat_map(|class| self.classes[class.index()].ranges()).copied().collect())
    }

    /// Returns the kind that `kind` was merged into, which may be itself.
    pub fn seen_as(&self, kind: Kind) -> Kind {
        self.seen_as[kind as usize]
    }

    /// Returns the kind of a byte that is not UTF-8.
    pub fn stray_kind(&self) -> Kind {
        self.seen_as(INVALID)
    }

    /// Returns the kinds that are left after merging.
    pub fn seen_kinds(&self) -> Vec<Kind> {
        KINDS.into_iter().filter(|&kind| self.seen_as(kind) == kind).collect()
    }
}

/// Returns the characters of each merged kind. The entry for `OTHER` is left empty.
fn members_by_kind(seen_as: ByKind<Kind>, options: &Options) -> ByKind<CharSet> {
    let mut members: ByKind<CharSet> = Default::default();
    for kind in KINDS.into_iter().filter(|&kind| seen_as[kind as usize] != OTHER) {
        let own = match kind {
            NEWLINE => CharSet::single(options.builder.line_terminator.into()),
            RETURN => CharSet::single('\r'.into()),
            WORD => unicode::named(NamedClass::Word, true),
            WIDE_WORD if options.bytes => continue,
            WIDE_WORD if seen_as[WIDE_WORD as usize] == WORD => unicode::named(NamedClass::Word, false),
            WIDE_WORD => unicode::named(NamedClass::Word, false).difference(&CharSet::range(0, 0x7F)),
            _ => continue,
        };
        let seen = &mut members[seen_as[kind as usize] as usize];
        *seen = seen.union(&own);
    }
    members
}

/// Returns the characters of each class. The last interval ends at `last`.
fn members_by_class(intervals: &[Interval], last: u32) -> Vec<CharSet> {
    let (mut ranges, mut rest) = (Vec::<Vec<CharRange>>::new(), intervals);
    while let [Interval { first, class }, later @ ..] = rest {
        if class.index() == ranges.len() {
            ranges.push(Vec::new());
        }
        ranges[class.index()].push(CharRange::new(*first, if let [next, ..] = later { next.first - 1 } else { last }));
        rest = later;
    }
    ranges.into_iter().map(CharSet::new).collect()
}

/// Like `partition_point`, but quicker when the answer is small, as it is between the ranges of a
/// large set.
fn count_while<T>(items: &[T], holds: impl Fn(&T) -> bool) -> usize {
    items.iter().take(4).position(|item| !holds(item)).unwrap_or_else(|| items.partition_point(holds))
}

/// Cuts the characters up to `last` at every end of a range, and gives one class to the
/// intervals that lie in the same sets.
fn partition(sets: &[&CharSet], last: u32) -> Result<Vec<Interval>, Diagnostic> {
    let too_many = |limit: &str| {
        Diagnostic::whole(
            format!("the pattern's characters are over the limit of {limit}"),
            "split it into several patterns",
        )
        .about_size()
    };
    let mut cuts = vec![0, last + 1];
    for set in sets {
        for &CharRange { low, high } in set.ranges() {
            cuts.push(low);
            cuts.push(high + 1);
        }
    }
    cuts.sort();
    cuts.dedup();
    let (cuts, mut work) = (&cuts[..], 0);

    // Each set moves the intervals that it covers from their block to a new one.
    let blocks = &mut vec![0; cuts.len() - 1][..];
    let mut moved_to: Vec<u32> = vec![0];
    for set in sets {
        let (first_new, mut at) = (moved_to.len() as u32, 0);
        for &CharRange { low, high } in set.ranges() {
            // In a large set, the next range mostly starts at the next cut.
            at += if cuts[at + 1] == low { 1 } else { cuts[at..].partition_point(|&cut| cut < low) };
            while cuts[at] <= high {
                let block = blocks[at] as usize;
                blocks[at] = moved_to[block];
                if blocks[at] < first_new {
                    blocks[at] = moved_to.len() as u32;
                    moved_to[block] = blocks[at];
                    moved_to.push(0);
                }
                (at, work) = (at + 1, work + 1);
            }
        }
        if work > limits::ALPHABET_WORK {
            return Err(too_many("10,000,000 overlaps between classes"));
        }
    }

    let classes: &mut [Option<ClassId>] = &mut vec![None; moved_to.len()];
    let (mut intervals, mut count) = (Vec::with_capacity(blocks.len()), 0);
    for &block in &*blocks {
        if count >= limits::CLASSES {
            return Err(too_many("65,000 distinct classes"));
        }
        let class = *classes[block as usize].get_or_insert_with(|| {
            count += 1;
            ClassId(count as u16 - 1)
        });
        intervals.push(Interval { first: cuts[intervals.len()], class });
    }
    Ok(intervals)
}
