//! Explains a lexer, whose rules are all in one automaton.

use super::facts::Facts;
use super::label::{counted, shortened, visible};
use super::stages::{NfaEntry, Stages, SubsetDfa};
use super::subject::Subject;
use super::summary;
use super::trace::Mark;
use super::tree::Tree;
use ere_codegen::lexer::file::Request;
use ere_codegen::lexer::spec::Spec;
use ere_core::Warning;
use ere_core::automata::alphabet::ClassId;
use ere_core::lexer::Cut;
use ere_core::lexer::{Automaton, Plan};
use ere_runtime::engine::automata::alphabet::{EDGE, Place};
use serde_json::json;
use std::path::Path;

/// A rule's pattern is cut after this many characters.
const LONGEST_PATTERN: usize = 48;

pub struct LexerSubject<'a> {
    path: &'a Path,
    source: &'a str,
    spec: &'a Spec<'a>,
    automaton: &'a Automaton,
    warnings: &'a [Warning],
    stages: Stages<'a>,
}

impl<'a> LexerSubject<'a> {
    pub fn new(
        path: &'a Path,
        source: &'a str,
        spec: &'a Spec,
        automaton: &'a Automaton,
        warnings: &'a [Warning],
    ) -> Self {
        let entries = spec.conditions.iter().zip(&automaton.entries);
        let entries =
            entries.map(|(condition, nodes)| NfaEntry { name: Some(condition.name.into()), nodes: nodes.clone() });
        let stages = Stages::new(source, &automaton.options, &automaton.nfa, &automaton.alphabet, entries.collect());
        LexerSubject { path, source, spec, automaton, warnings, stages }
    }

    /// Returns a tree with a branch for each rule. `parts` gives the children of each branch.
    fn tree(&self, parts: impl Fn(usize) -> Vec<Tree>) -> Tree {
        let rules = self.spec.rules.iter().enumerate().map(|(index, rule)| Tree {
            kind: "rule",
            detail: format!("{}, line {}", index + 1, rule.line),
            span: Some(rule.syntax.span),
            children: parts(index),
        });
        Tree { kind: "rules", detail: String::new(), span: None, children: rules.collect() }
    }

    fn add_plan(&self, facts: &mut Facts) -> Result<(), String> {
        let plan = Plan::new(self.automaton).map_err(|error| error.render(self.source, self.path.to_str()))?;
        let (tier, form) = if plan.is_direct { ("direct", "straight-line code") } else { ("table", "a table") };
        let states = plan.dfa.states.len();
        facts.add("tier", format!("{tier}: {} as {form}", counted(states, "state")), "tier", json!(tier));

        let hosts: Vec<usize> = plan.keywords.tables.iter().map(|table| table.host + 1).collect();
        let line = |host: &usize| format!("left out of the DFA, and looked up in the tokens of rule {host}\n");
        facts.add("keywords", hosts.iter().map(line).collect::<String>(), "keyword_hosts", json!(hosts));

        let line = |(rule, cut): &(usize, Cut)| match cut {
            Cut::AfterStart(bytes) => format!("rule {}: the token has {}\n", rule + 1, counted(*bytes, "byte")),
            Cut::BeforeEnd(bytes) => format!("rule {}: the context has {}\n", rule + 1, counted(*bytes, "byte")),
            Cut::Search(..) => format!("rule {}: a second pass finds where the token ends\n", rule + 1),
        };
        let rules = plan.cuts.iter().map(|cut| cut.0 + 1).collect();
        facts.add("trailing context", plan.cuts.iter().map(line).collect::<String>(), "trailing_context", rules);

        let is_guarded = plan.endless.contains(&true);
        let guard = if is_guarded { "on: backing up could be quadratic" } else { "not needed" };
        facts.add("guard", guard, "guard", json!(is_guarded));
        Ok(())
    }
}

impl Subject for LexerSubject<'_> {
    fn name(&self) -> String {
        visible(self.path.as_os_str().as_encoded_bytes())
    }

    fn stages(&self) -> &Stages<'_> {
        &self.stages
    }

    fn subset_dfa(&self) -> Option<SubsetDfa> {
        Some(SubsetDfa { dfa: self.automaton.subset_dfa.clone(), subsets: self.automaton.subsets.clone() })
    }

    fn syntax_tree(&self) -> Tree {
        self.tree(|index| Tree::of_rule(&self.spec.rules[index].syntax, self.source, &self.stages.labeller))
    }

    fn simplified_tree(&self) -> Tree {
        let Stages { labeller, conditions, .. } = &self.stages;
        self.tree(|index| vec![Tree::of_hir(&self.automaton.patterns[index], labeller, conditions)])
    }

    fn legend(&self) -> Vec<Vec<String>> {
        let rows = self.spec.rules.iter().enumerate().map(|(index, rule)| {
            let pattern = visible(&self.source.as_bytes()[rule.syntax.span.start..rule.syntax.span.end]);
            vec![format!("rule {}", index + 1), format!("line {}", rule.line), shortened(&pattern, LONGEST_PATTERN)]
        });
        rows.collect()
    }

    fn summary(&self) -> Result<Facts, String> {
        let mut facts = Facts::default();
        facts.add("specification", self.name(), "spec", json!(self.path.to_string_lossy()));
        let rules = self.spec.rules.iter().map(|rule| json!({"line": rule.line})).collect();
        facts.add("rules", self.spec.rules.len().to_string(), "rules", rules);
        let conditions: Vec<&str> = self.spec.conditions.iter().map(|condition| condition.name).collect();
        let names = shortened(&conditions.join(", "), summary::WIDTH);
        facts.add("start conditions", names, "conditions", json!(conditions));
        summary::warnings(&mut facts, self.warnings);
        facts.new_paragraph();
        summary::automata(&mut facts, self);
        facts.new_paragraph();
        self.add_plan(&mut facts)?;
        let generated = Request::default().generate(self.source, self.path).map_err(|error| error.to_string())?;
        summary::code(&mut facts, &generated.source);
        Ok(facts)
    }

    fn plan(&self) -> Result<Facts, String> {
        let mut facts = Facts::default();
        self.add_plan(&mut facts)?;
        Ok(facts)
    }

    /// Marks the longest match at the start of the text, in the first start condition.
    fn marks(&self, text: &[u8]) -> Result<Vec<Mark>, String> {
        let (dfa, tables) = (&self.automaton.dfa, self.automaton.alphabet.tables());
        let (mut state, mut at, mut longest) = (dfa.entries[0][EDGE as usize], 0, None);
        while let Some(current) = state.map(|state| &dfa.states[state.index()]) {
            let place @ Place { length, .. } = tables.view().place(text, at, EDGE);
            longest = current.accepts[place.after as usize].map(|rule| (rule, at)).or(longest);
            (state, at) = (current.next(ClassId(place.class as u16)), at + length);
        }
        let mark = |(rule, end): (u32, usize)| Mark { name: Some(format!("rule {}", rule + 1)), range: Some(0..end) };
        Ok(longest.map(mark).into_iter().collect())
    }
}
