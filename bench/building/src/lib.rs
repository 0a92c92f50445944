//! What a user's build pays: time, memory and bytes for one pattern or many, and time for the hardest ones.

mod cost;
mod hard;
mod package;
mod sets;
mod usage;

pub use cost::cost;
pub use hard::hard;
pub use sets::sets;
