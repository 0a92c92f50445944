//! Expands `#[derive(Logos)]`. It reads a grammar for the `logos` crate, and generates the same automaton
//! as `#[derive(Lexer)]` does.

mod attributes;
mod generics;
mod patterns;

use crate::dispatch::{self, RuleArm};
use crate::item::Item;
use crate::output::{error_item, fail_if_any, mention, reported_at, start_of};
use crate::pattern;
use crate::rule_patterns::{CompiledLexer, RulePatterns};
use crate::user_code::Expression;
use attributes::{Grammar, GrammarRule};
use ere_codegen::code::join;
use ere_codegen::lexer::rules::{self, Effect, Storage};
use ere_codegen::unit::Unit;
use ere_core::automata::alphabet::Alphabet;
use ere_core::{Options, sort};
use ere_runtime::lexer::GRAMMAR_THREADS;
use generics::ImplHeader;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Error, Expr, Result};

/// The generated code that finds tokens.
struct GrammarCode {
    /// The module `__ere`, and any items that stop the build.
    items: TokenStream,
    /// The body of `Logos::__step`.
    step: TokenStream,
}

struct CompiledGrammar<'g> {
    lexer: CompiledLexer,
    /// The rules in the automaton's order, with the highest priority first.
    rules: Vec<&'g GrammarRule<'g>>,
}

pub fn expand(item: &Item) -> TokenStream {
    let mut grammar = Grammar::new();
    let parsed = grammar.parse(item);
    let ImplHeader { parameters, lifetime, of_type, errors } = ImplHeader::new(item, &grammar);
    let code = parsed.and(fail_if_any(errors)).and_then(|()| grammar_code(&grammar));
    // The stub has every item, so that the uses of the lexer add no errors of their own.
    let GrammarCode { items, step } = code.unwrap_or_else(|error| GrammarCode {
        items: error_item(error),
        step: quote!(let _ = __ere_lexer; ::core::option::Option::None),
    });
    let Grammar { logos, extras, error, warnings, .. } = &grammar;
    let (allows, source) = (item.allow_attributes(), pattern::text_type(grammar.is_bytes));
    let next_item = quote!(::core::option::Option<::core::result::Result<Self, #error>>);
    quote! {
        #allows
        const _: () = {
            #warnings
            #items
            #[automatically_derived]
            impl<#parameters> #logos::Logos<#lifetime> for #of_type {
                type Extras = #extras;
                type Source = #source;
                type Error = #error;

                #[inline]
                fn lex(__ere_lexer: &mut #logos::Lexer<#lifetime, Self>) -> #next_item {
                    #logos::__private::logos::next(__ere_lexer)
                }

                #[inline]
                fn __step(__ere_lexer: &mut #logos::Lexer<#lifetime, Self>) -> #next_item {
                    #step
                }
            }
        };
    }
}

/// Compiles the rules in the order of their priorities. As in logos, a tie between two rules is an error.
fn compile<'g>(grammar: &'g Grammar) -> Result<CompiledGrammar<'g>> {
    let options = Options { perl: true, longest: true, bytes: grammar.is_bytes, ..Options::default() };
    let (folded, literals) = (Options { ignore_case: true, ..options.clone() }, patterns::translate(grammar)?);
    let (mut patterns, mut ranked) = (RulePatterns::default(), Vec::new());
    for (rule, literal) in grammar.rules.iter().zip(&literals) {
        let compiled =
            patterns.rule(String::new(), literal, vec![0], if rule.ignores_case { &folded } else { &options })?;
        if compiled.token.chars().min == 0 {
            let message = "this pattern matches the empty string, which no token can be\n  = help: write `+` for `*`";
            return Err(Error::new(literal.span, message));
        }
        ranked.push((rule.priority.unwrap_or_else(|| patterns::default_priority(rule, literal)), rule, compiled));
    }
    sort::by(&mut ranked, |(first, ..), (second, ..)| second.cmp(first));
    let (priorities, rules): (Vec<usize>, Vec<&GrammarRule>) =
        ranked.iter().map(|&(priority, rule, _)| (priority, rule)).unzip();
    let lexer = patterns.compile(ranked.into_iter().map(|(.., compiled)| compiled).collect(), 1, &options)?;
    if let Some([first, second]) = lexer.automaton.tie(&priorities) {
        let tied = |own: usize, other: usize| {
            let (other, priority) = (rules[other].describe(), priorities[own]);
            let help = "give the one that should win a higher `priority = n`";
            let message = format!("this can match the same text as {other}, and both have priority {priority}");
            Error::new(rules[own].pattern.span, format!("{message}\n  = help: {help}"))
        };
        fail_if_any(vec![tied(first, second), tied(second, first)])?;
    }
    Ok(CompiledGrammar { lexer, rules })
}

fn grammar_code(grammar: &Grammar) -> Result<GrammarCode> {
    let CompiledGrammar { lexer: CompiledLexer { automaton, plan }, rules } = compile(grammar)?;
    let (logos, mut unit) = (&grammar.logos, Unit::for_macro());
    let arms: Vec<RuleArm> = rules.iter().map(|rule| arm(rule, logos)).collect();
    let effects: Vec<Effect> = arms.iter().map(|arm| arm.effect).collect();
    rules::write(&automaton, &plan, &effects, Storage { stack: "Stack", uses_heap: false }, &mut unit);
    unit.code.lines(&format!("pub const LEADS: &[u64] = &[{}];", join(lead_bytes(plan.table_alphabet()), ", ")));

    let what = "this grammar is so large that what keeps it linear";
    let heap_check = (plan.threads > GRAMMAR_THREADS)
        .then(|| pattern::require_heap(logos, what, "use fewer patterns", Span::call_site()));
    let default_error = match grammar.error_callback.as_ref().map(|callback| call(callback, logos)) {
        Some(result) => quote!(::core::convert::Into::into(#result)),
        None => quote!(::core::default::Default::default()),
    };
    let others = quote! {
        #logos::__private::generated::rules::FAILED => #logos::FilterResult::Error(::core::option::Option::None),
        _ => return ::core::option::Option::None,
    };
    let advance = quote!(#logos::__private::logos::advance::<__ere::Rules, Self>(__ere_lexer, __ere::LEADS));
    let (by_rule, module) = (dispatch::by_rule(advance, &arms, others), pattern::module(logos, unit));
    let step = quote! {
        use #logos::Logos as _;
        let __ere_step = #by_rule;
        ::core::option::Option::Some(match __ere_step {
            #logos::FilterResult::Emit(__ere_token) => ::core::result::Result::Ok(__ere_token),
            #logos::FilterResult::Skip => return ::core::option::Option::None,
            #logos::FilterResult::Error(__ere_error) => ::core::result::Result::Err(match __ere_error {
                ::core::option::Option::Some(__ere_error) => __ere_error,
                ::core::option::Option::None => #default_error,
            }),
        })
    };
    Ok(GrammarCode { items: quote!(#heap_check #module), step })
}

/// Gives a mask for each class of characters. Bit `n` is set if the byte `0xC0 + n` starts a character of the class.
fn lead_bytes(alphabet: &Alphabet) -> impl Iterator<Item = u64> {
    let lead = |point: u32| char::from_u32(point).map_or(0, |c| c.encode_utf8(&mut [0; 4]).as_bytes()[0] & 0x3F);
    alphabet.classes.iter().filter(|_| alphabet.utf8).map(move |class| {
        let ranges = class.within(0x80, 0xD7FF).chain(class.within(0xE000, char::MAX.into()));
        ranges.fold(0, |bits, range| bits | ((2 << lead(range.high)) - (1 << lead(range.low))))
    })
}

/// An expression that calls `callback`. A closure goes through a helper, which tells the compiler the type
/// of its parameter. A function is called directly, so that it may also take a `&Lexer`.
fn call(callback: &Expression, logos: &TokenStream) -> TokenStream {
    let place = reported_at(start_of(callback));
    match callback.outline() {
        Expr::Closure(_) => quote_spanned!(place=> #logos::__private::logos::call(__ere_lexer, #callback)),
        _ => quote_spanned!(place=> #callback(__ere_lexer)),
    }
}

fn arm(rule: &GrammarRule, logos: &TokenStream) -> RuleArm {
    let name = rule.variant.map(|variant| mention(&variant.ident));
    let field = rule.variant.and_then(|variant| variant.fields.iter().next());
    let Some(callback) = &rule.callback else {
        return match (name, field) {
            (None, _) => RuleArm { effect: Effect::Skip, code: quote!(return ::core::option::Option::None) },
            (Some(name), None) => RuleArm { effect: Effect::LookUp, code: quote!(Self::#name) },
            (Some(name), Some(field)) => {
                let place = reported_at(start_of(&field.ty));
                let token = quote_spanned!(place=> Self::#name(#logos::Lexer::slice(__ere_lexer)));
                let code = quote!(return ::core::option::Option::Some(::core::result::Result::Ok(#token)));
                RuleArm { effect: Effect::Action, code }
            }
        };
    };
    let (place, private) = (reported_at(start_of(callback)), quote!(#logos::__private::logos));
    let step = match (name, field) {
        (None, _) => quote_spanned!(place=> #private::skipped::<Self>(__ere_result)),
        (Some(name), None) => quote_spanned!(place=> #private::token::<Self, ()>(|()| Self::#name, __ere_result)),
        (Some(name), Some(_)) => quote_spanned!(place=> #private::token::<Self, _>(Self::#name, __ere_result)),
    };
    let (effect, result) = (if is_plain_skip(callback) { Effect::Skip } else { Effect::Action }, call(callback, logos));
    RuleArm { effect, code: quote!({ let __ere_result = #result; #step }) }
}

/// Whether `callback` is `ere::logos::skip`. That does nothing, so the scanner may pass over the match.
fn is_plain_skip(callback: &Expression) -> bool {
    let Expr::Path(function) = callback.outline() else { return false };
    function.path.segments.iter().map(|segment| segment.ident.to_string()).eq(["ere", "logos", "skip"])
}
