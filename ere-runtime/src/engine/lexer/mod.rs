//! The scanner that every lexer runs: a `.l` file in any style, our derive, and `ere::logos`.
//!
//! `rules` declares what is generated for one lexer, and `longest_match` runs it. `scanner` adds the
//! start conditions, lines and errors. None of them owns the input: each call is given a *window*
//! onto it, so a scan can stop at the end of one chunk and go on in the next. `feed` makes such
//! windows of the chunks that a caller brings.
//!
//! The file for a `.l` specification has the text of these modules in one module of its own, without
//! their imports. So their items have distinct names, and they reach other layers by module, as in
//! `alphabet::read16`. The optional parts are listed in `ere-codegen`'s `lexer/runtime.rs`.

#![allow(missing_docs, reason = "these items are copied into files, which have only the comments that add something")]

pub mod characters;
pub mod failure;
pub mod feed;
pub mod keywords;
pub mod lex_error;
pub mod lines;
pub mod list;
pub mod longest_match;
pub mod rule_table;
pub mod rules;
pub mod scanner;
pub mod trailing_context;

// Generated code uses these names alone, as it must where there are no modules.
#[cfg(feature = "alloc")]
pub use alloc::vec::Vec;
pub use characters::Characters;
pub use keywords::{Folding, Keywords, rule_at};
pub use list::Bounded;
pub use longest_match::PATIENCE;
pub use rule_table::{RuleTable, TableMatch};
pub use rules::{RuleSet, Run, Tabled, TokenBounds, UNDECIDED};
pub use trailing_context::token_length;

use super::{automata, meter};
