//! Reads flex's format: definitions, `%%`, rules, `%%`, code.

mod definitions;
mod read;
mod reader;
mod rules;

use super::action::Action;
use super::rust_tokens;
use super::settings::Settings;
use ere_core::lexer::{Automaton, Rule, put_in_order};
use ere_core::syntax::RuleSyntax;
use ere_core::{Diagnostic, Lint, Span, Warning};
use std::collections::BTreeSet;

/// The methods after which an empty match does not repeat.
const MOVING_ON: [&str; 7] = ["begin", "push", "pop", "input", "unput", "include", "terminate"];

/// A specification, as it was read.
#[derive(Debug)]
pub struct Spec<'s> {
    /// What its `%option` lines say.
    pub settings: Settings,
    /// The start conditions, `INITIAL` first.
    pub conditions: Vec<Condition<'s>>,
    /// The rules with a pattern.
    pub rules: Vec<SpecRule>,
    /// The actions. Several rules may share one.
    pub actions: Vec<Action<'s>>,
    /// The code of the definitions section.
    pub prologue: Vec<&'s str>,
    /// The code before the first rule, which runs whenever a token is asked for.
    pub on_entry: Vec<&'s str>,
    /// The code after the rules.
    pub epilogue: &'s str,
    /// The methods that its code names outside the actions, on whatever value.
    shared_methods: BTreeSet<String>,
    /// The line of `%option pre-action`.
    pre_action_line: usize,
    warnings: Vec<Warning>,
}

/// A start condition.
#[derive(Debug)]
pub struct Condition<'s> {
    /// Its name.
    pub name: &'s str,
    /// Whether rules that name no condition are off in it.
    pub exclusive: bool,
    /// Its action at the end of the input.
    pub at_end: Option<usize>,
}

/// The result of [`Spec::compile`].
pub struct CompiledSpec {
    pub automaton: Automaton,
    /// The warnings that were not allowed, in order of place.
    pub warnings: Vec<Warning>,
}

impl Condition<'_> {
    /// The name of its constant.
    pub fn identifier(&self) -> String {
        if rust_tokens::is_keyword(self.name) { format!("r#{}", self.name) } else { self.name.into() }
    }
}

/// A rule with a pattern.
#[derive(Debug)]
pub struct SpecRule {
    /// The pattern.
    pub syntax: RuleSyntax,
    /// Its line.
    pub line: usize,
    /// The conditions in which it is active.
    pub conditions: Vec<usize>,
    /// Its action.
    pub action: usize,
}

impl<'s> Spec<'s> {
    /// What runs before each action.
    pub fn pre_action(&self) -> Result<Option<Action<'_>>, Diagnostic> {
        let Some((code, span)) = &self.settings.pre_action else { return Ok(None) };
        let (whole, may_try) = (Span::new(0, code.len()), self.settings.error.is_some());
        let action = rust_tokens::balanced(code, 0, |_| false)
            .and_then(|_| Action::read(code, whole, "", self.pre_action_line, may_try));
        action.map(Some).map_err(|fault| Diagnostic { span: Some(*span), ..fault })
    }

    /// Whether any of its code may call this method of the lexer.
    pub fn uses(&self, method: &str) -> bool {
        self.shared_methods.contains(method) || self.actions.iter().any(|action| action.names_method(method))
    }

    /// Whether the method may be called on the token of `action`: there, in a function, or by the caller.
    fn may_call(&self, action: &Action, method: &str) -> bool {
        let is_heard_of = action.mentions("yy") || action.returns() || self.settings.pre_action.is_some();
        action.names_method(method) || is_heard_of && self.shared_methods.contains(method)
    }

    /// Builds the automaton of the rules.
    pub fn compile(&self) -> Result<CompiledSpec, Diagnostic> {
        let options = &self.settings.options;
        let rules = self.rules.iter().map(|rule| {
            let (name, action) = (format!("the rule on line {}", rule.line), &self.actions[rule.action]);
            let may_move_on = |method: &&str| action.mentions("yy") && self.may_call(action, method);
            Ok(Rule {
                may_reject: self.may_call(action, "reject"),
                may_move_on: MOVING_ON.iter().any(may_move_on),
                ..Rule::new(name, &rule.syntax, rule.conditions.clone(), options)?
            })
        });
        let automaton = Automaton::new(rules.collect::<Result<_, Diagnostic>>()?, self.conditions.len(), options)?;
        let mut warnings = self.warnings.clone();
        warnings.extend(self.rules.iter().flat_map(|rule| rule.syntax.token.warnings.iter().cloned()));
        warnings.extend(automaton.warnings());
        warnings.extend((0..self.conditions.len()).filter_map(|condition| self.uncovered(&automaton, condition)));
        warnings.retain(|warning| !options.allowed.contains(&warning.lint));
        put_in_order(&mut warnings);
        Ok(CompiledSpec { automaton, warnings })
    }

    fn uncovered(&self, automaton: &Automaton, condition: usize) -> Option<Warning> {
        let (span, name) = (self.settings.nodefault?, self.conditions[condition].name);
        let example = match automaton.uncovered(condition)? {
            byte @ 0x80.. if self.settings.options.bytes => format!(r#""\x{byte:02X}""#),
            point => format!("{:?}", char::from_u32(point)?.to_string()),
        };
        let help = format!(r"add a rule for it, or `<{name}>.|\n` as the last rule");
        let message = format!("no rule matches the text {example} in start condition `{name}`");
        Some(Warning { lint: Lint::UncoveredText, diagnostic: Diagnostic::at(span, message, help) })
    }
}

#[cfg(test)]
mod tests;
