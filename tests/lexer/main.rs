//! The lexer generator: its files are compiled and run, and the derive is used.

mod cases;
mod derive;
mod flex;
mod programs;
mod random;

use ere_codegen::lexer::file::Request;
use std::path::Path;

/// The file for a specification, whatever its warnings.
fn generate(specification: &str) -> String {
    generate_as(specification, false)
}

fn generate_as(specification: &str, plain: bool) -> String {
    let request = Request { plain, is_metered: true, ..Request::default() };
    request.generate(specification, Path::new("test.l")).unwrap_or_else(|error| panic!("{error}")).source
}

/// Whether a plain file has its DFA as one `match`, in place of direct code and a table.
fn is_short(source: &str) -> bool {
    !source.contains("impl Tabled for Rules")
}
