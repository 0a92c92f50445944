//! `ere lex`: writes the lexer for a specification.

use crate::output::OutputFlags;
use ere_codegen::lexer::file::Request;
use ere_codegen::standalone::files;
use ere_core::Lint;
use std::path::{Path, PathBuf};

/// Write a lexer as a Rust file with no dependencies
#[derive(Debug, clap::Args)]
#[command(after_help = r#"Example:
  printf '%s\n' '%option main' '%%' '[0-9]+  { print!("<{yytext}>"); }' > digits.l
  ere lex digits.l -o digits.rs && rustc -O digits.rs && echo 'room 101' | ./digits"#)]
pub struct Args {
    /// A file in flex's format with Rust in place of C, or `-` for standard input
    #[arg(value_name = "SPEC.l")]
    spec: PathBuf,
    #[command(flatten)]
    output: OutputFlags,
    /// Leave out a kind of warning
    #[arg(long, value_name = "WARNING")]
    allow: Vec<Lint>,
}

pub fn run(args: &Args) -> crate::report::Outcome {
    let source = if args.spec == Path::new("-") {
        files::read_from(std::io::stdin(), &args.spec)?
    } else {
        args.output.spare(&args.spec)?;
        files::read(&args.spec)?
    };
    args.output.deliver(
        &Request {
            allowed: args.allow.clone(),
            safe: args.output.safe,
            plain: args.output.plain,
            ..Request::default()
        }
        .generate(&source, &args.spec)?,
    )
}
