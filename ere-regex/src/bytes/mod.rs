//! The same API for searching `&[u8]`, which need not be UTF-8.
//!
//! A pattern still reads characters, until `(?-u)` makes it read bytes. An empty match can lie inside a character.
//!
//! ```
//! let name = ere_regex::bytes::Regex::new(r"(?-u)\xFF(?<name>[^\x00]+)\x00")?;
//! assert_eq!(&name.captures(b"\x01\xFFcaf\xE9\x00").unwrap()["name"], b"caf\xE9");
//! # Ok::<(), ere_regex::Error>(())
//! ```

#![allow(clippy::duplicate_mod, reason = "the API is written once for both kinds of text")]

#[path = "../api/builder.rs"]
mod builder;
#[path = "../api/captures.rs"]
mod captures;
mod haystack;
#[path = "../api/matches.rs"]
mod matches;
#[path = "../api/regex.rs"]
mod regex;
#[path = "../api/replace.rs"]
mod replace;
#[path = "../api/set.rs"]
mod set;
#[path = "../api/set_matches.rs"]
mod set_matches;

use std::borrow::Cow;

pub use self::regex::Regex;
#[doc(inline)]
pub use crate::__bytes_regex as regex;
pub use builder::{RegexBuilder, RegexSetBuilder};
pub use captures::{CaptureLocations, CaptureMatches, CaptureNames, Captures, Locations, SubCaptureMatches};
pub use matches::{Match, Matches, Split, SplitN};
pub use replace::{NoExpand, Replacer, ReplacerRef};
pub use set::RegexSet;
pub use set_matches::{SetMatches, SetMatchesIntoIter, SetMatchesIter};

impl<'h> Match<'h> {
    /// Returns the bytes that were matched.
    #[inline]
    pub fn as_bytes(&self) -> &'h [u8] {
        self.matched()
    }
}

impl<const N: usize> Replacer for [u8; N] {
    fn replace_append(&mut self, captures: &Captures<'_>, out: &mut Vec<u8>) {
        captures.expand(&self[..], out);
    }

    fn no_expansion(&mut self) -> Option<Cow<'_, [u8]>> {
        replace::constant(&self[..])
    }
}

impl<const N: usize> Replacer for &[u8; N] {
    fn replace_append(&mut self, captures: &Captures<'_>, out: &mut Vec<u8>) {
        captures.expand(&self[..], out);
    }

    fn no_expansion(&mut self) -> Option<Cow<'_, [u8]>> {
        replace::constant(&self[..])
    }
}
