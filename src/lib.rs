//! POSIX extended regular expressions, compiled with your program.
//!
//! [`regex!`] turns a pattern into a minimal DFA and writes that out as Rust. Matching takes no
//! set-up and no lock, its time is linear in the text, and it finds what POSIX says: the leftmost
//! match, and of those the longest.
//!
//! ```
//! use ere::{Regex, regex};
//!
//! const DATE: Regex = regex!(r"(?<year>[0-9]{4})-([0-9]{2})");
//!
//! let date = DATE.captures("due by 2031-04").unwrap();
//! assert_eq!((&date["year"], &date[2]), ("2031", "04"));
//! ```
//!
//! [`regex_match!`] chooses among patterns, and [`derive(FromRegex)`](derive@FromRegex) reads a
//! struct from groups. [`perl`] has the macros for patterns that were written for the `regex` crate.
//! [`derive(Lexer)`](derive@Lexer) makes a lexer. With the feature `logos`, the module `logos` compiles
//! grammars that were written for the crate of that name.
//!
//! The module [`stream`] searches a text that arrives in chunks, and [`dfa!`] matches in a `const fn`.
//!
//! The crate is `no_std`. Its default feature `alloc` adds replacing, and scratch memory for very
//! large patterns. The feature `std` adds searching readers.

#![no_std]
#![warn(missing_docs)]

pub mod fancy;
#[cfg(feature = "logos")]
pub mod logos;
pub mod perl;

/// Reads a struct or an enum from the groups of a pattern, which must match the whole text.
///
/// ```
/// #[derive(ere::FromRegex)]
/// #[ere(pattern = r"(?<host>[a-z.]+)(:(?<port>[0-9]+))?")]
/// struct Address<'a> {
///     host: &'a str,
///     port: Option<u16>,
/// }
///
/// let address = Address::parse("example.org:80")?;
/// assert_eq!((address.host, address.port), ("example.org", Some(80)));
/// # Ok::<(), ere::ParseError>(())
/// ```
///
/// - A field takes the group of its name. In a tuple struct, or if no group has a name, the fields
///   take groups 1, 2 and so on.
/// - A field with a lifetime, such as `&str` or `Cow<str>`, borrows from the text through `From`.
///   Any other is converted by `FromStr`.
/// - A field whose group may be unset must be an `Option`.
/// - In an enum, each variant has its own pattern, and the first that matches wins.
/// - `#[ere(from_str)]` on a type that does not borrow also implements `FromStr`.
///
/// `#[ere(…)]` also takes the options of [`regex!`], except `bytes` and `nosub`. If you have renamed
/// the dependency, add `crate = path`.
pub use ere_macro::FromRegex;

/// Derives a lexer for an enum of tokens. The longest match wins, and then the earliest variant.
///
/// ```
/// #[derive(Debug, PartialEq, ere::Lexer)]
/// #[ere(skip = "[[:space:]]+", define(digit = "[0-9]"))]
/// enum Token<'a> {
///     #[token("if")]
///     If,
///     #[regex("[a-z]+")]
///     Id(&'a str),
///     #[regex("{digit}+")]
///     #[regex("0x[0-9a-f]+", |lexer| u64::from_str_radix(&lexer.slice()[2..], 16).ok())]
///     Number(u64),
/// }
///
/// let tokens: Result<Vec<Token>, ere::LexError> = Token::lexer("if iffy 0x10").collect();
/// assert_eq!(tokens?, [Token::If, Token::Id("iffy"), Token::Number(16)]);
/// # Ok::<(), ere::LexError>(())
/// ```
///
/// The enum gets `lexer(text)` and `lexer_with_extra(text, extra)`, which give [`Tokens`]. A field
/// that is a reference gets the token's text, and any other goes through [`FromStr`](core::str::FromStr).
///
/// If the enum has no lifetime, it also gets `streaming()` and `streaming_in(buffer)`, which give
/// [`StreamingTokens`] for a text that arrives in chunks.
///
/// | In `#[ere(…)]` | Meaning |
/// |---|---|
/// | `skip = "…"`, `skip("…", …)` | Text between tokens. It loses a tie to a variant, unless that is a catch-all such as `.` |
/// | `define(name = "…")` | What `{name}` stands for in a pattern |
/// | `modes(A, B)` | Declares `enum TokenMode { Initial, A, B }`, named after the enum |
/// | `error = E` | The type of errors, which is `From<LexError>` |
/// | `extra = T` | The type of [`Tokens::extra`] |
/// | `crate = path`, and the options of [`regex!`] | With `bytes`, the text is a `&[u8]` |
///
/// | After a pattern | Meaning |
/// |---|---|
/// | a closure or a path | Gets `&mut Tokens`. Returns the value, or an `Option`, a `Result` or a [`Filter`] of it; without a field, `()` or a `bool`. |
/// | `mode = A`, `mode(Initial, A)` | The modes in which the pattern is active, instead of `Initial` |
/// | `begin = A`, `push = A`, `pop` | Changes the mode after a match |
/// | `ignore_case`, `newline`, `ascii`, `escapes`, `allow(…)`; in `#[regex]`, `perl` | Options for this pattern alone |
pub use ere_macro::Lexer;
pub use ere_runtime::text::{
    CaptureMatches, Captures, Match, Matches, Regex, RegexSet, Split, SplitN, SubCaptureMatches,
};
#[cfg(feature = "alloc")]
pub use ere_runtime::text::{NoExpand, Replacer, ReplacerRef};
pub use ere_runtime::{
    CaptureNames, Dfa, Filter, FromRegex, LexError, LexErrorKind, Lexer, ParseError, Progress, SetMatches,
    SetMatchesIntoIter, SetMatchesIter, Spanned, StreamingTokens, Tier, Tokens, bytes, stream,
};

/// Compiles a pattern into a [`Regex`], or with the `bytes` option a [`bytes::Regex`].
///
/// The pattern is a string literal, or a call of `concat!`, `env!` or `include_str!`. The result is a constant,
/// and a reference to it is `'static`. A bad pattern is a compile error.
///
/// ```
/// static NAME: ere::Regex = ere::regex!("sherlock holmes", ignore_case, newline);
/// const RAW: ere::bytes::Regex = ere::regex!(r"\xFF[^a]*", bytes);
///
/// assert!(NAME.is_match("Mr. Sherlock Holmes"));
/// assert_eq!(RAW.find(b"a\xFF\xFEa").unwrap().range(), 1..3);
/// ```
///
/// | Option | Meaning |
/// |---|---|
/// | `perl` | The syntax and the answers of the `regex` crate; needs the feature `perl` |
/// | `ignore_case` | Fold case |
/// | `newline` | `.` and `[^…]` stop at a newline; `^` and `$` match at each line |
/// | `ascii` | Named classes, `\w`, `\s`, `\b` and folding are ASCII only |
/// | `bytes` | Each byte is a character; implies `ascii` |
/// | `escapes` | Backslash escapes work inside brackets too |
/// | `nosub` | Report group 0 only, and generate no code for the others |
/// | `plain` | Leave out every filter and vector kernel: slower, and quicker to compile |
/// | `stream` | Give a [`stream::Regex`], which can also search a text that arrives in chunks |
/// | `define(name = "…", …)` | Parts that `{name}` stands for |
/// | `tier(name)` | Use this [`Tier`]: `direct`, `table`, `split`, `bit_parallel` or `nfa` |
/// | `allow(name, …)` | Leave out these warnings |
#[macro_export]
macro_rules! regex {
    ($($arguments:tt)*) => {
        $crate::__private::regex!($crate [] ($($arguments)*))
    };
}

/// Compiles a pattern into a [`Dfa`], which says in a `const fn` whether a whole text matches.
///
/// ```
/// const SLUG: ere::Dfa = ere::dfa!("[a-z]+(-[a-z]+)*");
/// const _: () = assert!(SLUG.accepts("cafe-noir"));
///
/// let mut typed = SLUG.start();
/// typed.feed(b"cafe-");
/// assert!(!typed.is_accepting() && !typed.is_dead());
/// ```
///
/// It takes the options of [`regex!`] except `stream`. With the option `anywhere`, it accepts every text that contains
/// a match. A pattern whose DFA would be too large is a compile error.
#[macro_export]
macro_rules! dfa {
    ($($arguments:tt)*) => {
        $crate::__private::dfa!($crate [] ($($arguments)*))
    };
}

/// Compiles a list of patterns into a [`RegexSet`], which says which of them match a text.
///
/// ```
/// static KINDS: ere::RegexSet = ere::regex_set!([r"\.rs$", "^src/", "test"], ignore_case);
///
/// assert!(KINDS.is_match("main.RS"));
/// assert_eq!(Vec::from_iter(KINDS.matches("src/main.rs")), [0, 1]);
/// ```
///
/// It takes the options of [`regex!`] except `stream`, and they hold for every pattern. With `bytes` it gives a [`bytes::RegexSet`].
#[macro_export]
macro_rules! regex_set {
    ($($arguments:tt)*) => {
        $crate::__private::regex_set!($crate [] ($($arguments)*))
    };
}

/// Runs the first arm whose pattern matches the whole text. One DFA decides among all the arms.
///
/// ```
/// fn describe(word: &str) -> &str {
///     ere::regex_match!(word {
///         "[0-9]+" | "0x[0-9a-f]+" => "number",
///         "(?<name>[a-z]+)=(?<value>.+)?" => value.unwrap_or(name),
///         _ => "other",
///     })
/// }
///
/// assert_eq!(["42", "a=b", "a=", "?"].map(describe), ["number", "b", "a", "other"]);
/// ```
///
/// Each named group is a variable in its arm: a `&str`, or an `Option<&str>` if it may be unset.
/// The last arm is `_`, or a name for the text. An arm that can never win gets a warning. An arm may
/// have attributes. If `#[cfg]` removes an arm, its texts go to the later arms.
///
/// The options of [`regex!`] follow the text, as in `regex_match!(word, ignore_case { … })`. With
/// `bytes`, the text and the groups are `&[u8]`.
#[macro_export]
macro_rules! regex_match {
    ($($arguments:tt)*) => {
        $crate::__private::regex_match!($crate [] ($($arguments)*))
    };
}

/// Wraps generated items in a module. It is a macro because `$crate` is valid inside that module, while
/// a relative path that a derive was given in `crate = path` is not.
#[doc(hidden)]
#[macro_export]
macro_rules! __generated_module {
    ($name:ident $($items:tt)*) => {
        mod $name {
            use $crate::__private::generated::*;
            $($items)*
        }
    };
}

/// The items that the macros' output refers to. Any release may change them.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "logos")]
    pub use crate::logos::private as logos;
    pub use ere_macro::{dfa, regex_match};
    #[cfg(any(all(target_arch = "aarch64", target_feature = "neon"), target_feature = "simd128"))]
    pub use ere_macro::{narrow_regex as regex, narrow_regex_set as regex_set};
    #[cfg(target_arch = "x86_64")]
    pub use ere_macro::{regex, regex_set};
    #[cfg(not(any(
        target_arch = "x86_64",
        all(target_arch = "aarch64", target_feature = "neon"),
        target_feature = "simd128"
    )))]
    pub use ere_macro::{word_regex as regex, word_regex_set as regex_set};
    pub use ere_runtime::dfa::DFA_STUB;
    pub use ere_runtime::expansion;
    pub use ere_runtime::lexer::private as lexer;
    pub use ere_runtime::program::{SET_STUB, STUB};
    pub use ere_runtime::{with_alloc, without_alloc};

    /// The names in scope in a generated module.
    pub mod generated {
        // The caller may have turned the prelude off.
        pub use core::prelude::rust_2024::*;
        pub use ere_runtime::Tier;
        pub use ere_runtime::dfa::DfaTables;
        pub use ere_runtime::engine::prelude::*;
        pub use ere_runtime::lexer::private::Stack;
        pub use ere_runtime::program::{Groups, Program, SetProgram};
        pub use ere_runtime::{categories, shared, shared::factor};
    }
}

/// Makes the code in the manual run as doctests.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident $path:literal)*) => { $(#[doc = include_str!($path)] mod $name {})* };
    }

    pages! {
        readme "../README.md"
        architecture "../docs/architecture.md"
        coming_from "../docs/coming-from.md"
        lexer_derive "../docs/lexer-derive.md"
        lexers "../docs/lexers.md"
        linear_time "../docs/linear-time.md"
        look_around "../docs/look-around.md"
        macros "../docs/macros.md"
        patterns "../docs/patterns.md"
        standalone "../docs/standalone.md"
        streams "../docs/streams.md"
    }
}
