//! Trees and automata as SVG.
//!
//! An automaton is drawn from left to right in Sugiyama's three steps: `layers` puts the nodes in columns and threads
//! the arrows through them, `place` gives them coordinates, and `curve` smooths the arrows.

mod automaton;
mod canvas;
mod curve;
mod layers;
mod place;
mod tree;

pub use automaton::automaton;
pub use tree::tree;
