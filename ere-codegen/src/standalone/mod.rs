//! Files that stand alone: their text, and the way to and from the disk.

pub mod cargo;
pub(crate) mod compact;
pub mod embed;
pub mod files;
pub(crate) mod longest;
pub mod matcher;
mod plain;
pub mod prune;
mod request;
mod set;
pub(crate) mod template;

/// The text of a file, and what its author should know.
#[derive(Clone, Debug)]
pub struct Generated {
    /// The Rust source.
    pub source: String,
    /// The warnings, ready to show.
    pub warnings: Vec<String>,
}
