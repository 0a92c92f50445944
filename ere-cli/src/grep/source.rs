//! Reads the patterns of one `-e`, one `-f` or the first operand.

use super::settings::Decoding;
use super::{encoding, system};
use encoding_rs::Encoding;
use ere_core::limits::grep::PATTERN_BYTES;
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// Patterns from one place.
#[derive(Clone, Debug)]
pub struct Source {
    /// The file, unless they were an argument.
    pub(super) name: Option<String>,
    pub(super) bytes: Vec<u8>,
}

impl Source {
    /// Patterns from the command line, where even no text at all is a pattern.
    pub fn argument(mut bytes: Vec<u8>) -> Source {
        bytes.push(b'\n');
        Source { name: None, bytes }
    }

    /// The lines of a file, or of standard input for `-`.
    pub fn file(path: &Path) -> Result<Source, String> {
        let (name, mut bytes) = (path.display().to_string(), Vec::new());
        let file = if name == "-" { system::stdin() } else { File::open(path) };
        let read = file.and_then(|file| file.take(PATTERN_BYTES as u64 + 1).read_to_end(&mut bytes));
        if read.map_err(|error| format!("{name}: {}", system::cause(&error)))? > PATTERN_BYTES {
            return Err(format!("{name}: the file is over the size limit of 64 MiB"));
        }
        Ok(Source { name: Some(name), bytes })
    }

    /// The same as UTF-8 without a byte-order mark where `decoding` says how.
    pub fn decoded(self, decoding: Decoding) -> Source {
        let marked = Encoding::for_bom(&self.bytes).filter(|_| self.name.is_some());
        let bytes = match (decoding, marked) {
            (Decoding::None, _) | (Decoding::ByMark, None) => self.bytes,
            (_, Some((marked, _))) => marked.decode_with_bom_removal(&self.bytes).0.into_owned().into_bytes(),
            // An argument can hold no NUL, so it is never UTF-16.
            (Decoding::From(named), None) if self.name.is_none() && !named.is_ascii_compatible() => self.bytes,
            (Decoding::From(named), None) => encoding::patterns_to_utf8(self.bytes, named),
        };
        Source { bytes, ..self }
    }
}
