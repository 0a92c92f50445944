//! Compiles the patterns of a derived lexer.
//!
//! The patterns are joined into one source, so that one can refer to another. Each error and warning is
//! then traced back to the literal that it points into.

use crate::literal::PatternLiteral;
use crate::pattern;
use ere_core::lexer::{Automaton, Plan, Rule};
use ere_core::syntax::Definitions;
use ere_core::{Diagnostic, Lint, Options, Span, Warning};
use proc_macro2::TokenStream;
use syn::{Error, Result};

#[derive(Default)]
pub struct RulePatterns<'a> {
    /// The patterns, each followed by a newline.
    source: String,
    entries: Vec<SourceEntry<'a>>,
    definitions: Definitions<'a>,
    warnings: Vec<Warning>,
}

/// One of the patterns in the joined source.
struct SourceEntry<'a> {
    span: Span,
    literal: &'a PatternLiteral,
    /// The warnings that the user has turned off for this pattern.
    allowed: &'a [Lint],
}

pub struct CompiledLexer {
    pub automaton: Automaton,
    pub plan: Plan,
}

impl<'a> RulePatterns<'a> {
    /// Makes `{name}` stand for `pattern` in the patterns that follow.
    pub fn define(&mut self, name: &'a str, pattern: &'a PatternLiteral, options: &'a Options) -> Result<()> {
        let span = self.add(pattern, options);
        self.definitions.define(name, span, span).map_err(|fault| self.error(fault))
    }

    /// Makes the rule for `pattern`. Messages about other rules refer to it as `name`.
    pub fn rule(
        &mut self,
        name: String,
        pattern: &'a PatternLiteral,
        modes: Vec<usize>,
        options: &'a Options,
    ) -> Result<Rule> {
        let span = self.add(pattern, options);
        let syntax = self.definitions.parse_rule(&self.source, span, options).map_err(|fault| self.error(fault))?;
        let rule = Rule::new(name, &syntax, modes, options).map_err(|fault| self.error(fault))?;
        self.warnings.extend(syntax.token.warnings);
        Ok(rule)
    }

    /// Whether the pattern of `rule` would mean the same under other `options`.
    pub fn is_same_under(&self, rule: &Rule, options: &Options) -> bool {
        let syntax = self.definitions.clone().parse_rule(&self.source, rule.span, options);
        let other = syntax.and_then(|syntax| Rule::new(String::new(), &syntax, Vec::new(), options));
        other.is_ok_and(|other| other.token == rule.token)
    }

    pub fn compile(&self, rules: Vec<Rule>, modes: usize, options: &Options) -> Result<CompiledLexer> {
        let automaton = Automaton::new(rules, modes, options).map_err(|fault| self.error(fault))?;
        let plan = Plan::new(&automaton).map_err(|fault| self.error(fault))?;
        Ok(CompiledLexer { automaton, plan })
    }

    /// Items that make the compiler show the warnings.
    pub fn warnings(mut self, automaton: &Automaton) -> TokenStream {
        let mut warnings = std::mem::take(&mut self.warnings);
        warnings.extend(automaton.warnings());
        ere_core::lexer::put_in_order(&mut warnings);
        let shown = |mut warning: Warning| match self.trace(&mut warning.diagnostic) {
            Some(entry) if entry.allowed.contains(&warning.lint) => None,
            entry => Some(pattern::warning_in(entry.map_or(&whole_derive(), |entry| entry.literal), &warning)),
        };
        warnings.into_iter().filter_map(shown).collect()
    }

    fn add(&mut self, literal: &'a PatternLiteral, options: &'a Options) -> Span {
        let span = Span::new(self.source.len(), self.source.len() + literal.value.len());
        self.source.extend([&literal.value, "\n"]);
        self.entries.push(SourceEntry { span, literal, allowed: &options.allowed });
        span
    }

    /// Finds the pattern that `diagnostic` points into, and makes its span relative to that pattern.
    fn trace(&self, diagnostic: &mut Diagnostic) -> Option<&SourceEntry<'a>> {
        let span = diagnostic.span.as_mut()?;
        let entry = &self.entries[self.entries.partition_point(|entry| entry.span.end < span.start)];
        *span = Span::new(span.start - entry.span.start, span.end.min(entry.span.end) - entry.span.start);
        Some(entry)
    }

    fn error(&self, mut diagnostic: Diagnostic) -> Error {
        let entry = self.trace(&mut diagnostic);
        pattern::error_in(entry.map_or(&whole_derive(), |entry| entry.literal), &diagnostic)
    }
}

/// The place for a message that is about no single pattern.
fn whole_derive() -> PatternLiteral {
    PatternLiteral::new(String::new(), proc_macro2::Span::call_site())
}
