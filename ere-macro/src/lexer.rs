//! `#[derive(Lexer)]`

mod attributes;
mod patterns;

use crate::pattern;
use attributes::{Attributes, Rule, Switch};
use ere_codegen::lexer::rules::{self, Storage};
use ere_codegen::unit::Unit;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{DeriveInput, Lifetime, Type};

/// A lexer that may keep more runs than this keeps them on the heap.
const MOST_THREADS_IN_PLACE: usize = 256;

pub fn expand(input: &DeriveInput) -> TokenStream {
    let mut attributes = Attributes::new();
    let (items, next) = attributes.read(input).and_then(|()| scanning(&attributes)).unwrap_or_else(|error| {
        // The stub has every item, so that the uses of the lexer add no errors of their own.
        (attributes.rules, attributes.definitions) = (Vec::new(), Vec::new());
        let (errors, (items, next)) = (error.into_compile_error(), scanning(&attributes).unwrap_or_default());
        (quote!(#errors #items), next)
    });

    let Attributes { ere, options, error, extra, modes, .. } = &attributes;
    let (name, visibility, (parameters, arguments, _)) = (&input.ident, &input.vis, input.generics.split_for_impl());
    let own = input.generics.lifetimes().next().map(|parameter| parameter.lifetime.clone());
    let fresh = own.is_none().then(|| Lifetime::new("'a", Span::call_site()));
    let lifetime = own.as_ref().or(fresh.as_ref());
    let (text, given, borrowed) = if options.bytes {
        (quote!([u8]), quote!((impl ::core::convert::AsRef<[u8]> + ?::core::marker::Sized)), quote!(text.as_ref()))
    } else {
        (quote!(str), quote!(str), quote!(text))
    };
    let error = error.as_ref().map_or(quote!(#ere::LexError), |error| quote!(#error));
    let extra = extra.as_ref().map_or(quote!(()), |extra| quote!(#extra));
    let (mode_type, mode_list, declaration) = if modes.len() == 1 {
        (quote!(()), quote!(()), quote!())
    } else {
        let (mode, about) = (format_ident!("{name}Mode"), format!("The modes of the lexer for [`{name}`]."));
        let declaration = quote! {
            #[doc = #about]
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            #[allow(missing_docs)]
            #visibility enum #mode { #(#modes),* }
        };
        (quote!(#mode), quote!(#(#mode::#modes),*), declaration)
    };
    let tokens = tokens();
    quote! {
        #declaration
        const _: () = {
            #items
            #[automatically_derived]
            impl<#lifetime> #ere::Lexer<#lifetime> for #name #arguments {
                type Text = #text;
                type Error = #error;
                type Extra = #extra;
                type Mode = #mode_type;
                type Rules = __ere::Rules;
                const MODES: &'static [#mode_type] = &[#mode_list];

                #[inline]
                fn __next(#tokens: &mut #ere::Tokens<#lifetime, Self>) -> ::core::option::Option<::core::result::Result<Self, #error>> {
                    #next
                }
            }
        };

        impl #parameters #name #arguments {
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
            #visibility fn lexer_with_extra<#fresh>(text: &#lifetime #given, extra: #extra) -> #ere::Tokens<#lifetime, Self> {
                #ere::Tokens::new(#borrowed, extra)
            }
        }
    }
}

/// The parameter of `__next`, which no callback can see.
fn tokens() -> Ident {
    Ident::new("tokens", Span::mixed_site())
}

/// The items that `__next` needs, and its body.
fn scanning(attributes: &Attributes) -> syn::Result<(TokenStream, TokenStream)> {
    let ((automaton, plan, warnings), mut unit) = (patterns::compile(attributes)?, Unit::for_macro());
    let is_skipped = |rule: &Rule| rule.variant.is_none() && rule.callback.is_none() && rule.switches.is_empty();
    let storage = Storage { stack: "Stack", uses_heap: plan.threads > MOST_THREADS_IN_PLACE };
    rules::write(
        &automaton,
        &plan,
        &attributes.rules.iter().map(is_skipped).collect::<Vec<bool>>(),
        storage,
        &mut unit,
    );

    let (ere, tokens) = (&attributes.ere, tokens());
    let why = "this lexer is so large that it needs feature `alloc` of `ere-aot` to stay linear; \
               add `features = [\"alloc\"]` to the dependency";
    let heap_check = storage.uses_heap.then(|| quote!(#ere::__private::require_alloc!(#why);));
    let module = pattern::module(ere, unit);
    let arms = attributes.rules.iter().enumerate().map(|(number, rule)| {
        let action = action(rule, attributes);
        quote!(#number => { #action })
    });
    let scanner = quote!(#ere::__private::lexer::scanner(#tokens));
    let next = quote! {
        loop {
            match #scanner.advance() {
                #(#arms)*
                #ere::__private::generated::scanner::FAILED => {
                    return ::core::option::Option::Some(::core::result::Result::Err(::core::convert::From::from(#scanner.take_error())));
                }
                _ => return ::core::option::Option::None,
            }
        }
    };
    Ok((quote!(#warnings #heap_check #module), next))
}

/// The statements for a match of `rule`.
fn action(rule: &Rule, attributes: &Attributes) -> TokenStream {
    let (ere, tokens, value) = (&attributes.ere, tokens(), Ident::new("value", Span::mixed_site()));
    let (private, some) = (quote!(#ere::__private::lexer), quote!(::core::option::Option::Some));
    let switches = rule.switches.iter().map(|switch| match switch {
        Switch::Begin(mode) => quote!(#private::scanner(#tokens).condition = #mode;),
        Switch::Push(mode) => quote!(#private::scanner(#tokens).push(#mode);),
        Switch::Pop => quote!(#tokens.pop();),
    });
    let field = rule.variant.and_then(|variant| variant.fields.iter().next());
    let emit = rule.variant.map(|variant| {
        let (name, members) = (&variant.ident, variant.fields.members());
        quote!(return #some(::core::result::Result::Ok(Self::#name { #(#members: #value)* }));)
    });
    let of_type = field.map_or(quote!(()), |field| quote::ToTokens::to_token_stream(&field.ty));
    let result = match (&rule.callback, field.map(|field| &field.ty)) {
        (Some(callback), _) => quote_spanned!(callback.span()=> #private::call(#tokens, #callback)),
        (None, None) => return quote!(#(#switches)* #emit),
        (None, Some(borrowed)) if is_reference(borrowed) => {
            let slice = quote_spanned!(borrowed.span()=> let #value: #borrowed = #tokens.slice(););
            return quote!(#(#switches)* #slice #emit);
        }
        (None, Some(parsed)) => {
            let parse = Ident::new(if attributes.options.bytes { "parse_bytes" } else { "parse" }, parsed.span());
            quote!(#private::#parse::<#parsed>(#tokens.slice()))
        }
    };
    let filtered = quote_spanned!(result.span()=> #private::filter::<Self, #of_type>(#result, #tokens));
    let bound = if field.is_some() { quote!(#value) } else { quote!(()) };
    quote! {
        #(#switches)*
        match #filtered {
            #ere::Filter::Emit(#bound) => { #emit }
            #ere::Filter::Skip => {}
            #ere::Filter::Error(#value) => return #some(::core::result::Result::Err(#value)),
        }
    }
}

fn is_reference(of_type: &Type) -> bool {
    match of_type {
        // A type that a `macro_rules!` passed on.
        Type::Group(group) => is_reference(&group.elem),
        other => matches!(other, Type::Reference(_)),
    }
}
