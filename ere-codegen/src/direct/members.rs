//! The characters of a branch, from facts about its classes. Listing those of a large class for
//! every branch of every state would be slow.

use ere_core::automata::alphabet::{Alphabet, ClassId};
use ere_core::byteset::ByteSet;
use ere_core::sort;
use std::collections::BTreeMap;

/// How many code points take several bytes.
const WIDE_COUNT: u32 = char::MAX as u32 - 0x7F;

/// The characters of several bytes in some classes.
#[derive(Default)]
pub struct Wide {
    /// The classes that have any, sorted.
    pub classes: Vec<ClassId>,
    /// How many there are.
    pub count: u32,
}

impl Wide {
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub fn is_all(&self) -> bool {
        self.count == WIDE_COUNT
    }
}

/// The members of the classes of one alphabet.
pub struct Members<'a> {
    alphabet: &'a Alphabet,
    /// For each class, its one-byte characters and how many others it has.
    of_class: Vec<(ByteSet, u32)>,
    /// The answers of `ranges`, since the states of a machine read the same few sets.
    known: BTreeMap<Vec<ClassId>, Vec<(u32, u32)>>,
}

impl<'a> Members<'a> {
    pub fn new(alphabet: &'a Alphabet) -> Self {
        let of_class = alphabet.classes.iter().map(|class| {
            let narrow = ByteSet::narrow(class, alphabet.utf8);
            (narrow, class.count() - narrow.len() as u32)
        });
        Members { alphabet, of_class: of_class.collect(), known: BTreeMap::new() }
    }

    /// The one-byte characters of `classes`.
    pub fn narrow(&self, classes: &[ClassId]) -> ByteSet {
        classes.iter().fold(ByteSet::default(), |all, class| all.union(&self.of_class[class.index()].0))
    }

    /// Their other characters.
    pub fn wide(&self, classes: &[ClassId]) -> Wide {
        let mut wide = Wide::default();
        for &class in classes {
            if let count @ 1.. = self.of_class[class.index()].1 {
                wide.classes.push(class);
                wide.count += count;
            }
        }
        sort::distinct(&mut wide.classes);
        wide
    }

    /// The members of `set`, as ranges.
    pub fn ranges(&mut self, set: &Wide) -> &[(u32, u32)] {
        self.known.entry(set.classes.clone()).or_insert_with(|| {
            if set.is_all() {
                return vec![(0x80, char::MAX.into())];
            }
            self.alphabet
                .chars_of(set.classes.clone())
                .within(0x80, u32::MAX)
                .map(|range| (range.low, range.high))
                .collect()
        })
    }
}
