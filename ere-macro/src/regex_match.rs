//! `regex_match!`: one DFA picks the arm, and only that arm's groups are found.

mod conditions;
mod input;

use crate::call::Call;
use crate::pattern::{self, Pattern};
use crate::tokens::error::{Error, Result, warning};
use crate::tokens::template::{ToCode, code};
use conditions::Conditions;
use ere_codegen::search;
use ere_codegen::unit::Unit;
use ere_core::automata::arms::Arms;
use ere_core::hir::Hir;
use ere_core::{Lint, Options, Tier, unicode};
use input::{Arm, Head, Input};
use proc_macro::{Ident, TokenStream};

pub fn expand(call: &Call) -> TokenStream {
    let (mut conditions, options) = (Conditions::new(call), Options { longest: true, ..call.implied_options() });
    let expansion = Input::read(call.arguments.clone(), options, &mut conditions).and_then(|input| {
        conditions.question(call).map_or_else(|| input.validate().and_then(|()| regex_match(&call.ere, &input)), Ok)
    });
    expansion.unwrap_or_else(|error| error.to_code())
}

fn regex_match(ere: &TokenStream, Input { subject, options, arms, .. }: &Input) -> Result<TokenStream> {
    let mut patterns = Vec::new();
    for arm in arms {
        if let Head::Patterns(texts) = &arm.head {
            for text in texts {
                patterns.push(Pattern::compile(text, options)?);
            }
        }
    }
    let (choice, can_win) = choice(ere, &patterns, options)?;

    let (mut branches, mut first) = (Vec::new(), 0);
    for Arm { attributes, head, body } in arms {
        // Warnings stand inside their arm, where its attributes apply to them.
        let (mut indices, mut statements) = (Vec::new(), Vec::new());
        match head {
            Head::Patterns(texts) => {
                for (index, pattern) in patterns.iter().enumerate().skip(first).take(texts.len()) {
                    indices.push(code!("| #index", index));
                    statements.push(pattern.warnings());
                    statements.extend(if can_win[index] { None } else { unreachable(pattern) });
                    statements.push(bindings(ere, pattern, texts.len() > 1)?);
                }
                first += texts.len();
            }
            Head::Default(name) => {
                indices.push(code!("_"));
                statements.push(code!("let #name = __ere_text;", name));
            }
        }
        // In an arm of its own, a body may have braces without a warning.
        let branch = code!("#indices => { #statements match () { () => #body } }", indices, statements, body);
        branches.extend([attributes.clone(), branch]);
    }
    // A `match` keeps the temporaries of the subject alive. Slicing takes a `&str`, a `String` or a
    // reference to either, and keeps the text's lifetime.
    Ok(code!(
        "{
            match ::core::convert::identity::<&#text_type>(&(#subject)[..]) {
                __ere_text => match #choice { #branches },
            }
        }",
        text_type = pattern::text_type(options.bytes),
        subject,
        choice,
        branches,
    ))
}

/// An expression for the index of the first pattern that matches, and whether each may be that one.
fn choice(ere: &TokenStream, patterns: &[Pattern], options: &Options) -> Result<(TokenStream, Vec<bool>)> {
    let trees: Vec<&Hir> = patterns.iter().map(|pattern| &*pattern.compiled.hir).collect();
    let forces_nfa = matches!(options.tier, Some(Tier::BitParallel | Tier::Nfa));
    if let Some(together) = if forces_nfa { None } else { Arms::new(&trees, options) } {
        let mut unit = Unit::for_macro();
        unit.is_plain = options.plain;
        search::arms::write(&together, &mut unit);
        let module = pattern::module(ere, unit);
        let choice = code!("{ #module __ere::first_arm(::core::convert::AsRef::as_ref(__ere_text)) }", module);
        return Ok((choice, together.winners(patterns.len())));
    }
    // Past the budget for one DFA, each pattern is tried in turn.
    let (support, mut tests) = (pattern::support(ere, options.bytes), Vec::new());
    for (index, pattern) in patterns.iter().enumerate() {
        let regex = pattern.regex(ere, options.bytes)?;
        tests.push(code!(
            "if #support::Regex::is_full_match(&#regex, __ere_text) { #index } else",
            support,
            regex,
            index
        ));
    }
    Ok((code!("#tests { ::core::primitive::usize::MAX }", tests), vec![true; patterns.len()]))
}

fn unreachable(pattern: &Pattern) -> Option<TokenStream> {
    let (name, compiled) = (Lint::UnreachableArm.name(), &pattern.compiled);
    let never_matches = compiled.automata.engine.dfa().is_some_and(|dfa| dfa.states.is_empty());
    if never_matches || compiled.options.allowed.contains(&Lint::UnreachableArm) {
        return None;
    }
    let message = format!(
        "unreachable arm: earlier arms match every text that this pattern matches\n  \
         = help: move it above them, or remove it\n  = note: `allow({name})` silences this warning"
    );
    Some(warning(name, &message, pattern.text.span))
}

/// A `let` for each named group: the text, in an `Option` if the group may be unset.
fn bindings(ere: &TokenStream, pattern: &Pattern, is_shared: bool) -> Result<TokenStream> {
    let Pattern { compiled, text } = pattern;
    let named = compiled.syntax.groups.iter().enumerate().filter_map(|(index, name)| Some((index, name.as_ref()?)));
    let (support, always_set) = (pattern::support(ere, compiled.options.bytes), compiled.lowered.groups_always_set());
    let mut lets = Vec::new();
    for (index, name) in named.filter(|_| !compiled.options.nosub) {
        // The variable is visible to whoever wrote the literal with its name.
        let span = text.span_at(text.value.find(&format!("<{name}>")).map(|bracket| bracket + 1));
        if !can_be_variable(name) {
            return Err(Error::new(span, format!("`{name}` cannot be a variable; rename the group")));
        }
        let mut value = code!("#support::group(&__ere_groups, #index)", support, index);
        if always_set.contains(&index) {
            value = code!("::core::option::Option::unwrap_or_default(#value)", value);
        }
        lets.push(code!("let #variable = #value;", variable = Ident::new_raw(name, span), value));
    }
    if lets.is_empty() {
        return Ok(TokenStream::new());
    }
    if is_shared {
        return Err(Error::new(text.span, "a pattern with named groups needs an arm of its own"));
    }
    let regex = pattern.regex(ere, compiled.options.bytes)?;
    Ok(code!("let __ere_groups = #support::groups_of_all(#regex, __ere_text); #lets", support, regex, lets))
}

/// Whether `r#name` is an identifier.
fn can_be_variable(name: &str) -> bool {
    let fits = |(at, c): (usize, char)| match c {
        '_' | 'a'..='z' | 'A'..='Z' => true,
        _ => unicode::property(if at == 0 { "XID_Start" } else { "XID_Continue" })
            .is_some_and(|set| set.contains(c.into())),
    };
    !matches!(name, "" | "_" | "crate" | "self" | "Self" | "super") && name.char_indices().all(fits)
}
