//! Pattern text to a syntax tree with spans.

pub mod ast;
mod bracket;
mod escape;
mod gnu;
mod parser;
#[cfg(test)]
mod tests;

pub use gnu::plain_text;
pub use parser::parse;
