//! Searching a text that arrives in chunks. `docs/streams.md` has the argument for linear time.
//!
//! A start is *open* while more text could change what the automaton finds from it. The search hands on all that lies
//! before the first open start, and keeps the text from there on.
//!
//! `feeding` cuts the stream into *windows*: a chunk where it lies, or the kept text with the first bytes of a chunk.
//! `window` searches one. Up to its `horizon` it runs the pattern's `usual` search, and from there on an automaton that
//! can be `paused`.

pub mod batch;
pub mod feeding;
pub mod horizon;
pub mod kept;
pub mod paused;
pub mod pieces;
pub mod usual;
pub mod window;

use super::{automata, captures, heap, meter, prefilter, search, span, utf8};
