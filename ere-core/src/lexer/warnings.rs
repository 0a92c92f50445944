//! What the automaton shows about the author's rules.

use super::Automaton;
use crate::automata::alphabet::ClassId;
use crate::automata::nfa::Closure;
use crate::diagnostic::{Diagnostic, Lint, Warning};
use crate::sort;
use ere_runtime::engine::automata::alphabet::{EDGE, OTHER};

/// How many of the rules that hide another are named.
const NAMED: usize = 3;

/// Sorts `warnings` by their place. A definition is parsed anew for each use, so repeats are dropped.
pub fn put_in_order(warnings: &mut Vec<Warning>) {
    let place = |warning: &Warning| warning.diagnostic.span.map(|span| span.start);
    sort::by(warnings, |a, b| place(a).cmp(&place(b)));
    warnings.dedup();
}

impl Automaton {
    /// The rules that can never match, and those that match the empty string.
    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        for (number, (rule, winners)) in self.rules.iter().zip(self.winners()).enumerate() {
            let mut warn = |lint, message: String, help: &str| {
                warnings.push(Warning { lint, diagnostic: Diagnostic::at(rule.span, message, help) });
            };
            if winners.is_empty() {
                let help = "look for an empty class, or an anchor in the middle";
                warn(Lint::NeverMatches, "this rule can never match, because no text fits its pattern".into(), help);
            } else if !winners.contains(&number) {
                let mut names: Vec<&str> =
                    winners.iter().map(|&winner| &*self.rules[winner].name).take(NAMED).collect();
                names.extend((winners.len() > NAMED).then_some("others"));
                let message = format!("this rule can never match: it is hidden by {}", names.join(" and "));
                warn(
                    Lint::HiddenRule,
                    message,
                    "of two matches of one length the earlier rule wins, so move this one up",
                );
            } else if rule.token.chars().min == 0 {
                let help = "write `+` for `*`; an empty match that repeats at one place is an error at run time";
                warn(Lint::EmptyRule, "this rule matches the empty string".into(), help);
            }
        }
        warnings
    }

    /// For each rule, the rules that win on the texts that it matches.
    fn winners(&self) -> Vec<Vec<usize>> {
        let (mut winners, mut closure) = (vec![Vec::new(); self.rules.len()], Closure::new(&self.nfa));
        let kinds = if self.nfa.has_looks() { self.alphabet.seen_kinds() } else { vec![OTHER] };
        for (subset, state) in self.subsets.iter().zip(&self.subset_dfa.states) {
            for &after in &kinds {
                let Some(winner) = state.accepts[after as usize] else { continue };
                closure.follow(&self.nfa, &subset.nodes, subset.before, after);
                for &rule in &closure.accepted {
                    winners[rule as usize].push(winner as usize);
                }
            }
        }
        winners.iter_mut().for_each(sort::distinct);
        winners
    }

    /// A character that no rule takes in `condition`, if there is one. A longer text is never
    /// needed as an example, because the input can end after any character.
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
            let readable = chars.within(0x21, 0x7E).next().map(|range| range.0);
            Some((after(class).is_some(), readable.is_none(), readable.unwrap_or(chars.bounds()?.0)))
        });
        examples.min().map(|example| example.2)
    }
}
