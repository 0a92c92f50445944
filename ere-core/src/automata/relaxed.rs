//! A DFA for a pattern whose large counts make its exact DFA too large.
//!
//! With `x*` in place of `x{0,200}`, the DFA mostly has few states. A run of at most 200 characters
//! cannot tell the two patterns apart, so its answer is right in either dialect. A longer run is
//! left to the tier's own automaton.

use super::alphabet::Alphabet;
use super::nfa::Nfa;
use super::subset::{Budget, minimal_dfa};
use super::table::Table;
use crate::hir::Hir;

/// The smallest bound that is dropped, in the first attempt and in the second. Most runs in real
/// text are shorter than the second.
const BOUNDS: [u32; 2] = [LARGE, 16];
/// From this bound on, the exact DFA is many times the size of the relaxed one.
const LARGE: u32 = 48;

/// The DFA of a pattern without its large bounds.
#[derive(Clone, Debug)]
pub struct Relaxed {
    /// The DFA, over the alphabet of the original pattern.
    pub table: Table,
    /// A run is exact if it stops fewer bytes than this after its start.
    pub exact: usize,
}

impl Relaxed {
    /// Builds the relaxed DFA, if `hir` has large counts and is small enough without them. `build`
    /// makes the NFA of a tree.
    pub fn new(hir: &Hir, alphabet: &Alphabet, build: &dyn Fn(&Hir) -> Nfa) -> Option<Relaxed> {
        let mut tried = None;
        BOUNDS.into_iter().find_map(|least| {
            let exact = hir.nodes().filter_map(|node| reach(node, least)).min()?;
            let tree = relax(hir, least);
            if tried.as_ref() == Some(&tree) {
                return None;
            }
            let nfa = build(tried.insert(tree));
            Some(Relaxed { table: Table::pack(&minimal_dfa(&nfa, alphabet, Budget::modest(&nfa))?, alphabet)?, exact })
        })
    }
}

/// Returns whether relaxing would save much, even if the exact DFA fits.
pub fn has_large_count(hir: &Hir) -> bool {
    hir.nodes().any(|node| reach(node, LARGE).is_some())
}

/// Returns a tree that matches all that `hir` does, and has none of the bounds that make a DFA large.
pub fn without_counts(hir: &Hir) -> Hir {
    relax(hir, BOUNDS[1])
}

/// If the bound of this repeat is dropped, returns the fewest characters that would exceed it.
fn reach(node: &Hir, least: u32) -> Option<usize> {
    match *node {
        Hir::Repeat { ref sub, min, max: Some(max), .. } if max - min >= least => {
            Some(sub.chars().min * (max as usize + 1)).filter(|&length| length > 0)
        }
        _ => None,
    }
}

fn relax(hir: &Hir, least: u32) -> Hir {
    let mut relaxed = hir.map(&|part| relax(part, least));
    if let (Some(_), Hir::Repeat { max, .. }) = (reach(hir, least), &mut relaxed) {
        *max = None;
    }
    relaxed
}
