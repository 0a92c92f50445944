//! The macros, and the API of what they make.

#![forbid(unsafe_code)]

mod codegen_errors;
mod derive;
mod derive_input;
mod fancy;
mod fragments;
mod groups;
mod literals;
mod perl;
mod perl_module;
mod plain;
mod regex_match;
mod replace;
mod search;
mod sets;
mod streams;
