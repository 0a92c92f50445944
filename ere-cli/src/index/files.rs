//! How an index reads its files, and what it says when it cannot.

use crate::grep::encoding::Decoding;
use crate::grep::settings::{FileAction, Settings};
use crate::grep::system;
use std::io;
use std::path::Path;

/// Returns the settings of `ere grep -r` in a UTF-8 locale, which is how an index reads its files.
pub fn grep_settings() -> Settings {
    Settings { directories: FileAction::Recurse, decoding: Decoding::ByMark, ..Settings::new("ere index") }
}

pub fn cannot(verb: &str, path: &Path, error: &io::Error) -> String {
    format!("cannot {verb} {}: {}", path.display(), system::cause(error))
}
