//! Compiles the patterns of a lexer. They are joined into one source, so that one can use another,
//! and each message is traced back to its literal.

use crate::pattern;
use crate::tokens::error::{Error, Result};
use crate::tokens::text::Text;
use ere_core::lexer::{Automaton, Plan, Rule};
use ere_core::syntax::Definitions;
use ere_core::{Diagnostic, Lint, Options, Span, Warning};
use proc_macro::TokenStream;

#[derive(Default)]
pub struct RulePatterns<'a> {
    /// The literals, one after another.
    source: String,
    /// Where each stands there, and the warnings that it allows.
    literals: Vec<(Span, &'a Text, &'a [Lint])>,
    definitions: Definitions<'a>,
    warnings: Vec<Warning>,
}

impl<'a> RulePatterns<'a> {
    /// Has `{name}` stand for `pattern`.
    pub fn define(&mut self, name: &'a str, pattern: &'a Text, options: &'a Options) -> Result<()> {
        let span = self.add(pattern, options);
        self.definitions.define(name, span, span).map_err(|fault| self.error(fault))
    }

    /// The rule for `pattern`, which messages about others call `name`.
    pub fn rule(&mut self, name: String, pattern: &'a Text, modes: Vec<usize>, options: &'a Options) -> Result<Rule> {
        let span = self.add(pattern, options);
        let syntax = self.definitions.parse_rule(&self.source, span, options).map_err(|fault| self.error(fault))?;
        let rule = Rule::new(name, &syntax, modes, options).map_err(|fault| self.error(fault))?;
        self.warnings.extend(syntax.token.warnings);
        Ok(rule)
    }

    /// Whether the pattern of `rule` means the same under other `options`.
    pub fn is_same_under(&self, rule: &Rule, options: &Options) -> bool {
        let syntax = self.definitions.clone().parse_rule(&self.source, rule.span, options);
        let other = syntax.and_then(|syntax| Rule::new(String::new(), &syntax, Vec::new(), options));
        other.is_ok_and(|other| other.token == rule.token)
    }

    pub fn compile(&self, rules: Vec<Rule>, modes: usize, options: &Options) -> Result<(Automaton, Plan)> {
        let automaton = Automaton::new(rules, modes, options).map_err(|fault| self.error(fault))?;
        let plan = Plan::new(&automaton).map_err(|fault| self.error(fault))?;
        Ok((automaton, plan))
    }

    /// Items that make the compiler show the warnings.
    pub fn warnings(mut self, automaton: &Automaton) -> TokenStream {
        let mut warnings = std::mem::take(&mut self.warnings);
        warnings.extend(automaton.warnings());
        ere_core::lexer::put_in_order(&mut warnings);
        let shown = |mut warning: Warning| {
            let (literal, allowed) = self.trace(&mut warning.diagnostic);
            (!allowed.contains(&warning.lint)).then(|| pattern::warning_in(&literal, &warning))
        };
        warnings.into_iter().filter_map(shown).collect()
    }

    fn add(&mut self, literal: &'a Text, options: &'a Options) -> Span {
        let span = Span::new(self.source.len(), self.source.len() + literal.value.len());
        self.source.extend([&literal.value, "\n"]);
        self.literals.push((span, literal, &options.allowed));
        span
    }

    /// Makes `diagnostic` point into its own literal, and gives that.
    fn trace(&self, diagnostic: &mut Diagnostic) -> (Text, &'a [Lint]) {
        let Some(inner) = &mut diagnostic.span else { return (Text::empty(proc_macro::Span::call_site()), &[]) };
        let (outer, literal, allowed) =
            self.literals[self.literals.partition_point(|literal| literal.0.end < inner.start)];
        *inner = Span::new(inner.start - outer.start, inner.end.min(outer.end) - outer.start);
        (literal.clone(), allowed)
    }

    fn error(&self, mut diagnostic: Diagnostic) -> Error {
        pattern::error_in(&self.trace(&mut diagnostic).0, &diagnostic)
    }
}
