//! The driver: every pass, in order.

use crate::analysis::obstacle::never_matches;
use crate::analysis::shortest::can_match;
use crate::automata::tiers::{Automata, Draft, Engine, Purpose};
use crate::diagnostic::{Diagnostic, Lint, Warning};
use crate::hir::Hir;
use crate::plan::Plan;
use crate::syntax::ast::Syntax;
use crate::{Options, Tier, leftmost_first, lower, simplify, syntax};
use std::rc::Rc;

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
    pub hir: Rc<Hir>,
    /// What decides a start.
    pub automata: Automata,
    /// What decides a full match, where `automata` may stop at a shorter one that is preferred.
    pub full_match: Option<Automata>,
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

    /// What proposes starts, in words.
    pub fn describe_filter(&self) -> String {
        match &self.automata.engine {
            Engine::Split(split) if self.plan.uses_pairs => {
                format!("{} factors of the branches, by pairs of bytes", split.pairs.count())
            }
            _ => self.plan.filter.to_string(),
        }
    }
}

/// Compiles `pattern` for plain matching. [`crate::groups`] goes on from the result.
pub fn compile(pattern: &str, options: &Options) -> Result<Compiled, Diagnostic> {
    let syntax = syntax::parse(pattern, options)?;
    let lowered = lower::lower(&syntax.ast, options)?;
    let hir = Rc::new(simplify::simplify(&lowered));
    let (automata, full_match) = automata(&lowered, &hir, options)?;
    let plan = Plan::new(&hir, &automata, options);
    let warnings = warnings(&syntax, &[&automata], options);
    Ok(Compiled { options: options.clone(), syntax, lowered, hir, automata, full_match, plan, warnings })
}

/// The automata for a search and, if they prefer another match than the longest, those for a full match.
fn automata(lowered: &Hir, hir: &Rc<Hir>, options: &Options) -> Result<(Automata, Option<Automata>), Diagnostic> {
    let search = Purpose::Search(lowered);
    let longest = Draft::new(hir.clone(), false, search, options)?;
    if leftmost_first::may_differ(lowered, options) {
        let preferred = Draft::new(Rc::new(leftmost_first::simplify(lowered)), true, search, options)?;
        let both = preferred.dfa.as_ref().zip(longest.dfa.as_ref());
        if !both
            .is_some_and(|(one, other)| leftmost_first::are_same(one, &preferred.alphabet, other, &longest.alphabet))
        {
            return Ok((preferred.finish(search)?, Some(longest.finish(Purpose::FullMatch)?)));
        }
    }
    Ok((longest.finish(search)?, None))
}

/// The warnings about a pattern that has these automata, one or more, for its branches.
pub(crate) fn warnings(syntax: &Syntax, branches: &[&Automata], options: &Options) -> Vec<Warning> {
    let mut warnings = syntax.warnings.clone();
    if !branches.iter().any(|automata| can_match(&automata.nfa, &automata.alphabet)) {
        warnings.push(Warning { lint: Lint::NeverMatches, diagnostic: never_matches(&syntax.ast, options) });
    }
    let is_slow = |automata: &&Automata| automata.engine.tier() == Tier::Nfa && automata.relaxed.is_none();
    if options.tier.is_none() && branches.iter().any(is_slow) {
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
