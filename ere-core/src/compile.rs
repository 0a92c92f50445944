//! The driver: every pass, in order.

use crate::analysis::obstacle::never_matches;
use crate::analysis::shortest::can_match;
use crate::automata::alphabet::Alphabet;
use crate::automata::nfa::Nfa;
use crate::automata::thompson;
use crate::automata::tiers::{Engine, choose_engine, minimal_dfa};
use crate::diagnostic::{Diagnostic, Lint, Warning};
use crate::hir::Hir;
use crate::leftmost_first::{self, Preferred};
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
    /// What decides a full match, where `engine` may stop at a shorter one that is preferred.
    pub full_match: Option<FullMatch>,
    /// How to search.
    pub plan: Plan,
    /// The warnings that were not allowed.
    pub warnings: Vec<Warning>,
}

impl Compiled {
    /// How many groups are reported, group 0 included.
    pub fn group_count(&self) -> usize {
        if self.options.nosub { 1 } else { self.syntax.groups.len() }
    }
}

/// The automata for the longest match of a pattern that prefers others.
#[derive(Clone, Debug)]
pub struct FullMatch {
    /// The classes of characters.
    pub alphabet: Alphabet,
    /// Thompson's NFA.
    pub nfa: Nfa,
    /// Never direct code, since few programs call it.
    pub engine: Engine,
}

/// Compiles `pattern` for plain matching. [`crate::groups`] goes on from the result.
pub fn compile(pattern: &str, options: &Options) -> Result<Compiled, Diagnostic> {
    let syntax = syntax::parse(pattern, options)?;
    let lowered = lower::lower(&syntax.ast, options)?;
    let hir = simplify::simplify(&lowered);
    let mut alphabet = Alphabet::new([&hir], options)?;
    let mut nfa = thompson::build([&hir], &alphabet);
    let wants_dfa = options.perl || matches!(options.tier, None | Some(Tier::Direct | Tier::Table));
    let mut dfa = wants_dfa.then(|| minimal_dfa(&nfa, &alphabet)).flatten();
    let mut full_match = None;
    if let Some(preferred) = leftmost_first::preferred(&lowered, (dfa.as_ref(), &alphabet), options)? {
        let engine = choose_engine(&nfa, dfa, &alphabet, options.tier.filter(|&tier| tier == Tier::Nfa))?.into_data();
        full_match = Some(FullMatch { alphabet, nfa, engine });
        Preferred { alphabet, nfa, dfa } = preferred;
    }
    let engine = choose_engine(&nfa, dfa, &alphabet, options.tier)?;
    let plan = Plan::new(&hir, &alphabet, &engine, full_match.is_none(), options);
    let warnings = warnings(&syntax, &nfa, &alphabet, engine.tier(), options);
    Ok(Compiled { options: options.clone(), syntax, lowered, hir, alphabet, nfa, engine, full_match, plan, warnings })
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
