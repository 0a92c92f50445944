//! `ere completions`: the command line, described to a shell.

use crate::report;
use clap_complete::Shell;
use std::process::ExitCode;

/// Print a script that makes a shell complete commands and flags
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  ere completions bash > ~/.local/share/bash-completion/completions/ere
  ere completions fish > ~/.config/fish/completions/ere.fish")]
pub struct Args {
    /// The shell that will read it
    shell: Shell,
}

pub fn run(args: &Args, mut ere: clap::Command) -> report::Outcome {
    // The generator panics if a write fails.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut ere, "ere", &mut script);
    report::stream(|out| out.write_all(&script))?;
    Ok(ExitCode::SUCCESS)
}
