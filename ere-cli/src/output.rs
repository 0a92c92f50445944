//! Where generated code goes, for `gen` and `lex`.

use crate::report;
use crate::signals::DeferredInterrupts;
use ere_codegen::standalone::{Generated, files};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// The flags of a command that writes Rust.
#[derive(Debug, clap::Args)]
pub struct OutputFlags {
    /// Write to FILE instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write no `unsafe`, and so no vector instructions
    #[arg(long)]
    pub safe: bool,
    /// Write the minimal DFA as readable code, with no filters, kernels or `unsafe`
    #[arg(long)]
    pub plain: bool,
    /// Write nothing, and exit 1 if the output file is stale
    #[arg(long, requires = "output")]
    check: bool,
}

impl OutputFlags {
    /// Fails if the output file is `input` itself.
    pub fn refuse_to_replace(&self, input: &Path) -> Result<(), String> {
        match (self.output.as_deref().map(Path::canonicalize), input.canonicalize()) {
            (Some(Ok(output)), Ok(same)) if output == same && same.is_file() && input != Path::new("-") => {
                Err(format!("{} is both the input and the output; choose another name after -o", input.display()))
            }
            _ => Ok(()),
        }
    }

    /// Shows the warnings, then writes or checks the source.
    pub fn deliver(&self, generated: &Generated) -> report::Outcome {
        generated.warnings.iter().for_each(report::warning);
        match self.output.as_deref().filter(|path| *path != Path::new("-")) {
            Some(path) if !self.check => {
                // A write to a pipe may wait for ever, so it must stay open to interrupts.
                let _deferred = (!path.exists() || path.is_file()).then(DeferredInterrupts::begin);
                files::write(path, &generated.source)?;
            }
            Some(path) if files::is_current(path, &generated.source)? => {}
            Some(path) => {
                report::error(format!("{} is stale; run this again without --check", path.display()));
                return Ok(ExitCode::FAILURE);
            }
            None if self.check => return Err("--check needs the name of a file after -o".into()),
            None => report::print(&generated.source)?,
        }
        Ok(ExitCode::SUCCESS)
    }
}
