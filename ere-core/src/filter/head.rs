//! Describes what comes before a factor, or before the end of the text, so that the engine can go back over it.

use super::columns::columns;
use super::text_model::TextModel;
use crate::automata::alphabet::Alphabet;
use crate::automata::lookup::AlphabetTables;
use crate::automata::reverse::{Ending, reverse_table};
use crate::automata::table::Table;
use crate::byteset::ByteSet;
use crate::hir::{self, Hir, Lengths};
use crate::loosen::loosenings;
use crate::simplify::concat;
use crate::{Options, sort};
use ere_runtime::engine::automata::anchored::{ReadBack, Run};
use ere_runtime::engine::automata::table;
use ere_runtime::engine::prefilter::inner::{self as engine, ENDS, IN_HEAD, STARTS};
use ere_runtime::engine::simd::skip::{Skip, skip_while};
use ere_runtime::engine::span::NONE;

/// Trying every start in a head of so many characters is no dearer than a DFA's way back over it.
const LONGEST_BY_FLAGS: usize = 32;
/// A head whose bytes make up more of a text than this spans words, and its flags go back a long way.
const WIDEST_BY_FLAGS: f64 = 0.82;
/// A leap tests each range of the bytes that it passes.
const MOST_LEAP_RANGES: usize = 4;

/// Owns what [`engine::Head`] borrows.
#[derive(Clone, Debug)]
pub struct HeadTables {
    pub bytes: [u8; 256],
    pub least: usize,
    pub most: usize,
    pub wide: bool,
    pub reverse: Option<Box<Reverse>>,
    /// The bytes that cannot start a match, if leaping over them pays.
    pub leap: Vec<(u8, u8)>,
}

/// A DFA that reads a head or a whole pattern backwards.
#[derive(Clone, Debug)]
pub struct Reverse {
    pub alphabet: Alphabet,
    pub table: Table,
    tables: std::sync::OnceLock<AlphabetTables>,
}

impl Reverse {
    /// The DFA of `head` without its assertions.
    pub(crate) fn new(head: &Hir, ending: Ending, utf8: bool) -> Option<Box<Reverse>> {
        Reverse::of(&head.without(&Hir::is_zero_width_leaf), ending, &Options { bytes: !utf8, ..Options::default() })
    }

    /// Like `new`, but with looser counts if that DFA is too large.
    fn loosely(head: &Hir, ending: Ending, utf8: bool) -> Option<Box<Reverse>> {
        loosenings(head).find_map(|loosened| Reverse::new(&loosened.tree, ending, utf8))
    }

    /// The DFA that reads back from the end of the text over exactly the matches of `whole`, which has no tests.
    pub(crate) fn exact(whole: &Hir, options: &Options) -> Option<Box<Reverse>> {
        // Without that assertion, it mostly has the same table as the head.
        let parts = whole.sequence();
        let tree = concat(parts.strip_suffix(&[Hir::Look(hir::text_end())]).unwrap_or(parts).to_vec());
        Reverse::of(&tree, Ending::Match, options)
    }

    fn of(tree: &Hir, ending: Ending, options: &Options) -> Option<Box<Reverse>> {
        let alphabet = Alphabet::new([tree], options).ok()?;
        Some(Box::new(Reverse { table: reverse_table(tree, &alphabet, ending)?, alphabet, tables: Default::default() }))
    }

    /// The DFA as the engine reads it.
    pub fn view(&self) -> table::Table<'_> {
        self.table.view(self.tables.get_or_init(|| self.alphabet.tables()))
    }
}

impl ReadBack for Reverse {
    fn run_back(&self, text: &[u8], lowest: usize, end: usize, any: bool) -> Run {
        self.view().run_back(text, lowest, end, any)
    }
}

impl HeadTables {
    /// Describes `head`, with which `whole` begins. It goes back by its flags alone.
    pub(super) fn by_flags(head: &Hir, whole: &Hir, text: &TextModel) -> HeadTables {
        let any_first = if text.utf8 { ByteSet::range(0x80, 0xBF).complement() } else { ByteSet::ALL };
        let starts = columns(whole.sequence(), 1, text).map(|sets| sets.first().copied().unwrap_or(any_first));
        let (in_head, Lengths { min, max }) = (bytes_of(head, text), head.chars());
        let wide = text.utf8 && in_head.intersects(&ByteSet::range(0x80, 0xFF));
        let mut head = HeadTables {
            bytes: [0; 256],
            least: min,
            most: max.unwrap_or(NONE),
            wide,
            reverse: None,
            leap: Vec::new(),
        };
        head.flag(in_head, IN_HEAD);
        head.flag(starts.unwrap_or_default(), STARTS);
        head
    }

    /// Like `by_flags`, but adds a reverse DFA and a leap where they pay.
    pub(super) fn before_factor(head: &Hir, whole: &Hir, text: &TextModel) -> HeadTables {
        let mut described = HeadTables::by_flags(head, whole, text);
        let (in_head, others) = (described.flagged(IN_HEAD), described.flagged(STARTS).complement());
        if is_vague(head) && text.frequencies.of(&in_head) > WIDEST_BY_FLAGS && text.uses(crate::Mechanism::ReverseDfa)
        {
            described.reverse = Reverse::loosely(head, Ending::Beginning, text.utf8);
        }
        let passed = text.frequencies.of(&others.union(&in_head.complement()).complement());
        if described.most == NONE && passed < text.frequencies.of(&in_head) / 2.0 && text.uses(crate::Mechanism::Leap) {
            described.leap =
                Some(others.ranges()).filter(|ranges| ranges.len() <= MOST_LEAP_RANGES).unwrap_or_default();
        }
        described
    }

    /// Describes a pattern that only matches at the end of the text.
    pub(super) fn before_end(whole: &Hir, text: &TextModel) -> HeadTables {
        let mut described = HeadTables::by_flags(whole, whole, text);
        described.flag(if described.least == 0 { ByteSet::ALL } else { last_bytes(whole, text) }, ENDS);
        described.reverse = (is_vague(whole) && text.uses(crate::Mechanism::ReverseDfa))
            .then(|| Reverse::loosely(whole, Ending::Match, text.utf8))
            .flatten();
        described
    }

    /// Whether a hit can allow many starts.
    pub fn is_long(&self) -> bool {
        self.most > LONGEST_BY_FLAGS
    }

    fn flag(&mut self, set: ByteSet, flag: u8) {
        set.iter().for_each(|byte| self.bytes[byte as usize] |= flag);
    }

    /// The bytes that have `flag`.
    pub fn flagged(&self, flag: u8) -> ByteSet {
        (0..=0xFF).filter(|&byte| self.bytes[byte as usize] & flag != 0).collect()
    }

    /// The head as the engine reads it.
    #[inline]
    pub fn view(&self) -> engine::Head<'_> {
        let HeadTables { ref bytes, least, most, wide, ref reverse, ref leap } = *self;
        let reverse = reverse.as_ref().map(|reverse| &**reverse as &dyn ReadBack);
        engine::Head {
            bytes,
            least,
            most,
            wide,
            reverse,
            leap: (!leap.is_empty()).then_some(Skip { by: skip_while, bytes: leap }),
        }
    }
}

/// Flags the bytes with which a text can start and end, if `whole` is to match from its start.
pub(crate) fn flags_of_ends(whole: &Hir, utf8: bool) -> [u8; 256] {
    let text = &TextModel::for_pattern(whole, utf8);
    let mut head = HeadTables::by_flags(whole, whole, text);
    if head.least == 0 {
        return [STARTS | ENDS; 256];
    }
    head.flag(if whole.ends_with(hir::text_end()) { last_bytes(whole, text) } else { ByteSet::ALL }, ENDS);
    head.bytes
}

/// Whether the flags admit long texts that `head` does not: it is long, and more than a run of one class.
fn is_vague(head: &Hir) -> bool {
    let mut parts = head.sequence().iter().filter(|part| !part.is_zero_width_leaf()).map(Hir::repeated_set);
    let first = parts.next().flatten();
    let is_one_run = first.is_some() && parts.all(|set| set == first);
    !is_one_run && head.chars().max.is_none_or(|most| most > LONGEST_BY_FLAGS)
}

fn bytes_of(hir: &Hir, text: &TextModel) -> ByteSet {
    let mut sets: Vec<_> =
        hir.nodes().filter_map(|node| if let Hir::Set(set) = node { Some(set) } else { None }).collect();
    sort::distinct(&mut sets);
    let mut bytes = ByteSet::default();
    for set in sets {
        bytes = text.encodings(set).iter().flatten().fold(bytes, |all, some| all.union(some));
    }
    bytes
}

/// The bytes with which a match of `hir` can end.
fn last_bytes(hir: &Hir, text: &TextModel) -> ByteSet {
    let mut bytes = ByteSet::default();
    if let Hir::Set(set) = hir {
        return text
            .encodings(set)
            .iter()
            .filter_map(|encoding| encoding.last())
            .fold(bytes, |all, one| all.union(one));
    }
    for part in hir.children().iter().rev() {
        bytes = bytes.union(&last_bytes(part, text));
        if part.chars().min > 0 && !matches!(hir, Hir::Alternation(_)) {
            break;
        }
    }
    bytes
}
