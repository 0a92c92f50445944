//! The driver: every pass, in order.

use crate::analysis::obstacle::never_matches;
use crate::analysis::shortest::can_match;
use crate::automata::alphabet::Alphabet;
use crate::automata::nfa::Nfa;
use crate::automata::thompson;
use crate::automata::tiers::{Engine, choose_engine};
use crate::diagnostic::{Diagnostic, Lint, Warning};
use crate::hir::Hir;
use crate::plan::Plan;
use crate::syntax::ast::Syntax;
use crate::{Options, Tier, lower, simplify, syntax};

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
