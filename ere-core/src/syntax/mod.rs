//! Pattern text to a syntax tree with spans.

pub mod ast;
mod bracket;
mod definitions;
mod escape;
mod flex;
mod gnu;
mod parser;
#[cfg(test)]
mod tests;

pub use definitions::{Definitions, RuleSyntax};
pub use gnu::plain_text;
pub use parser::parse;
