//! `#[derive(Lexer)]`

mod attributes;
mod checks;

use crate::dispatch::{self, Arm};
use crate::pattern;
use crate::rule_patterns::RulePatterns;
use crate::tokens::error::Result;
use crate::tokens::item::{Item, ParameterKind};
use crate::tokens::template::{code, mention, start_of, unraw};
use attributes::{Attributes, Rule, Switch};
use ere_codegen::lexer::rules::{self, Effect, Storage};
use ere_codegen::unit::Unit;
use ere_core::lexer::{self, Automaton, Plan};
use proc_macro::{Ident, Span, TokenStream};

/// A lexer that may keep more runs than this keeps them on the heap.
const MOST_THREADS_IN_PLACE: usize = 256;

pub fn expand(item: &Item) -> TokenStream {
    let mut attributes = Attributes::new();
    let (items, next) = attributes.read(item).and_then(|()| scanning(&attributes)).unwrap_or_else(|error| {
        // The stub has every item, so that the uses of the lexer add no errors of their own.
        (attributes.rules, attributes.definitions) = (Vec::new(), Vec::new());
        let (items, next) = scanning(&attributes).unwrap_or_default();
        (code!("const _: () = #error; #items", error, items), next)
    });

    let Attributes { ere, options, error, extra, modes, .. } = &attributes;
    let own = item.generics.names(ParameterKind::Lifetime).first().copied().cloned();
    let fresh = own.is_none().then(|| code!("'a,"));
    let text = pattern::text_type(options.bytes);
    let (given, borrowed) = if options.bytes {
        let as_ref = code!("::core::convert::AsRef::<#text>", text);
        (code!("(impl #as_ref + ?::core::marker::Sized)", as_ref), code!("#as_ref::as_ref(text)", as_ref))
    } else {
        (text.clone(), code!("text"))
    };
    let (mode_declaration, mode_type, mode_list) = mode_enum(item, modes);
    // The functions `text` and `extra` hide constants of those names, so that documented parameters can have them.
    code!(
        "#mode_declaration

        #allowances
        const _: () = {
            #items
            #[automatically_derived]
            impl<#fresh #parameters> #ere::Lexer<#lifetime> for #of_type where #bounds {
                type Text = #text;
                type Error = #error;
                type Extra = #extra;
                type Mode = #mode_type;
                type Rules = __ere::Rules;
                const MODES: &'static [#mode_type] = &[#mode_list];

                #[inline]
                fn __next(
                    __ere_tokens: &mut #ere::Tokens<#lifetime, Self>,
                ) -> ::core::option::Option<::core::result::Result<Self, #error>> {
                    #next
                }
            }
        };

        #allowances
        const _: () = {
            fn text() {}
            fn extra() {}

            impl<#parameters> #of_type where #bounds {
                /// The tokens of `text`.
                #[inline]
                #[must_use]
                #visibility fn lexer<#fresh>(text: &#lifetime #given) -> #ere::Tokens<#lifetime, Self>
                where
                    <Self as #ere::Lexer<#lifetime>>::Extra: ::core::default::Default,
                {
                    #ere::Tokens::new(#borrowed, ::core::default::Default::default())
                }

                /// The tokens of `text`, with `extra` as the first value of the lexer's extra state.
                #[inline]
                #[must_use]
                #visibility fn lexer_with_extra<#fresh>(
                    text: &#lifetime #given,
                    extra: #extra,
                ) -> #ere::Tokens<#lifetime, Self> {
                    #ere::Tokens::new(#borrowed, extra)
                }
            }
        };",
        allowances = item.allowances(),
        parameters = item.generics.declarations(),
        of_type = item.as_type(),
        bounds = item.generics.predicates,
        visibility = item.visibility,
        lifetime = own.unwrap_or_else(|| code!("'a")),
        error = error.clone().unwrap_or_else(|| code!("#ere::LexError", ere)),
        extra = extra.clone().unwrap_or_else(|| code!("()")),
        mode_declaration,
        mode_type,
        mode_list,
        items,
        fresh,
        ere,
        text,
        next,
        given,
        borrowed,
    )
}

/// The declaration of the type of modes, that type, and a list of its values.
fn mode_enum(item: &Item, modes: &[Ident]) -> (TokenStream, TokenStream, TokenStream) {
    if modes.len() == 1 {
        return (TokenStream::new(), code!("()"), code!("()"));
    }
    let token = unraw(&item.name);
    let name = Ident::new(&format!("{token}Mode"), Span::call_site());
    let (mut variants, mut values) = (Vec::new(), Vec::new());
    for mode in modes {
        variants.push(code!("#[doc = #about] #mode,", about = format!("The mode `{mode}`."), mode));
        values.push(code!("#name::#mode,", name, mode));
    }
    let declaration = code!(
        "#allowances
        #[doc = #about]
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #[derive(::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
        #visibility enum #name { #variants }",
        allowances = item.allowances(),
        about = format!("The modes of the lexer for [`{token}`]."),
        visibility = item.visibility,
        name,
        variants,
    );
    (declaration, code!("#name", name), code!("#values", values))
}

/// The automaton, its plan, and items that make the compiler show the warnings.
fn compile(attributes: &Attributes) -> Result<(Automaton, Plan, TokenStream)> {
    let names: Vec<String> = attributes.definitions.iter().map(|definition| definition.0.to_string()).collect();
    let (mut patterns, mut rules, mut warnings) = (RulePatterns::default(), Vec::new(), TokenStream::new());
    for (name, (_, pattern)) in names.iter().zip(&attributes.definitions) {
        patterns.define(name, pattern, &attributes.options)?;
    }
    for rule in &attributes.rules {
        let name = rule.variant.map_or("an earlier skip".into(), |variant| format!("`{}`", variant.name));
        let compiled = patterns.rule(name, &rule.pattern, rule.modes.clone(), &rule.options)?;
        warnings.extend(checks::idle_option(rule, &compiled, &patterns, attributes));
        rules.push(lexer::Rule { may_move_on: rule.may_move_on(), ..compiled });
    }
    let (automaton, plan) = patterns.compile(rules, attributes.modes.len(), &attributes.options)?;
    warnings.extend(patterns.warnings(&automaton));
    Ok((automaton, plan, warnings))
}

/// The items that `__next` needs, and its body.
fn scanning(attributes: &Attributes) -> Result<(TokenStream, TokenStream)> {
    let ((automaton, plan, warnings), mut unit) = (compile(attributes)?, Unit::for_macro());
    let arms: Vec<Arm> = attributes.rules.iter().map(|rule| arm(rule, attributes)).collect();
    let effects: Vec<Effect> = arms.iter().map(|arm| arm.0).collect();
    let storage = Storage { stack: "Stack", uses_heap: plan.threads > MOST_THREADS_IN_PLACE };
    rules::write(&automaton, &plan, &effects, storage, &mut unit);

    let ere = &attributes.ere;
    let why = "this lexer is so large that it needs feature `alloc` of `ere-aot` to stay linear; \
               add `features = [\"alloc\"]` to the dependency";
    let heap_check =
        storage.uses_heap.then(|| code!("#ere::__private::without_alloc! { ::core::compile_error!(#why); }", ere, why));
    let scanner = code!("#ere::__private::lexer::scanner(__ere_tokens)", ere);
    let others = code!(
        "#ere::__private::generated::rules::FAILED => {
            let __ere_error = ::core::convert::From::from(#scanner.take_error());
            return ::core::option::Option::Some(::core::result::Result::Err(__ere_error));
        }
        _ => return ::core::option::Option::None,",
        scanner,
        ere,
    );
    let next =
        code!("loop { #by_rule }", by_rule = dispatch::by_rule(code!("#scanner.advance()", scanner), &arms, others));
    Ok((code!("#warnings #heap_check #module", warnings, heap_check, module = pattern::module(ere, unit)), next))
}

fn arm(rule: &Rule, attributes: &Attributes) -> Arm {
    let is_bare = rule.callback.is_none() && rule.switches.is_empty();
    match rule.variant {
        None if is_bare => (Effect::Skip, code!("{}")),
        Some(variant) if is_bare && variant.fields.list.is_empty() => {
            (Effect::LookUp, code!("Self::#name {}", name = mention(&variant.name)))
        }
        _ => (Effect::Action, code!("{ #action }", action = action(rule, attributes))),
    }
}

/// The statements for a match of `rule`.
fn action(rule: &Rule, attributes: &Attributes) -> TokenStream {
    let ere = &attributes.ere;
    let (private, slice) = (code!("#ere::__private::lexer", ere), code!("#ere::Tokens::slice(__ere_tokens)", ere));
    let switch = |switch: &Switch| match switch {
        Switch::Begin(mode) => code!("#private::scanner(__ere_tokens).condition = #mode;", private, mode),
        Switch::Push(mode) => code!("#private::scanner(__ere_tokens).push(#mode);", private, mode),
        Switch::Pop => code!("#ere::Tokens::pop(__ere_tokens);", ere),
    };
    let switches: TokenStream = rule.switches.iter().map(switch).collect();
    let field = rule.variant.and_then(|variant| variant.fields.list.first());
    let emit = rule.variant.map(|variant| {
        code!(
            "return ::core::option::Option::Some(::core::result::Result::Ok(Self::#name { #value }));",
            name = mention(&variant.name),
            value = field.map(|field| code!("#member: __ere_value", member = field.member)),
        )
    });
    let of_type = field.map_or_else(|| code!("()"), |field| field.of_type.clone());
    let place = start_of(rule.callback.as_ref().unwrap_or(&of_type));
    let result = match (&rule.callback, field) {
        (Some(callback), _) => code!(at place, "#private::call(__ere_tokens, #callback)", private, callback),
        (None, None) => return code!("#switches #emit", switches, emit),
        (None, Some(field)) if field.is_reference() => {
            let value = code!(at place, "let __ere_value: #of_type = (#slice);", of_type, slice);
            return code!("#switches #value #emit", switches, value, emit);
        }
        (None, Some(_)) => {
            let parse = if attributes.options.bytes { code!("parse_bytes") } else { code!("parse") };
            code!(at place, "#private::#parse::<#of_type>(#slice)", private, parse, of_type, slice)
        }
    };
    // An error in the result's type is reported at `__ere_result`, and so at the callback.
    code!(
        "#switches
        let __ere_result = #result;
        match #filtered {
            #ere::Filter::Emit(#bound) => { #emit }
            #ere::Filter::Skip => {}
            #ere::Filter::Error(__ere_error) => {
                return ::core::option::Option::Some(::core::result::Result::Err(__ere_error));
            }
        }",
        filtered = code!(at place, "#private::filter::<Self, #of_type>(__ere_result, __ere_tokens)", private, of_type),
        bound = if field.is_some() { code!("__ere_value") } else { code!("()") },
        switches,
        result,
        ere,
        emit,
    )
}
