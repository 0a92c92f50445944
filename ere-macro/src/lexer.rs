//! Expands `#[derive(Lexer)]`.

mod attributes;
mod idle_option;
mod logos_habits;

use crate::dispatch::{self, RuleArm};
use crate::item::{Item, is_reference, member};
use crate::output::{error_item, mention, number, reported_at, start_of};
use crate::pattern;
use crate::rule_patterns::{CompiledLexer, RulePatterns};
use attributes::{LexerAttributes, ModeChange, TokenRule};
use ere_codegen::lexer::rules::{self, Effect, Storage};
use ere_codegen::unit::Unit;
use ere_core::lexer::Rule;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Result;
use syn::ext::IdentExt;

/// To stay linear, a scanner remembers the runs of its automaton that have failed. If it may have to remember
/// more than this many, it keeps them on the heap.
const MOST_THREADS_IN_PLACE: usize = 256;

/// The generated code that finds tokens.
#[derive(Default)]
struct ScannerCode {
    /// The module `__ere`, and the items that give warnings.
    items: TokenStream,
    /// The body of `Lexer::__next`.
    next: TokenStream,
}

pub fn expand(item: &Item) -> TokenStream {
    let mut attributes = LexerAttributes::new();
    let scanner = attributes.parse(item).and_then(|()| scanner_code(&attributes));
    let ScannerCode { items, next } = scanner.unwrap_or_else(|error| {
        // The stub is a lexer without rules, so that the uses of the lexer add no errors of their own.
        (attributes.rules, attributes.definitions) = (Vec::new(), Vec::new());
        let mut stub = scanner_code(&attributes).unwrap_or_default();
        stub.items.extend(error_item(error));
        stub
    });

    let LexerAttributes { ere, options, error, extra, modes, .. } = &attributes;
    let error = error.clone().unwrap_or_else(|| quote!(#ere::LexError));
    let Item { visibility, generics, .. } = item;
    let (allows, of_type, bounds) = (item.allow_attributes(), item.as_type(), item.predicates());
    let (parameters, own_lifetime) = (&generics.params, generics.lifetimes().next());
    let lifetime = own_lifetime.map_or_else(|| quote!('a), |parameter| parameter.lifetime.to_token_stream());
    let new_lifetime = own_lifetime.is_none().then(|| quote!('a,));
    let text = pattern::text_type(options.bytes);
    let (given, borrowed) = if options.bytes {
        let as_ref = quote!(::core::convert::AsRef::<#text>);
        (quote!((impl #as_ref + ?::core::marker::Sized)), quote!(#as_ref::as_ref(text)))
    } else {
        (text.clone(), quote!(text))
    };
    let ModeType { declaration: mode_declaration, name: mode_type, values: mode_values } = ModeType::new(item, modes);
    let streaming = own_lifetime.is_none().then(|| streaming_functions(item, ere));
    // The functions `text`, `extra` and `buffer` shadow any constants of those names, so that the documented parameters
    // can be called so.
    quote! {
        #mode_declaration

        #allows
        const _: () = {
            #items
            #[automatically_derived]
            impl<#new_lifetime #parameters> #ere::Lexer<#lifetime> for #of_type where #bounds {
                type Text = #text;
                type Error = #error;
                type Extra = #extra;
                type Mode = #mode_type;
                type Rules = __ere::Rules;
                const MODES: &'static [#mode_type] = &[#mode_values];

                #[inline]
                fn __next(
                    __ere_tokens: &mut impl #ere::__private::lexer::Host<#lifetime, Self>,
                ) -> ::core::option::Option<::core::result::Result<Self, #error>> {
                    #next
                }
            }
        };

        #allows
        const _: () = {
            fn text() {}
            fn extra() {}
            fn buffer() {}

            impl<#parameters> #of_type where #bounds {
                /// The tokens of `text`.
                #[inline]
                #[must_use]
                #visibility fn lexer<#new_lifetime>(text: &#lifetime #given) -> #ere::Tokens<#lifetime, Self>
                where
                    <Self as #ere::Lexer<#lifetime>>::Extra: ::core::default::Default,
                {
                    #ere::Tokens::new(#borrowed, ::core::default::Default::default())
                }

                /// The tokens of `text`, with `extra` as the first value of the lexer's extra state.
                #[inline]
                #[must_use]
                #visibility fn lexer_with_extra<#new_lifetime>(
                    text: &#lifetime #given,
                    extra: #extra,
                ) -> #ere::Tokens<#lifetime, Self> {
                    #ere::Tokens::new(#borrowed, extra)
                }

                #streaming
            }
        };
    }
}

/// The functions that start a lexer which is fed.
fn streaming_functions(Item { visibility, .. }: &Item, ere: &TokenStream) -> TokenStream {
    // A bound with no parameter in it would be an error where it does not hold.
    let has_default = quote!(for<'a> <Self as #ere::Lexer<'a>>::Extra: ::core::default::Default);
    quote! {
        #ere::__private::with_alloc! {
            /// The tokens of a text that arrives in chunks. The unfinished token is kept on the heap.
            #[inline]
            #[must_use]
            #visibility fn streaming() -> #ere::StreamingTokens<'static, Self> where #has_default {
                #ere::StreamingTokens::new(::core::default::Default::default())
            }
        }

        /// The tokens of a text that arrives in chunks. The unfinished token is kept in `buffer`.
        #[inline]
        #[must_use]
        #visibility fn streaming_in(buffer: &mut [::core::primitive::u8]) -> #ere::StreamingTokens<'_, Self> where #has_default {
            #ere::StreamingTokens::new_in(buffer, ::core::default::Default::default())
        }
    }
}

/// The type of a lexer's modes. It is an enum named after the token, or `()` if there is only one mode.
struct ModeType {
    declaration: TokenStream,
    name: TokenStream,
    /// All its values, with commas between them.
    values: TokenStream,
}

impl ModeType {
    fn new(item: &Item, modes: &[Ident]) -> ModeType {
        if modes.len() == 1 {
            return ModeType { declaration: TokenStream::new(), name: quote!(()), values: quote!(()) };
        }
        let (token, allows, visibility) = (item.name.unraw(), item.allow_attributes(), &item.visibility);
        let name = Ident::new(&format!("{token}Mode"), Span::call_site());
        let about_type = format!("The modes of the lexer for [`{token}`].");
        let about_modes = modes.iter().map(|mode| format!("The mode `{mode}`."));
        let declaration = quote! {
            #allows
            #[doc = #about_type]
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            #[derive(::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
            #visibility enum #name { #(#[doc = #about_modes] #modes,)* }
        };
        ModeType { declaration, name: quote!(#name), values: quote!(#(#name::#modes),*) }
    }
}

/// Compiles the rules, and adds to `warnings` the items that make the compiler show them.
fn compile(attributes: &LexerAttributes, warnings: &mut TokenStream) -> Result<CompiledLexer> {
    let (mut patterns, mut rules) = (RulePatterns::default(), Vec::new());
    for definition in &attributes.definitions {
        patterns.define(&definition.name, &definition.pattern, &attributes.options)?;
    }
    for rule in &attributes.rules {
        let name = rule.variant.map_or("an earlier skip".into(), |variant| format!("`{}`", variant.ident));
        let compiled = patterns.rule(name, &rule.pattern, rule.modes.clone(), &rule.options)?;
        warnings.extend(idle_option::check(rule, &compiled, &patterns, attributes));
        rules.push(Rule { may_move_on: rule.may_move_on(), ..compiled });
    }
    let compiled = patterns.compile(rules, attributes.modes.len(), &attributes.options)?;
    warnings.extend(patterns.warnings(&compiled.automaton));
    Ok(compiled)
}

fn scanner_code(attributes: &LexerAttributes) -> Result<ScannerCode> {
    let (ere, mut items, mut unit) = (&attributes.ere, TokenStream::new(), Unit::for_macro());
    let CompiledLexer { automaton, plan } = compile(attributes, &mut items)?;
    let copies = automaton.delayed.iter().map(|copy| &attributes.rules[copy.pattern]);
    let arms: Vec<RuleArm> = attributes.rules.iter().chain(copies).map(|rule| arm(rule, attributes)).collect();
    let effects: Vec<Effect> = arms.iter().map(|arm| arm.effect).collect();
    let storage = Storage { stack: "Stack", uses_heap: plan.threads > MOST_THREADS_IN_PLACE };
    rules::write(&automaton, &plan, &effects, storage, &mut unit);
    if storage.uses_heap {
        let message = "this lexer is so large that it needs feature `alloc` of `ere-aot` to stay linear; \
                       add `features = [\"alloc\"]` to the dependency";
        items.extend(quote!(#ere::__private::without_alloc! { ::core::compile_error!(#message); }));
    }
    items.extend(pattern::module(ere, unit));

    let private = quote!(#ere::__private::lexer);
    let others = quote! {
        #ere::__private::generated::rules::FAILED => {
            let __ere_error = ::core::convert::From::from(#private::take_error::<Self>(__ere_tokens));
            return ::core::option::Option::Some(::core::result::Result::Err(__ere_error));
        }
        _ => return ::core::option::Option::None,
    };
    let by_rule = dispatch::by_rule(quote!(#private::advance::<Self, _>(__ere_tokens)), &arms, others);
    Ok(ScannerCode { items, next: quote!(loop { #by_rule }) })
}

fn arm(rule: &TokenRule, attributes: &LexerAttributes) -> RuleArm {
    let runs_no_code = rule.callback.is_none() && rule.mode_changes.is_empty();
    match rule.variant {
        None if runs_no_code => RuleArm { effect: Effect::Skip, code: quote!({}) },
        Some(variant) if runs_no_code && variant.fields.is_empty() => {
            let name = mention(&variant.ident);
            RuleArm { effect: Effect::LookUp, code: quote!(Self::#name {}) }
        }
        _ => {
            let mode_changes = rule.mode_changes.iter().map(|change| change_mode(change, &attributes.ere));
            let action = action(rule, attributes);
            RuleArm { effect: Effect::Action, code: quote!({ #(#mode_changes)* #action }) }
        }
    }
}

fn change_mode(change: &ModeChange, ere: &TokenStream) -> TokenStream {
    let private = quote!(#ere::__private::lexer);
    match *change {
        ModeChange::Begin(mode) => {
            let mode = number(mode);
            quote!(#private::begin::<Self>(__ere_tokens, #mode);)
        }
        ModeChange::Push(mode) => {
            let mode = number(mode);
            quote!(#private::push::<Self>(__ere_tokens, #mode);)
        }
        ModeChange::Pop => quote!(#private::pop::<Self>(__ere_tokens);),
    }
}

/// The statements that compute the value of a match of `rule`, and return its token.
fn action(rule: &TokenRule, attributes: &LexerAttributes) -> TokenStream {
    let ere = &attributes.ere;
    let (private, slice) =
        (quote!(#ere::__private::lexer), quote!(#ere::__private::lexer::slice::<Self>(__ere_tokens)));
    let field = rule.variant.and_then(|variant| variant.fields.iter().next());
    let return_token = rule.variant.map(|variant| {
        let (name, member) = (mention(&variant.ident), field.iter().map(|field| member(field, 0)));
        quote! {
            return ::core::option::Option::Some(::core::result::Result::Ok(Self::#name { #(#member: __ere_value)* }));
        }
    });
    let of_type = field.map_or_else(|| quote!(()), |field| field.ty.to_token_stream());
    let place = reported_at(rule.callback.as_ref().map_or_else(|| start_of(&of_type), |callback| start_of(callback)));
    let result = match (&rule.callback, field) {
        (Some(callback), _) => quote_spanned!(place=> #private::call::<Self, _>(__ere_tokens, #callback)),
        (None, None) => return quote!(#return_token),
        (None, Some(field)) if is_reference(&field.ty) => {
            return quote_spanned!(place=> let __ere_value: #of_type = (#slice); #return_token);
        }
        (None, Some(_)) => {
            let parse = if attributes.options.bytes { quote!(parse_bytes) } else { quote!(parse) };
            quote_spanned!(place=> #private::#parse::<#of_type>(#slice))
        }
    };
    // If the result has the wrong type, the compiler reports that at `__ere_result`, and so at the callback.
    let outcome = quote_spanned!(place=> #private::filter::<Self, #of_type>(__ere_result, __ere_tokens));
    let value = if field.is_some() { quote!(__ere_value) } else { quote!(()) };
    quote! {
        let __ere_result = #result;
        match #outcome {
            #ere::Filter::Emit(#value) => { #return_token }
            #ere::Filter::Skip => {}
            #ere::Filter::Error(__ere_error) => {
                return ::core::option::Option::Some(::core::result::Result::Err(__ere_error));
            }
        }
    }
}
