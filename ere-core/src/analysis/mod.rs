//! Questions about the texts that patterns match, each answered with an example.

pub mod example;
pub mod obstacle;
pub mod reach;
pub mod shortest;
#[cfg(test)]
mod tests;

pub use example::{Example, Setting};
