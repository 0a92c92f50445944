//! The form for a target that has none of its own.

pub use super::portable::*;
