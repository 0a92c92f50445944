//! Writes messages and results to the standard streams. Colour appears on a terminal only, and obeys `NO_COLOR`.

use clap::builder::styling::AnsiColor;
use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

/// The status to exit with, or a message for status 2.
pub type Outcome = Result<ExitCode, Box<dyn std::error::Error>>;

pub fn error(message: impl Display) {
    labelled("error", AnsiColor::Red, message);
}

pub fn warning(message: impl Display) {
    labelled("warning", AnsiColor::Yellow, message);
}

/// Writes each of `warnings` about `source`, with the flag that silences it.
pub fn warnings(warnings: &[ere_core::Warning], source: &str, file: Option<&str>) {
    for each in warnings {
        warning(each.render(source, file, &format!("--allow {}", each.lint.name())));
    }
}

fn labelled(label: &str, colour: AnsiColor, message: impl Display) {
    let style = colour.on_default().bold();
    // There is nowhere left to report a failure of standard error.
    _ = writeln!(anstream::stderr(), "{style}{label}{style:#}: {message}");
}

/// Writes `program: part: part` to standard error, as GNU grep does.
pub fn prefixed(program: &str, parts: &[&[u8]]) {
    _ = io::stderr().write_all(&[program.as_bytes(), b": ", &parts.join(&b": "[..]), b"\n"].concat());
}

/// Writes `text` to standard output. A reader that has seen enough is no error.
pub fn print(text: &str) -> Result<(), String> {
    stream(|out| out.write_all(text.as_bytes()))
}

/// Works like [`print`], for output that is made piece by piece.
pub fn stream(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), String> {
    let mut stdout = io::BufWriter::new(io::stdout().lock());
    checked(write(&mut stdout).and_then(|()| stdout.flush()))
}

/// Shows the help, the version or the error that parsing the arguments gave.
pub fn usage(message: &clap::Error) -> Outcome {
    let written = message.print().and_then(|()| io::stdout().flush());
    if !message.use_stderr() {
        checked(written)?;
    }
    Ok(ExitCode::from(message.exit_code() as u8))
}

fn checked(written: io::Result<()>) -> Result<(), String> {
    match written.and_then(|()| check_writable()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(format!("cannot write the output: {cause}")),
        _ => Ok(()),
    }
}

/// Rust's standard output pretends to succeed where the descriptor is not open for writing.
fn check_writable() -> io::Result<()> {
    #[cfg(unix)]
    if !rustix::fs::fcntl_getfl(io::stdout())?.intersects(rustix::fs::OFlags::WRONLY | rustix::fs::OFlags::RDWR) {
        return Err(rustix::io::Errno::BADF.into());
    }
    Ok(())
}
