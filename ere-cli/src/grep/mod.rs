//! `ere grep`, which is also the whole program when that is called `egrep`.
//!
//! A search passes through these modules, in this order:
//!
//! 1. `flags` splits the command line, and `invocation` turns it into `settings`.
//! 2. `source` reads the patterns, and `patterns` compiles them.
//! 3. `walk` lists the inputs. `search` shares them among threads, and `chunks` shares one large file.
//! 4. `input` or `mapping` supplies each input in blocks of whole lines.
//! 5. `scan` finds the lines that match, `listing` decides which are printed, and `print` formats them into a `sink`.
//! 6. `output` writes the results in order, and works out the exit status.

mod chunks;
pub mod colors;
pub mod encoding;
mod flags;
mod glob;
pub mod hint;
mod history;
pub mod input;
mod invocation;
pub mod listing;
mod mapping;
pub mod ordered;
pub mod output;
pub mod patterns;
pub mod print;
pub mod scan;
pub mod search;
pub mod settings;
pub mod sink;
pub mod source;
pub mod system;
pub mod walk;
pub mod workers;

use crate::report;
use encoding::Decoding;
use ere_interpreter::lines::Extent;
use flags::Argument;
pub use flags::GrepArgs;
use invocation::Invocation;
use output::{Destination, Output};
use patterns::Patterns;
use search::Search;
use settings::{Mode, Settings};
use std::env;
use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process::ExitCode;
use walk::Walk;

/// Runs the search if the program was called as `egrep` or as `ere grep`. This comes before clap sees the flags.
pub fn run_if_named() -> Option<ExitCode> {
    let mut arguments = env::args_os();
    let is_egrep = Path::new(&arguments.next()?).file_stem().is_some_and(|name| name == "egrep");
    if !is_egrep && arguments.next()? != "grep" {
        return None;
    }
    // Scripts that read the messages of `egrep` expect GNU's prefix.
    let program = if is_egrep { "grep" } else { "ere grep" };
    let mut settings = Settings::new(program);
    if !is_egrep && settings.utf8 {
        settings.decoding = Decoding::ByMark;
    }
    Some(run(if is_egrep { "egrep" } else { program }, settings, arguments).unwrap_or_else(|error| {
        report::prefixed(program, &[error.as_bytes()]);
        ExitCode::from(2)
    }))
}

fn run(name: &'static str, settings: Settings, arguments: impl Iterator<Item = OsString>) -> Result<ExitCode, String> {
    // Rust ignores `SIGPIPE`, but a shell expects a filter to die of it when its reader leaves.
    sigpipe::reset();
    let with_usage = |error: String| {
        format!("{error}\nUsage: {name} [OPTION]... PATTERNS [FILE]...\nTry '{name} --help' for more information.")
    };
    let arguments = flags::read(arguments, env::var_os("POSIXLY_CORRECT").is_none()).map_err(with_usage)?;
    if arguments.contains(&Argument::Switch("version")) {
        report::print(concat!("ere ", env!("CARGO_PKG_VERSION"), "\n"))?;
        return Ok(ExitCode::SUCCESS);
    }
    if arguments.contains(&Argument::Switch("help")) {
        <GrepArgs as clap::Args>::augment_args(clap::Command::new(name)).print_help().map_err(write_error)?;
        return Ok(ExitCode::SUCCESS);
    }
    let invocation = Invocation::new(settings, arguments)?;
    if invocation.patterns.is_empty() {
        return Err(with_usage("no pattern was given".into()));
    }
    search(invocation)
}

fn write_error(error: io::Error) -> String {
    format!("write error: {}", system::cause(&error))
}

fn search(Invocation { mut settings, patterns, operands, warnings }: Invocation) -> Result<ExitCode, String> {
    let destination = Destination::stdout().map_err(write_error)?;
    if settings.mode != Mode::Quiet && destination.is_null_device {
        settings.mode = Mode::Discard;
    }
    let patterns = Patterns::new(patterns, &settings);
    if selects_nothing(&patterns, &settings) && settings.mode != Mode::FilesWithout {
        return Ok(ExitCode::FAILURE);
    }
    let matcher = patterns.compile()?;
    settings.warn(warnings.iter().chain(&matcher.warnings));

    let search = Search::new(&matcher, &settings, &destination);
    let mut output = Output::new(destination, &settings);
    search.all(Walk::new(&operands, &settings), &mut output);
    let status = output.finish();
    if let Some(samples) = search.pool.samples.as_ref().filter(|_| !output.matched) {
        samples.give_hint(&patterns, &matcher, &settings);
    }
    // Freeing the automata of a long list takes time, and the process is about to end.
    std::mem::forget(search);
    std::mem::forget(matcher);
    Ok(status)
}

/// Whether GNU grep can tell beforehand that no line will be selected. It then opens no file and prints no count.
fn selects_nothing(patterns: &Patterns, settings: &Settings) -> bool {
    let matches_all = || settings.query.extent == Extent::Any && patterns.text.bytes().all(|byte| byte == b'\n');
    settings.max_count == 0
        || if patterns.text.is_empty() { !settings.invert } else { settings.invert && matches_all() }
}
