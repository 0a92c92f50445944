//! Warns of mistakes in a lexer's rules that show in its automaton.

use super::automaton::{Automaton, BUDGET};
use super::keywords::odd_letters;
use crate::automata::alphabet::ClassId;
use crate::automata::dfa::{DfaState, Edge, StateId};
use crate::automata::nfa::Closure;
use crate::automata::subset::{SubsetDfa, determinize};
use crate::automata::thompson;
use crate::charset::CharSet;
use crate::diagnostic::{Diagnostic, Lint, Warning};
use crate::{simplify, sort};
use ere_runtime::engine::automata::alphabet::{EDGE, Kind, OTHER};
use rustc_hash::FxHashSet;

/// How many of the rules that hide another are named.
const NAMED: usize = 3;

/// Sorts `warnings` by their position. A definition is parsed anew for each use, so repeats are
/// dropped.
pub fn put_in_order(warnings: &mut Vec<Warning>) {
    let place = |warning: &Warning| warning.diagnostic.span.map(|span| span.start);
    sort::by(warnings, |a, b| place(a).cmp(&place(b)));
    warnings.dedup();
}

/// How a rule fares on some set of texts.
#[derive(Clone, Default)]
struct RuleRecord {
    /// Whether the rule matches any of the texts.
    matches: bool,
    /// Whether its action can run on any of them.
    runs: bool,
    /// The rules that win in its place.
    rivals: Vec<usize>,
}

impl Automaton {
    /// Warns of the rules that can never match, and of those whose empty match would repeat. A lexer that looks
    /// ahead gets none of these.
    pub fn warnings(&self) -> Vec<Warning> {
        if self.looks_ahead() {
            return Vec::new();
        }
        let mut starts: Vec<StateId> = self.subset_dfa.entries.iter().flatten().flatten().copied().collect();
        sort::distinct(&mut starts);
        let odd = if self.alphabet.utf8 { odd_letters(true) } else { CharSet::default() };
        let (any, usual) = (self.reached(&starts, &CharSet::default()), self.reached(&starts, &odd));
        let (on_empty, on_any) = (self.records(&starts, true), self.records(&any, false));
        let on_usual = if usual.len() == any.len() { on_any.clone() } else { self.records(&usual, false) };

        let mut warnings = Vec::new();
        for (number, rule) in self.rules.iter().enumerate() {
            let (empty, any, usual) = (&on_empty[number], &on_any[number], &on_usual[number]);
            let move_up = "of two matches of one length the earlier rule wins, so move this one up";
            let (lint, message, help) = if !any.matches && !empty.matches {
                let help = "look for an empty class, or an anchor in the middle";
                (Lint::NeverMatches, "this rule can never match, because no text fits its pattern".into(), help)
            } else if !any.matches && !empty.runs && empty.rivals.is_empty() {
                let message = "this rule can never match, because no token begins at the end of the text";
                (Lint::NeverMatches, message.into(), "remove it: the iterator gives `None` there")
            } else if !any.runs && !empty.runs {
                let rivals = self.names(if any.matches { &any.rivals } else { &empty.rivals });
                (Lint::HiddenRule, format!("this rule can never match: it is hidden by {rivals}"), move_up)
            } else if usual.matches && !usual.runs && !empty.runs {
                let (rivals, odd) = (self.names(&usual.rivals), "U+017F (a long s) or U+212A (the Kelvin sign)");
                (Lint::HiddenRule, format!("this rule is hidden by {rivals}, unless it is spelled with {odd}"), move_up)
            } else if !rule.may_move_on && !rule.may_reject && (empty.runs || self.wins_by_context_alone(number)) {
                let help = "write `+` for `*`; an empty match that repeats at one place is an error at run time";
                (Lint::EmptyRule, "this rule matches the empty string".into(), help)
            } else {
                continue;
            };
            warnings.push(Warning { lint, diagnostic: Diagnostic::at(rule.span, message, help) });
        }
        warnings
    }

    fn names(&self, rules: &[usize]) -> String {
        let mut names: Vec<&str> = rules.iter().map(|&rule| &*self.rules[rule].name).take(NAMED).collect();
        names.extend((rules.len() > NAMED).then_some("others"));
        names.join(" and ")
    }

    fn subset_state(&self, state: StateId) -> &DfaState {
        &self.subset_dfa.states[state.index()]
    }

    /// Returns the states that a text of one character or more leads to from `starts`, if the text
    /// has no character of `avoided`.
    fn reached(&self, starts: &[StateId], avoided: &CharSet) -> Vec<StateId> {
        let is_avoided = |class: &CharSet| class.count() <= avoided.count() && class.difference(avoided).is_empty();
        let is_avoided: Vec<bool> = self.alphabet.classes.iter().map(is_avoided).collect();
        let (mut is_reached, mut pending, mut reached) = (vec![false; self.subsets.len()], starts.to_vec(), Vec::new());
        while let Some(state) = pending.pop() {
            for &Edge { class, target } in &self.subset_state(state).edges {
                if !is_avoided[class.index()] && !std::mem::replace(&mut is_reached[target.index()], true) {
                    pending.push(target);
                    reached.push(target);
                }
            }
        }
        reached
    }

    /// Records how each rule fares on the texts that lead to `states`. `is_empty` says that these
    /// are the start states, which the empty text leads to.
    fn records(&self, states: &[StateId], is_empty: bool) -> Vec<RuleRecord> {
        let (mut records, mut closure) = (vec![RuleRecord::default(); self.rules.len()], Closure::new(&self.nfa));
        let kinds = self.kinds_ahead();
        for &number in states {
            let (subset, state) = (&self.subsets[number.index()], self.subset_state(number));
            let ends_text = |after: Kind| !is_empty && (after == EDGE || kinds.len() == 1);
            for &after in &kinds {
                let Some(winner) = state.accepts[usize::from(after)] else { continue };
                closure.follow(&self.nfa, &subset.nodes, subset.before, after);
                let runnable = self.runnable(&mut closure.accepted).len();
                let longer = if ends_text(after) { None } else { self.always_longer(state, after) };
                for (rank, &rule) in closure.accepted.iter().enumerate() {
                    let record = &mut records[rule as usize];
                    record.matches = true;
                    match &longer {
                        _ if rank >= runnable => record.rivals.push(winner as usize),
                        Some(longer) => record.rivals.extend(longer),
                        None => record.runs = true,
                    }
                }
            }
        }
        records.iter_mut().for_each(|record| sort::distinct(&mut record.rivals));
        records
    }

    /// If every character of this kind leads from `state` to a longer match, returns the rules of
    /// those matches.
    fn always_longer(&self, state: &DfaState, kind: Kind) -> Option<Vec<usize>> {
        let is_of_kind = |class: &ClassId| {
            self.alphabet.kinds[class.index()] == kind && !self.alphabet.classes[class.index()].is_empty()
        };
        let taker = |class: ClassId| {
            let rule = self.subset_state(state.next(class)?).accepts[usize::from(EDGE)]? as usize;
            (!self.rules[rule].may_reject).then_some(rule)
        };
        self.alphabet.ids().filter(is_of_kind).map(taker).collect()
    }

    /// Returns whether a rule with trailing context wins on a text that is all context.
    fn wins_by_context_alone(&self, number: usize) -> bool {
        let rule = &self.rules[number];
        let Some(context) = rule.context.as_ref().filter(|_| rule.token.chars().min == 0) else { return false };
        let nfa = thompson::build([&simplify::simplify(context)], &self.alphabet);
        let Some(SubsetDfa { dfa: alone, .. }) =
            determinize(&nfa, &self.alphabet, std::slice::from_ref(&nfa.starts), BUDGET)
        else {
            return true;
        };
        let starts = rule.conditions.iter().flat_map(|&condition| self.dfa.entries[condition]);
        let mut pending: Vec<_> = starts.filter_map(|start| start.zip(alone.entries[0][usize::from(OTHER)])).collect();
        let mut seen = FxHashSet::default();
        while let Some((all, own)) = pending.pop() {
            for &Edge { class, target: own } in &alone.states[own.index()].edges {
                let Some(all) = self.dfa.states[all.index()].next(class) else { continue };
                let wins = self.dfa.states[all.index()].accepts[usize::from(EDGE)] == Some(number as u32);
                if wins && alone.states[own.index()].may_accept() {
                    return true;
                }
                pending.extend(seen.insert((all, own)).then_some((all, own)));
            }
        }
        false
    }

    /// Returns a character that no rule takes in `condition`, if there is one. A longer example is
    /// never needed, because the input can end after any character.
    pub fn uncovered(&self, condition: usize) -> Option<u32> {
        let start = self.dfa.entries[condition][OTHER as usize];
        let after = |class: ClassId| Some(&self.dfa.states[self.dfa.states[start?.index()].next(class)?.index()]);
        let is_token = |rule: u32| self.rules[rule as usize].token.chars().max != Some(0);
        let classes = self
            .alphabet
            .ids()
            .filter(|&class| after(class).is_none_or(|state| !state.accepts[EDGE as usize].is_some_and(is_token)));
        let examples = classes.filter_map(|class| {
            let chars = &self.alphabet.classes[class.index()];
            let readable = chars.within(0x21, 0x7E).next().map(|range| range.low);
            Some((after(class).is_some(), readable.is_none(), readable.unwrap_or(chars.bounds()?.low)))
        });
        examples.min().map(|example| example.2)
    }
}
