//! Standalone files, and crates outside the workspace.

mod outside;
mod standalone;
