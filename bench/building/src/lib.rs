//! What a user's build pays: time and bytes for one pattern, and time for the hardest ones.

mod cost;
mod hard;
mod package;

pub use cost::cost;
pub use hard::hard;
