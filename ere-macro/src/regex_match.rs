//! `regex_match!`: one DFA picks the arm, and only that arm's groups are found.

mod input;

use crate::pattern::{self, Pattern};
use ere_codegen::search;
use ere_codegen::unit::Unit;
use ere_core::Lint;
use ere_core::automata::arms::Arms;
use ere_core::hir::Hir;
use input::{Arm, Input};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Error;

/// `input` is the path of the `ere` crate as one token, then what the user wrote.
pub fn expand(input: TokenStream) -> TokenStream {
    let mut tokens = input.into_iter();
    let ere: TokenStream = tokens.next().into_iter().collect();
    let expansion = Input::parse(tokens.collect()).and_then(|input| regex_match(&ere, &input));
    expansion.unwrap_or_else(|error| {
        // An error in the place of an expression has every type.
        let errors = error.into_compile_error();
        quote!({ #errors })
    })
}

fn regex_match(ere: &TokenStream, input: &Input) -> syn::Result<TokenStream> {
    let Input { subject, options, arms, default } = input;
    let mut patterns: Vec<(&Arm, Pattern)> = Vec::new();
    for arm in arms {
        for literal in &arm.literals {
            patterns.push((arm, Pattern::compile(literal, options)?));
        }
    }
    let mut items: TokenStream = patterns.iter().map(|(_, pattern)| pattern.warnings()).collect();
    let text = Ident::new("text", Span::mixed_site());

    let trees: Vec<&Hir> = patterns.iter().map(|(_, pattern)| &pattern.compiled.hir).collect();
    let forces_nfa = matches!(options.tier, Some(ere_core::Tier::BitParallel | ere_core::Tier::Nfa));
    let choice = match if forces_nfa { None } else { Arms::new(&trees, options) } {
        Some(together) => {
            let losers = patterns.iter().zip(together.winners(patterns.len())).filter(|entry| !entry.1);
            items.extend(losers.map(|((_, pattern), _)| unreachable(pattern)));
            let mut unit = Unit::for_macro();
            search::arms::write(&together, &mut unit);
            let module = pattern::module(ere, unit);
            quote!({ #module __ere::first_arm(::core::convert::AsRef::as_ref(#text)) })
        }
        // Past the budget for one DFA, each pattern is tried in turn.
        None => {
            let regexes = patterns.iter().map(|(_, pattern)| pattern.regex(ere)).collect::<syn::Result<Vec<_>>>()?;
            let indices = 0..regexes.len();
            quote!(#(if (#regexes).is_full_match(#text) { #indices } else)* { usize::MAX })
        }
    };

    let mut branches = TokenStream::new();
    for arm in arms {
        let own = || patterns.iter().enumerate().filter(|(_, entry)| std::ptr::eq(entry.0, arm));
        let bindings = own().map(|(_, (_, pattern))| bindings(ere, pattern, &text, arm.literals.len() > 1));
        let bindings = bindings.collect::<syn::Result<TokenStream>>()?;
        let (indices, body) = (own().map(|entry| entry.0), &arm.body);
        // In an arm of its own, a body may have braces without a warning.
        branches.extend(quote!(#(#indices)|* => { #bindings match () { () => #body } }));
    }
    let (binding, body) = (&default.binding, &default.body);
    let binding = binding.as_ref().map(|name| quote!(let #name = #text;));
    // Slicing takes a `&str`, a `String` or a reference to either, and keeps the text's lifetime.
    let text_type = if options.bytes { quote!([u8]) } else { quote!(str) };
    let subject = quote!(::core::convert::identity::<&#text_type>(&(#subject)[..]));
    Ok(quote!({
        #items
        // A `match` keeps the temporaries of the subject alive.
        match #subject {
            #text => match #choice { #branches _ => { #binding match () { () => #body } } },
        }
    }))
}

fn unreachable(pattern: &Pattern) -> TokenStream {
    let (name, compiled) = (Lint::UnreachableArm.name(), &pattern.compiled);
    let never_matches = compiled.engine.dfa().is_some_and(|dfa| dfa.states.is_empty());
    if never_matches || compiled.options.allowed.contains(&Lint::UnreachableArm) {
        return TokenStream::new();
    }
    let message = format!(
        "unreachable arm: earlier arms match every text that this pattern matches\n  \
         = help: move it above them, or remove it\n  = note: `allow({name})` silences this warning"
    );
    pattern::warning(name, &message, pattern.span)
}

/// A `let` for each named group: the text, in an `Option` if the group may be unset.
fn bindings(ere: &TokenStream, pattern: &Pattern, text: &Ident, is_shared: bool) -> syn::Result<TokenStream> {
    let Pattern { compiled, span, .. } = pattern;
    let named = compiled.syntax.groups.iter().enumerate().filter_map(|(index, name)| Some((index, name.as_ref()?)));
    let (groups, always_set) = (Ident::new("groups", Span::mixed_site()), compiled.lowered.groups_always_set());
    let mut lets = TokenStream::new();
    for (index, name) in named.filter(|_| !compiled.options.nosub) {
        let mut variable: Ident = syn::parse_str(name)
            .or_else(|_| syn::parse_str(&format!("r#{name}")))
            .map_err(|_| Error::new(*span, format!("`{name}` cannot be a variable; rename the group")))?;
        variable.set_span(*span);
        let method = if compiled.options.bytes { quote!(as_bytes) } else { quote!(as_str) };
        let unwrap = always_set.contains(&index).then(|| quote!(.unwrap_or_default()));
        let value = quote!(#groups.as_ref().and_then(|groups| groups.get(#index)).map(|group| group.#method()) #unwrap);
        lets.extend(quote_spanned!(*span=> let #variable = #value;));
    }
    if lets.is_empty() {
        return Ok(lets);
    }
    if is_shared {
        return Err(Error::new(*span, "a pattern with named groups needs an arm of its own"));
    }
    let regex = pattern.regex(ere)?;
    Ok(quote!(let #groups = (#regex).__groups_of_all(#text); #lets))
}
