//! Regular expressions with the API, the syntax and the answers of the `regex` crate.
//!
//! A program moves here by one line of its `Cargo.toml`, and no line of its source:
//!
//! ```toml
//! regex = { package = "ere-regex", version = "0.1" }
//! ```
//!
//! The examples import the package under its own name.
//!
//! # Search
//!
//! [`Regex::new`] compiles a pattern while the program runs. Keep the result if you will search again, because it gets
//! quicker with use.
//!
//! ```
//! use ere_regex::Regex;
//!
//! let size = Regex::new(r"\d+x\d+")?;
//! assert!(size.is_match("a screen of 1920x1080"));
//! assert_eq!(size.find("640x480 or 800x600").unwrap().range(), 0..7);
//! assert_eq!(size.find_iter("640x480 or 800x600").count(), 2);
//! # Ok::<(), ere_regex::Error>(())
//! ```
//!
//! # Take a match apart
//!
//! ```
//! let setting = ere_regex::Regex::new(r"(?<key>\w+) *= *(?<value>\S+)")?;
//!
//! let groups = setting.captures("  depth = 12").unwrap();
//! assert_eq!((&groups["key"], &groups[2]), ("depth", "12"));
//!
//! let pairs: Vec<[&str; 2]> = setting.captures_iter("a=1 b=2").map(|groups| groups.extract().1).collect();
//! assert_eq!(pairs, [["a", "1"], ["b", "2"]]);
//! # Ok::<(), ere_regex::Error>(())
//! ```
//!
//! # Replace and split
//!
//! ```
//! use ere_regex::{Captures, Regex};
//!
//! let name = Regex::new(r"(\w+), (\w+)")?;
//! assert_eq!(name.replace_all("Noether, Emmy", "$2 $1"), "Emmy Noether");
//! assert_eq!(name.replace("Noether, Emmy", |groups: &Captures| groups[1].to_uppercase()), "NOETHER");
//!
//! assert_eq!(Vec::from_iter(Regex::new(" *; *")?.split("a ; b;c")), ["a", "b", "c"]);
//! # Ok::<(), ere_regex::Error>(())
//! ```
//!
//! # Ask many patterns at once
//!
//! ```
//! let rules = ere_regex::RegexSet::new([r"\.rs$", "^src/", "test"])?;
//! assert_eq!(Vec::from_iter(rules.matches("src/main.rs")), [0, 1]);
//! # Ok::<(), ere_regex::Error>(())
//! ```
//!
//! # Compile a pattern with the program
//!
//! [`regex!`] turns a literal into code, and gives the same type.
//!
//! ```
//! use ere_regex::{Regex, regex};
//!
//! let from_user = Regex::new("^tmp/")?;
//! let ignored: [&Regex; 2] = [regex!(r"\.(?:o|a)$"), &from_user];
//! assert!(ignored.iter().any(|pattern| pattern.is_match("lib/zip.a")));
//! # Ok::<(), ere_regex::Error>(())
//! ```
//!
//! # Get POSIX's answers
//!
//! ```
//! let longest = ere_regex::RegexBuilder::new("Sam|Samwise").posix(true).build()?;
//! assert_eq!(longest.find("Samwise").unwrap().as_str(), "Samwise");
//! # Ok::<(), ere_regex::Error>(())
//! ```
//!
//! # Take patterns and texts from strangers
//!
//! A pattern that is too large or too deeply nested is an [`Error`]. For any other, memory is bounded, and a search takes
//! time that is linear in the text. So does a whole iteration over the matches. See [`RegexBuilder::size_limit`].

#![warn(missing_docs, missing_debug_implementations)]

pub mod bytes;
mod caches;
mod compile;
mod error;
mod groups;
mod pattern;
mod run_time;
mod text;

pub use error::Error;
pub use text::*;

/// Returns a pattern that matches exactly `text`.
///
/// ```
/// assert_eq!(ere_regex::escape("1+1 (or so)"), r"1\+1 \(or so\)");
/// ```
pub fn escape(text: &str) -> String {
    regex_syntax::escape(text)
}

/// Compiles a pattern with the program, and gives a `&'static` [`Regex`].
///
/// The pattern is a string literal, or a call of `concat!`, `env!` or `include_str!`. A bad one is a compile error. The
/// result is a constant that needs no set-up. A program that makes all its patterns in this way contains no compiler.
///
/// ```
/// static VERSION: &ere_regex::Regex = ere_regex::regex!(r"v(\d+)\.(\d+)");
/// assert_eq!(&VERSION.captures("since v2.17").unwrap()[2], "17");
/// ```
#[macro_export]
macro_rules! regex {
    ($pattern:expr $(,)?) => {
const { &$crate::__private::text($crate::__private::drop_in_regex!([] $pattern)) }
    };
}

/// Like [`regex!`](crate::regex!), and gives a `&'static` [`bytes::Regex`].
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex {
    ($pattern:expr $(,)?) => {
const { &$crate::__private::bytes($crate::__private::drop_in_regex!([for_bytes] $pattern)) }
    };
}

/// The items that the macros' output refers to. Any release may change them.
#[doc(hidden)]
pub mod __private {
    use crate::pattern::Pattern;
    pub use ere::__drop_in_regex as drop_in_regex;

    #[inline]
    pub const fn text(regex: ere::Regex) -> crate::text::Regex {
        crate::text::Regex(Pattern::Compiled(regex.for_bytes()))
    }

    #[inline]
    pub const fn bytes(regex: ere::bytes::Regex) -> crate::bytes::Regex {
        crate::bytes::Regex(Pattern::Compiled(regex))
    }
}

/// Makes the code in the manual run as doctests.
#[cfg(doctest)]
#[doc = include_str!("../../docs/run-time.md")]
mod manual {}
