//! The package beside the `regex` crate, and on its own.

mod compiled;
mod conformance;
mod fancy;
mod limits;
mod random;
mod surface;
mod threads;
