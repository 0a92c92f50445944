//! `ere index`: a radix tree of the words in some files, which tells grep where to look.
//!
//! `build` cuts files into `words`, and writes them in the `format`. Before each answer, `location` finds the files,
//! and `survey` checks which of them are unchanged. `search` then asks `candidates` for the blocks that may match, and
//! `excerpts` runs grep on those. `complete` lists words.

mod build;
mod candidates;
mod complete;
mod excerpts;
mod files;
mod format;
mod location;
mod search;
mod stamp;
mod survey;
mod words;

/// Index the words of files, and search them quickly
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  ere index build books.idx books/ && ere index search books.idx 'Sarg[a-z]+'")]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    Build(build::Args),
    Search(search::Args),
    Words(complete::Args),
}

pub fn run(args: &Args) -> crate::report::Outcome {
    match &args.command {
        Command::Build(args) => build::run(args),
        Command::Search(args) => search::run(args),
        Command::Words(args) => complete::run(args),
    }
}
