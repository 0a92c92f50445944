//! The automata, and the passes that lead from each to the next.

pub mod alphabet;
pub mod arms;
pub mod asking;
pub mod backtracker;
pub mod bit_parallel;
mod categories;
pub mod conditions;
pub mod dfa;
mod formula;
pub mod graph;
pub mod joint;
pub mod lookup;
pub mod minimize;
pub mod nfa;
pub mod overlap;
pub mod product;
pub mod reverse;
pub mod row_packer;
pub mod sieve;
pub mod subset;
pub mod table;
pub mod thompson;
pub mod trie;
pub mod unanchored;
pub mod waste;
