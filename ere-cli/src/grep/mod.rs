//! `ere grep`, which is also the whole program under the name `egrep`.
//!
//! `flags` and `settings` read the command line, and `patterns` compiles each `source`. `walk` lists the
//! inputs, which `search` and `chunks` share among threads. Each goes block by block through `input` or
//! `mapping`, `scan` (which lines match), `listing` (which are printed), `print` (how) and a `sink`,
//! which `output` puts in order.

mod chunks;
pub mod colors;
pub mod encoding;
mod flags;
mod glob;
pub mod hint;
mod history;
pub mod input;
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

use ere_interpreter::lines::Extent;
use flags::Word;
use output::{Output, message};
use patterns::Patterns;
use search::Search;
use settings::{Decoding, Invocation, Mode, Settings};
use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;
use walk::Walk;

/// Describes the flags to clap. They are read by [`run_if_named`], before clap sees them.
#[derive(Debug)]
pub struct Args;

impl clap::FromArgMatches for Args {
    fn from_arg_matches(_: &clap::ArgMatches) -> Result<Self, clap::Error> {
        Ok(Args)
    }

    fn update_from_arg_matches(&mut self, _: &clap::ArgMatches) -> Result<(), clap::Error> {
        Ok(())
    }
}

impl clap::Args for Args {
    fn augment_args(command: clap::Command) -> clap::Command {
        flags::describe(command)
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        flags::describe(command)
    }
}

/// Runs the search if the program was called as `egrep` or as `ere grep`.
pub fn run_if_named() -> Option<ExitCode> {
    let mut arguments = env::args_os();
    let is_egrep = Path::new(&arguments.next()?).file_stem().is_some_and(|name| name == "egrep");
    if !is_egrep && arguments.next()? != "grep" {
        return None;
    }
    // Scripts that read messages expect GNU's prefix.
    let mut settings = Settings::new(if is_egrep { "grep" } else { "ere grep" });
    if !is_egrep && settings.utf8 {
        settings.decoding = Decoding::ByMark;
    }
    let program = settings.program;
    Some(run(if is_egrep { "egrep" } else { program }, settings, arguments).unwrap_or_else(|error| {
        message(program, &[error.as_bytes()]);
        ExitCode::from(2)
    }))
}

fn run(name: &'static str, settings: Settings, arguments: impl Iterator<Item = OsString>) -> Result<ExitCode, String> {
    // A shell expects a filter whose reader has left to die of the signal, which Rust ignores.
    sigpipe::reset();
    let with_usage = |error: String| {
        format!("{error}\nUsage: {name} [OPTION]... PATTERNS [FILE]...\nTry '{name} --help' for more information.")
    };
    let words = flags::read(arguments, env::var_os("POSIXLY_CORRECT").is_none()).map_err(with_usage)?;
    if words.contains(&Word::Flag("version", None)) {
        return crate::report::print(concat!("ere ", env!("CARGO_PKG_VERSION"), "\n")).map(|()| ExitCode::SUCCESS);
    }
    if words.contains(&Word::Flag("help", None)) {
        let printed = flags::describe(clap::Command::new(name)).print_help();
        return printed.map(|()| ExitCode::SUCCESS).map_err(|error| format!("write error: {}", system::cause(&error)));
    }
    let invocation = Invocation::new(settings, words)?;
    if invocation.patterns.is_empty() {
        return Err(with_usage("no pattern was given".into()));
    }
    search(invocation)
}

fn search(Invocation { mut settings, patterns, operands, warnings }: Invocation) -> Result<ExitCode, String> {
    let cannot_write = |error| format!("write error: {}", system::cause(&error));
    let stdout = system::stdout().map_err(cannot_write)?;
    let destination = stdout.metadata().map_err(cannot_write)?;
    if settings.mode != Mode::Quiet && system::is_null_device(&destination) {
        settings.mode = Mode::Discard;
    }
    let warn = |warning: &String| message(settings.program, &[b"warning", warning.as_bytes()]);
    let patterns = Patterns::new(patterns, &settings);
    if selects_nothing(&patterns, &settings) && settings.mode != Mode::FilesWithout {
        return Ok(ExitCode::FAILURE);
    }
    let matcher = patterns.compile()?;
    warnings.iter().chain(&matcher.warnings).for_each(warn);

    let mut search = Search::new(&matcher, &settings);
    search.output_file = system::identity(&destination).filter(|_| destination.is_file());
    search.pool.samples = hint::Samples::new(&settings);
    let mut output = Output::new(stdout, &settings);
    search.all(Walk::new(&operands, &settings), &mut output);
    let status = output.finish();
    if let Some(samples) = search.pool.samples.as_ref().filter(|_| !output.matched) {
        samples.advise(&patterns, &matcher, &settings);
    }
    // Freeing the automata of a long list takes time, and the process is about to end.
    std::mem::forget(search);
    std::mem::forget(matcher);
    Ok(status)
}

/// Whether GNU sees that no line can be selected, and so opens no file and prints no count.
fn selects_nothing(patterns: &Patterns, settings: &Settings) -> bool {
    let matches_all = || settings.query.extent == Extent::Any && patterns.text.bytes().all(|byte| byte == b'\n');
    settings.max_count == 0
        || if patterns.text.is_empty() { !settings.invert } else { settings.invert && matches_all() }
}
