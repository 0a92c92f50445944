//! Explains a single pattern.

use super::facts::Facts;
use super::label::{shortened, visible};
use super::stages::{NfaEntry, Stages, SubsetDfa};
use super::subject::Subject;
use super::trace::{Mark, Truths};
use super::tree::Tree;
use super::{looks, plan, summary};
use ere_core::automata::asking::{AskingDfa, Goal};
use ere_core::automata::subset::{Budget, determinize};
use ere_core::program::Automaton;
use ere_core::{Compiled, Diagnostic};
use ere_interpreter::{Interpreter, conditions};
use ere_runtime::engine::automata::conditions::Memo;
use ere_runtime::engine::span::NONE;

/// A caption is cut after this many characters of the pattern.
const LONGEST_CAPTION: usize = 80;

pub struct PatternSubject<'a> {
    source: &'a str,
    compiled: &'a Compiled,
    stages: Stages<'a>,
}

impl<'a> PatternSubject<'a> {
    pub fn new(source: &'a str, compiled: &'a Compiled) -> Self {
        let (options, Automaton { nfa, alphabet, .. }) = (&compiled.options, compiled.automaton());
        let entries = vec![NfaEntry { name: None, nodes: nfa.starts.clone() }];
        let mut stages = Stages::new(source, options, nfa, alphabet, entries);
        stages.conditions.tested = compiled.program.conditions.clone();
        PatternSubject { source, compiled, stages }
    }

    fn message(&self, error: &Diagnostic) -> String {
        error.render(self.source, None)
    }
}

impl Subject for PatternSubject<'_> {
    fn name(&self) -> String {
        if self.source.is_empty() {
            return "the empty pattern".into();
        }
        shortened(&visible(self.source.as_bytes()), LONGEST_CAPTION)
    }

    fn stages(&self) -> &Stages<'_> {
        &self.stages
    }

    fn subset_dfa(&self) -> Option<SubsetDfa> {
        let Automaton { nfa, alphabet, .. } = self.compiled.automaton();
        let subset = determinize(nfa, alphabet, std::slice::from_ref(&nfa.starts), Budget::for_nfa(nfa))?;
        Some(SubsetDfa { dfa: subset.dfa, subsets: subset.subsets })
    }

    fn asking_dfa(&self) -> Option<AskingDfa> {
        let Automaton { nfa, alphabet, .. } = self.compiled.automaton();
        AskingDfa::new(nfa, alphabet, Goal::Match, Budget::for_nfa(nfa))
    }

    fn truths<'a>(&'a self, text: &'a [u8]) -> Box<Truths<'a>> {
        let (all, mut memo) = (&self.compiled.program.conditions, Memo::default());
        let tested = &self.compiled.automaton().alphabet.conditions;
        Box::new(move |at| tested.iter().map(|one| Some(conditions::holds(all, one, text, at, &mut memo))).collect())
    }

    fn syntax_tree(&self) -> Tree {
        Tree::of_syntax(&self.compiled.syntax, self.source, &self.stages.labeller)
    }

    fn simplified_tree(&self) -> Tree {
        // Simplifying would lose an order of preference.
        let tree =
            if self.compiled.automaton().nfa.is_leftmost_first { &self.compiled.lowered } else { &self.compiled.hir };
        Tree::of_hir(tree, &self.stages.labeller, &self.stages.conditions)
    }

    fn summary(&self) -> Result<Facts, String> {
        summary::of_pattern(self.source, self.compiled, self).map_err(|error| self.message(&error))
    }

    fn plan(&self) -> Result<Facts, String> {
        let mut facts = Facts::default();
        plan::outline(&mut facts, self.compiled);
        looks::facts(&mut facts, &self.compiled.program.conditions, &self.stages);
        plan::details(&mut facts, self.compiled);
        Ok(facts)
    }

    fn marks(&self, text: &[u8]) -> Result<Vec<Mark>, String> {
        let interpreter = Interpreter::new(self.compiled);
        let slots = interpreter.find_at(text, 0).and_then(|span| interpreter.slots(text, span)).unwrap_or_default();
        let mark = |(ends, name): (&[usize], &Option<String>)| Mark {
            name: name.clone(),
            range: (!ends.contains(&NONE)).then(|| ends[0]..ends[1]),
        };
        Ok(slots.chunks(2).zip(&self.compiled.syntax.groups).map(mark).collect())
    }
}
