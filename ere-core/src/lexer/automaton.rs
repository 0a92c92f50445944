//! The rules of a lexer as one automaton, in which the longest match wins and then the earliest rule.

use crate::automata::alphabet::Alphabet;
use crate::automata::dfa::{Dfa, StateId};
use crate::automata::minimize::{Minimized, minimize};
use crate::automata::nfa::{Closure, Nfa};
use crate::automata::product::{Acceptance, Delayed, Factors, Product};
use crate::automata::subset::{Budget, Subset, SubsetDfa, determinize};
use crate::automata::thompson;
use crate::diagnostic::{Diagnostic, Span};
use crate::hir::{self, Hir, Side};
use crate::syntax::RuleSyntax;
use crate::{Options, limits, lower, simplify, sort};
use ere_runtime::engine::automata::alphabet::{Kind, OTHER};

/// This is many times what the lexer of a programming language needs, and is spent within seconds.
pub(super) const BUDGET: Budget = Budget { states: limits::TABLE_STATES, work: limits::lexer::DFA_WORK };

/// A step of the product with conditions takes about as long as this many of the subset construction.
const PRODUCT_STEP_COST: usize = 20;

/// One rule, without its action.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The name by which warnings about other rules refer to this one.
    pub name: String,
    /// Where the pattern stands in the source.
    pub span: Span,
    /// The token, with its groups.
    pub token: Hir,
    /// How many groups the token has, including group 0.
    pub groups: usize,
    /// The trailing context, which must follow the token.
    pub context: Option<Hir>,
    /// Whether the rule matches only at the start of a line.
    pub line_start: bool,
    /// The start conditions in which the rule is active, in rising order.
    pub conditions: Vec<usize>,
    /// Whether the action can pass the match on to the next best rule.
    pub may_reject: bool,
    /// Whether the action can change the start condition or the position, so that an empty match
    /// need not repeat.
    pub may_move_on: bool,
}

impl Rule {
    /// Lowers a parsed rule.
    pub fn new(
        name: String,
        syntax: &RuleSyntax,
        conditions: Vec<usize>,
        options: &Options,
    ) -> Result<Rule, Diagnostic> {
        let token = lower::lower(&syntax.token.ast, &Options { nosub: true, ..options.clone() })?;
        if let Some(obstacle) = unfit_look(&token) {
            let help = "use a mode or a callback for the context, or bound the repeats inside the look";
            return Err(Diagnostic::at(
                syntax.span,
                format!("a lexer takes only look-ahead of bounded length, and {obstacle}"),
                help,
            ));
        }
        Ok(Rule {
            name,
            span: syntax.span,
            token,
            groups: syntax.token.groups.len(),
            context: syntax.context.as_ref().map(|context| lower::lower(context, options)).transpose()?,
            line_start: syntax.line_start,
            conditions,
            may_reject: false,
            may_move_on: false,
        })
    }

    /// Returns the simplified tree of all that the rule reads: its anchor, token and context.
    fn whole(&self) -> Hir {
        let anchor = self.line_start.then(|| Hir::Look(hir::line_start()));
        let parts = [Some(&self.token), self.context.as_ref()].into_iter().flatten().map(simplify::simplify);
        simplify::concat(anchor.into_iter().chain(parts).collect())
    }
}

/// Says why the looks of `hir` do not suit a lexer, if they do not.
fn unfit_look(hir: &Hir) -> Option<&'static str> {
    hir.tests().find_map(|test| match &*test.condition {
        condition if condition.side == Side::Behind => Some("this rule looks behind"),
        condition if condition.cost.is_none() => Some("a look or an atomic group of this rule can read too far"),
        condition => unfit_look(&condition.tree),
    })
}

/// A lexer's rules at each stage of compilation. Pattern `n` is rule `n`, and entry `n` is start
/// condition `n`.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub rules: Vec<Rule>,
    pub options: Options,
    /// The simplified tree of each rule, with its anchor and its trailing context.
    pub patterns: Vec<Hir>,
    pub alphabet: Alphabet,
    pub nfa: Nfa,
    /// The nodes that each start condition begins with.
    pub entries: Vec<Vec<usize>>,
    /// The result of the subset construction.
    pub subset_dfa: Dfa,
    /// The subset that each state of `subset_dfa` stands for.
    pub subsets: Vec<Subset>,
    /// The state of the minimal DFA that each state of `subset_dfa` became.
    pub merged: Vec<Option<StateId>>,
    /// The minimal DFA.
    pub dfa: Dfa,
    /// What the last rules stand for, if some rule has a look-ahead. Each is a copy of an earlier rule, whose match the DFA
    /// can accept only after it has read further. Such a lexer has no subsets.
    pub delayed: Vec<Delayed>,
}

impl Automaton {
    /// Compiles `rules`. `conditions` is the number of start conditions.
    pub fn new(rules: Vec<Rule>, conditions: usize, options: &Options) -> Result<Automaton, Diagnostic> {
        if rules.len() > limits::lexer::RULES || conditions > limits::lexer::CONDITIONS {
            let message = "the lexer is over the limit of 20,000 rules or 1,000 start conditions";
            return Err(Diagnostic::whole(message, "match a list of words with one rule, and look them up"));
        }
        let patterns: Vec<Hir> = rules.iter().map(Rule::whole).collect();
        if patterns.iter().any(Hir::has_tests) {
            return Automaton::looking_ahead(rules, patterns, conditions, options);
        }
        let alphabet = Alphabet::new(&patterns, options)?;
        let nfa = thompson::build(&patterns, &alphabet);
        let entries = entries(&rules, conditions, &nfa);
        let SubsetDfa { dfa: subset_dfa, subsets } =
            determinize(&nfa, &alphabet, &entries, BUDGET).ok_or_else(|| too_large(&rules, &nfa, &alphabet))?;
        let Minimized { dfa, new_ids: merged } = minimize(&subset_dfa);
        let options = options.clone();
        Ok(Automaton {
            rules,
            options,
            patterns,
            alphabet,
            nfa,
            entries,
            subset_dfa,
            subsets,
            merged,
            dfa,
            delayed: Vec::new(),
        })
    }

    fn looking_ahead(
        mut rules: Vec<Rule>,
        patterns: Vec<Hir>,
        conditions: usize,
        options: &Options,
    ) -> Result<Automaton, Diagnostic> {
        let factors = Factors::new(&Vec::from_iter(&patterns), Acceptance::Token, options)?;
        let entries = entries(&rules, conditions, &factors.nfa);
        let product =
            factors.product(&entries, Acceptance::Token, Budget { work: BUDGET.work / PRODUCT_STEP_COST, ..BUDGET });
        let product = product.filter(|product| rules.len() + product.delayed.len() <= limits::lexer::RULES);
        let Product { dfa, delayed } = product.ok_or_else(|| too_large(&[], &factors.nfa, &factors.alphabet))?;
        delayed.iter().for_each(|copy| rules.push(rules[copy.pattern].clone()));
        let (Factors { alphabet, nfa, .. }, options) = (factors, options.clone());
        let (subset_dfa, subsets, merged) = Default::default();
        Ok(Automaton { rules, options, patterns, alphabet, nfa, entries, subset_dfa, subsets, merged, dfa, delayed })
    }

    /// Whether some rule has a look-ahead.
    pub fn looks_ahead(&self) -> bool {
        !self.alphabet.conditions.is_empty()
    }

    /// Sorts the rules that have `accepted` one text, and returns those whose action can run: all
    /// up to the first that cannot reject.
    pub(super) fn runnable<'a>(&self, accepted: &'a mut Vec<u32>) -> &'a [u32] {
        sort::distinct(accepted);
        let is_last = |&rule: &u32| self.rules.get(rule as usize).is_none_or(|rule| !rule.may_reject);
        &accepted[..accepted.iter().position(is_last).map_or(accepted.len(), |last| last + 1)]
    }

    /// Finds two rules that match the same text and share the highest priority there. The rules
    /// must be sorted by falling `priorities`.
    pub fn tie(&self, priorities: &[usize]) -> Option<[usize; 2]> {
        let (mut closure, kinds) = (Closure::new(&self.nfa), self.kinds_ahead());
        for (subset, state) in self.subsets.iter().zip(&self.subset_dfa.states) {
            for &after in kinds.iter().filter(|&&after| state.accepts[usize::from(after)].is_some()) {
                closure.follow(&self.nfa, &subset.nodes, subset.before, after);
                sort::distinct(&mut closure.accepted);
                if let [first, second, ..] = closure.accepted[..]
                    && priorities[first as usize] == priorities[second as usize]
                {
                    return Some([first as usize, second as usize]);
                }
            }
        }
        None
    }

    /// Returns the kinds of character ahead that the rules may tell apart.
    pub(super) fn kinds_ahead(&self) -> Vec<Kind> {
        if self.nfa.has_looks() { self.alphabet.seen_kinds() } else { vec![OTHER] }
    }
}

/// Returns the NFA nodes that each start condition begins with.
pub(super) fn entries(rules: &[Rule], conditions: usize, nfa: &Nfa) -> Vec<Vec<usize>> {
    let mut entries = vec![Vec::new(); conditions];
    for (rule, &start) in rules.iter().zip(&nfa.starts) {
        for &condition in &rule.conditions {
            entries[condition].push(start);
        }
    }
    entries
}

/// Makes the error for an automaton that is over budget. It points at a rule that is far too large
/// by itself, if a short search finds one.
pub(super) fn too_large(rules: &[Rule], nfa: &Nfa, alphabet: &Alphabet) -> Diagnostic {
    const SEARCHED: usize = 200;
    let budget = Budget { states: BUDGET.states / 16, work: BUDGET.work / 2_000 };
    let culprit = (0..rules.len().min(SEARCHED))
        .find(|&rule| determinize(nfa, alphabet, &[vec![nfa.starts[rule]]], budget).is_none());
    Diagnostic {
        is_about_size: true,
        message: "the lexer's automaton is over the size limit of 65,535 states or 400,000,000 steps to build".into(),
        span: culprit.map(|rule| rules[rule].span),
        help: "use smaller counts, above all after a repeat that can match the same characters".into(),
    }
}
