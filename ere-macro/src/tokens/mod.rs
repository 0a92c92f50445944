//! Reads and writes Rust tokens. `syn` and `quote` would be a quarter of the work in a small program's clean build.

pub mod attribute;
pub mod cursor;
pub mod error;
pub mod item;
pub mod literal;
pub mod template;
pub mod text;
