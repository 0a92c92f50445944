//! The `ere` command. Each subcommand has a module, with an `Args` type and a `run` function.

mod compare;
mod completions;
mod explain;
mod generate;
mod grep;
mod index;
mod input;
mod lex;
mod man;
mod memory;
mod output;
mod pattern;
mod report;
mod signals;

use clap::{CommandFactory, Parser};
use std::process::ExitCode;

/// POSIX extended regular expressions, compiled ahead of time
#[derive(Debug, Parser)]
#[command(name = "ere", version)]
#[command(after_help = "Examples:
  ere gen '[0-9]{4}-[0-9]{2}' -o date.rs
  ere grep -n 'Sarg(on|ina)' book.txt
  ere explain '(a|b)*abb'")]
enum Command {
    Gen(generate::Args),
    Lex(lex::Args),
    Grep(grep::GrepArgs),
    Index(index::Args),
    Explain(explain::Args),
    Compare(compare::Args),
    Completions(completions::Args),
    Man(man::Args),
}

fn main() -> ExitCode {
    memory::require(0);
    if let Some(status) = grep::run_if_named() {
        return status;
    }
    let outcome = Command::try_parse().map_or_else(|message| report::usage(&message), run);
    outcome.unwrap_or_else(|error| {
        report::error(error);
        ExitCode::from(2)
    })
}

fn run(command: Command) -> report::Outcome {
    match command {
        Command::Gen(args) => generate::run(&args),
        Command::Lex(args) => lex::run(&args),
        Command::Grep(_) => Err("write `grep` as the first argument".into()),
        Command::Index(args) => index::run(&args),
        Command::Explain(args) => explain::run(&args),
        Command::Compare(args) => compare::run(&args),
        Command::Completions(args) => completions::run(&args, Command::command()),
        Command::Man(man::Args {}) => man::run(Command::command()),
    }
}
