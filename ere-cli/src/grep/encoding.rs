//! Detects the encoding of an input or a list of patterns, and converts it to UTF-8.

use super::system::retry;
use encoding_rs::{CoderResult, Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::io::{self, Read};
use std::ops::Range;

/// This many bytes suffice to tell UTF-16 from a binary: random bytes have about 60 lone surrogates in them.
pub const HEAD: usize = 4 << 10;
/// Real text has more than this many ASCII characters for each control character or lone surrogate.
const ASCII_PER_STRAY: usize = 4;
const TRANSCODER_BUFFER: usize = 96 << 10;

/// How the bytes of a file become text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Decoding {
    /// The bytes are searched as they are.
    #[default]
    None,
    /// A byte-order mark is dropped, and a file with the mark of UTF-16 is decoded.
    ByMark,
    /// A file without a byte-order mark is decoded from this encoding.
    From(&'static Encoding),
}

impl Decoding {
    /// Reads the value of `--encoding`.
    pub fn from_label(label: &str) -> Result<Decoding, String> {
        let find = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
        match label {
            "none" => Ok(Decoding::None),
            "auto" => Ok(Decoding::ByMark),
            _ => find(label).or_else(|| find(&label.replace(['-', '_'], ""))).map(Decoding::From).ok_or_else(|| {
                let examples = "latin1, utf-16le, windows-1251, shift_jis or gbk";
                format!("unknown encoding '{label}'; give a label such as {examples}")
            }),
        }
    }
}

pub struct Detected {
    pub encoding: &'static Encoding,
    /// The length of the byte-order mark, or 0 if there is none.
    pub mark_length: usize,
}

/// Whether `head` may be the start of a byte-order mark, or is otherwise too short for [`detect`].
/// A head that holds a whole line never is, so no line is kept waiting for more input.
pub fn needs_more(head: &[u8]) -> bool {
    matches!(head, [0xEF | 0xFE | 0xFF] | [0xEF, 0xBB]) || has_utf16_mark(head) && head.len() < 4
}

fn has_utf16_mark(head: &[u8]) -> bool {
    Encoding::for_bom(head).is_some_and(|(encoding, _)| encoding != UTF_8)
}

/// Detects the encoding of an input that begins with `head`. Returns `None` if its bytes are to stay as they are.
pub fn detect(head: &[u8], decoding: Decoding, line_end: u8) -> Option<Detected> {
    let named = match decoding {
        Decoding::None => return None,
        Decoding::ByMark => None,
        Decoding::From(encoding) => Some(encoding),
    };
    let is_utf16_named = named == Some(UTF_16LE) || named == Some(UTF_16BE);
    if let Some((encoding, mark_length)) = Encoding::for_bom(head)
        && (encoding == UTF_8
            || is_utf16_named
            || is_utf16_text(&head[mark_length..head.len().min(HEAD)], encoding, line_end))
    {
        return Some(Detected { encoding, mark_length });
    }
    named.map(|encoding| Detected { encoding, mark_length: 0 })
}

/// Whether a file that begins with `head` has the byte-order mark of UTF-16 only by chance.
pub fn has_false_mark(head: &[u8]) -> bool {
    has_utf16_mark(head) && detect(head, Decoding::ByMark, b'\n').is_none()
}

fn is_utf16_text(bytes: &[u8], encoding: &'static Encoding, line_end: u8) -> bool {
    let is_ascii_text = |byte: u8| matches!(byte, b' '..=b'~' | b'\t' | b'\n' | b'\r');
    // The mark of UTF-32 goes on with two zeros. Lines of ASCII would pass for UTF-16, as Chinese characters.
    if bytes.starts_with(&[0, 0]) || bytes.contains(&b'\n') && bytes.iter().copied().all(is_ascii_text) {
        return false;
    }
    let unit = if encoding == UTF_16LE { u16::from_le_bytes } else { u16::from_be_bytes };
    let mut units = bytes.as_chunks().0;
    // The head may end in the middle of a surrogate pair.
    if let [whole @ .., last] = units
        && (0xD800..0xDC00).contains(&unit(*last))
    {
        units = whole;
    }
    let (mut ascii, mut strays) = (0, 0);
    for c in char::decode_utf16(units.iter().copied().map(unit)) {
        match c {
            Ok(c) if u8::try_from(c).is_ok_and(|byte| is_ascii_text(byte) || byte == line_end) => ascii += 1,
            // Logs and old text files do contain these control characters.
            Ok('\x07'..='\x0C' | '\x1A' | '\x1B') => {}
            Ok('\0'..='\x1F' | '\u{FFFE}' | '\u{FFFF}') | Err(_) => strays += 1,
            Ok(_) => {}
        }
    }
    strays == 0 || ascii > ASCII_PER_STRAY * strays
}

/// Converts patterns without a byte-order mark to UTF-8. They may be in the `encoding` of the text, or be UTF-8.
pub fn patterns_to_utf8(bytes: Vec<u8>, encoding: &'static Encoding) -> Vec<u8> {
    // UTF-16 and ISO-2022-JP can be valid UTF-8 too, but their control characters give them away.
    let is_control = |&byte: &u8| byte < b' ' && !byte.is_ascii_whitespace();
    if encoding == UTF_8
        || str::from_utf8(&bytes).is_ok() && (encoding.is_ascii_compatible() || !bytes.iter().any(is_control))
    {
        return bytes;
    }
    encoding.decode_without_bom_handling(&bytes).0.into_owned().into_bytes()
}

/// Converts an input to UTF-8 as it arrives. It hands on every whole character before it waits for more.
pub struct Transcoder {
    decoder: Decoder,
    bytes: Vec<u8>,
    undecoded: Range<usize>,
    has_read_all: bool,
    is_done: bool,
}

impl Transcoder {
    /// Starts on an input of which `head` has been read already.
    pub fn new(encoding: &'static Encoding, head: &[u8], has_read_all: bool) -> Transcoder {
        let mut bytes = head.to_vec();
        bytes.resize(head.len().max(TRANSCODER_BUFFER), 0);
        let decoder = encoding.new_decoder_without_bom_handling();
        Transcoder { decoder, bytes, undecoded: 0..head.len(), has_read_all, is_done: false }
    }

    /// Works like [`Read::read`]. `out` must be long enough for any one character.
    pub fn read(&mut self, mut input: impl Read, out: &mut [u8]) -> io::Result<usize> {
        while !self.is_done {
            let undecoded = &self.bytes[self.undecoded.clone()];
            let (result, read, written, _) = self.decoder.decode_to_utf8(undecoded, out, self.has_read_all);
            self.undecoded.start += read;
            self.is_done = self.has_read_all && result == CoderResult::InputEmpty;
            if written > 0 || self.is_done {
                return Ok(written);
            }
            self.undecoded = 0..retry(|| input.read(&mut self.bytes))?;
            self.has_read_all = self.undecoded.is_empty();
        }
        Ok(0)
    }
}
