//! Every tier, filter, kernel form and group engine, against the reference and the public suites.

mod bare_dfa;
mod compiled;
mod counts;
mod derived;
mod fancy;
mod fancy_suites;
mod interpreted;
mod large;
mod linear;
mod minimal;
mod perl;
mod perl_suites;
mod plain;
mod sets;
mod streams;
mod suites;
mod tiling;
