//! The program for a pattern that is given at run time, in parts that are each made when they are first needed.
//!
//! Its automaton is the engine's lazy DFA, which takes only the NFA's table. So a first search waits for no subset
//! construction and no planning.

use crate::automata::alphabet::Alphabet;
use crate::automata::conditions::Conditions;
use crate::automata::lookup::AlphabetTables;
use crate::automata::nfa::NfaTables;
use crate::automata::thompson;
use crate::bitmask::runs::ClassRepeat;
use crate::filter::head::Reverse;
use crate::filter::offer::{Filter, Offer};
use crate::hir::{self, Hir, Side};
use crate::plan::{self, fallback};
use crate::{Diagnostic, Options, filter, leftmost_first, simplify};
use ere_runtime::engine::span::NONE;
use std::sync::Arc;

/// With more pairs of a condition and a class than this, the lazy DFA asks even where the class has the answer.
const MOST_VERDICTS: usize = 1 << 16;

/// What every search needs.
#[derive(Clone, Debug)]
pub struct LazyProgram {
    pub options: Options,
    /// The tree of the pattern, with its groups. That of a set is the alternation of its patterns.
    pub tree: Hir,
    pub alphabet: Alphabet,
    pub tables: AlphabetTables,
    pub forward: NfaTables,
    pub conditions: Arc<Conditions>,
    /// What the engine's lazy DFA takes under this name.
    pub verdicts: Vec<Option<bool>>,
}

/// How matches are found. The fields mean what they do in a [`Search`](crate::program::Search) and its verifier.
#[derive(Clone, Debug)]
pub struct LazySearch {
    pub filter: Filter,
    pub cost: f64,
    pub tries_starts: bool,
    pub leading: Vec<(u8, u8)>,
    pub aligns_starts: bool,
    /// No match has fewer bytes.
    pub shortest: usize,
    /// No longer text has a match.
    pub longest_text: usize,
    pub reverse: Option<Box<Reverse>>,
    pub runs: Option<ClassRepeat>,
    /// If every match starts with the text, this flags the bytes with which the text can start and end.
    pub ends: Option<[u8; 256]>,
}

impl LazyProgram {
    pub fn new(tree: Hir, options: Options) -> Result<LazyProgram, Diagnostic> {
        let alphabet = Alphabet::new([&tree], &options)?;
        let factored = leftmost_first::simplify(&tree);
        let nfa = match options.is_leftmost_first() {
            true => thompson::build_ordered(&factored, &alphabet, &[], &options).nfa,
            false => thompson::build([&factored], &alphabet),
        };
        LazyProgram::of(nfa.tables(&alphabet), alphabet, tree, options)
    }

    /// The program for a set, in which pattern number `n` is `trees[n]`. There must be at least one.
    pub fn for_set(trees: Vec<Hir>, options: Options) -> Result<LazyProgram, Diagnostic> {
        let trees: Vec<Hir> = trees.iter().map(leftmost_first::simplify).collect();
        let (alphabet, options) = (Alphabet::new(&trees, &options)?, Options { longest: true, ..options });
        let forward = thompson::build_joined(&trees, &alphabet).tables(&alphabet);
        LazyProgram::of(forward, alphabet, Hir::Alternation(trees), options)
    }

    fn of(forward: NfaTables, alphabet: Alphabet, tree: Hir, options: Options) -> Result<LazyProgram, Diagnostic> {
        let (conditions, columns) = (Conditions::new([&tree], &options)?, alphabet.count() + 1);
        let cells = 0..(alphabet.conditions.len() * columns).min(MOST_VERDICTS);
        let verdicts = cells.map(|cell| alphabet.verdict(cell / columns, cell % columns, Side::Ahead)).collect();
        Ok(LazyProgram { forward, conditions, verdicts, tables: alphabet.shared_tables(), alphabet, tree, options })
    }

    /// The NFA of the reversed pattern.
    pub fn reverse(&self) -> NfaTables {
        thompson::build([&leftmost_first::simplify(&self.tree.reversed())], &self.alphabet).tables(&self.alphabet)
    }

    /// The search with no filter, which takes no planning.
    pub fn unplanned_search(&self) -> LazySearch {
        let is_anchored = self.tree.starts_with(hir::text_start());
        LazySearch {
            filter: if is_anchored { Filter::TextStart } else { Filter::Everywhere },
            cost: if is_anchored { 0.0 } else { fallback::UNANCHORED_COST },
            tries_starts: is_anchored,
            leading: Vec::new(),
            aligns_starts: fallback::aligns_starts(&self.tree, &self.options),
            shortest: 0,
            longest_text: NONE,
            reverse: None,
            runs: None,
            ends: None,
        }
    }

    /// The search behind the filter that generated code would have.
    pub fn planned_search(&self) -> LazySearch {
        let (hir, options) = (&simplify::simplify(&self.tree), &self.options);
        let Offer { cost, filter } = filter::best(hir, options);
        let lengths = hir.bytes(!options.bytes);
        let may_have_runs = !leftmost_first::may_differ(&self.tree, options) && !hir.has_tests();
        let runs = may_have_runs.then(|| ClassRepeat::new(hir, &self.alphabet)).flatten();
        LazySearch {
            tries_starts: cost <= fallback::UNANCHORED_COST || lengths.min < fallback::FEWEST_RETRIED || runs.is_some(),
            ends: matches!(filter, Filter::TextStart).then(|| filter::head::flags_of_ends(hir, !options.bytes)),
            reverse: plan::reverse(hir, &filter, options),
            filter,
            cost,
            leading: fallback::leading(hir, cost, options),
            aligns_starts: fallback::aligns_starts(hir, options),
            shortest: lengths.min,
            longest_text: lengths.max.filter(|_| plan::is_whole(hir)).unwrap_or(NONE),
            runs,
        }
    }
}
