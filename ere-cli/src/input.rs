//! Reads the file of patterns or the specification that a command is given.

use ere_codegen::{Error, standalone::files};
use std::path::Path;

/// Returns the text of the file at `path`, or of standard input for `-`.
pub fn read(path: &Path) -> Result<String, Error> {
    if path == Path::new("-") { files::read_from(std::io::stdin(), path) } else { files::read(path) }
}
