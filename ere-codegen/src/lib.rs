//! Writes POSIX regular expressions out as Rust.

#[doc(hidden)]
pub mod saved_text;
