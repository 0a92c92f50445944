//! The functions that the macros' output calls. They are not methods, because rustc would suggest
//! methods to users.

use crate::dfa::{Dfa, DfaTables};
use crate::engine::automata::alphabet::{Alphabet, KIND_COUNT};
use crate::engine::automata::table::Table;
use crate::engine::span::NONE;
use crate::engine::stream::pieces::StreamGroups;
use crate::engine::stream::window::StreamProgram;
use crate::program::{Program, STUB};
use crate::text::{Captures, Match, Regex};
use crate::{ParseError, stream};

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
pub const fn stream_regex<R>(whole: R, program: &'static Program, stream: &'static StreamProgram) -> stream::Regex<R> {
    stream::Regex::from_parts(whole, program, stream)
}

/// What a macro with an error expands to under the option `stream`. The build has failed, so nothing reads it.
pub const fn stream_stub<R>(whole: R) -> stream::Regex<R> {
    const NO_STATES: &Table = &Table {
        alphabet: Alphabet {
            narrow: &[],
            ranges: &[],
            trie: &[],
            pages: 0,
            is_large: false,
            categories: &[],
            rest: 0,
            kinds: &[],
        },
        cells: &[],
        rows: &[],
        starts: [NONE; KIND_COUNT],
    };
    const NO_STREAM: &StreamProgram = &StreamProgram {
        usual_search: &|_, _| (),
        is_by_blocks: false,
        is_utf8: false,
        automaton: NO_STATES,
        simulation: None,
        context: 0,
        margin: 0,
        groups_look_ahead: false,
        groups: StreamGroups { count: 1, names: &[], write: &|_, _, _| NONE },
    };
    stream_regex(whole, &STUB, NO_STREAM)
}

#[inline]
pub const fn dfa(tables: &'static DfaTables) -> Dfa {
    Dfa(tables)
}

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
