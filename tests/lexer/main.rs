//! The lexer generator: its files are compiled and run, and the derive is used.

mod cases;
mod derive;
mod programs;
mod random;

use ere_codegen::lexer::file::Request;
use std::path::Path;

/// The file for a specification, whatever its warnings.
fn generate(specification: &str) -> String {
    let request = Request { is_metered: true, ..Request::default() };
    request.generate(specification, Path::new("test.l")).unwrap_or_else(|error| panic!("{error}")).source
}
