//! Says why nothing matched, where line ends or an encoding are plainly the cause.
//!
//! A cause counts as plain only if the search succeeds on a sample once it is removed.

use super::ordered::lock;
use super::output::message;
use super::patterns::Patterns;
use super::scan::Scanner;
use super::settings::{Mode, Settings};
use encoding_rs::Encoding;
use ere_core::limits;
use ere_interpreter::lines::LineMatcher;
use std::io::{self, IsTerminal};
use std::sync::Mutex;

/// The encodings to try, the commonest first.
const LEGACY: [&str; 10] =
    ["latin1", "windows-1251", "windows-1250", "shift_jis", "gbk", "euc-kr", "big5", "euc-jp", "koi8-r", "macintosh"];

#[derive(Debug)]
struct Sample {
    name: String,
    text: Vec<u8>,
    /// The encodings that it may be in. With none, it is UTF-8 with carriage returns.
    encodings: &'static [&'static str],
}

/// Blocks of the inputs that have CRLF or are not UTF-8, and their total size.
#[derive(Debug, Default)]
pub struct Samples(Mutex<(Vec<Sample>, usize)>);

impl Samples {
    /// Room for samples, if a person would see the hint and may want it.
    pub fn new(settings: &Settings) -> Option<Samples> {
        let Settings { invert, no_messages, query, mode, .. } = settings;
        let is_wanted = !invert && !no_messages && !query.null_data && *mode != Mode::Quiet;
        (is_wanted && io::stderr().is_terminal()).then(Samples::default)
    }

    /// Keeps the block at `offset` of the input called `name`, if it is suspect and there is room.
    pub fn offer(&self, name: &[u8], text: &[u8], offset: u64) {
        if offset > limits::grep::HINT_BYTES as u64 || lock(&self.0).1 + text.len() > limits::grep::HINT_BYTES {
            return;
        }
        let encodings: &[&str] = match text {
            [1..=0xFF, 0, 1..=0xFF, 0, ..] | [0xFF, 0xFE, ..] if offset == 0 => &["utf-16le"],
            [0, 1..=0xFF, 0, 1..=0xFF, ..] | [0xFE, 0xFF, ..] if offset == 0 => &["utf-16be"],
            _ if memchr::memchr(0, text).is_some() => return,
            _ if simdutf8::basic::from_utf8(text).is_err() => &LEGACY,
            _ if memchr::memmem::find(text, b"\r\n").is_some() => &[],
            _ => return,
        };
        let (samples, size) = &mut *lock(&self.0);
        samples.push(Sample { name: String::from_utf8_lossy(name).into_owned(), text: text.to_vec(), encodings });
        *size += text.len();
    }

    /// Gives the hint for a search that selected no line, if there is one.
    pub fn advise(&self, patterns: &Patterns, matcher: &LineMatcher, settings: &Settings) {
        if let Some(hint) = self.hint(patterns, matcher, settings) {
            message(settings.program, &[hint.as_bytes()]);
        }
    }

    fn hint(&self, patterns: &Patterns, matcher: &LineMatcher, settings: &Settings) -> Option<String> {
        let with_crlf = Settings { crlf: true, ..settings.clone() };
        let (mut as_given, mut without_returns) = (Scanner::new(matcher, settings), Scanner::new(matcher, &with_crlf));
        for Sample { name, text, encodings } in &lock(&self.0).0 {
            if matches(&mut without_returns, text) {
                return Some(format!("nothing matched because {name} has CRLF line ends; try --crlf"));
            }
            for label in *encodings {
                let (decoded, _, is_malformed) = Encoding::for_label(label.as_bytes())?.decode(text);
                // A block of UTF-16 is cut at a byte, which may be half of a character.
                if is_malformed && encodings.len() > 1 {
                    continue;
                }
                let decoded = decoded.trim_end_matches('\u{FFFD}').trim_end_matches('\n').to_owned() + "\n";
                let also = match () {
                    () if matches(&mut as_given, decoded.as_bytes()) => "",
                    () if matches(&mut without_returns, decoded.as_bytes()) => " --crlf",
                    () => continue,
                };
                return Some(format!("nothing matched because {name} is not UTF-8; try --encoding {label}{also}"));
            }
        }
        let name = patterns.file_with_crlf()?;
        Some(format!("nothing matched, and the patterns in {name} end in carriage returns; try --crlf"))
    }
}

fn matches(scanner: &mut Scanner, text: &[u8]) -> bool {
    let mut ends = Vec::new();
    if text.ends_with(b"\n") {
        scanner.select(text, 1, &mut ends);
    }
    !ends.is_empty()
}
