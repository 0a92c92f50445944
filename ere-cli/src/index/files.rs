//! How an index reads its files, and what it says when it cannot.

use crate::grep::settings::{Action, Decoding, Settings};
use crate::grep::system;
use std::io;
use std::path::Path;

/// Those of `ere grep -r` in a UTF-8 locale, which is how an index sees its files.
pub fn grep_settings() -> Settings {
    Settings { directories: Action::Recurse, decoding: Decoding::ByMark, ..Settings::new("ere index") }
}

pub fn cannot(verb: &str, path: &Path, error: &io::Error) -> String {
    format!("cannot {verb} {}: {}", path.display(), system::cause(error))
}
