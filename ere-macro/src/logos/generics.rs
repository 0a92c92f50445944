//! The generic parameters of a grammar's `impl`.
//!
//! Unless `#[logos(lifetime = …)]` says otherwise, the source lives for `'s`, which also stands for the
//! enum's lifetime and for every lifetime in a `#[logos(type …)]`.

use super::attributes::Grammar;
use crate::tokens::cursor::is_punct;
use crate::tokens::error::{Error, Result};
use crate::tokens::item::{Item, Parameter, ParameterKind};
use crate::tokens::template::{code, mention, start_of};
use proc_macro::{Group, Span, TokenStream, TokenTree};

pub struct Header {
    /// What the `impl` declares.
    pub parameters: TokenStream,
    /// That of the source.
    pub lifetime: TokenStream,
    pub of_type: TokenStream,
    /// What is wrong with the attributes. The header is then as near as can be.
    faults: Vec<(Span, String)>,
}

impl Header {
    pub fn new(item: &Item, grammar: &Grammar) -> Header {
        let (all, mut faults) = (&item.generics.parameters, Vec::new());
        let lifetimes: Vec<&Parameter> = all.iter().filter(|one| one.kind == ParameterKind::Lifetime).collect();
        let is_own = |lifetime: &TokenStream| lifetimes.iter().any(|one| one.name.to_string() == lifetime.to_string());
        let is_implicit = grammar.lifetime.is_none() && lifetimes.len() < 2;
        let lifetime = match &grammar.lifetime {
            _ if is_implicit => code!("'s"),
            Some(named) if is_own(named) => named.clone(),
            named => {
                if named.as_ref().is_none_or(|named| named.to_string() != "none") {
                    let message = "say which of the enum's lifetimes is that of the source, \
                                   as in `#[logos(lifetime = 'a)]`, or write `lifetime = none`";
                    faults.push((start_of(named.as_ref().unwrap_or(&item.generics.written)), message.into()));
                }
                if is_own(&code!("'s")) { code!("'__ere_source") } else { code!("'s") }
            }
        };
        let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
        if is_implicit || !is_own(&lifetime) {
            parameters.push(code!("#lifetime,", lifetime));
        }
        for Parameter { kind, name, declaration } in all {
            let argument = match grammar.types.iter().find(|entry| entry.0.to_string() == name.to_string()) {
                Some((_, of_type)) if is_implicit => living_for_source(of_type.clone()),
                Some((_, of_type)) => of_type.clone(),
                None if is_implicit && *kind == ParameterKind::Lifetime => lifetime.clone(),
                None => {
                    if *kind == ParameterKind::Type {
                        let message = format!("give the lexer a type for this, with `#[logos(type {name} = …)]`");
                        faults.push((start_of(name), message));
                    }
                    parameters.push(code!("#declaration,", declaration));
                    name.clone()
                }
            };
            arguments.push(code!("#argument,", argument));
        }
        for (name, _) in
            grammar.types.iter().filter(|entry| all.iter().all(|one| one.name.to_string() != entry.0.to_string()))
        {
            faults.push((name.span(), format!("the enum has no parameter `{name}`")));
        }
        let of_type = code!("#name<#arguments>", name = mention(&item.name), arguments);
        Header { parameters: parameters.into_iter().collect(), lifetime, of_type, faults }
    }

    pub fn check(&self) -> Result<()> {
        Error::all(self.faults.iter().map(|(span, message)| Error::new(*span, message)).collect())
    }
}

/// `of_type` with `'s` for each lifetime, written or not.
fn living_for_source(of_type: TokenStream) -> TokenStream {
    let (mut tokens, mut changed) = (of_type.into_iter().peekable(), TokenStream::new());
    while let Some(token) = tokens.next() {
        let is_elided = is_punct(&token, '&') && !tokens.peek().is_some_and(|next| is_punct(next, '\''));
        match token {
            TokenTree::Group(group) => {
                changed.extend([TokenTree::from(Group::new(group.delimiter(), living_for_source(group.stream())))]);
            }
            _ if is_punct(&token, '\'') && tokens.next().is_some() => changed.extend(code!("'s")),
            _ => changed.extend([token]),
        }
        changed.extend(is_elided.then(|| code!("'s")));
    }
    changed
}
