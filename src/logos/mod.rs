//! The grammars of the `logos` crate, version 0.16. Write `ere::logos::` for `logos::`, and you get
//! the same tokens, errors and spans, in linear time and constant stack.
//!
//! ```
//! use ere::logos::Logos;
//!
//! #[derive(Logos, Debug, PartialEq)]
//! #[logos(skip r"\s+")]
//! enum Token<'s> {
//!     #[regex("[a-z]+")]
//!     Name(&'s str),
//!     #[token("let")]
//!     Let,
//!     #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
//!     Number(u8),
//! }
//!
//! let tokens: Vec<_> = Token::lexer("let x 300").spanned().collect();
//! assert_eq!(tokens, [(Ok(Token::Let), 0..3), (Ok(Token::Name("x")), 4..5), (Err(()), 6..9)]);
//! ```

mod lexer;
mod outcome;
mod scan;
pub mod source;

/// Derives [`Logos`](trait@Logos) for an enum of tokens. The longest match wins, and then the highest priority.
///
/// | In `#[logos(…)]` | Meaning |
/// |---|---|
/// | `skip "…"`, `skip("…", …)` | Text between tokens |
/// | `subpattern name = "…"` | What `(?&name)` stands for |
/// | `extras = T` | The type of [`Lexer::extras`] |
/// | `error = E`, `error(E, callback)` | The type of errors, and what makes one in place of `Default` |
/// | `utf8 = false` | The source is a `[u8]` |
/// | `type T = …`, `lifetime = 'a`, `lifetime = none` | A type for a parameter; the lifetime of the source |
/// | `crate = path` | Where this module is |
///
/// | After the pattern of `#[token]`, `#[regex]` or `skip` | Meaning |
/// |---|---|
/// | A closure or a path, or `callback = …` | Gets `&mut Lexer`, and decides what the match gives |
/// | `priority = n` | In place of twice the fewest characters of a match. A tie is an error. |
/// | `ignore(case)` | Folds case |
/// | `allow_greedy = true` | Accepted, and never needed |
pub use ere_macro::Logos;
pub use lexer::{Lexer, Logos, Span, SpannedIter};
pub use source::Source;

/// What a callback returns to drop the match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Skip;

/// What a callback returns to choose between a token and none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter<T> {
    /// A token with this value.
    Emit(T),
    /// No token: scanning goes on.
    Skip,
}

/// What a callback returns to choose among a token, none and an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilterResult<T, E> {
    /// A token with this value.
    Emit(T),
    /// No token: scanning goes on.
    Skip,
    /// This error.
    Error(E),
}

/// A callback that drops the match.
#[inline]
pub fn skip<'source, Token: Logos<'source>>(_: &mut Lexer<'source, Token>) -> Skip {
    Skip
}

// `#[logos(crate = …)]` names this module, so the derive's output starts all its paths here.
#[doc(hidden)]
pub use crate::{__generated_module, __private};

#[doc(hidden)]
pub mod private {
    pub use super::lexer::{advance, next};
    pub use super::outcome::{call, skipped, token};
}
