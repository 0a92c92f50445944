//! The driver: every pass, in order.

use crate::analysis::obstacle::never_matches;
use crate::analysis::shortest::can_match;
use crate::automata::backtracker::Backtracker;
use crate::diagnostic::{Diagnostic, Lint, Warning};
use crate::front::{self, Parsed};
use crate::hir::Hir;
use crate::program::{Anchored, Automaton, Program};
use crate::syntax::ast::Syntax;
use crate::{Options, plan, simplify};

/// A pattern at each stage.
#[derive(Clone, Debug)]
pub struct Compiled {
    pub options: Options,
    pub syntax: Syntax,
    /// The tree with its groups.
    pub lowered: Hir,
    /// The simplified tree.
    pub hir: Hir,
    pub program: Program,
    /// The warnings that were not allowed.
    pub warnings: Vec<Warning>,
}

impl Compiled {
    /// How many groups are reported, group 0 included.
    pub fn group_count(&self) -> usize {
        if self.options.nosub { 1 } else { self.syntax.groups.len() }
    }

    /// The automaton that searches.
    pub fn automaton(&self) -> &Automaton {
        &self.program.search.verifier.automaton
    }
}

/// Compiles `pattern`.
pub fn compile(pattern: &str, options: &Options) -> Result<Compiled, Diagnostic> {
    let Parsed { options, syntax, lowered } = front::parse(pattern, options)?;
    let hir = simplify::simplify(&lowered);
    let program = plan::program(&lowered, &hir, if options.nosub { 1 } else { syntax.groups.len() }, &options)?;
    let mut findings = Findings::default();
    findings.add(&program.search.verifier.automaton);
    let warnings = warnings_for(&syntax, findings, &options);
    Ok(Compiled { options, syntax, lowered, hir, program, warnings })
}

/// What the automata of a pattern show about it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Findings {
    pub can_match: bool,
    pub is_slow: bool,
}

impl Findings {
    /// Takes in the automaton of the pattern, or of one of its branches.
    pub fn add(&mut self, Automaton { nfa, alphabet, anchored, backtracker, .. }: &Automaton) {
        self.can_match |= can_match(nfa, alphabet);
        self.is_slow |= matches!(anchored, Anchored::Nfa) && !backtracker.as_ref().is_some_and(Backtracker::has_gap);
    }
}

/// The warnings about a pattern that `options` do not allow.
pub(crate) fn warnings_for(
    syntax: &Syntax,
    Findings { can_match, is_slow }: Findings,
    options: &Options,
) -> Vec<Warning> {
    let mut warnings = syntax.warnings.clone();
    if !can_match {
        warnings.push(Warning { lint: Lint::NeverMatches, diagnostic: never_matches(&syntax.ast, options) });
    }
    if is_slow && options.tier.is_none() {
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
