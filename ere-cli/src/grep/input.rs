//! Reads an input as blocks of whole lines.
//!
//! A block stays in the cache while it is searched, and an input ends where a read says so: a file may
//! shrink or grow meanwhile, and those of `/proc` state no true size.

use super::encoding::{self, Transcoder};
use super::settings::{Decoding, Settings};
use super::system::{self, retry};
use encoding_rs::UTF_8;
use std::fs::{File, Metadata};
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

/// GNU reads this many bytes at a time, which decides where it notices that a file is binary.
pub const GNU_READ: usize = 96 << 10;
/// How many bytes are read at a time.
pub const BLOCK: usize = 2 * GNU_READ;
/// How far a chunk is read past its end, in the hope that its last line ends there.
const OVERLAP: usize = 1 << 10;
/// A line that goes on for longer is left to a [`Stream`], so that only one such line is in memory.
pub const LONGEST_OVERLAP: usize = 2 << 20;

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
    if buffer.capacity() < length {
        // Doubling would ask for up to two lines' worth.
        let reserved = buffer.try_reserve_exact(length + length / 8 - buffer.len());
        reserved.map_err(|_| io::Error::other("memory exhausted by a long line"))?;
    }
    buffer.resize(buffer.len().max(length), 0);
    Ok(())
}

/// How far `at` in `buffer` must move up to be aligned.
fn misalignment(buffer: &[u8], at: usize) -> usize {
    (buffer.as_ptr().addr() + at).wrapping_neg() % ALIGNMENT
}

/// Reads the lines that are known to lie at `bytes`. The last is given an end if it has none.
pub fn read_lines<'a>(file: &File, bytes: Range<u64>, buffer: &'a mut Vec<u8>) -> io::Result<&'a mut [u8]> {
    let (length, mut filled) = ((bytes.end - bytes.start) as usize, 0);
    grow(buffer, length + 1)?;
    while filled < length {
        match retry(|| system::read_at(file, &mut buffer[filled..length], bytes.start + filled as u64))? {
            0 => return Err(io::Error::other("the file shrank while it was read")),
            count => filled += count,
        }
    }
    buffer[length] = b'\n';
    let end = length + usize::from(!buffer[..length].ends_with(b"\n"));
    Ok(&mut buffer[..end])
}

/// An input that is read from start to end.
pub struct Stream {
    pub file: File,
    /// Where in the file the input begins. Offsets count from there.
    pub origin: u64,
    /// How many bytes a regular file said that it had left when it was opened.
    pub size: Option<u64>,
    /// Whether a short read that reaches `size` is the last, which spares a call for each small file.
    /// Nothing may wait between that read and the end of the search.
    pub stops_at_size: bool,
    /// Whether the file takes less room than its size.
    pub has_holes: bool,
    /// How many bytes came before the next block.
    pub offset: u64,
    /// Whether all has been read.
    pub is_at_end: bool,
    pub buffer: Vec<u8>,
    /// The part of the buffer that is not yet in a block.
    unused: Range<usize>,
    transcoder: Option<Box<Transcoder>>,
    /// Until the first read.
    decoding: Decoding,
}

impl Stream {
    pub fn new(file: File, decoding: Decoding, buffer: Vec<u8>) -> Stream {
        Stream {
            file,
            origin: 0,
            size: None,
            stops_at_size: false,
            has_holes: false,
            offset: 0,
            is_at_end: false,
            buffer,
            unused: 0..0,
            transcoder: None,
            decoding,
        }
    }

    /// The same for a file of which this is known, and which stands at `origin`.
    pub fn described(self, metadata: &Metadata, origin: u64) -> Stream {
        let size = metadata.is_file().then(|| metadata.len().saturating_sub(origin));
        Stream { origin, size, has_holes: size.is_some() && system::has_holes(metadata), ..self }
    }

    /// Whether the blocks are the file's own bytes.
    pub fn is_plain(&self) -> bool {
        self.transcoder.is_none()
    }

    /// Goes on from `offset`, where a line of a plain file starts.
    pub fn seek(&mut self, offset: u64) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(self.origin + offset))?;
        (self.offset, self.unused, self.is_at_end) = (offset, 0..0, false);
        Ok(())
    }

    /// Passes over a hole that starts with the next line, and says how many NULs it has.
    pub fn skip_hole(&mut self) -> io::Result<u64> {
        let start = self.offset;
        if let Some(size) = self.size.filter(|_| self.is_plain() && self.unused.is_empty() && !self.is_at_end) {
            let data = system::next_data(&self.file, self.origin + start, self.origin + size);
            self.seek(data.saturating_sub(self.origin).max(start))?;
        }
        Ok(self.offset - start)
    }

    /// Where the data of a regular file is known to go on to: its next hole, or its stated end.
    pub fn data_end(&mut self) -> io::Result<u64> {
        let size = self.size.unwrap_or(0);
        if !self.has_holes {
            return Ok(size);
        }
        let hole = system::next_hole(&self.file, self.origin + self.offset);
        self.file.seek(SeekFrom::Start(self.origin + self.offset + self.unused.len() as u64))?;
        Ok(hole.map_or(size, |hole| size.min(hole.saturating_sub(self.origin))))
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
                self.decode(settings)?;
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
        let count = match &mut self.transcoder {
            Some(transcoder) => transcoder.read(&self.file, room)?,
            None => retry(|| self.file.read(room))?,
        };
        self.unused.end += count;
        let has_it_all = self.is_plain() && count < BLOCK && self.size == Some(self.offset + self.unused.len() as u64);
        self.is_at_end = count == 0 || self.stops_at_size && has_it_all;
        Ok(())
    }

    /// After the first read, drops a byte-order mark, and reads again through a decoder if one is needed.
    fn decode(&mut self, settings: &Settings) -> io::Result<()> {
        let decoding = std::mem::replace(&mut self.decoding, Decoding::None);
        while decoding != Decoding::None && !self.is_at_end && encoding::needs_more(&self.buffer[self.unused.clone()]) {
            self.read()?;
        }
        let head = &self.buffer[self.unused.clone()];
        let Some((encoding, mark)) = encoding::of_input(head, decoding, settings.line_end()) else { return Ok(()) };
        if encoding == UTF_8 {
            self.unused.start += mark;
            self.offset += mark as u64;
            return Ok(());
        }
        self.transcoder = Some(Box::new(Transcoder::new(encoding, &head[mark..], self.is_at_end)));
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
    /// Reads its lines. Gives their place in `buffer`, and how far past its start they begin, unless the
    /// last has no end in reach.
    pub fn read(
        self,
        file: &File,
        settings: &Settings,
        buffer: &mut Vec<u8>,
    ) -> io::Result<Option<(Range<usize>, usize)>> {
        let Chunk { length, .. } = self;
        grow(buffer, 0)?;
        let (mut filled, mut start) = (0, self.is_first.then_some(0));
        let base = misalignment(buffer, 0);
        while filled < length + LONGEST_OVERLAP {
            let wanted = (length + OVERLAP).max(filled + filled.min(BLOCK));
            grow(buffer, base + wanted)?;
            let text = &mut buffer[base..];
            let count = retry(|| system::read_at(file, &mut text[filled..wanted], self.start + filled as u64))?;
            let fresh = filled.max(length);
            filled += count;
            if count == 0 {
                break;
            } else if filled <= length {
                continue;
            }
            start = start.or_else(|| first_line_end(&text[..length], settings));
            let Some(start) = start else { return Ok(Some((0..0, 0))) };
            if let Some(end) = first_line_end(&text[fresh..filled], settings) {
                return Ok(Some((base + start..base + fresh + end, start)));
            }
        }
        Ok(None)
    }

    /// The same among the bytes of the whole `file`, unless it has no lines either.
    pub fn find_in<'a>(self, file: &'a [u8], settings: &Settings) -> Option<(&'a [u8], usize)> {
        let (own, after) = file.get(self.start as usize..)?.split_at_checked(self.length)?;
        let start = if self.is_first { 0 } else { first_line_end(own, settings)? };
        let end = own.len() + first_line_end(&after[..after.len().min(LONGEST_OVERLAP)], settings)?;
        Some((&file[self.start as usize..][start..end], start))
    }
}
