//! What the file for a `.l` specification has around the runtime's scanner: `Lexer`, its inputs and its `main`.
//!
//! These modules need `std`, so they are not in the runtime. They are copied into files as text, and are compiled here
//! only for the tests and the lints. See `runtime` for how they are copied.

#![allow(dead_code)]
#![allow(clippy::useless_conversion, reason = "`Char` is `char` here, but `u8` in a lexer of bytes")]

mod actions;
mod fed;
mod generated;
mod includes;
mod input;
mod io_error;
mod lexer;
mod program;
mod reader;
mod rejection;
mod streams;
