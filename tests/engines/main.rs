//! Every tier, filter, kernel form and group engine, against the reference and the public suites.

mod compiled;
mod derived;
mod interpreted;
mod large;
mod linear;
mod minimal;
mod perl;
mod perl_suites;
mod plain;
mod sets;
mod suites;
