//! Measures what patterns cost a user's build in time, memory and binary size.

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
