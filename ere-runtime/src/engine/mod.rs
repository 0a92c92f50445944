//! The searching machinery, shared by macro output, standalone files and the `ere` command.
//!
//! Standalone files embed these modules as text, so they must compile in every edition from 2015
//! on, name each other only through `super`, and use no Cargo feature. The two choices that
//! depend on the build are the aliases `cpu` and `heap`.

pub mod alphabet;
pub mod bit_parallel;
pub mod classes;
pub mod fields;
pub mod filter;
pub mod grams;
pub mod groups;
pub mod guard;
pub mod inner;
pub mod input;
pub mod keywords;
pub mod lex_error;
pub mod lines;
pub mod list;
pub mod markers;
pub mod matches;
pub mod meter;
pub mod nfa;
pub mod portable;
pub mod priority;
pub mod probes;
pub mod rule_table;
pub mod runs;
pub mod scanner;
pub mod search;
pub mod simulate;
pub mod skip;
pub mod slots;
pub mod starts;
pub mod table;
pub mod utf8;
pub mod vector;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
#[allow(unsafe_code)]
pub mod x86;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx"))))]
pub use portable as cpu;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
pub use x86 as cpu;

#[cfg(feature = "alloc")]
pub mod growing;
#[cfg(feature = "alloc")]
pub mod heap;
#[cfg(not(feature = "alloc"))]
#[path = "no_heap.rs"]
pub mod heap;
