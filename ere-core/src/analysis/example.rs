//! Turns a path through an automaton into a text that people can read.

use crate::automata::alphabet::{Alphabet, ClassId};
use crate::charset::CharSet;
use crate::hir::KINDS;
use ere_runtime::engine::automata::alphabet::{EDGE, Kind};

/// Ranges of characters, the most readable first.
const READABLE: [(char, char); 8] = [
    ('a', 'z'),
    ('A', 'Z'),
    ('0', '9'),
    ('!', '~'),
    (' ', ' '),
    ('\u{C0}', '\u{2AF}'),
    ('\u{A1}', char::MAX),
    ('\0', char::MAX),
];

/// Where in a text a match may stand. This matters only to a pattern with assertions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    /// The match is the whole text.
    WholeText,
    /// Any character may come before the match, and any after it.
    Anywhere,
}

impl Setting {
    /// Returns the kinds of character that may touch a match. `EDGE` comes first.
    pub fn neighbours(self, alphabet: &Alphabet) -> Vec<Kind> {
        let occurs = |kind: &Kind| self == Setting::Anywhere && alphabet.kinds.contains(kind);
        KINDS.into_iter().filter(|kind| *kind == EDGE || occurs(kind)).collect()
    }
}

/// A text in three parts, each in UTF-8 unless the pattern is over bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    /// The character that an assertion needs before the match, if any.
    pub before: Vec<u8>,
    /// The part that matches.
    pub text: Vec<u8>,
    /// The character that an assertion needs after the match, if any.
    pub after: Vec<u8>,
}

/// Spells classes by their most readable members.
pub struct Speller<'a> {
    alphabet: &'a Alphabet,
    /// For each class, its best member's index in [`READABLE`] and that member. The class of
    /// invalid bytes has none.
    members: Vec<Option<(usize, u32)>>,
}

impl<'a> Speller<'a> {
    pub fn new(alphabet: &'a Alphabet) -> Self {
        let member = |class: &CharSet| {
            let first_in = |&(low, high): &(char, char)| class.within(low.into(), high.into()).next();
            READABLE.iter().enumerate().find_map(|(rank, range)| Some((rank, first_in(range)?.low)))
        };
        Speller { alphabet, members: alphabet.classes.iter().map(member).collect() }
    }

    /// Returns a key that sorts readable classes first.
    pub fn rank(&self, class: ClassId) -> impl Ord + use<> {
        self.members[class.index()].unwrap_or((READABLE.len(), 0))
    }

    /// Returns the most readable of `classes` that is of `kind`.
    pub fn pick(&self, classes: impl IntoIterator<Item = ClassId>, kind: Kind) -> Option<ClassId> {
        let of_kind = classes.into_iter().filter(|class| self.alphabet.kinds[class.index()] == kind);
        of_kind.min_by_key(|&class| self.rank(class))
    }

    /// Spells a character for each class of `path`, between characters of the given kinds.
    pub fn example(&self, before: Kind, path: Vec<ClassId>, after: Kind) -> Example {
        let neighbour = |kind: Kind| self.spell(self.pick(self.alphabet.ids(), kind));
        Example { before: neighbour(before), text: self.spell(path), after: neighbour(after) }
    }

    fn spell(&self, classes: impl IntoIterator<Item = ClassId>) -> Vec<u8> {
        let mut text = Vec::new();
        for class in classes {
            match self.members[class.index()].and_then(|member| char::from_u32(member.1)) {
                Some(c) if self.alphabet.utf8 => text.extend(c.encode_utf8(&mut [0; 4]).bytes()),
                Some(c) => text.push(c as u8),
                None => text.push(0xFF),
            }
        }
        text
    }
}

/// The paths of a breadth-first search, as a tree of classes.
#[derive(Default)]
pub struct Trail(Vec<(PathEnd, ClassId)>);

/// The end of a path in a [`Trail`].
#[derive(Clone, Copy)]
pub enum PathEnd {
    /// Nothing has been read, and a character of this kind lies behind.
    Start(Kind),
    /// The index of an entry in the trail.
    Entry(u32),
}

impl Trail {
    /// Adds the path that goes to `from` and then reads `class`.
    pub fn extend(&mut self, from: PathEnd, class: ClassId) -> PathEnd {
        self.0.push((from, class));
        PathEnd::Entry(self.0.len() as u32 - 1)
    }

    /// Spells the text that leads to `end`, followed by a character of the kind `after`.
    pub fn example(&self, mut end: PathEnd, after: Kind, speller: &Speller) -> Example {
        let mut path = Vec::new();
        loop {
            match end {
                PathEnd::Entry(index) => {
                    let (from, class) = self.0[index as usize];
                    path.push(class);
                    end = from;
                }
                PathEnd::Start(before) => {
                    path.reverse();
                    return speller.example(before, path, after);
                }
            }
        }
    }
}
