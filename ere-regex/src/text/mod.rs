//! The API for searching `&str`.
//!
//! The files in `api/` are compiled twice, here and in `bytes`. All that differs is in the two modules `haystack`.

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

pub use self::regex::Regex;
pub use builder::{RegexBuilder, RegexSetBuilder};
pub use captures::{CaptureLocations, CaptureMatches, CaptureNames, Captures, Locations, SubCaptureMatches};
pub use matches::{Match, Matches, Split, SplitN};
pub use replace::{NoExpand, Replacer, ReplacerRef};
pub use set::RegexSet;
pub use set_matches::{SetMatches, SetMatchesIntoIter, SetMatchesIter};

impl<'h> Match<'h> {
    /// Returns the text that was matched.
    #[inline]
    pub fn as_str(&self) -> &'h str {
        self.matched()
    }
}
