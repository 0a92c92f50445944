//! What a user's build pays: time, memory and bytes for one pattern or many, and time for the hardest ones.

mod cost;
mod hard;
mod package;
mod sets;
mod targets;
mod usage;

pub use cost::cost;
pub use hard::hard;
pub use sets::sets;
pub use targets::{aarch64, wasm};
