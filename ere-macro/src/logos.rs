//! `#[derive(Logos)]`: a second reader in front of the code that every lexer has.

mod attributes;
mod generics;
mod patterns;

use crate::dispatch::{self, Arm};
use crate::pattern;
use crate::rule_patterns::RulePatterns;
use crate::tokens::cursor::Cursor;
use crate::tokens::error::{Error, Result};
use crate::tokens::item::Item;
use crate::tokens::template::{code, mention, start_of};
use attributes::{Grammar, Rule};
use ere_codegen::code::join;
use ere_codegen::lexer::rules::{self, Effect, Storage};
use ere_codegen::unit::Unit;
use ere_core::automata::alphabet::Alphabet;
use ere_core::lexer::{Automaton, Plan};
use ere_core::{Options, sort};
use ere_runtime::lexer::GRAMMAR_THREADS;
use generics::Header;
use proc_macro::TokenStream;

pub fn expand(item: &Item) -> TokenStream {
    let mut grammar = Grammar::new();
    let (read, header) = (grammar.read(item), Header::new(item, &grammar));
    let (items, step) = read.and(header.check()).and_then(|()| scanning(&grammar)).unwrap_or_else(|error| {
        // The stub has every item, so that the uses of the lexer add no errors of their own.
        (code!("const _: () = #error;", error), code!("let _ = __ere_lexer; ::core::option::Option::None"))
    });
    code!(
        "#allowances
        const _: () = {
            #items
            #[automatically_derived]
            impl<#parameters> #logos::Logos<#lifetime> for #of_type {
                type Extras = #extras;
                type Source = #source;
                type Error = #error;

                #[inline]
                fn lex(__ere_lexer: &mut #logos::Lexer<#lifetime, Self>) -> #item_type {
                    #logos::__private::logos::next(__ere_lexer)
                }

                #[inline]
                fn __step(__ere_lexer: &mut #logos::Lexer<#lifetime, Self>) -> #item_type {
                    #step
                }
            }
        };",
        allowances = item.allowances(),
        parameters = header.parameters,
        lifetime = header.lifetime,
        of_type = header.of_type,
        logos = grammar.logos,
        extras = grammar.extras,
        error = grammar.error,
        source = pattern::text_type(grammar.is_bytes),
        item_type = code!("::core::option::Option<::core::result::Result<Self, #error>>", error = grammar.error),
        items,
        step,
    )
}

/// The automaton, its plan, and the rules in their order there: that of their priorities.
fn compile<'g>(grammar: &'g Grammar) -> Result<(Automaton, Plan, Vec<&'g Rule<'g>>)> {
    let options = Options { perl: true, longest: true, bytes: grammar.is_bytes, ..Options::default() };
    let (folded, texts) = (Options { ignore_case: true, ..options.clone() }, patterns::expand(grammar)?);
    let (mut patterns, mut ranked) = (RulePatterns::default(), Vec::new());
    for (rule, text) in grammar.rules.iter().zip(&texts) {
        let compiled =
            patterns.rule(String::new(), text, vec![0], if rule.ignores_case { &folded } else { &options })?;
        if compiled.token.chars().min == 0 {
            let message = "this pattern matches the empty string, which no token can be\n  = help: write `+` for `*`";
            return Err(Error::new(text.span, message));
        }
        ranked.push((rule.priority.unwrap_or_else(|| patterns::priority(rule, text)), rule, compiled));
    }
    sort::by(&mut ranked, |a, b| b.0.cmp(&a.0));
    let (priorities, rules): (Vec<usize>, Vec<&Rule>) = ranked.iter().map(|entry| (entry.0, entry.1)).unzip();
    let (automaton, plan) = patterns.compile(ranked.into_iter().map(|entry| entry.2).collect(), 1, &options)?;
    if let Some([first, second]) = automaton.tie(&priorities) {
        let tied = |own: usize, other: usize| {
            let (other, priority) = (rules[other].describe(), priorities[own]);
            let help = "give the one that should win a higher `priority = n`";
            let message = format!("this can match the same text as {other}, and both have priority {priority}");
            Error::new(rules[own].pattern.text.span, format!("{message}\n  = help: {help}"))
        };
        Error::all(vec![tied(first, second), tied(second, first)])?;
    }
    Ok((automaton, plan, rules))
}

/// The items that `__step` needs, and its body.
fn scanning(grammar: &Grammar) -> Result<(TokenStream, TokenStream)> {
    let ((automaton, plan, rules), logos, mut unit) = (compile(grammar)?, &grammar.logos, Unit::for_macro());
    let arms: Vec<Arm> = rules.iter().map(|rule| arm(rule, logos)).collect();
    let effects: Vec<Effect> = arms.iter().map(|arm| arm.0).collect();
    rules::write(&automaton, &plan, &effects, Storage { stack: "Stack", uses_heap: false }, &mut unit);
    unit.code.lines(&format!("pub const LEADS: &[u64] = &[{}];", join(leads(plan.table_alphabet()), ", ")));

    let what = "this grammar is so large that what keeps it linear";
    let heap_check = (plan.threads > GRAMMAR_THREADS)
        .then(|| pattern::require_heap(logos, what, "use fewer patterns", proc_macro::Span::call_site()));
    let default_error = match &grammar.error_callback {
        Some(callback) => code!("::core::convert::Into::into(#result)", result = call(callback, logos)),
        None => code!("::core::default::Default::default()"),
    };
    let others = code!(
        "#logos::__private::generated::rules::FAILED => #logos::FilterResult::Error(::core::option::Option::None),
        _ => return ::core::option::Option::None,",
        logos
    );
    let advance = code!("#logos::__private::logos::advance::<__ere::Rules, Self>(__ere_lexer, __ere::LEADS)", logos);
    let step = code!(
        "use #logos::Logos as _;
        let __ere_step = #by_rule;
        ::core::option::Option::Some(match __ere_step {
            #logos::FilterResult::Emit(__ere_token) => ::core::result::Result::Ok(__ere_token),
            #logos::FilterResult::Skip => return ::core::option::Option::None,
            #logos::FilterResult::Error(__ere_error) => ::core::result::Result::Err(match __ere_error {
                ::core::option::Option::Some(__ere_error) => __ere_error,
                ::core::option::Option::None => #default_error,
            }),
        })",
        by_rule = dispatch::by_rule(advance, &arms, others),
        logos,
        default_error,
    );
    Ok((code!("#heap_check #module", heap_check, module = pattern::module(logos, unit)), step))
}

/// For each class, a bit for each byte from 0xC0 on that begins one of its characters.
fn leads(alphabet: &Alphabet) -> impl Iterator<Item = u64> {
    let lead = |point: u32| char::from_u32(point).map_or(0, |c| c.encode_utf8(&mut [0; 4]).as_bytes()[0] & 0x3F);
    alphabet.classes.iter().filter(|_| alphabet.utf8).map(move |class| {
        let ranges = class.within(0x80, 0xD7FF).chain(class.within(0xE000, char::MAX.into()));
        ranges.fold(0, |bits, range| bits | ((2 << lead(range.high)) - (1 << lead(range.low))))
    })
}

/// What `callback` returns. A path is called as it stands, so that its function may take a `&Lexer`.
fn call(callback: &TokenStream, logos: &TokenStream) -> TokenStream {
    let (place, tokens) = (start_of(callback), Cursor::new(callback.clone()));
    if tokens.is_at('|') || tokens.is_at_word("move") {
        return code!(at place, "#logos::__private::logos::call(__ere_lexer, #callback)", logos, callback);
    }
    code!(at place, "#callback(__ere_lexer)", callback)
}

fn arm(rule: &Rule, logos: &TokenStream) -> Arm {
    let variant = rule.variant.map(|variant| (mention(&variant.name), variant.fields.list.first()));
    let Some(callback) = rule.callback.as_ref() else {
        return match variant {
            None => (Effect::Skip, code!("return ::core::option::Option::None")),
            Some((name, None)) => (Effect::LookUp, code!("Self::#name", name)),
            Some((name, Some(field))) => {
                let token =
                    code!(at start_of(&field.of_type), "Self::#name(#logos::Lexer::slice(__ere_lexer))", name, logos);
                (
                    Effect::Action,
                    code!("return ::core::option::Option::Some(::core::result::Result::Ok(#token))", token),
                )
            }
        };
    };
    let (place, result) = (start_of(callback), call(callback, logos));
    let private = code!("#logos::__private::logos", logos);
    let step = match variant {
        None => code!(at place, "#private::skipped::<Self>(__ere_result)", private),
        Some((name, None)) => {
            code!(at place, "#private::token::<Self, ()>(|()| Self::#name, __ere_result)", private, name)
        }
        Some((name, Some(_))) => {
            code!(at place, "#private::token::<Self, _>(Self::#name, __ere_result)", private, name)
        }
    };
    (
        if rule.is_skipped() { Effect::Skip } else { Effect::Action },
        code!("{ let __ere_result = #result; #step }", result, step),
    )
}
