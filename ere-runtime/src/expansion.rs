//! The functions that the macros' output calls. They are not methods, because rustc would suggest
//! methods to users.

use crate::ParseError;
use crate::text::{Captures, Match, Regex};

macro_rules! for_text {
    ($module:ident, $text:ty, $as_text:ident) => {
        pub mod $module {
            use crate::$module::Captures;
            pub use crate::$module::{Regex, RegexSet};

            #[inline]
            pub const fn regex(program: &'static crate::program::Program) -> Regex {
                Regex(program)
            }

            #[inline]
            pub const fn regex_set(program: &'static crate::program::SetProgram) -> RegexSet {
                RegexSet(program)
            }

            #[inline]
            pub fn groups_of_all(regex: Regex, text: &$text) -> Option<Captures<'_>> {
                regex.groups_of_all(text)
            }

            #[inline]
            pub fn group<'t>(groups: &Option<Captures<'t>>, index: usize) -> Option<&'t $text> {
                Some(groups.as_ref()?.get(index)?.$as_text())
            }
        }
    };
}

for_text!(text, str, as_str);
for_text!(bytes, [u8], as_bytes);

#[inline]
pub fn full_captures(regex: Regex, text: &str) -> Option<Captures<'_>> {
    if regex.is_full_match(text) { regex.groups_of_all(text) } else { None }
}

/// It takes the text so that an enum with no variants has used it.
#[inline]
pub fn no_match<T>(pattern: &'static str, _text: &str) -> Result<T, ParseError> {
    Err(ParseError::NoMatch { pattern })
}

#[inline]
pub fn required<T>(regex: Regex, found: Option<T>) -> Result<T, ParseError> {
    found.ok_or(ParseError::NoMatch { pattern: regex.as_str() })
}

pub fn convert<T: core::str::FromStr>(name: &'static str, group: Match) -> Result<T, ParseError> {
    let failure = |_| ParseError::Field { name, type_name: core::any::type_name::<T>(), range: group.range() };
    group.as_str().parse().map_err(failure)
}

/// No type implements this trait, so `Regex::new` is a compile error that says what to write
/// instead.
#[diagnostic::on_unimplemented(
    message = "there is no `Regex::new`: patterns are compiled with the program, by `regex!`",
    label = "pass this to the macro, as a literal",
    note = "write `ere::regex!(\"…\")`, or `ere::perl::regex!(\"…\")` for the syntax and the answers of the `regex` crate",
    note = "the result is a constant `Regex`, so it needs no `unwrap` and no `LazyLock`"
)]
pub trait NeedsMacro {}
