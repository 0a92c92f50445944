//! The `ere` command. Each subcommand has a module, with an `Args` type and a `run` function.

fn main() {}
