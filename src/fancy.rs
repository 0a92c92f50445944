//! The macros with the option `fancy` implied, and the types that they give.
//!
//! `fancy` is [`perl`](crate::perl) with look-ahead, look-behind, atomic groups and possessive repeats. Searches take
//! linear time all the same, and cannot fail. The macros need the feature `perl`.
//!
//! ```
//! use ere::fancy::{Regex, regex};
//!
//! const PRICE: Regex = regex!(r"(?<=\$)\d++(?!%)");
//! assert_eq!(PRICE.find("$15% off 20 or $30").unwrap().as_str(), "30");
//! ```

#[doc(inline)]
pub use crate::{
    __fancy_dfa as dfa, __fancy_regex as regex, __fancy_regex_match as regex_match, __fancy_regex_set as regex_set,
};
pub use ere_runtime::text::*;
pub use ere_runtime::{CaptureNames, SetMatches, SetMatchesIntoIter, SetMatchesIter};

/// The macros and types that search a `&[u8]`.
pub mod bytes {
    #[doc(inline)]
    pub use crate::{__fancy_bytes_regex as regex, __fancy_bytes_regex_set as regex_set};
    pub use ere_runtime::bytes::*;
}

/// [`regex!`](crate::regex!) with the option `fancy`.
#[doc(hidden)]
#[macro_export]
macro_rules! __fancy_regex {
    ($($arguments:tt)*) => {
        $crate::__private::regex!($crate [fancy] ($($arguments)*))
    };
}

/// [`dfa!`](crate::dfa!) with the option `fancy`.
#[doc(hidden)]
#[macro_export]
macro_rules! __fancy_dfa {
    ($($arguments:tt)*) => {
        $crate::__private::dfa!($crate [fancy] ($($arguments)*))
    };
}

/// [`regex_match!`](crate::regex_match!) with the option `fancy`.
#[doc(hidden)]
#[macro_export]
macro_rules! __fancy_regex_match {
    ($($arguments:tt)*) => {
        $crate::__private::regex_match!($crate [fancy] ($($arguments)*))
    };
}

/// Like `regex!(…, fancy).for_bytes()`, but the pattern may also match bytes that are not UTF-8.
#[doc(hidden)]
#[macro_export]
macro_rules! __fancy_bytes_regex {
    ($($arguments:tt)*) => {
        $crate::__private::regex!($crate [fancy for_bytes] ($($arguments)*))
    };
}

/// [`regex_set!`](crate::regex_set!) with the option `fancy`.
#[doc(hidden)]
#[macro_export]
macro_rules! __fancy_regex_set {
    ($($arguments:tt)*) => {
        $crate::__private::regex_set!($crate [fancy] ($($arguments)*))
    };
}

/// Like `regex_set!(…, fancy).for_bytes()`, but the patterns may also match bytes that are not UTF-8.
#[doc(hidden)]
#[macro_export]
macro_rules! __fancy_bytes_regex_set {
    ($($arguments:tt)*) => {
        $crate::__private::regex_set!($crate [fancy for_bytes] ($($arguments)*))
    };
}
