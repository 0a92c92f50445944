//! One trie of Unicode that all of a program's patterns share. It is linked only if one uses it.
//!
//! A *category* is a set of characters that the common classes treat alike. The compiler's
//! `unicode/categories.rs` lists those classes, and has the test that writes the file. The facts are
//! from the Unicode Character Database, under `LICENSE-UNICODE`.

const FILE: &[u8] = include_bytes!("categories.bin");

/// Maps each character to its category, in the format of `Alphabet::trie`.
pub static TRIE: [u8; FILE.len()] = *include_bytes!("categories.bin");

/// The number of pages in [`TRIE`].
pub const PAGES: usize = 1793;
