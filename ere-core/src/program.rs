//! The value that the compiler ends in: plain data that names a pattern's automata, its filter and its groups.
//!
//! `ere-codegen` prints a program as Rust, and `ere-interpreter` runs it as it is. Neither makes a choice of its own.
//! Each variant here stands for one call into the runtime's engine.

use crate::Tier;
use crate::automata::alphabet::Alphabet;
use crate::automata::asking::AskingDfa;
use crate::automata::backtracker::Backtracker;
use crate::automata::bit_parallel::BitParallel;
use crate::automata::conditions::Conditions;
use crate::automata::dfa::Dfa;
use crate::automata::joint::JointDfa;
use crate::automata::lookup::AlphabetTables;
use crate::automata::nfa::{Nfa, NfaTables};
use crate::automata::sieve::Sieve;
use crate::automata::table::Table;
use crate::automata::unanchored::UnanchoredDfa;
use crate::bitmask::markers::Markers;
use crate::bitmask::runs::ClassRepeat;
use crate::filter::head::{HeadTables, Reverse};
use crate::filter::offer::{Filter, describe};
use crate::filter::pairs::PairTables;
use crate::groups::Groups;
use crate::hir::Lengths;
use ere_runtime::engine::automata::nfa as engine;
use ere_runtime::engine::search::guard::{BACKTRACKING_FALLBACK, Prices, QUICK_FALLBACK, SLOW_FALLBACK};
use std::sync::{Arc, OnceLock};

/// A compiled pattern.
#[derive(Clone, Debug)]
pub struct Program {
    /// Decides what the looks test.
    pub conditions: Arc<Conditions>,
    pub search: Search,
    /// Says whether there is a match, where the pattern without its loose ends has a much quicker search.
    pub any_match: Option<Search>,
    /// Decides a full match, if the search's automaton may stop at a shorter match that it prefers.
    pub full_match: Option<Automaton>,
    pub groups: Groups,
    /// Finds the matches in a block without the automaton, if the pattern is one repeated class.
    pub runs: Option<ClassRepeat>,
    /// Finds them by one table, if they are short and have no gaps between them.
    pub tiling: Option<Tiling>,
    /// Decides without the automaton whether a short text matches as a whole.
    pub markers: Option<Markers>,
    /// Finds the first start in a short text, for groups. Its moves go backwards.
    pub starts: Option<Markers>,
    /// The plan for a text that arrives in chunks, under the option `stream`.
    pub stream: Option<Stream>,
}

impl Program {
    /// Whether iteration finds a block of matches at a time.
    pub fn has_blocks(&self) -> bool {
        self.runs.is_some() || self.tiling.is_some()
    }
}

/// The tables of the engine's `Tiling`, over the alphabet of the search.
#[derive(Clone, Debug)]
pub struct Tiling {
    pub columns: Vec<u8>,
    pub short: Vec<u8>,
}

/// What the search of a stream needs besides the usual search. Near the end of a chunk it runs the minimal DFA from its
/// table, or else the NFA.
#[derive(Clone, Debug)]
pub struct Stream {
    /// Together, these accept every text with which a match can begin.
    pub beginnings: Vec<Beginnings>,
    /// The heads that the filter goes back over from a factor. This is `None` if the filter cannot say where a match may
    /// begin that is cut off by the end of a chunk.
    pub heads: Option<Vec<HeadTables>>,
    /// Whether a simulation takes over when the runs near the end of a chunk have wasted too much.
    pub is_guarded: bool,
    /// How many characters before a start its assertions and tests can read.
    pub context: usize,
    /// What the NFA must wait for, if the pattern has tests.
    pub foresight: Option<Foresight>,
    /// Whether the groups of a match can depend on the character after it.
    pub groups_look_ahead: bool,
}

/// How much text after a position must have come before the tests there can be decided.
#[derive(Clone, Debug)]
pub struct Foresight {
    /// The characters that each condition of the automaton's alphabet needs.
    pub by_condition: Vec<usize>,
    /// The characters that the groups need after the end of a match.
    pub for_groups: usize,
    /// So many bytes are enough for anything.
    pub margin: usize,
}

impl Stream {
    /// The bytes at the end of a window in which a test may not be decided yet.
    pub fn margin(&self) -> usize {
        self.foresight.as_ref().map_or(0, |foresight| foresight.margin)
    }
}

/// Reads backwards over the texts with which a match of the pattern, or of one branch, can begin.
#[derive(Clone, Debug)]
pub struct Beginnings {
    pub reverse: Box<Reverse>,
    /// The length in bytes of the longest match, or `NONE`.
    pub longest: usize,
}

/// How matches are found: a filter proposes starts, and a verifier decides each.
#[derive(Clone, Debug)]
pub struct Search {
    pub filter: Filter,
    /// The estimate for the filter and its starts, in cycles for each byte of text.
    pub cost: f64,
    pub verifier: Verifier,
    /// The length of a match in bytes.
    pub lengths: Lengths,
    /// Whether every match is the whole text.
    pub is_whole: bool,
    /// Reads exactly the matches backwards, if they all end at the end of the text.
    pub reverse: Option<Box<Reverse>>,
}

impl Search {
    /// Whether the branches of a split pattern search with their own filter, in place of `filter`.
    pub fn is_by_branches(&self) -> bool {
        self.verifier.fallback.as_ref().is_some_and(|fallback| fallback.by_branches)
    }

    /// Whether a search for any match never ends after the leftmost match does.
    pub fn ends_soonest_for_any(&self) -> bool {
        let Verifier { automaton, fallback, .. } = &self.verifier;
        let backtracks =
            automaton.backtracker.is_some() || fallback.as_ref().is_some_and(|own| own.backtracker.is_some());
        !backtracks && !matches!(automaton.anchored, Anchored::Split(_))
    }

    /// The split pattern, if its branches search with their own filter.
    pub fn searching_split(&self) -> Option<&Split> {
        match &self.verifier.automaton.anchored {
            Anchored::Split(split) if self.is_by_branches() => Some(split),
            _ => None,
        }
    }

    /// What proposes starts, in words.
    pub fn describe_filter(&self) -> String {
        match self.searching_split() {
            Some(split) => format!("{} factors of the branches, by pairs of bytes", split.pairs.count()),
            None => describe(&self.filter),
        }
    }
}

/// Decides the starts that a filter proposes, in linear time.
#[derive(Clone, Debug)]
pub struct Verifier {
    pub automaton: Automaton,
    /// Whether the automaton tries one start at a time. Otherwise the fallback does everything.
    pub tries_starts: bool,
    /// Takes over when failed starts have wasted too much. There always is one where they could take quadratic time.
    pub fallback: Option<Fallback>,
    /// The bytes whose whole run one failure rules out. They are those of a repeat that opens the pattern, or those
    /// of words if no match starts inside one.
    pub leading: Vec<(u8, u8)>,
    /// Whether a run that fails rules out all the starts before where it stopped.
    pub resumes: bool,
    /// Whether a start must be moved to a boundary between characters, because the match may be empty.
    pub aligns_starts: bool,
}

impl Verifier {
    /// Whether starts are tried within the engine's `Fallback`, since only that is lent the memo of the search.
    pub fn tries_in_fallback(&self) -> bool {
        self.tries_starts && self.fallback.is_some() && self.automaton.needs_memo()
    }

    /// What the guard charges for a failed start.
    pub fn prices(&self) -> Prices {
        match &self.fallback {
            Some(Fallback { sieve, backtracker, by_branches: false, .. })
                if self.automaton.backtracks() && (sieve.is_some() || backtracker.is_some()) =>
            {
                BACKTRACKING_FALLBACK
            }
            Some(
                Fallback { engine: FallbackEngine::Unanchored(_), .. }
                | Fallback { sieve: Some(_), engine: FallbackEngine::Retry | FallbackEngine::Dfa(_), .. },
            ) => QUICK_FALLBACK,
            _ => SLOW_FALLBACK,
        }
    }
}

/// Finds the match that begins at one start.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub alphabet: Alphabet,
    pub nfa: Nfa,
    pub anchored: Anchored,
    /// Runs in its place, and leaves to it only what it gives up on.
    pub backtracker: Option<Backtracker>,
    /// Runs before both, if the pattern is anchored at the start of the text and its backtracker is dense.
    pub sieve: Option<Sieve>,
    /// Only the interpreter needs these tables.
    packed_alphabet: OnceLock<AlphabetTables>,
    packed_nfa: OnceLock<NfaTables>,
}

impl Automaton {
    pub fn new(alphabet: Alphabet, nfa: Nfa, anchored: Anchored, backtracker: Option<Backtracker>) -> Automaton {
        Automaton {
            alphabet,
            nfa,
            anchored,
            backtracker,
            sieve: None,
            packed_alphabet: OnceLock::new(),
            packed_nfa: OnceLock::new(),
        }
    }

    /// Whether it or one of its branches has a backtracker.
    pub fn backtracks(&self) -> bool {
        let has_one = |branch: &Branch| branch.verifier.automaton.backtracks();
        self.backtracker.is_some()
            || matches!(&self.anchored, Anchored::Split(split) if split.branches.iter().any(has_one))
    }

    /// Whether it has a backtracker that a DFA should go before.
    pub fn is_dense(&self) -> bool {
        self.backtracker.as_ref().is_some_and(|backtracker| backtracker.is_dense)
    }

    /// Whether it tests a condition whose truth is remembered. Its runs in one text must then share a memo.
    pub fn needs_memo(&self) -> bool {
        self.alphabet.conditions.iter().any(|condition| condition.cost.is_none())
    }

    /// The alphabet as the engine reads it.
    pub fn packed_alphabet(&self) -> &AlphabetTables {
        self.packed_alphabet.get_or_init(|| self.alphabet.tables())
    }

    /// The NFA as the engine reads it.
    pub fn packed_nfa(&self) -> engine::Nfa<'_> {
        self.packed_nfa.get_or_init(|| self.nfa.tables(&self.alphabet)).view(self.packed_alphabet())
    }
}

/// The form in which an automaton runs.
#[derive(Clone, Debug)]
pub enum Anchored {
    /// The minimal DFA, to be written as code. The interpreter runs its table.
    Direct(Dfa, Table),
    /// The minimal DFA, run from its table.
    Table(Dfa, Table),
    /// The minimal DFA of a pattern with tests. It is written as code if it `is_direct`.
    Asking { dfa: AskingDfa, is_direct: bool },
    /// An automaton for each branch.
    Split(Split),
    /// The NFA as bit masks.
    BitParallel(BitParallel),
    /// Bit masks say whether there is a match, and a simulation of the NFA finds the one that is preferred, or that
    /// passes its tests.
    Screened(BitParallel),
    /// A simulation of the NFA.
    Nfa,
}

impl Anchored {
    pub fn tier(&self) -> Tier {
        match self {
            Anchored::Direct(..) | Anchored::Asking { is_direct: true, .. } => Tier::Direct,
            Anchored::Table(..) | Anchored::Asking { .. } => Tier::Table,
            Anchored::Split(_) => Tier::Split,
            Anchored::BitParallel(_) | Anchored::Screened(_) => Tier::BitParallel,
            Anchored::Nfa => Tier::Nfa,
        }
    }

    /// The minimal DFA, in the tiers that have one, unless it asks.
    pub fn dfa(&self) -> Option<&Dfa> {
        if let Anchored::Direct(dfa, _) | Anchored::Table(dfa, _) = self { Some(dfa) } else { None }
    }

    /// The table of the minimal DFA, in the tiers that have one.
    pub fn table(&self) -> Option<&Table> {
        if let Anchored::Direct(_, table) | Anchored::Table(_, table) = self { Some(table) } else { None }
    }
}

/// A search from every start at once, which is linear on any text.
#[derive(Clone, Debug)]
pub struct Fallback {
    /// Sets of bytes that every match has. They are looked for first.
    pub required: Vec<Vec<(u8, u8)>>,
    /// Passes over the text that has no match.
    pub sieve: Option<Sieve>,
    /// Searches before the engine does, for as long as it keeps within its steps.
    pub backtracker: Option<Backtracker>,
    pub engine: FallbackEngine,
    /// Whether the branches of a split pattern search with their own filter, until that too wastes too much.
    pub by_branches: bool,
}

impl Fallback {
    /// Whether the DFA is tried again before it is simulated. For the sake of a sieve, the guard trips long before
    /// a simulation would pay.
    pub fn retries_first(&self) -> bool {
        self.sieve.is_some() && matches!(self.engine, FallbackEngine::Dfa(_))
    }
}

#[derive(Clone, Debug)]
pub enum FallbackEngine {
    /// The automaton tries one start after all, since its retries are linear.
    Retry,
    /// A DFA finds the end of the match, and a reverse DFA its start.
    Unanchored(Box<UnanchoredDfa>),
    /// A simulation of the minimal DFA.
    Dfa(Table),
    /// A simulation of the minimal DFA that asks.
    Asking(AskingDfa),
    /// A simulation of the NFA.
    Nfa,
}

/// The branches of an alternation in order, and the filter that they share.
#[derive(Clone, Debug)]
pub struct Split {
    pub branches: Vec<Branch>,
    pub pairs: PairTables,
}

/// One branch of a split pattern, or of a set.
#[derive(Clone, Debug)]
pub struct Branch {
    /// The part of the branch that comes before its factors.
    pub head: HeadTables,
    /// Whether the branch matches only at the start of the text.
    pub is_anchored: bool,
    /// Whether its head is one repeated class.
    pub is_loose: bool,
    pub verifier: Verifier,
}

impl Branch {
    /// Whether its head is long, and its fallback quicker than trying the starts in that.
    pub fn searches_quickly(&self) -> bool {
        self.head.is_long() && self.verifier.fallback.as_ref().is_some_and(|fallback| fallback.backtracker.is_some())
    }
}

/// A compiled set. Each of its parts comes with the index of the pattern that it belongs to.
#[derive(Clone, Debug, Default)]
pub struct SetProgram {
    /// The number of patterns.
    pub count: usize,
    /// Decides what their looks test.
    pub conditions: Arc<Conditions>,
    /// The DFAs that several patterns share.
    pub joint: Vec<JointDfa>,
    /// The patterns that are searched for one by one.
    pub alone: Vec<(usize, Search)>,
    /// How many of those are searched for before the branches.
    pub early: usize,
    pub branches: Vec<(usize, Branch)>,
    /// The filter of the branches, if there are any.
    pub pairs: Option<PairTables>,
}
