//! The lazy DFA, whose states are made as the text reaches them. It needs a heap.
//!
//! `subset` works out one transition from the NFA, `cache` keeps the states that were made, `dfa` runs over them, and
//! `fallback` is the search from all starts at once.

pub mod cache;
pub mod dfa;
pub mod fallback;
pub mod subset;

use super::{automata, meter, search, span};
