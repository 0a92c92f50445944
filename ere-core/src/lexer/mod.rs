//! Compiles a lexer's rules: `automaton` builds their DFA, `warnings` checks it, and `plan` decides what runs.

mod automaton;
mod keywords;
mod perfect_hash;
mod plan;
mod table;
mod warnings;

pub use automaton::{Automaton, Rule};
pub use {keywords::odd_letters, perfect_hash::KeywordTable, plan::Cut, plan::Plan, warnings::put_in_order};
