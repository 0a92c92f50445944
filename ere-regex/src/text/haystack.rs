//! What the API needs to know about `str`.

use std::fmt;

pub(super) type Text = str;
pub(super) type Owned = String;

pub(super) const IS_BYTES: bool = false;
/// The field with the text, in the `Debug` form of a match.
pub(super) const FIELD: &str = "string";

#[inline]
pub(super) fn append(out: &mut String, text: &str) {
    out.push_str(text);
}

pub(super) fn quoted(text: &str) -> impl fmt::Debug {
    text
}
