//! Expands `regex_match!`. One DFA picks the arm, and then only that arm's groups are searched for.

mod conditions;
mod input;

use crate::call::Call;
use crate::output::{error_expression, number, warning};
use crate::pattern::{self, CompiledPattern};
use conditions::Conditions;
use ere_codegen::search;
use ere_codegen::unit::Unit;
use ere_core::automata::arms::Arms;
use ere_core::hir::Hir;
use ere_core::{Lint, Options, Tier, unicode};
use input::{ArmHead, MatchArm, MatchInput};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{Error, Result};

pub fn expand(call: &Call) -> TokenStream {
    try_expand(call).unwrap_or_else(error_expression)
}

fn try_expand(call: &Call) -> Result<TokenStream> {
    let (mut conditions, options) = (Conditions::new(call), Options { longest: true, ..call.implied_options() });
    let input = MatchInput::parse(call.arguments.clone(), options, &mut conditions)?;
    if let Some(question) = conditions.ask_compiler(call) {
        return Ok(question);
    }
    input.validate()?;
    regex_match(&call.ere, &input)
}

fn regex_match(ere: &TokenStream, MatchInput { subject, options, arms, .. }: &MatchInput) -> Result<TokenStream> {
    let mut patterns = Vec::new();
    for arm in arms {
        if let ArmHead::Patterns(literals) = &arm.head {
            for literal in literals {
                patterns.push(CompiledPattern::new(literal, options)?);
            }
        }
    }
    let ArmChoice { first_match, can_win } = ArmChoice::new(ere, &patterns, options)?;

    let (mut branches, mut numbered) = (Vec::new(), patterns.iter().enumerate());
    for MatchArm { attributes, head, body } in arms {
        // The warnings stand inside their arm, so that the arm's attributes apply to them.
        let (mut indices, mut statements) = (Vec::new(), Vec::new());
        match head {
            ArmHead::Patterns(literals) => {
                for (index, pattern) in numbered.by_ref().take(literals.len()) {
                    statements.push(pattern.warnings());
                    statements.extend(if can_win[index] { None } else { unreachable_warning(pattern) });
                    statements.push(group_variables(ere, pattern, literals.len() > 1)?);
                    let index = number(index);
                    indices.push(quote!(#index));
                }
            }
            ArmHead::Default(name) => {
                indices.push(quote!(_));
                statements.push(quote!(let #name = __ere_text;));
            }
        }
        // The inner `match` lets the body have braces without the warning `unused_braces`.
        branches.push(quote!(#attributes #(#indices)|* => { #(#statements)* match () { () => #body } }));
    }
    // A `match` keeps the temporaries of the subject alive. Slicing accepts a `&str`, a `String` or a
    // reference to either, and keeps the lifetime of the text.
    let text_type = pattern::text_type(options.bytes);
    Ok(quote!({
        match ::core::convert::identity::<&#text_type>(&(#subject)[..]) {
            __ere_text => match #first_match { #(#branches)* },
        }
    }))
}

/// The code that chooses among the patterns.
struct ArmChoice {
    /// An expression for the index of the first pattern that matches `__ere_text`.
    first_match: TokenStream,
    /// For each pattern, whether some text may make it the first that matches.
    can_win: Vec<bool>,
}

impl ArmChoice {
    fn new(ere: &TokenStream, patterns: &[CompiledPattern], options: &Options) -> Result<ArmChoice> {
        let trees: Vec<&Hir> = patterns.iter().map(|pattern| &pattern.compiled.hir).collect();
        let forces_nfa = matches!(options.tier, Some(Tier::BitParallel | Tier::Nfa));
        if let Some(together) = if forces_nfa { None } else { Arms::new(&trees, options) } {
            let mut unit = Unit::for_macro();
            unit.is_plain = options.plain;
            search::arms::write(&together, &mut unit);
            let module = pattern::module(ere, unit);
            let first_match = quote!({ #module __ere::first_arm(::core::convert::AsRef::as_ref(__ere_text)) });
            return Ok(ArmChoice { first_match, can_win: together.winners(patterns.len()) });
        }
        // One DFA for all the patterns would be over the budget, so each is tried in turn.
        let (support, mut tests) = (pattern::support(ere, options.bytes), Vec::new());
        for (index, pattern) in patterns.iter().enumerate() {
            let (regex, index) = (pattern.regex(ere, options.bytes), number(index));
            tests.push(quote!(if #support::Regex::is_full_match(&#regex, __ere_text) { #index }));
        }
        let first_match = quote!(#(#tests else)* { ::core::primitive::usize::MAX });
        Ok(ArmChoice { first_match, can_win: vec![true; patterns.len()] })
    }
}

/// The warning for a pattern that earlier arms hide. A pattern that matches nothing has its own warning.
fn unreachable_warning(pattern: &CompiledPattern) -> Option<TokenStream> {
    let (name, compiled) = (Lint::UnreachableArm.name(), &pattern.compiled);
    let never_matches = compiled.automaton().anchored.dfa().is_some_and(|dfa| dfa.states.is_empty());
    if never_matches || compiled.options.allowed.contains(&Lint::UnreachableArm) {
        return None;
    }
    let message = format!(
        "unreachable arm: earlier arms match every text that this pattern matches\n  \
         = help: move it above them, or remove it\n  = note: `allow({name})` silences this warning"
    );
    Some(warning(name, &message, pattern.literal.span))
}

/// A `let` statement for each named group. It binds the group's text, in an `Option` if the group may be unset.
fn group_variables(ere: &TokenStream, pattern: &CompiledPattern, shares_arm: bool) -> Result<TokenStream> {
    let CompiledPattern { compiled, literal, .. } = pattern;
    let named = compiled.syntax.groups.iter().enumerate().filter_map(|(index, name)| Some((index, name.as_ref()?)));
    let (support, always_set) = (pattern::support(ere, compiled.options.bytes), compiled.lowered.groups_always_set());
    let mut statements = Vec::new();
    for (index, name) in named.filter(|_| !compiled.options.nosub) {
        // With the span of the literal that names the group, the variable is visible to whoever wrote that.
        let span = literal.span_at(literal.value.find(&format!("<{name}>")).map(|bracket| bracket + 1));
        if !can_be_variable(name) {
            return Err(Error::new(span, format!("`{name}` cannot be a variable; rename the group")));
        }
        let (variable, group) = (Ident::new_raw(name, span), number(index));
        let mut value = quote!(#support::group(&__ere_groups, #group));
        if always_set.contains(&index) {
            value = quote!(::core::option::Option::unwrap_or_default(#value));
        }
        statements.push(quote!(let #variable = #value;));
    }
    if statements.is_empty() {
        return Ok(TokenStream::new());
    }
    if shares_arm {
        return Err(Error::new(literal.span, "a pattern with named groups needs an arm of its own"));
    }
    let regex = pattern.regex(ere, compiled.options.bytes);
    Ok(quote!(let __ere_groups = #support::groups_of_all(#regex, __ere_text); #(#statements)*))
}

/// Whether `r#name` is an identifier. `Ident::new_raw` panics on any other name.
fn can_be_variable(name: &str) -> bool {
    let fits = |(at, c): (usize, char)| match c {
        '_' | 'a'..='z' | 'A'..='Z' => true,
        _ => unicode::property(if at == 0 { "XID_Start" } else { "XID_Continue" })
            .is_some_and(|set| set.contains(c.into())),
    };
    !matches!(name, "" | "_" | "crate" | "self" | "Self" | "super") && name.char_indices().all(fits)
}
