//! `ere man`: the help of every command, as one manual page.

use crate::report;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};
use std::io::{self, Write};
use std::process::ExitCode;

/// Print the manual page, in roff
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  ere man | man -l -\n  ere man > ~/.local/share/man/man1/ere.1")]
pub struct Args {}

pub fn run(ere: clap::Command) -> report::Outcome {
    let mut ere = ere.disable_help_subcommand(true);
    ere.build();
    report::stream(|out| {
        let page = Man::new(ere.clone()).title("ERE");
        page.render_title(out)?;
        page.render_name_section(out)?;
        writeln!(out, ".SH SYNOPSIS")?;
        usage(&ere, out)?;
        closing_text(&ere, out)?;
        ere.get_subcommands().try_for_each(|command| section(command, out))
    })?;
    Ok(ExitCode::SUCCESS)
}

/// Writes a section for `command`, with the parts of its own page as subsections.
fn section(command: &clap::Command, out: &mut dyn Write) -> io::Result<()> {
    if command.has_subcommands() {
        return command.get_subcommands().try_for_each(|command| section(command, out));
    }
    let (page, mut parts) = (Man::new(command.clone()), Vec::new());
    page.render_description_section(&mut parts)?;
    page.render_options_section(&mut parts)?;
    let name = command.get_bin_name().unwrap_or(command.get_name());
    writeln!(out, ".SH \"{}\"", name.to_uppercase())?;
    usage(command, out)?;
    out.write_all(String::from_utf8_lossy(&parts).replace("\n.SH ", "\n.SS ").as_bytes())?;
    closing_text(command, out)
}

/// Writes the usage from the help, because the synopsis of `Man` does not show which flags take a value.
fn usage(command: &clap::Command, out: &mut dyn Write) -> io::Result<()> {
    unfilled(command.clone().render_usage().to_string().trim_start_matches("Usage: "), out)
}

/// Writes the end of the help, which has the examples.
fn closing_text(command: &clap::Command, out: &mut dyn Write) -> io::Result<()> {
    unfilled(&command.get_after_help().map(ToString::to_string).unwrap_or_default(), out)
}

/// Writes lines that roff must not join.
fn unfilled(text: &str, out: &mut dyn Write) -> io::Result<()> {
    let mut roff = Roff::new();
    roff.control("PP", []).control("nf", []);
    text.lines().for_each(|line| _ = roff.text([roman(line)]));
    roff.control("fi", []).to_writer(out)
}
