//! The macros with the option `perl` implied, and the types that they give.
//!
//! A pattern then has the syntax of the `regex` crate, and gives that crate's answers. The macros need
//! the feature `perl`.
//!
//! ```
//! use ere::perl::{Regex, regex};
//!
//! const TAG: Regex = regex!("<.+?>");
//! assert_eq!(TAG.find("<a><b>").unwrap().as_str(), "<a>");
//! ```

#[doc(inline)]
pub use crate::{
    __perl_dfa as dfa, __perl_regex as regex, __perl_regex_match as regex_match, __perl_regex_set as regex_set,
};
pub use ere_runtime::text::*;
pub use ere_runtime::{CaptureNames, SetMatches, SetMatchesIntoIter, SetMatchesIter};

/// The macros and types that search a `&[u8]`, as `regex::bytes` does.
pub mod bytes {
    #[doc(inline)]
    pub use crate::{__perl_bytes_regex as regex, __perl_bytes_regex_set as regex_set};
    pub use ere_runtime::bytes::*;
}

/// [`regex!`](crate::regex!) with the option `perl`.
#[doc(hidden)]
#[macro_export]
macro_rules! __perl_regex {
    ($($arguments:tt)*) => {
        $crate::__private::regex!($crate [perl] ($($arguments)*))
    };
}

/// [`dfa!`](crate::dfa!) with the option `perl`.
#[doc(hidden)]
#[macro_export]
macro_rules! __perl_dfa {
    ($($arguments:tt)*) => {
        $crate::__private::dfa!($crate [perl] ($($arguments)*))
    };
}

/// [`regex_match!`](crate::regex_match!) with the option `perl`.
#[doc(hidden)]
#[macro_export]
macro_rules! __perl_regex_match {
    ($($arguments:tt)*) => {
        $crate::__private::regex_match!($crate [perl] ($($arguments)*))
    };
}

/// Like `regex!(…, perl).for_bytes()`, but the pattern may also match bytes that are not UTF-8.
#[doc(hidden)]
#[macro_export]
macro_rules! __perl_bytes_regex {
    ($($arguments:tt)*) => {
        $crate::__private::regex!($crate [perl for_bytes] ($($arguments)*))
    };
}

/// [`regex_set!`](crate::regex_set!) with the option `perl`.
#[doc(hidden)]
#[macro_export]
macro_rules! __perl_regex_set {
    ($($arguments:tt)*) => {
        $crate::__private::regex_set!($crate [perl] ($($arguments)*))
    };
}

/// Like `regex_set!(…, perl).for_bytes()`, but the patterns may also match bytes that are not UTF-8.
#[doc(hidden)]
#[macro_export]
macro_rules! __perl_bytes_regex_set {
    ($($arguments:tt)*) => {
        $crate::__private::regex_set!($crate [perl for_bytes] ($($arguments)*))
    };
}

/// The pattern of a `regex!` of the package `ere-regex`. The words are empty, or `for_bytes`.
#[doc(hidden)]
#[macro_export]
macro_rules! __drop_in_regex {
    ([$($words:tt)*] $($arguments:tt)*) => {
        $crate::__private::regex!($crate [perl drop_in $($words)*] ($($arguments)*))
    };
}
