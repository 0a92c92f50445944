//! The macros, and the API of what they make.

#![forbid(unsafe_code)]

mod derive;
mod groups;
mod perl;
mod regex_match;
mod replace;
mod search;
