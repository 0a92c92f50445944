//! Where the pattern is one repeated class, find its matches on bit masks.

use crate::automata::alphabet::Alphabet;
use crate::byteset::ByteSet;
use crate::charset::{CharRange, CharSet};
use crate::filter::probes::{self, Probe};
use crate::hir::{Hir, Lengths, Look};
use ere_runtime::engine::automata::alphabet::{Kind, WORD};
use ere_runtime::engine::search::runs::{Count, MAX_COUNT};
use ere_runtime::engine::span::NONE;

/// Probes find a smaller class of wide characters sooner.
const FEWEST_WIDE_MEMBERS: u32 = 8;

/// A pattern that is one repeated class.
#[derive(Clone, Debug)]
pub struct ClassRepeat {
    pub class: Members,
    /// What must lie on each side.
    pub bounds: Bounds,
    pub counts: Count,
}

/// What must lie on each side of a match.
#[derive(Clone, Debug)]
pub enum Bounds {
    /// Anything may lie there.
    Free,
    /// No word character may. This holds the word characters, unless they are the class itself.
    Words(Option<Members>),
}

/// A class as the engine tests it.
#[derive(Clone, Debug)]
pub struct Members {
    /// Admits exactly the one-byte members.
    pub narrow: Probe,
    /// The longer members, if there are any.
    pub wide: Option<Wide>,
}

/// Owns what the engine's `Wide` borrows, field for field.
#[derive(Clone, Debug)]
pub struct Wide {
    pub pairs: Box<[[u8; 16]; 32]>,
    pub whole_leads: Option<(u8, u8)>,
    pub long_leads: (u8, u8),
    pub classes: Vec<u8>,
}

impl ClassRepeat {
    /// Returns the repeat, if `hir` has the form `C{m,n}` or `\bC{m,n}\b`.
    pub fn new(hir: &Hir, alphabet: &Alphabet) -> Option<ClassRepeat> {
        let (parts, whole_words) = match hir.sequence() {
            [Hir::Look(left), parts @ .., Hir::Look(right)] if are_word_edges(*left, *right, alphabet) => (parts, true),
            parts => (parts, false),
        };
        let set = parts.first()?.repeated_set()?;
        let Lengths { min, max } = hir.chars();
        if parts.iter().any(|part| part.repeated_set() != Some(set))
            || min == 0
            || whole_words && max.unwrap_or(min) > MAX_COUNT
            || (alphabet.utf8 && set.bounds()?.high >= 0x80 && set.count() < FEWEST_WIDE_MEMBERS)
        {
            return None;
        }
        let bounds = if whole_words {
            let words = alphabet.chars_of(alphabet.ids().filter(|class| alphabet.kinds[class.index()] == WORD));
            if !set.difference(&words).is_empty() {
                return None;
            }
            Bounds::Words(if *set == words { None } else { Some(Members::new(&words, alphabet)?) })
        } else {
            Bounds::Free
        };
        Some(ClassRepeat {
            class: Members::new(set, alphabet)?,
            bounds,
            counts: Count { least: min, most: max.unwrap_or(NONE) },
        })
    }
}

fn are_word_edges(left: Look, right: Look, alphabet: &Alphabet) -> bool {
    let is_edge = |&side: &Kind| left.holds(side, WORD) == (side != WORD) && right.holds(WORD, side) == (side != WORD);
    alphabet.seen_kinds().iter().all(is_edge)
}

impl Members {
    fn new(set: &CharSet, alphabet: &Alphabet) -> Option<Members> {
        let narrow = probes::exactly(&ByteSet::narrow(set, alphabet.utf8))?;
        Some(Members { narrow, wide: (alphabet.utf8 && set.bounds()?.high >= 0x80).then(|| Wide::new(set, alphabet)) })
    }
}

impl Wide {
    fn new(set: &CharSet, alphabet: &Alphabet) -> Wide {
        let mut pairs = Box::new([[0; 16]; 32]);
        for point in set.within(0x80, 0x7FF).flat_map(|range| range.low as usize..=range.high as usize) {
            pairs[point >> 6][point & 15] |= 1 << (point >> 4 & 3);
        }
        // After E0 and ED, some continuation bytes are not UTF-8.
        let is_whole = |lead: &u8| {
            let page = CharRange::new(u32::from(lead & 15) << 12, u32::from(lead & 15) << 12 | 0xFFF);
            *lead != 0xED && set.within(page.low, page.high).eq([page])
        };
        let whole: ByteSet = (0xE1..=0xEF).filter(is_whole).collect();
        let long = ByteSet::encodings(set, true).into_iter().filter(|encoding| encoding.len() > 2);
        let leads: Vec<u8> = long.flat_map(|encoding| encoding[0].iter()).collect();
        let mut classes = vec![0; alphabet.count()];
        alphabet.classes_in(set).iter().for_each(|class| classes[class.index()] = 1);
        Wide {
            pairs,
            whole_leads: whole.ranges().into_iter().max_by_key(|range| range.1 - range.0),
            long_leads: (leads.first().copied().unwrap_or(0xFF), leads.last().copied().unwrap_or(0xFF)),
            classes,
        }
    }
}
