//! Standalone files, crates outside the workspace, and the pages of the manual.

mod links;
mod outside;
mod plain;
mod pruning;
mod pruning_rules;
mod standalone;
mod streams;
