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

const DECLARING_KEYWORDS: &str = "let use const static fn struct enum type trait mod extern macro_rules";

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

impl Condition<'_> {
    /// The name of its constant.
    pub fn identifier(&self) -> String {
        if rust_tokens::is_keyword(self.name) { format!("r#{}", self.name) } else { self.name.into() }
    }
}

/// The result of [`Spec::compile`].
pub struct CompiledSpec {
    pub automaton: Automaton,
    /// The warnings that were not allowed, in order of place.
    pub warnings: Vec<Warning>,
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

    /// Whether its lexer can stop at the end of a chunk and go on later. Then no token borrows from the text, no action
    /// waits for input, and no variable carries a value from one action to the next.
    pub fn can_be_fed(&self) -> bool {
        let has_state =
            |code: &&str| rust_tokens::code(code).windows(2).any(|pair| [pair[0].text, pair[1].text] == ["let", "mut"]);
        self.settings.lifetime().is_none() && !self.uses("input") && !self.on_entry.iter().any(has_state)
    }

    /// Whether there is code before the first rule that a lexer which is fed can skip when it goes on with an item. It
    /// cannot if the actions may need what that code declares.
    pub fn can_skip_entry(&self) -> bool {
        let declares = |token: rust_tokens::Token| DECLARING_KEYWORDS.split(' ').any(|word| word == token.text);
        self.can_be_fed()
            && !self.on_entry.is_empty()
            && !self.on_entry.iter().flat_map(|code| rust_tokens::code(code)).any(declares)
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
