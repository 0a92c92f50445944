//! The procedural macros of `ere-aot`, which documents and re-exports them.
//!
//! This crate is internal: any release may change it.
//!
//! Each macro parses its input with `syn`, validates it, and expands it with `quote`. After an error it
//! also expands to a stub with the expected items, so that one mistake causes one message.
//!
//! An expansion must mean the same whatever names the caller has declared. Its paths therefore start at
//! `::core` or at the `ere` crate, and it calls methods by path. Its variables begin with `__ere`, because
//! hygiene does not stop a constant or a unit struct from capturing a binding. It has no `#[allow]`, which
//! a caller's `#[forbid]` would refuse.

mod call;
mod dfa;
mod dispatch;
mod from_regex;
mod item;
mod lexer;
mod literal;
#[cfg(feature = "logos")]
mod logos;
mod options;
mod output;
mod outside;
mod parse;
mod pattern;
mod regex;
mod regex_match;
mod regex_set;
mod rule_patterns;
mod user_code;

use call::Call;
use ere_core::Vectors;
use item::Item;
use proc_macro::TokenStream;

/// Declares `regex!` and `regex_set!` once for each width of vector. A procedural macro cannot see the
/// target, so `ere-aot` chooses among them with `cfg`.
macro_rules! searching_macros {
    ($($vectors:ident: $regex:ident $regex_set:ident;)*) => {$(
        #[doc(hidden)]
        #[proc_macro]
        pub fn $regex(input: TokenStream) -> TokenStream {
            regex::expand(&Call::new(input.into(), Vectors::$vectors)).into()
        }

        #[doc(hidden)]
        #[proc_macro]
        pub fn $regex_set(input: TokenStream) -> TokenStream {
            regex_set::expand(&Call::new(input.into(), Vectors::$vectors)).into()
        }
    )*};
}

searching_macros! {
    Wide: regex regex_set;
    Narrow: narrow_regex narrow_regex_set;
    Words: word_regex word_regex_set;
}

#[doc(hidden)]
#[proc_macro]
pub fn dfa(input: TokenStream) -> TokenStream {
    dfa::expand(&Call::new(input.into(), Vectors::default())).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn regex_match(input: TokenStream) -> TokenStream {
    regex_match::expand(&Call::new(input.into(), Vectors::default())).into()
}

#[proc_macro_derive(FromRegex, attributes(ere))]
pub fn derive_from_regex(input: TokenStream) -> TokenStream {
    derive(input, from_regex::expand)
}

#[proc_macro_derive(Lexer, attributes(ere, token, regex))]
pub fn derive_lexer(input: TokenStream) -> TokenStream {
    derive(input, lexer::expand)
}

#[cfg(feature = "logos")]
#[proc_macro_derive(Logos, attributes(logos, token, regex, extras, error, end))]
pub fn derive_logos(input: TokenStream) -> TokenStream {
    derive(input, logos::expand)
}

fn derive(input: TokenStream, expand: fn(&Item) -> proc_macro2::TokenStream) -> TokenStream {
    Item::parse(input.into()).map_or_else(output::error_item, |item| expand(&item)).into()
}
