//! Compiles the patterns of an enum. They are joined into one source, so that one can use another,
//! and each message is traced back to its literal.

use super::attributes::Attributes;
use crate::pattern;
use ere_core::lexer::{Automaton, Plan, Rule};
use ere_core::syntax::Definitions;
use ere_core::{Diagnostic, Lint, Span, Warning};
use proc_macro2::TokenStream;
use syn::Error;

/// The literals, one after another.
#[derive(Default)]
struct Source<'a> {
    text: String,
    /// Where each stands here and in the user's file, and the warnings that it allows.
    literals: Vec<(Span, proc_macro2::Span, &'a [Lint])>,
}

impl<'a> Source<'a> {
    fn add(&mut self, literal: &str, place: proc_macro2::Span, allowed: &'a [Lint]) -> Span {
        let span = Span::new(self.text.len(), self.text.len() + literal.len());
        self.text.extend([literal, "\n"]);
        self.literals.push((span, place, allowed));
        span
    }

    /// Makes `diagnostic` point into its own literal, and gives that.
    fn trace(&self, diagnostic: &mut Diagnostic) -> (&str, proc_macro2::Span, &'a [Lint]) {
        let Some(inner) = &mut diagnostic.span else { return ("", proc_macro2::Span::call_site(), &[]) };
        let (outer, place, allowed) =
            self.literals[self.literals.partition_point(|literal| literal.0.end < inner.start)];
        *inner = Span::new(inner.start - outer.start, inner.end.min(outer.end) - outer.start);
        (&self.text[outer.start..outer.end], place, allowed)
    }

    fn error(&self, mut diagnostic: Diagnostic) -> Error {
        let (text, place, _) = self.trace(&mut diagnostic);
        Error::new(place, diagnostic.render(text, None))
    }

    fn warning(&self, mut warning: Warning) -> Option<TokenStream> {
        let ((text, place, allowed), name) = (self.trace(&mut warning.diagnostic), warning.lint.name());
        let message = warning.render(text, None, &format!("allow({name})"));
        (!allowed.contains(&warning.lint)).then(|| pattern::warning(name, &message, place))
    }
}

/// The automaton, its plan, and items that make the compiler show the warnings.
pub fn compile(attributes: &Attributes) -> syn::Result<(Automaton, Plan, TokenStream)> {
    let (mut source, mut definitions) = (Source::default(), Definitions::default());
    let names: Vec<String> = attributes.definitions.iter().map(|definition| definition.0.to_string()).collect();
    for (name, (_, literal)) in names.iter().zip(&attributes.definitions) {
        let span = source.add(&literal.value(), literal.span(), &attributes.options.allowed);
        definitions.define(name, span, span).map_err(|fault| source.error(fault))?;
    }
    let (mut rules, mut warnings) = (Vec::new(), Vec::new());
    for rule in &attributes.rules {
        let span = source.add(&rule.pattern, rule.span, &rule.options.allowed);
        let name = rule.variant.map_or("an earlier skip".into(), |variant| format!("`{}`", variant.ident));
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
