//! Builds the sieve: the DFA of a pattern with looser counts, from every start at once.

use super::alphabet::{Alphabet, ClassId};
use super::dfa::{Edge, StateId};
use super::lookup::AlphabetTables;
use super::minimize::minimize;
use super::subset::{Budget, SubsetDfa, determinize};
use super::table::Table;
use super::thompson;
use crate::hir::{self, Hir};
use crate::loosen::{Loosened, loosenings};
use ere_runtime::engine::search::sieve as engine;
use ere_runtime::engine::span::NONE;

/// So many states make a table of a few kilobytes, and an attempt that fails takes a few hundredths of a second in an
/// unoptimised build.
const BUDGET: Budget = Budget { states: 300, work: 100_000 };
/// A larger NFA would use up the budget at once.
const MOST_NODES: usize = 600;

/// The tables of the engine's `Sieve`.
#[derive(Clone, Debug)]
pub struct Sieve {
    pub table: Table,
    pub longest: usize,
    pub exact_within: usize,
}

impl Sieve {
    /// Builds the strictest sieve for `hir` that is small, unless the pattern can match the empty text.
    /// `alphabet` must have the sets of `hir`.
    pub fn new(hir: &Hir, alphabet: &Alphabet) -> Option<Sieve> {
        let (lengths, is_anchored) = (hir.bytes(alphabet.utf8), hir.starts_with(hir::text_start()));
        let mut small =
            loosenings(hir).filter(|loosened| lengths.min > 0 && loosened.tree.expanded_size() <= MOST_NODES);
        small.find_map(|Loosened { tree, exact_within }| {
            Some(Sieve {
                table: table(&tree, is_anchored, alphabet)?,
                longest: lengths.max.unwrap_or(NONE),
                exact_within,
            })
        })
    }

    /// Lends `work` the sieve as the engine reads it.
    pub fn with_view<R>(&self, alphabet: &AlphabetTables, work: impl FnOnce(engine::Sieve) -> R) -> R {
        work(engine::Sieve {
            table: &self.table.view(alphabet),
            longest: self.longest,
            exact_within: self.exact_within,
        })
    }
}

fn table(tree: &Hir, is_anchored: bool, alphabet: &Alphabet) -> Option<Table> {
    let (mut nfa, mut alphabet) = (thompson::build([tree], alphabet), alphabet.clone());
    if !is_anchored {
        nfa.start_everywhere(&mut alphabet);
    }
    let SubsetDfa { mut dfa, subsets } = determinize(&nfa, &alphabet, std::slice::from_ref(&nfa.starts), BUDGET)?;
    for (number, (state, subset)) in dfa.states.iter_mut().zip(&subsets).enumerate() {
        if *subset.nodes == [nfa.starts[0] as u32] {
            state.edges.push(Edge { class: ClassId(alphabet.count() as u16), target: StateId(number as u32) });
        }
        // It stops where it first accepts.
        if state.accepts.iter().all(Option::is_some) {
            state.edges.clear();
        }
    }
    Table::pack_wider(&minimize(&dfa).dfa, &alphabet, 1)
}
