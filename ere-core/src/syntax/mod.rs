//! Pattern text to a syntax tree with spans.

pub mod ast;
mod bracket;
mod escape;
mod parser;
#[cfg(test)]
mod tests;

pub use parser::parse;
