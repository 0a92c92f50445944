//! The driver: every pass, in order.

use crate::analysis::obstacle::never_matches;
use crate::analysis::shortest::can_match;
use crate::automata::alphabet::Alphabet;
use crate::automata::bit_parallel::BitParallel;
use crate::automata::dfa::Dfa;
use crate::automata::minimize::minimize;
use crate::automata::nfa::Nfa;
use crate::automata::subset::{Budget, determinize};
use crate::automata::table::Table;
use crate::automata::thompson;
use crate::diagnostic::{Diagnostic, Lint, Warning};
use crate::hir::Hir;
use crate::plan::Plan;
use crate::syntax::ast::Syntax;
use crate::{Options, Tier, limits, lower, simplify, syntax};

/// A pattern at each stage.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// The options.
    pub options: Options,
    /// The syntax tree.
    pub syntax: Syntax,
    /// The tree with its groups.
    pub lowered: Hir,
    /// The simplified tree.
    pub hir: Hir,
    /// The classes of characters.
    pub alphabet: Alphabet,
    /// Thompson's NFA.
    pub nfa: Nfa,
    /// What decides a start.
    pub engine: Engine,
    /// How to search.
    pub plan: Plan,
    /// The warnings that were not allowed.
    pub warnings: Vec<Warning>,
}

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

    /// The minimal DFA, in the tiers that have one.
    pub fn dfa(&self) -> Option<&Dfa> {
        match self {
            Engine::Direct(dfa, _) | Engine::Table(dfa, _) => Some(dfa),
            Engine::BitParallel(_) | Engine::Nfa => None,
        }
    }
}

/// Compiles `pattern` for plain matching. [`crate::groups`] goes on from the result.
pub fn compile(pattern: &str, options: &Options) -> Result<Compiled, Diagnostic> {
    let syntax = syntax::parse(pattern, options)?;
    let lowered = lower::lower(&syntax.ast, options)?;
    let hir = simplify::simplify(&lowered);
    let alphabet = Alphabet::new([&hir], options)?;
    let nfa = thompson::build([&hir], &alphabet);
    let engine = choose_engine(&nfa, &alphabet, options.tier)?;
    let plan = Plan::new(&hir, &alphabet, &engine, options);
    let warnings = warnings(&syntax, &nfa, &alphabet, engine.tier(), options);
    Ok(Compiled { options: options.clone(), syntax, lowered, hir, alphabet, nfa, engine, plan, warnings })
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

/// The fastest tier that fits, among those that `forced` permits.
fn choose_engine(nfa: &Nfa, alphabet: &Alphabet, forced: Option<Tier>) -> Result<Engine, Diagnostic> {
    let permits = |tier: Tier| forced.is_none_or(|forced| forced == tier);
    if (permits(Tier::Direct) || permits(Tier::Table))
        && let Some(dfa) = minimal_dfa(nfa, alphabet)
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
        Some(tier) => Err(Diagnostic::whole(
            format!("the pattern is over the limit of the `{tier}` tier"),
            "do not force a tier, and the fastest one that fits is chosen",
        )),
    }
}

fn warnings(syntax: &Syntax, nfa: &Nfa, alphabet: &Alphabet, tier: Tier, options: &Options) -> Vec<Warning> {
    let mut warnings = syntax.warnings.clone();
    if !can_match(nfa, alphabet) {
        warnings.push(Warning { lint: Lint::NeverMatches, diagnostic: never_matches(&syntax.ast, options) });
    }
    if options.tier.is_none() && tier == Tier::Nfa {
        warnings.push(Warning {
            lint: Lint::SlowTier,
            diagnostic: Diagnostic::whole(
                "the pattern is too large for a DFA, so it runs in the slowest tier, `nfa`",
                "use smaller counts, above all after a repeat that can match the same characters",
            ),
        });
    }
    warnings.retain(|warning| !options.allowed.contains(&warning.lint));
    warnings
}
