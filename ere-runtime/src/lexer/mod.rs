//! What `#[derive(Lexer)]` builds on.

pub mod private;
mod streaming;
mod tokens;

pub use streaming::StreamingTokens;
pub use tokens::{Filter, Lexer, Spanned, Tokens};

/// How many known runs (see `LongestMatch`) a logos grammar can keep where there is no heap.
pub const GRAMMAR_THREADS: usize = 64;
