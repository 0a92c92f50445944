//! The automaton of each tier, and the choice among them.

use super::alphabet::Alphabet;
use super::bit_parallel::BitParallel;
use super::dfa::Dfa;
use super::minimize::minimize;
use super::nfa::Nfa;
use super::subset::{Budget, determinize};
use super::table::Table;
use crate::{Diagnostic, Tier, limits};

/// The automaton of each [`Tier`].
#[derive(Clone, Debug)]
pub enum Engine {
    /// The minimal DFA, to be written as code. The table serves the guard.
    Direct(Dfa, Table),
    /// The minimal DFA, to be run from the table.
    Table(Dfa, Table),
    /// The NFA as bit masks.
    BitParallel(BitParallel),
    /// The NFA itself.
    Nfa,
}

impl Engine {
    /// Its tier.
    pub fn tier(&self) -> Tier {
        match self {
            Engine::Direct(..) => Tier::Direct,
            Engine::Table(..) => Tier::Table,
            Engine::BitParallel(_) => Tier::BitParallel,
            Engine::Nfa => Tier::Nfa,
        }
    }

    /// The same automaton without direct code.
    pub fn into_data(self) -> Engine {
        match self {
            Engine::Direct(dfa, table) => Engine::Table(dfa, table),
            other => other,
        }
    }

    /// The minimal DFA, in the tiers that have one.
    pub fn dfa(&self) -> Option<&Dfa> {
        match self {
            Engine::Direct(dfa, _) | Engine::Table(dfa, _) => Some(dfa),
            Engine::BitParallel(_) | Engine::Nfa => None,
        }
    }
}

/// The minimal DFA for all the patterns of `nfa`, unless the subset construction is over budget.
pub fn minimal_dfa(nfa: &Nfa, alphabet: &Alphabet) -> Option<Dfa> {
    let (dfa, _) = determinize(nfa, alphabet, std::slice::from_ref(&nfa.starts), Budget::for_nfa(nfa))?;
    Some(minimize(&dfa).0)
}

/// Whether rustc compiles `dfa` as direct code in good time.
pub fn fits_direct_code(dfa: &Dfa) -> bool {
    dfa.states.len() <= limits::DIRECT_STATES
        && dfa.states.iter().map(|state| state.targets().len()).sum::<usize>() <= limits::DIRECT_EDGES
}

/// The fastest tier that fits, among those that `forced` permits. `dfa` is the minimal DFA of `nfa`.
pub fn choose_engine(
    nfa: &Nfa,
    dfa: Option<Dfa>,
    alphabet: &Alphabet,
    forced: Option<Tier>,
) -> Result<Engine, Diagnostic> {
    let permits = |tier: Tier| forced.is_none_or(|forced| forced == tier);
    if let Some(dfa) = dfa
        && let Some(table) = Table::pack(&dfa, alphabet)
    {
        if permits(Tier::Direct) && fits_direct_code(&dfa) {
            return Ok(Engine::Direct(dfa, table));
        }
        if permits(Tier::Table) {
            return Ok(Engine::Table(dfa, table));
        }
    }
    if let Some(masks) = permits(Tier::BitParallel).then(|| BitParallel::new(nfa, alphabet)).flatten() {
        return Ok(Engine::BitParallel(masks));
    }
    match forced {
        None | Some(Tier::Nfa) => Ok(Engine::Nfa),
        Some(Tier::BitParallel) if nfa.is_leftmost_first => Err(Diagnostic::whole(
            "the `bit_parallel` tier finds the longest match, and under `perl` this pattern can prefer a shorter one",
            "do not force a tier, and the fastest one that fits is chosen",
        )),
        Some(tier) => Err(Diagnostic::whole(
            format!("the pattern is over the limit of the `{tier}` tier"),
            "do not force a tier, and the fastest one that fits is chosen",
        )),
    }
}
