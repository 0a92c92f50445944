//! Questions about the texts that patterns match, each answered with an example.

#[cfg(any(test, feature = "run-time"))]
pub mod compare;
mod example;
pub mod obstacle;
pub mod shortest;
#[cfg(test)]
mod tests;

pub use example::{Example, Setting};
