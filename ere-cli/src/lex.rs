//! `ere lex`: writes the lexer for a specification.

use crate::input;
use crate::output::OutputFlags;
use ere_codegen::lexer::file::Request;
use ere_core::Lint;
use std::path::PathBuf;

/// Write a lexer as a Rust file with no dependencies
#[derive(Debug, clap::Args)]
#[command(after_help = r#"Example:
  printf '%s\n' '%option main' '%%' '[0-9]+  { print!("<{yytext}>"); }' > digits.l
  ere lex digits.l -o digits.rs && rustc -O digits.rs && echo 'route 66' | ./digits"#)]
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
    args.output.refuse_to_replace(&args.spec)?;
    let OutputFlags { safe, plain, .. } = args.output;
    let request = Request { allowed: args.allow.clone(), safe, plain, ..Request::default() };
    args.output.deliver(&request.generate(&input::read(&args.spec)?, &args.spec)?)
}
