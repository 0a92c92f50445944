//! Searching `&str`.

regex_api! {
    text: str,
    owned: alloc::string::String,
    /// A compiled pattern that searches `&str`. `regex!` makes one.
    ///
    /// It is one pointer to constant data, so it can be a `const` or a `static`, and needs no
    /// set-up and no lock.
    regex
}

impl Regex {
    /// Returns the same pattern, for searching bytes that may not be valid UTF-8.
    #[inline]
    pub const fn for_bytes(&self) -> crate::bytes::Regex {
        crate::bytes::Regex(self.0)
    }
}

impl RegexSet {
    /// Returns the same patterns, for searching bytes that may not be valid UTF-8.
    #[inline]
    pub const fn for_bytes(&self) -> crate::bytes::RegexSet {
        crate::bytes::RegexSet(self.0)
    }
}

impl<'t> Match<'t> {
    /// Returns the text that was matched.
    #[inline]
    pub fn as_str(&self) -> &'t str {
        self.matched()
    }
}

#[cfg(feature = "alloc")]
#[inline]
fn append(out: &mut alloc::string::String, text: &str) {
    out.push_str(text);
}
