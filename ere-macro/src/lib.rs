//! The procedural macros of `ere-aot`, which documents and re-exports them.
//!
//! This crate is internal: any release may change it.
//!
//! An expansion must mean the same beside any names of the caller. So its paths start at `::core` or at
//! the `ere` crate, it calls methods by path, and its variables begin with `__ere`: hygiene does not keep
//! a constant or a unit struct from capturing a binding. It has no `#[allow]`, which `forbid` would refuse.

mod call;
mod dispatch;
mod from_regex;
mod lexer;
#[cfg(feature = "logos")]
mod logos;
mod options;
mod pattern;
mod regex;
mod regex_match;
mod regex_set;
mod rule_patterns;
mod tokens;

use call::Call;
use ere_core::Vectors;
use proc_macro::TokenStream;
use tokens::item::Item;
use tokens::template::code;

/// A procedural macro cannot see the target, so `ere-aot` chooses among these by `cfg`.
macro_rules! searching_macros {
    ($($vectors:ident: $regex:ident $regex_set:ident;)*) => {$(
        #[doc(hidden)]
        #[proc_macro]
        pub fn $regex(input: TokenStream) -> TokenStream {
            regex::expand(&Call { vectors: Vectors::$vectors, ..Call::read(input) })
        }

        #[doc(hidden)]
        #[proc_macro]
        pub fn $regex_set(input: TokenStream) -> TokenStream {
            regex_set::expand(&Call { vectors: Vectors::$vectors, ..Call::read(input) })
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
pub fn regex_match(input: TokenStream) -> TokenStream {
    regex_match::expand(&Call::read(input))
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

fn derive(input: TokenStream, expand: fn(&Item) -> TokenStream) -> TokenStream {
    Item::read(input).map_or_else(|error| code!("const _: () = #error;", error), |item| expand(&item))
}
