//! Reads an input as blocks of whole lines.
//!
//! A block stays in the cache while it is searched, and a file that shrinks just ends early.

use super::settings::{Decoding, Settings};
use super::system::{self, retry};
use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::sync::Arc;

/// GNU reads this many bytes at a time, which decides where it notices that a file is binary.
pub const GNU_READ: usize = 96 << 10;
/// How many bytes are read at a time.
pub const BLOCK: usize = 2 * GNU_READ;
/// How far a chunk is read past its end, in the hope that its last line ends there.
const OVERLAP: usize = 1 << 10;

/// The system copies up to twice as fast to an address that is a multiple of this.
const ALIGNMENT: usize = 64;

/// The position just past the first line end of `text`.
fn first_line_end(text: &[u8], settings: &Settings) -> Option<usize> {
    memchr::memchr2(settings.line_end(), other_line_end(settings), text).map(|at| at + 1)
}

/// NULs end the lines of a binary file, so that a disk image needs no more memory than a text.
fn other_line_end(settings: &Settings) -> u8 {
    if settings.detects_nul() { 0 } else { settings.line_end() }
}

/// Makes `buffer` at least `length` long.
fn grow(buffer: &mut Vec<u8>, length: usize) -> io::Result<()> {
    if buffer.is_empty() {
        // Fresh zeroed pages cost nothing until a file reaches them.
        *buffer = vec![0; BLOCK + GNU_READ];
    }
    if buffer.len() < length {
        buffer.try_reserve(length - buffer.len()).map_err(|_| io::Error::other("memory exhausted by a long line"))?;
        buffer.resize(length, 0);
    }
    Ok(())
}

/// How far `at` in `buffer` must move up to be aligned.
fn misalignment(buffer: &[u8], at: usize) -> usize {
    (buffer.as_ptr().addr() + at).wrapping_neg() % ALIGNMENT
}

/// An input that is read from start to end.
pub struct Stream {
    pub file: Arc<File>,
    /// How many bytes a regular file had left when it was opened.
    pub size: Option<u64>,
    /// How many bytes came before the next block.
    pub offset: u64,
    /// Whether all has been read.
    pub is_at_end: bool,
    pub buffer: Vec<u8>,
    /// The part of the buffer that is not yet in a block.
    unused: Range<usize>,
    decoder: Option<Box<dyn Read + Send>>,
    /// Until the first read.
    decoding: Decoding,
}

impl Stream {
    pub fn new(file: File, size: Option<u64>, decoding: Decoding, buffer: Vec<u8>) -> Stream {
        Stream {
            file: Arc::new(file),
            size,
            offset: 0,
            is_at_end: false,
            buffer,
            unused: 0..0,
            decoder: None,
            decoding,
        }
    }

    /// Whether the blocks are the file's own bytes.
    pub fn is_plain(&self) -> bool {
        self.decoder.is_none()
    }

    /// The next lines that have arrived, and their offset. The last line is given an end if it has none.
    pub fn next_block(&mut self, settings: &Settings) -> io::Result<Option<(&mut [u8], u64)>> {
        if self.is_at_end && self.unused.is_empty() {
            return Ok(None);
        }
        grow(&mut self.buffer, self.unused.len() + ALIGNMENT)?;
        let base = misalignment(&self.buffer, self.unused.len());
        self.buffer.copy_within(self.unused.clone(), base);
        self.unused = base..base + self.unused.len();
        let end = loop {
            let known = self.unused.end;
            if !self.is_at_end {
                self.read()?;
                self.decode()?;
            }
            let Range { start, end } = self.unused;
            let known = known.clamp(start, end);
            if self.is_at_end {
                if start == end {
                    return Ok(None);
                }
                self.buffer[end] = settings.line_end();
                break end + usize::from(first_line_end(&self.buffer[end - 1..end], settings).is_none());
            }
            let fresh = &self.buffer[known..end];
            if let Some(last) = memchr::memrchr2(settings.line_end(), other_line_end(settings), fresh) {
                break known + last + 1;
            }
        };
        let (start, offset) = (self.unused.start, self.offset);
        self.unused.start = end.min(self.unused.end);
        self.offset += (self.unused.start - start) as u64;
        Ok(Some((&mut self.buffer[start..end], offset)))
    }

    fn read(&mut self) -> io::Result<()> {
        let filled = self.unused.end;
        grow(&mut self.buffer, filled + BLOCK + 1)?;
        let room = &mut self.buffer[filled..filled + BLOCK];
        let count = match &mut self.decoder {
            Some(decoder) => retry(|| decoder.read(room))?,
            None => retry(|| self.file.read(room))?,
        };
        self.unused.end += count;
        let has_it_all = self.is_plain() && count < BLOCK && self.size == Some(self.offset + self.unused.len() as u64);
        self.is_at_end = count == 0 || has_it_all;
        Ok(())
    }

    /// After the first read, drops a byte-order mark, and reads again through a decoder if one is needed.
    fn decode(&mut self) -> io::Result<()> {
        let decoding = std::mem::replace(&mut self.decoding, Decoding::None);
        if decoding == Decoding::None {
            return Ok(());
        }
        while !self.is_at_end && matches!(self.buffer[self.unused.clone()], [0xEF | 0xFE | 0xFF] | [0xEF, 0xBB]) {
            self.read()?;
        }
        let head = &self.buffer[self.unused.clone()];
        let is_utf32 = head.starts_with(b"\xFF\xFE\0\0");
        let (encoding, mark) = match (Encoding::for_bom(head).filter(|_| !is_utf32), decoding) {
            (Some(marked), _) => marked,
            (None, Decoding::From(encoding)) => (encoding, 0),
            (None, _) => return Ok(()),
        };
        if encoding == UTF_8 {
            self.unused.start += mark;
            self.offset += mark as u64;
            return Ok(());
        }
        let rest = self.file.clone().take(if self.is_at_end { 0 } else { u64::MAX });
        let source = io::Cursor::new(head[mark..].to_vec()).chain(rest);
        let mut builder = DecodeReaderBytesBuilder::new();
        let decoder = builder.encoding(Some(encoding)).build_with_buffer(source, vec![0; GNU_READ])?;
        self.decoder = Some(Box::new(decoder));
        self.unused.end = self.unused.start;
        self.read()
    }
}

/// A part of a file. It owns the lines that start after its start, up to and at its end.
#[derive(Clone, Copy, Debug)]
pub struct Chunk {
    pub start: u64,
    pub length: usize,
    /// Whether it owns the line at its start too.
    pub is_first: bool,
}

impl Chunk {
    /// Reads its lines. Gives their place in `buffer`, and how far past its start they begin.
    pub fn read(self, file: &File, settings: &Settings, buffer: &mut Vec<u8>) -> io::Result<(Range<usize>, usize)> {
        let Chunk { length, .. } = self;
        grow(buffer, 0)?;
        let (base, mut filled, mut start) = (misalignment(buffer, 0), 0, self.is_first.then_some(0));
        loop {
            let wanted = (length + OVERLAP).max(filled + filled.min(BLOCK));
            grow(buffer, base + wanted + 1)?;
            let text = &mut buffer[base..];
            let count = retry(|| system::read_at(file, &mut text[filled..wanted], self.start + filled as u64))?;
            let fresh = filled.max(length);
            filled += count;
            if filled <= length && count > 0 {
                continue;
            }
            start = start.or_else(|| first_line_end(&text[..filled.min(length)], settings));
            let Some(start) = start else { return Ok((0..0, 0)) };
            if count == 0 {
                text[filled] = settings.line_end();
                let is_open = start < filled && first_line_end(&text[filled - 1..filled], settings).is_none();
                return Ok((base + start..base + filled + usize::from(is_open), start));
            }
            if let Some(end) = first_line_end(&text[fresh..filled], settings) {
                return Ok((base + start..base + fresh + end, start));
            }
        }
    }

    /// Its lines among the bytes of the whole `file`, and how far past its start they begin, unless
    /// it has none or the last has no end.
    pub fn find_in<'a>(self, file: &'a [u8], settings: &Settings) -> Option<(&'a [u8], usize)> {
        let (own, after) = file.get(self.start as usize..)?.split_at_checked(self.length)?;
        let start = if self.is_first { 0 } else { first_line_end(own, settings)? };
        let end = own.len() + first_line_end(after, settings)?;
        Some((&file[self.start as usize..][start..end], start))
    }
}
