//! Searching `&[u8]`.

pub use crate::{CaptureNames, SetMatches, SetMatchesIntoIter, SetMatchesIter};

regex_api! {
    text: [u8],
    owned: alloc::vec::Vec<u8>,
    /// A compiled pattern that searches `&[u8]`.
    ///
    /// `regex!` with the `bytes` option makes one for which each byte is a character. `for_bytes`
    /// makes one that reads UTF-8, in which a byte that is not valid matches nothing.
    regex
}

impl<'t> Match<'t> {
    /// The bytes that were matched.
    #[inline]
    pub fn as_bytes(&self) -> &'t [u8] {
        self.matched()
    }
}

#[cfg(feature = "alloc")]
#[inline]
fn append(out: &mut alloc::vec::Vec<u8>, bytes: &[u8]) {
    out.extend_from_slice(bytes);
}

#[cfg(feature = "alloc")]
crate::replace::templates!([u8], alloc::vec::Vec<u8>: [const N: usize] &[u8; N], [] &str);
