//! What the API needs to know about `[u8]`.

use std::fmt;

pub(super) type Text = [u8];
pub(super) type Owned = Vec<u8>;

pub(super) const IS_BYTES: bool = true;
/// The field with the text, in the `Debug` form of a match.
pub(super) const FIELD: &str = "bytes";

#[inline]
pub(super) fn append(out: &mut Vec<u8>, bytes: &[u8]) {
    out.extend_from_slice(bytes);
}

pub(super) fn quoted(bytes: &[u8]) -> impl fmt::Debug {
    Quoted(bytes)
}

/// Shows bytes as a string, with the escapes that the `regex` crate chooses.
struct Quoted<'a>(&'a [u8]);

impl fmt::Debug for Quoted<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("\"")?;
        for chunk in self.0.utf8_chunks() {
            for character in chunk.valid().chars() {
                let is_hex =
                    character.is_ascii_control() && !matches!(character, '\0' | '\t' | '\n' | '\r' | '\x1A'..='\x1F');
                match is_hex {
                    true => write!(out, "\\x{:02x}", character as u8)?,
                    false => write!(out, "{}", character.escape_debug())?,
                }
            }
            chunk.invalid().iter().try_for_each(|byte| write!(out, "\\x{byte:02x}"))?;
        }
        out.write_str("\"")
    }
}
