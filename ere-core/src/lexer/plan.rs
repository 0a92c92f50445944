//! Plans what a generated lexer runs: the automaton without its keywords, and the tables around it.

use super::automaton::{Automaton, BUDGET, entries, too_large};
use super::keywords::{self, Keywords, RuleDfa};
use super::table::{self, RuleTable};
use crate::automata::alphabet::Alphabet;
use crate::automata::dfa::{Dfa, DfaState};
use crate::automata::minimize::minimize;
use crate::automata::nfa::{Closure, Nfa};
use crate::automata::subset::{SubsetDfa, determinize};
use crate::automata::waste::Waste;
use crate::automata::{graph, thompson};
use crate::charset::CharSet;
use crate::diagnostic::Diagnostic;
use crate::hir::{Hir, KINDS};
use crate::limits;
use ere_runtime::engine::automata::alphabet::OTHER;
use ere_runtime::engine::lexer::rule_table::NOTHING;
use rustc_hash::FxHashMap;

/// Where a rule with trailing context cuts its match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    /// The token has this many bytes.
    AfterStart(usize),
    /// The context has this many bytes.
    BeforeEnd(usize),
    /// The token is the longest that leaves a context. These are the states that start each.
    Search(usize, usize),
}

/// How a lexer finds its tokens.
#[derive(Clone, Debug)]
pub struct Plan {
    pub alphabet: Alphabet,
    /// The minimal DFA. Its first entries are the start conditions, and the rest serve
    /// [`Cut::Search`].
    pub dfa: Dfa,
    /// How many start conditions there are.
    pub conditions: usize,
    /// Whether the DFA is also written as code.
    pub is_direct: bool,
    /// The words that are looked up instead of being in the DFA.
    pub keywords: Keywords,
    /// The alphabet of the table, if that differs because the table also has the keywords.
    table_alphabet: Option<Alphabet>,
    /// The DFA as a table, with the keywords in it if the DFA ever defers to it. The fields below refer to its states.
    pub table: RuleTable,
    /// For each state, the rules whose action can run there. It is empty if no action rejects.
    pub accepted: Vec<Vec<u32>>,
    /// The rules that have trailing context, and how each one's token is cut from it.
    pub cuts: Vec<(usize, Cut)>,
    /// For each state, whether a run from it can read any distance past its token.
    pub endless: Vec<bool>,
    /// The most runs that the table keeps at one time.
    pub threads: usize,
}

impl Plan {
    /// Returns how many entries a list that is indexed by kind of character needs.
    pub fn kinds(&self) -> usize {
        table::kinds(&self.alphabet)
    }

    /// Returns the alphabet of the table.
    pub fn table_alphabet(&self) -> &Alphabet {
        self.table_alphabet.as_ref().unwrap_or(&self.alphabet)
    }

    pub fn new(automaton: &Automaton) -> Result<Plan, Diagnostic> {
        let (rules, conditions, utf8) = (&automaton.rules, automaton.entries.len(), automaton.alphabet.utf8);
        let (mut cuts, mut sides) = (Vec::new(), Vec::new());
        for (number, rule) in rules.iter().enumerate() {
            let Some(context) = &rule.context else { continue };
            let fixed = rule.token.bytes(utf8).fixed().map(Cut::AfterStart);
            let cut = fixed.or(context.bytes(utf8).fixed().map(Cut::BeforeEnd)).unwrap_or_else(|| {
                sides.extend([&rule.token, context]);
                Cut::Search(conditions + sides.len() - 2, conditions + sides.len() - 1)
            });
            cuts.push((number, cut));
        }
        cuts.extend((automaton.patterns.len()..).zip(automaton.delayed.iter().map(|copy| Cut::BeforeEnd(copy.bytes))));
        let mut accepted = Vec::new();
        let whole = |accepted| build(automaton, &vec![false; rules.len()], &sides, CharSet::default(), accepted);
        let main = if rules.iter().any(|rule| rule.may_reject) {
            whole(Some(&mut accepted))?
        } else if automaton.looks_ahead() || automaton.options.plain && fits_direct_code(&automaton.dfa) {
            whole(None)?
        } else {
            keywords::extract(automaton, |left_out, apart| build(automaton, left_out, &sides, apart, None))?
        };
        let complete = if main.keywords.deferring.is_empty() { None } else { Some(whole(None)?) };
        let RuleDfa { alphabet: table_alphabet, dfa: table_dfa, .. } = complete.as_ref().unwrap_or(&main);
        let successors = table_dfa.successors();
        let first = |entry: usize| table_dfa.entries[entry][OTHER as usize].map(|state| state.index());
        let mut threads = 0;
        for (_, cut) in &mut cuts {
            if let Cut::Search(token, context) = *cut {
                threads = threads.max(graph::postorder(&successors, first(context)).len() + 1);
                *cut = Cut::Search(first(token).unwrap_or(NOTHING), first(context).unwrap_or(NOTHING));
            }
        }
        let endless = endless(automaton, table_dfa, table_alphabet, &successors);
        if endless.contains(&true) {
            threads = threads.max(endless.iter().filter(|&&endless| endless).count() + 1);
        }

        let table = RuleTable::pack(table_dfa, table_alphabet, conditions).ok_or_else(|| {
            let message = "the lexer's table is over the size limit of 32 MiB";
            Diagnostic::whole(message, "use smaller counts, or match a list of words with one rule and look them up")
        })?;
        let RuleDfa { alphabet, dfa, keywords } = main;
        let (is_direct, table_alphabet) = (fits_direct_code(&dfa), complete.map(|complete| complete.alphabet));
        Ok(Plan {
            alphabet,
            dfa,
            conditions,
            is_direct,
            keywords,
            table_alphabet,
            table,
            accepted,
            cuts,
            endless,
            threads,
        })
    }
}

fn fits_direct_code(dfa: &Dfa) -> bool {
    dfa.states.len() <= limits::lexer::DIRECT_STATES && dfa.branches() <= limits::lexer::DIRECT_EDGES
}

/// Builds the minimal DFA of the rules that are not `left_out`, with an extra entry for each of
/// `sides`. Its alphabet tells the characters of `apart` from all others. For a lexer that rejects, `accepted` receives
/// the rules that can run in each state.
fn build(
    automaton: &Automaton,
    left_out: &[bool],
    sides: &[&Hir],
    apart: CharSet,
    accepted: Option<&mut Vec<Vec<u32>>>,
) -> Result<RuleDfa, Diagnostic> {
    let keywords = Keywords::default();
    if sides.is_empty() && !left_out.contains(&true) && accepted.is_none() {
        return Ok(RuleDfa { alphabet: automaton.alphabet.clone(), dfa: automaton.dfa.clone(), keywords });
    }
    let (nothing, rules) = (Hir::nothing(), &automaton.rules);
    let kept = automaton.patterns.iter().zip(left_out).map(|(pattern, &out)| if out { &nothing } else { pattern });
    let patterns: Vec<&Hir> = kept.chain(sides.iter().copied()).collect();
    let alphabet = Alphabet::new(patterns.iter().copied().chain([&Hir::Set(apart)]), &automaton.options)?;
    let nfa = thompson::build(patterns, &alphabet);
    let mut entries = entries(rules, automaton.entries.len(), &nfa);
    entries.extend(nfa.starts[rules.len()..].iter().map(|&start| vec![start]));
    let large = determinize(&nfa, &alphabet, &entries, BUDGET).ok_or_else(|| too_large(rules, &nfa, &alphabet))?;
    let dfa = match accepted {
        Some(accepted) => minimize_with_all_rules(automaton, &nfa, large, accepted),
        None => minimize(&large.dfa).dfa,
    };
    Ok(RuleDfa { alphabet, dfa, keywords })
}

/// Minimises a DFA, but keeps states apart that differ in a rule which `reject` can reach. It fills
/// `accepted` with those rules for each state. A lexer that rejects has no pattern that looks
/// ahead.
fn minimize_with_all_rules(automaton: &Automaton, nfa: &Nfa, large: SubsetDfa, accepted: &mut Vec<Vec<u32>>) -> Dfa {
    let SubsetDfa { mut dfa, subsets } = large;
    let (mut closure, mut lists, mut numbers) = (Closure::new(nfa), Vec::new(), FxHashMap::default());
    for (state, subset) in dfa.states.iter_mut().zip(subsets).filter(|(state, _)| state.may_accept()) {
        closure.follow(nfa, &subset.nodes, subset.before, OTHER);
        let number = *numbers.entry(automaton.runnable(&mut closure.accepted).to_vec()).or_insert_with_key(|list| {
            lists.push(list.clone());
            lists.len() as u32 - 1
        });
        state.accepts = KINDS.map(|_| Some(number));
    }
    let mut dfa = minimize(&dfa).dfa;
    for state in &mut dfa.states {
        let list = state.accepts[usize::from(OTHER)].map_or(Vec::new(), |number| lists[number as usize].clone());
        state.accepts = KINDS.map(|_| list.first().copied());
        accepted.push(list);
    }
    dfa
}

/// Marks the states that lead to a cycle which reads in vain, or which may be part of trailing
/// context. See `LongestMatch` in the runtime.
fn endless(automaton: &Automaton, dfa: &Dfa, alphabet: &Alphabet, successors: &[Vec<usize>]) -> Vec<bool> {
    let (predecessors, states) = (graph::reversed(successors), 0..dfa.states.len());
    let leading_to = |targets: Vec<usize>| graph::reachable(&predecessors, targets);
    let ends_long_context = |state: &DfaState| {
        let mut rules = state.accepts.iter().flatten().filter_map(|&rule| automaton.rules.get(rule as usize));
        rules.any(|rule| rule.context.as_ref().is_some_and(|context| context.chars().max.is_none()))
    };
    let in_context = leading_to(states.clone().filter(|&state| ends_long_context(&dfa.states[state])).collect());
    let rescans = Waste::new(dfa, alphabet).needs_guard(&CharSet::default(), false);
    let is_wasteful = |state: usize| in_context[state] || rescans && dfa.states[state].accepts.contains(&None);
    let wasteful: Vec<Vec<usize>> =
        states.clone().map(|state| if is_wasteful(state) { successors[state].clone() } else { Vec::new() }).collect();
    let component = graph::components(&wasteful);
    leading_to(states.filter(|&state| wasteful[state].iter().any(|&to| component[to] == component[state])).collect())
}
