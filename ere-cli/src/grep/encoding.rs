//! Tells the encoding of an input or a pattern list, and turns it into UTF-8.

use super::settings::Decoding;
use super::system::retry;
use encoding_rs::{CoderResult, Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::io::{self, Read};
use std::ops::Range;

/// So many bytes tell UTF-16 from a binary. Random bytes have about 60 lone surrogates in them.
pub const HEAD: usize = 4 << 10;
/// Text has more than this many ASCII characters for each unit that belongs in no text.
const ASCII_PER_STRAY: usize = 4;
/// How many bytes are read at a time.
const UNDECODED: usize = 96 << 10;

/// Whether `head`, which holds no whole line, is too short for [`of_input`].
pub fn needs_more(head: &[u8]) -> bool {
    matches!(head, [0xEF | 0xFE | 0xFF] | [0xEF, 0xBB]) || has_utf16_mark(head) && head.len() < 4
}

fn has_utf16_mark(head: &[u8]) -> bool {
    Encoding::for_bom(head).is_some_and(|(encoding, _)| encoding != UTF_8)
}

/// The encoding of an input that begins with `head`, and the length of its byte-order mark.
pub fn of_input(head: &[u8], decoding: Decoding, line_end: u8) -> Option<(&'static Encoding, usize)> {
    let named = match decoding {
        Decoding::None => return None,
        Decoding::ByMark => None,
        Decoding::From(encoding) => Some(encoding),
    };
    let is_meant = |&(marked, length): &(&'static Encoding, usize)| {
        let is_named = named == Some(UTF_16LE) || named == Some(UTF_16BE);
        marked == UTF_8 || is_named || is_utf16_text(&head[length..head.len().min(HEAD)], marked, line_end)
    };
    Encoding::for_bom(head).filter(is_meant).or(named.map(|named| (named, 0)))
}

/// Whether a file that begins with `head` has the mark of UTF-16 by chance.
pub fn has_false_mark(head: &[u8]) -> bool {
    has_utf16_mark(head) && of_input(head, Decoding::ByMark, b'\n').is_none()
}

fn is_utf16_text(bytes: &[u8], encoding: &'static Encoding, line_end: u8) -> bool {
    let is_ascii_text = |byte: u8| matches!(byte, b' '..=b'~' | b'\t' | b'\n' | b'\r');
    // UTF-32 goes on with two zeros. Lines of ASCII pair up into Chinese characters.
    if bytes.starts_with(&[0, 0]) || bytes.contains(&b'\n') && bytes.iter().copied().all(is_ascii_text) {
        return false;
    }
    let unit = if encoding == UTF_16LE { u16::from_le_bytes } else { u16::from_be_bytes };
    let mut units = bytes.as_chunks().0;
    // The rest of the last character may be yet to come.
    if let [whole @ .., last] = units
        && (0xD800..0xDC00).contains(&unit(*last))
    {
        units = whole;
    }
    let (mut ascii, mut strays) = (0, 0);
    for c in char::decode_utf16(units.iter().copied().map(unit)) {
        match c {
            Ok(c) if u8::try_from(c).is_ok_and(|byte| is_ascii_text(byte) || byte == line_end) => ascii += 1,
            // Logs and old files have these.
            Ok('\x07'..='\x0C' | '\x1A' | '\x1B') => {}
            Ok('\0'..='\x1F' | '\u{FFFE}' | '\u{FFFF}') | Err(_) => strays += 1,
            Ok(_) => {}
        }
    }
    strays == 0 || ascii > ASCII_PER_STRAY * strays
}

/// Patterns without a byte-order mark as UTF-8. They may be in the `encoding` of the text, or in UTF-8 already.
pub fn patterns_to_utf8(bytes: Vec<u8>, encoding: &'static Encoding) -> Vec<u8> {
    // UTF-16 and ISO-2022-JP can pass for UTF-8, but then with control characters.
    let is_control = |&byte: &u8| byte < b' ' && !byte.is_ascii_whitespace();
    if encoding == UTF_8
        || str::from_utf8(&bytes).is_ok() && (encoding.is_ascii_compatible() || !bytes.iter().any(is_control))
    {
        return bytes;
    }
    encoding.decode_without_bom_handling(&bytes).0.into_owned().into_bytes()
}

/// Decodes an input as it arrives, and holds back no whole character.
pub struct Transcoder {
    decoder: Decoder,
    bytes: Vec<u8>,
    undecoded: Range<usize>,
    has_read_all: bool,
    is_done: bool,
}

impl Transcoder {
    /// For an input of which `head` has been read, and perhaps all.
    pub fn new(encoding: &'static Encoding, head: &[u8], has_read_all: bool) -> Transcoder {
        let (decoder, mut bytes) = (encoding.new_decoder_without_bom_handling(), head.to_vec());
        bytes.resize(head.len().max(UNDECODED), 0);
        Transcoder { decoder, bytes, undecoded: 0..head.len(), has_read_all, is_done: false }
    }

    /// As [`Read::read`], where `room` holds any character.
    pub fn read(&mut self, mut input: impl Read, room: &mut [u8]) -> io::Result<usize> {
        while !self.is_done {
            let undecoded = &self.bytes[self.undecoded.clone()];
            let (result, read, written, _) = self.decoder.decode_to_utf8(undecoded, room, self.has_read_all);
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
