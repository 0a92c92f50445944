//! One trie of Unicode for all the patterns of a program. It is linked only if one of them names it.
//!
//! A *category* is a set of characters that the common classes treat alike. The compiler's
//! `unicode/categories.rs` lists those classes, and has the test that writes the file. The facts are
//! from the Unicode Character Database, under `LICENSE-UNICODE`.

const FILE: &[u8] = include_bytes!("categories.bin");

/// The category of each character, as the `trie` of an alphabet.
pub static TRIE: [u8; FILE.len()] = *include_bytes!("categories.bin");

/// How many pages it has.
pub const PAGES: usize = 1793;
