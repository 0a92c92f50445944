//! Tells the user why nothing matched, if line ends or an encoding are clearly the cause.
//!
//! A hint suggests `--crlf` or `--encoding` only if the search succeeds on a sample of the input with that flag.

use super::ordered::lock;
use super::patterns::Patterns;
use super::scan::BlockScanner;
use super::settings::{Mode, Settings};
use crate::report;
use encoding_rs::Encoding;
use ere_core::limits::grep::HINT_BYTES;
use ere_interpreter::lines::LineMatcher;
use std::io::{self, IsTerminal};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// These encodings are tried on text that is not UTF-8, the most common first.
const LEGACY_ENCODINGS: [&str; 10] =
    ["latin1", "windows-1251", "windows-1250", "shift_jis", "gbk", "euc-kr", "big5", "euc-jp", "koi8-r", "macintosh"];

#[derive(Debug)]
struct Sample {
    name: String,
    text: Vec<u8>,
    /// The encodings that the text may be in. The list is empty for UTF-8 with carriage returns.
    encodings: &'static [&'static str],
}

/// Blocks of the inputs that have CRLF line ends or are not UTF-8.
#[derive(Debug, Default)]
pub struct Samples {
    samples: Mutex<Vec<Sample>>,
    total_bytes: AtomicUsize,
}

impl Samples {
    /// Returns `None` if no person would see a hint, or the flags show that none is wanted.
    pub fn new(settings: &Settings) -> Option<Samples> {
        let Settings { invert, no_messages, query, mode, .. } = settings;
        let is_wanted = !invert && !no_messages && !query.null_data && *mode != Mode::Quiet;
        (is_wanted && io::stderr().is_terminal()).then(Samples::default)
    }

    /// Keeps the block at `offset` of the input called `name`, if it is suspect and the limit allows.
    pub fn offer(&self, name: &[u8], text: &[u8], offset: u64) {
        if offset > HINT_BYTES as u64 || self.total_bytes.load(Relaxed) + text.len() > HINT_BYTES {
            return;
        }
        let encodings: &[&str] = match text {
            [1..=0xFF, 0, 1..=0xFF, 0, ..] | [0xFF, 0xFE, ..] if offset == 0 => &["utf-16le"],
            [0, 1..=0xFF, 0, 1..=0xFF, ..] | [0xFE, 0xFF, ..] if offset == 0 => &["utf-16be"],
            _ if memchr::memchr(0, text).is_some() => return,
            _ if simdutf8::basic::from_utf8(text).is_err() => &LEGACY_ENCODINGS,
            _ if memchr::memmem::find(text, b"\r\n").is_some() => &[],
            _ => return,
        };
        let name = String::from_utf8_lossy(name).into_owned();
        lock(&self.samples).push(Sample { name, text: text.to_vec(), encodings });
        self.total_bytes.fetch_add(text.len(), Relaxed);
    }

    /// Prints a hint, if the samples explain why the search selected no line.
    pub fn give_hint(&self, patterns: &Patterns, matcher: &LineMatcher, settings: &Settings) {
        if let Some(hint) = self.hint(patterns, matcher, settings) {
            report::prefixed(settings.program, &[hint.as_bytes()]);
        }
    }

    fn hint(&self, patterns: &Patterns, matcher: &LineMatcher, settings: &Settings) -> Option<String> {
        let with_crlf = Settings { crlf: true, ..settings.clone() };
        let mut as_given = BlockScanner::new(matcher, settings);
        let mut without_returns = BlockScanner::new(matcher, &with_crlf);
        for Sample { name, text, encodings } in lock(&self.samples).iter() {
            if matches(&mut without_returns, text) {
                return Some(format!("nothing matched because {name} has CRLF line ends; try --crlf"));
            }
            for label in *encodings {
                let (decoded, _, is_malformed) = Encoding::for_label(label.as_bytes())?.decode(text);
                // Malformed text rules out a legacy encoding, but a block of UTF-16 may just be cut inside a character.
                if is_malformed && encodings.len() > 1 {
                    continue;
                }
                let decoded = decoded.trim_end_matches('\u{FFFD}').trim_end_matches('\n').to_owned() + "\n";
                let also = if matches(&mut as_given, decoded.as_bytes()) { "" } else { " --crlf" };
                if also.is_empty() || matches(&mut without_returns, decoded.as_bytes()) {
                    return Some(format!("nothing matched because {name} is not UTF-8; try --encoding {label}{also}"));
                }
            }
        }
        let name = patterns.file_with_crlf()?;
        Some(format!("nothing matched, and the patterns in {name} end in carriage returns; try --crlf"))
    }
}

fn matches(scanner: &mut BlockScanner, text: &[u8]) -> bool {
    let mut ends = Vec::new();
    if text.ends_with(b"\n") {
        scanner.select(text, 1, &mut ends);
    }
    !ends.is_empty()
}
