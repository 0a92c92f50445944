//! Finds out whether a pattern's preferred match can differ from its longest.
//!
//! Most patterns of the `perl` dialect have no such choice. They are compiled exactly as in POSIX,
//! with every tier and strategy open to them.

use crate::automata::alphabet::Alphabet;
use crate::automata::dfa::Dfa;
use crate::automata::nfa::Nfa;
use crate::automata::thompson;
use crate::automata::tiers::minimal_dfa;
use crate::hir::{self, Hir};
use crate::{Diagnostic, Options};

/// The automata of a pattern in its order of preference.
pub struct Preferred {
    /// The classes of characters.
    pub alphabet: Alphabet,
    /// The leftmost-first NFA.
    pub nfa: Nfa,
    /// Its minimal DFA, unless that is over budget.
    pub dfa: Option<Dfa>,
}

/// The automata for `lowered`, unless `longest`, the minimal DFA of its longest matches, serves.
pub fn preferred(
    lowered: &Hir,
    longest: (Option<&Dfa>, &Alphabet),
    options: &Options,
) -> Result<Option<Preferred>, Diagnostic> {
    if !options.is_leftmost_first() || lowered.ends_with(hir::text_end()) || greedy_choices(lowered) <= 1 {
        return Ok(None);
    }
    let alphabet = Alphabet::new([lowered], options)?;
    let nfa = thompson::build_ordered(lowered, &alphabet, &[], options).0;
    let dfa = minimal_dfa(&nfa, &alphabet);
    let is_same = dfa.as_ref().zip(longest.0).is_some_and(|(dfa, other)| are_same(dfa, &alphabet, other, longest.1));
    Ok((!is_same).then_some(Preferred { alphabet, nfa, dfa }))
}

/// How many greedy repeats of a fixed length decide the length of a match. Any other choice of
/// length counts as several. With one, more rounds are both preferred and longer.
fn greedy_choices(hir: &Hir) -> usize {
    let is_fixed = |hir: &Hir| hir.chars().fixed().is_some();
    match hir {
        Hir::Concat(_) | Hir::Group { .. } => hir.children().iter().map(greedy_choices).sum(),
        _ if is_fixed(hir) => 0,
        Hir::Repeat { sub, lazy: false, .. } if is_fixed(sub) => 1,
        _ => 2,
    }
}

/// Minimal DFAs are numbered in one way, so they are equal if their states are. The classes of
/// `fine` each lie within one of `coarse`.
fn are_same(first: &Dfa, fine: &Alphabet, second: &Dfa, coarse: &Alphabet) -> bool {
    let coarser: Vec<_> = fine.classes.iter().map(|class| Some(coarse.class_of(class.bounds()?.0))).collect();
    let mut parts = vec![0; coarse.count()];
    coarser.iter().flatten().for_each(|class| parts[class.index()] += 1);
    first.entries == second.entries
        && first.states.len() == second.states.len()
        && first.states.iter().zip(&second.states).all(|(a, b)| {
            a.accepts == b.accepts
                && a.edges.len() == b.edges.iter().map(|edge| parts[edge.0.index()]).sum()
                && a.edges.iter().all(|&(class, to)| coarser[class.index()].and_then(|class| b.next(class)) == Some(to))
        })
}
