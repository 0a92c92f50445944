//! Reads the patterns of one `-e`, one `-f` or the first operand.

use super::encoding::{self, Decoding};
use super::system;
use encoding_rs::Encoding;
use ere_core::limits::grep::PATTERN_BYTES;
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// The patterns of one argument or one file, one on each line.
#[derive(Clone, Debug)]
pub struct PatternSource {
    /// This is `None` for an argument.
    pub(super) file_name: Option<String>,
    pub(super) bytes: Vec<u8>,
}

impl PatternSource {
    /// Takes patterns from the command line, where even an empty argument is a pattern.
    pub fn argument(mut bytes: Vec<u8>) -> PatternSource {
        bytes.push(b'\n');
        PatternSource { file_name: None, bytes }
    }

    /// Reads a file, or standard input for `-`.
    pub fn file(path: &Path) -> Result<PatternSource, String> {
        let name = path.display().to_string();
        let file = if name == "-" { system::unbuffered(std::io::stdin()) } else { File::open(path) };
        let mut bytes = Vec::new();
        let read = file.and_then(|file| file.take(PATTERN_BYTES as u64 + 1).read_to_end(&mut bytes));
        if read.map_err(|error| format!("{name}: {}", system::cause(&error)))? > PATTERN_BYTES {
            return Err(format!("{name}: the file is over the size limit of 64 MiB"));
        }
        Ok(PatternSource { file_name: Some(name), bytes })
    }

    /// Converts the patterns to UTF-8 without a byte-order mark, if `decoding` calls for that.
    pub fn decoded(self, decoding: Decoding) -> PatternSource {
        let is_file = self.file_name.is_some();
        let bytes = match (decoding, Encoding::for_bom(&self.bytes).filter(|_| is_file)) {
            (Decoding::None, _) | (Decoding::ByMark, None) => self.bytes,
            (_, Some((marked, _))) => marked.decode_with_bom_removal(&self.bytes).0.into_owned().into_bytes(),
            // An argument cannot contain a NUL, so it is never UTF-16.
            (Decoding::From(named), None) if !is_file && !named.is_ascii_compatible() => self.bytes,
            (Decoding::From(named), None) => encoding::patterns_to_utf8(self.bytes, named),
        };
        PatternSource { bytes, ..self }
    }
}
