//! `ere gen`: writes the matcher for one pattern.

use crate::input;
use crate::output::OutputFlags;
use crate::pattern::PatternFlags;
use ere_codegen::standalone::matcher::Request;
use std::path::{Path, PathBuf};

/// Write a matcher as a Rust file with no dependencies
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  ere gen --main 'S(a|g|r)*on' -o sargon.rs && rustc -O sargon.rs && ./sargon book.txt"
)]
pub struct Args {
    /// A POSIX extended regular expression, unless --perl; put `--` before one that starts with `-`
    #[arg(required_unless_present = "file", conflicts_with = "file")]
    pattern: Option<String>,
    /// Read one alternative a line from FILE, or from standard input for `-`
    #[arg(short, long)]
    file: Option<PathBuf>,
    /// Keep the lines of FILE apart, and write `matches` for the indices of those that match
    #[arg(long, requires = "file", conflicts_with = "pattern")]
    set: bool,
    /// Add a program that prints the matching lines of its files or standard input
    #[arg(long)]
    main: bool,
    /// Add `search`, `search_in` and `Piece`, for a text that arrives in chunks
    #[arg(long, conflicts_with = "set")]
    stream: bool,
    /// Use no `alloc` crate: leave out `search`, and refuse a pattern that needs a heap
    #[arg(long)]
    no_heap: bool,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    flags: PatternFlags,
}

pub fn run(args: &Args) -> crate::report::Outcome {
    let Args { main, set, no_heap, .. } = *args;
    let mut request = Request { options: args.flags.options(), main, safe: args.output.safe, set, no_heap };
    request.options.stream = args.stream;
    request.options.list = args.file.is_some();
    request.options.plain = args.output.plain;
    args.file.iter().try_for_each(|path| args.output.refuse_to_replace(path))?;
    let pattern = args.file.as_deref().map(input::read).transpose()?.or(args.pattern.clone()).unwrap_or_default();
    let file = args.file.as_deref().map(Path::to_string_lossy);
    args.output.deliver(&request.generate(&pattern, file.as_deref(), |lint| format!("--allow {}", lint.name()))?)
}
