//! The builders, which compile patterns under other settings than the default ones.

use super::haystack::IS_BYTES;
use super::regex::Regex;
use super::set::RegexSet;
use crate::compile::Settings;
use crate::error::Error;
use crate::run_time::{self, Set};
use std::sync::Arc;

/// Compiles a [`Regex`] with flags or limits of your choice.
///
/// A flag in the pattern, such as `(?-i)`, overrides the builder's.
#[derive(Clone, Debug)]
pub struct RegexBuilder {
    pattern: String,
    settings: Settings,
}

impl RegexBuilder {
    /// Starts on `pattern`, which is not read before [`build`](Self::build).
    pub fn new(pattern: &str) -> RegexBuilder {
        RegexBuilder { pattern: pattern.into(), settings: Settings::new(IS_BYTES) }
    }

    /// Compiles the pattern.
    pub fn build(&self) -> Result<Regex, Error> {
        run_time::pattern(&self.pattern, &self.settings).map(Regex)
    }
}

/// Compiles a [`RegexSet`] with flags or limits of your choice. The flags hold for each pattern, and the limits for all
/// together.
#[derive(Clone, Debug)]
pub struct RegexSetBuilder {
    patterns: Vec<String>,
    settings: Settings,
}

impl RegexSetBuilder {
    /// Starts on `patterns`, which are not read before [`build`](Self::build).
    pub fn new<I, S>(patterns: I) -> RegexSetBuilder
    where
        I: IntoIterator<Item = S>,
        S: AsRef<str>,
    {
        let patterns = patterns.into_iter().map(|pattern| pattern.as_ref().to_owned()).collect();
        RegexSetBuilder { patterns, settings: Settings::new(IS_BYTES) }
    }

    /// Compiles the patterns. An error is about the first that is refused.
    pub fn build(&self) -> Result<RegexSet, Error> {
        Set::new(self.patterns.clone(), &self.settings).map(Arc::new).map(RegexSet)
    }
}

/// Gives both builders a method for each setting.
macro_rules! setters {
    ($($(#[$doc:meta])* $method:ident($value:ident: $type:ty) => $($field:ident).+;)*) => {
        impl RegexBuilder {$(
            $(#[$doc])*
            pub fn $method(&mut self, $value: $type) -> &mut RegexBuilder {
                self.settings.$($field).+ = $value;
                self
            }
        )*}

        impl RegexSetBuilder {$(
            $(#[$doc])*
            pub fn $method(&mut self, $value: $type) -> &mut RegexSetBuilder {
                self.settings.$($field).+ = $value;
                self
            }
        )*}
    };
}

setters! {
    /// Makes letters match in either case, as the flag `i` does.
    case_insensitive(yes: bool) => case_insensitive;

    /// Makes `^` and `$` match at the start and the end of each line, as the flag `m` does.
    multi_line(yes: bool) => multi_line;

    /// Makes `.` match the end of a line too, as the flag `s` does.
    dot_matches_new_line(yes: bool) => perl.dot_all;

    /// Makes both `\r` and `\n` end a line, and `\r\n` one line, as the flag `R` does.
    crlf(yes: bool) => perl.crlf;

    /// Makes `byte` end a line in place of `\n`, for `.` and for [`multi_line`](Self::multi_line).
    ///
    /// It has no effect under [`crlf`](Self::crlf). Only the builders for bytes take a byte that is not ASCII.
    line_terminator(byte: u8) => perl.line_terminator;

    /// Makes `a*` lazy and `a*?` greedy, as the flag `U` does.
    swap_greed(yes: bool) => perl.swap_greed;

    /// Ignores white space in the pattern, and comments from `#` on, as the flag `x` does.
    ignore_whitespace(yes: bool) => perl.spaced;

    /// Says whether classes, word boundaries and case are Unicode's, as the flag `u` does. This is on by default.
    ///
    /// Without it, `.` and `[^…]` match one byte, which only the builders for bytes allow.
    unicode(yes: bool) => perl.unicode;

    /// Reads `\141` as the octal code of a character. By default it is refused, since it looks like a back-reference.
    octal(yes: bool) => perl.octal;

    /// Reads the pattern as a POSIX extended regular expression, and gives POSIX's matches and groups.
    ///
    /// The syntax and the answers are then those of `regex!` in the package `ere-aot`. A dot matches a newline, unless
    /// [`multi_line`](Self::multi_line) is on. Of the other flags, only [`case_insensitive`](Self::case_insensitive) and
    /// [`unicode`](Self::unicode) apply, and turning on one that does not is an error.
    posix(yes: bool) => posix;

    /// Also takes look-ahead, look-behind, atomic groups and possessive repeats. Searches still take linear time.
    ///
    /// With this, `a++` is a possessive repeat, and not a repeat of a repeat. Back-references are refused. A look that has
    /// no bound on its length may take a bit of memory for each byte of the text.
    fancy(yes: bool) => fancy;

    /// Refuses a pattern that is larger than about `bytes` once it is compiled. The default is 10 MiB.
    ///
    /// Each character, class, assertion, group and repeat counts 16 bytes, with the repeats expanded, and each range of
    /// characters in a large class counts 8. Plain words count nothing. The time that a search can take for each byte of
    /// text grows with this size, so choose a smaller limit for patterns from strangers.
    size_limit(bytes: usize) => size_limit;

    /// Sets how many bytes each thread may keep of the states that its searches have worked out. The default is 8 MiB.
    ///
    /// A smaller limit makes some searches slower, and changes no answer.
    dfa_size_limit(bytes: usize) => dfa_size_limit;

    /// Refuses a pattern whose parts are nested more than `limit` levels deep. The default is 250.
    ///
    /// Groups and repeats can never be nested more deeply than that. Under [`posix`](Self::posix) this has no effect.
    nest_limit(limit: u32) => perl.nest_limit;
}
