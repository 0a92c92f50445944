//! Works out the generic parameters of a grammar's `impl`.
//!
//! Unless `#[logos(lifetime = …)]` says otherwise, the source has the lifetime `'s`. As in logos, `'s` then
//! also replaces the enum's own lifetime, and every lifetime in a `#[logos(type T = …)]`.

use super::attributes::{Grammar, TypeArgument};
use crate::item::{Item, parameter_name};
use crate::output::{mention, start_of};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Error, GenericParam, Lifetime, Type, TypeReference};

/// The parts of `impl<parameters> Logos<lifetime> for of_type`.
pub struct ImplHeader {
    pub parameters: TokenStream,
    /// The lifetime of the source.
    pub lifetime: TokenStream,
    pub of_type: TokenStream,
    /// The mistakes in the attributes. The other fields are then the best that can be made for the stub.
    pub errors: Vec<Error>,
}

impl ImplHeader {
    pub fn new(item: &Item, grammar: &Grammar) -> ImplHeader {
        let (generics, mut errors) = (&item.generics, Vec::new());
        let declares = |name: &dyn ToTokens| {
            let name = name.to_token_stream().to_string();
            generics.params.iter().any(|parameter| parameter_name(parameter).to_string() == name)
        };
        let is_implicit = grammar.lifetime.is_none() && generics.lifetimes().count() < 2;
        let lifetime = match &grammar.lifetime {
            _ if is_implicit => quote!('s),
            Some(named) if declares(named) => named.clone(),
            named => {
                if named.as_ref().is_none_or(|named| named.to_string() != "none") {
                    let message = "say which of the enum's lifetimes is that of the source, \
                                   as in `#[logos(lifetime = 'a)]`, or write `lifetime = none`";
                    errors
                        .push(Error::new(named.as_ref().map_or(start_of(generics), |named| start_of(named)), message));
                }
                if declares(&quote!('s)) { quote!('__ere_source) } else { quote!('s) }
            }
        };
        let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
        if is_implicit || !declares(&lifetime) {
            parameters.push(lifetime.clone());
        }
        for parameter in &generics.params {
            let name = parameter_name(parameter);
            arguments.push(match grammar.type_arguments.iter().find(|given| given.parameter == name.to_string()) {
                Some(given) if is_implicit => with_source_lifetime(&given.value),
                Some(given) => given.value.clone(),
                None if is_implicit && matches!(parameter, GenericParam::Lifetime(_)) => lifetime.clone(),
                None => {
                    if matches!(parameter, GenericParam::Type(_)) {
                        let message = format!("give the lexer a type for this, with `#[logos(type {name} = …)]`");
                        errors.push(Error::new_spanned(&name, message));
                    }
                    parameters.push(parameter.to_token_stream());
                    name
                }
            });
        }
        for TypeArgument { parameter, .. } in grammar.type_arguments.iter().filter(|given| !declares(&given.parameter))
        {
            errors.push(Error::new(parameter.span(), format!("the enum has no parameter `{parameter}`")));
        }
        let name = mention(&item.name);
        ImplHeader { parameters: quote!(#(#parameters),*), lifetime, of_type: quote!(#name<#(#arguments),*>), errors }
    }
}

/// `of_type` with `'s` for every lifetime, including those that a reference leaves out.
fn with_source_lifetime(of_type: &TokenStream) -> TokenStream {
    // If the type is malformed, the compiler reports that when it meets the tokens.
    let Ok(mut tree) = syn::parse2::<Type>(of_type.clone()) else { return of_type.clone() };
    UseSourceLifetime.visit_type_mut(&mut tree);
    tree.into_token_stream()
}

struct UseSourceLifetime;

impl VisitMut for UseSourceLifetime {
    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        *lifetime = Lifetime::new("'s", Span::call_site());
    }

    fn visit_type_reference_mut(&mut self, reference: &mut TypeReference) {
        reference.lifetime = Some(Lifetime::new("'s", Span::call_site()));
        visit_mut::visit_type_reference_mut(self, reference);
    }
}
