//! Compiles the patterns of an enum. They are joined into one source, so that one can use another,
//! and each message is traced back to its literal.

use super::attributes::Attributes;
use crate::pattern;
use crate::tokens::error::{Error, Result};
use crate::tokens::text::Text;
use ere_core::lexer::{Automaton, Plan, Rule};
use ere_core::syntax::Definitions;
use ere_core::{Diagnostic, Lint, Span, Warning};
use proc_macro::TokenStream;

/// The literals, one after another.
#[derive(Default)]
struct Source<'a> {
    text: String,
    /// Where each stands here, and the warnings that it allows.
    literals: Vec<(Span, &'a Text, &'a [Lint])>,
}

impl<'a> Source<'a> {
    fn add(&mut self, literal: &'a Text, allowed: &'a [Lint]) -> Span {
        let span = Span::new(self.text.len(), self.text.len() + literal.value.len());
        self.text.extend([&literal.value, "\n"]);
        self.literals.push((span, literal, allowed));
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

    fn warning(&self, mut warning: Warning) -> Option<TokenStream> {
        let (literal, allowed) = self.trace(&mut warning.diagnostic);
        (!allowed.contains(&warning.lint)).then(|| pattern::warning_in(&literal, &warning))
    }
}

/// The automaton, its plan, and items that make the compiler show the warnings.
pub fn compile(attributes: &Attributes) -> Result<(Automaton, Plan, TokenStream)> {
    let (mut source, mut definitions) = (Source::default(), Definitions::default());
    let names: Vec<String> = attributes.definitions.iter().map(|definition| definition.0.to_string()).collect();
    for (name, (_, literal)) in names.iter().zip(&attributes.definitions) {
        let span = source.add(literal, &attributes.options.allowed);
        definitions.define(name, span, span).map_err(|fault| source.error(fault))?;
    }
    let (mut rules, mut warnings) = (Vec::new(), Vec::new());
    for rule in &attributes.rules {
        let span = source.add(&rule.pattern, &rule.options.allowed);
        let name = rule.variant.map_or("an earlier skip".into(), |variant| format!("`{}`", variant.name));
        let syntax = definitions.parse_rule(&source.text, span, &rule.options).map_err(|fault| source.error(fault))?;
        rules.push(Rule::new(name, &syntax, rule.modes.clone(), &rule.options).map_err(|fault| source.error(fault))?);
        warnings.extend(syntax.token.warnings);
    }
    let automaton =
        Automaton::new(rules, attributes.modes.len(), &attributes.options).map_err(|fault| source.error(fault))?;
    let plan = Plan::new(&automaton).map_err(|fault| source.error(fault))?;
    warnings.extend(automaton.warnings());
    ere_core::lexer::put_in_order(&mut warnings);
    Ok((automaton, plan, warnings.into_iter().filter_map(|warning| source.warning(warning)).collect()))
}
