//! A DFA for a pattern whose large counts make its own too large.
//!
//! With `x*` in place of `x{0,200}` it mostly has few states. A run of at most 200 characters cannot
//! tell the two apart, so it is exact, in either dialect. A longer one is left to the tier's automaton.

use super::alphabet::Alphabet;
use super::nfa::Nfa;
use super::subset::{Budget, minimal_dfa};
use super::table::Table;
use crate::hir::Hir;

/// The least bounds that are dropped, in two attempts. Most runs in text end within the second.
const BOUNDS: [u32; 2] = [LARGE, 16];
/// From this bound on, the exact DFA is many times the size of the relaxed one.
const LARGE: u32 = 48;

/// The automaton.
#[derive(Clone, Debug)]
pub struct Relaxed {
    /// It has the pattern's alphabet.
    pub table: Table,
    /// A run is exact if it stops fewer bytes than this after its start.
    pub exact: usize,
}

impl Relaxed {
    /// The automaton for `hir`, if that has large counts and a DFA without them. `build` makes a tree's NFA.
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

/// Whether relaxing would save much even if the exact DFA fits.
pub fn has_large_count(hir: &Hir) -> bool {
    hir.nodes().any(|node| reach(node, LARGE).is_some())
}

/// For a repeat whose bound is dropped, the fewest characters in a round too many.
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
