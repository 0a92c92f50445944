//! Searching `&[u8]`.

pub use crate::{CaptureNames, SetMatches, SetMatchesIntoIter, SetMatchesIter};

regex_api! {
    text: [u8],
    owned: alloc::vec::Vec<u8>,
    /// A compiled pattern that searches `&[u8]`.
    ///
    /// With the option `bytes`, `regex!` makes one that reads each byte as a character. `for_bytes`
    /// makes one that reads UTF-8, and matches no byte that is invalid.
    regex
}

impl<'t> Match<'t> {
    /// Returns the bytes that were matched.
    #[inline]
    pub fn as_bytes(&self) -> &'t [u8] {
        self.matched()
    }
}

/// The groups of the match at `span`.
#[cfg(feature = "std")]
#[inline]
pub(crate) fn captures_of<'t>(groups: &'static Groups, text: &'t [u8], span: Span) -> Option<Captures<'t>> {
    Captures::of(groups, Match::new(text, span))
}

#[cfg(feature = "alloc")]
#[inline]
fn append(out: &mut alloc::vec::Vec<u8>, bytes: &[u8]) {
    out.extend_from_slice(bytes);
}

#[cfg(feature = "alloc")]
crate::replace::templates!([u8], alloc::vec::Vec<u8>: [const N: usize] &[u8; N], [const N: usize] [u8; N], [] &str);
