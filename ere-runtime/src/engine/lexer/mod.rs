//! The scanner of a lexer, with its inputs, keywords and errors.

#[cfg(feature = "alloc")]
pub mod growing;
pub mod includes;
pub mod input;
pub mod keywords;
pub mod lex_error;
pub mod lines;
pub mod list;
pub mod memo;
pub mod rejection;
pub mod rule_table;
pub mod rules;
pub mod scanner;

use super::{automata, meter};
