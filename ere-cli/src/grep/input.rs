//! Reads an input as blocks of whole lines.
//!
//! A block is small enough to stay in the processor's cache while it is searched. An input ends where a read says
//! so, whatever size it stated: a file may shrink or grow meanwhile, and the files of `/proc` state no true size.

use super::encoding::{self, Decoding, Transcoder};
use super::settings::Settings;
use super::system::{self, retry};
use encoding_rs::UTF_8;
use ere_interpreter::lines::memory;
use std::fs::{File, Metadata};
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

/// GNU grep reads this many bytes at a time, which decides where it notices that a file is binary.
pub const GNU_READ: usize = 96 << 10;
pub const BLOCK: usize = 2 * GNU_READ;
/// A chunk is read this far past its end, in the hope that its last line ends there.
const OVERLAP: usize = 1 << 10;
/// A line that runs further past its chunk is left to an [`InputStream`], so that only one such line is in memory.
pub const LONGEST_OVERLAP: usize = 2 << 20;
/// The system copies up to twice as fast to an address that is a multiple of this.
const ALIGNMENT: usize = 64;

/// Returns the position just past the first line end of `text`.
fn first_line_end(text: &[u8], settings: &Settings) -> Option<usize> {
    memchr::memchr2(settings.line_end(), other_line_end(settings), text).map(|at| at + 1)
}

/// NULs also end the lines of a binary file, so that a disk image needs no more memory than a text.
fn other_line_end(settings: &Settings) -> u8 {
    if settings.detects_nul() { 0 } else { settings.line_end() }
}

/// Makes `buffer` at least `length` long. If memory runs out, the search can still go on with the next input.
fn grow(buffer: &mut Vec<u8>, length: usize) -> io::Result<()> {
    if buffer.is_empty() {
        // Fresh zeroed pages cost nothing until a file is long enough to reach them.
        *buffer = vec![0; BLOCK + GNU_READ];
    }
    if buffer.capacity() < length {
        // Doubling the capacity could ask for twice the memory that a long line needs.
        let more = length + length / 8 - buffer.len();
        if memory::claim(more).is_err() || buffer.try_reserve_exact(more).is_err() {
            return Err(io::Error::other("memory exhausted by a long line"));
        }
    }
    buffer.resize(buffer.len().max(length), 0);
    Ok(())
}

/// Returns how many bytes lie between `buffer[at]` and the next aligned address.
fn padding(buffer: &[u8], at: usize) -> usize {
    (buffer.as_ptr().addr() + at).wrapping_neg() % ALIGNMENT
}

/// Reads the range `bytes` of `file`, which is known to be whole lines. The last line gets a newline if it has none.
pub fn read_lines<'a>(file: &File, bytes: Range<u64>, buffer: &'a mut Vec<u8>) -> io::Result<&'a mut [u8]> {
    let length = (bytes.end - bytes.start) as usize;
    grow(buffer, length + 1)?;
    let mut filled = 0;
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

/// Whole lines of an input, and the offset at which they start.
pub struct InputBlock<'a> {
    pub text: &'a mut [u8],
    pub offset: u64,
}

/// An input that is read from start to end.
pub struct InputStream {
    pub file: File,
    /// The position in the file from which offsets count. Standard input may have been read in part already.
    pub origin: u64,
    /// For a regular file, how many bytes it had after `origin` when it was opened.
    pub size: Option<u64>,
    /// Whether a short read that reaches `size` counts as the end, which saves a system call for each small file.
    /// Set this only if the search will not wait after that read, because the file could grow meanwhile.
    pub stops_at_size: bool,
    /// Whether the file is sparse: it takes less space on disk than its size.
    pub has_holes: bool,
    /// The offset of the next block.
    pub offset: u64,
    pub is_at_end: bool,
    pub buffer: Vec<u8>,
    /// The part of the buffer that was read but is not yet in a block.
    unused: Range<usize>,
    transcoder: Option<Box<Transcoder>>,
    /// This is applied after the first read, and is `Decoding::None` from then on.
    decoding: Decoding,
}

impl InputStream {
    pub fn new(file: File, decoding: Decoding, buffer: Vec<u8>) -> InputStream {
        InputStream {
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

    /// Tells the stream the file's `metadata`, and that the file is positioned at `origin`.
    pub fn with_metadata(self, metadata: &Metadata, origin: u64) -> InputStream {
        let size = metadata.is_file().then(|| metadata.len().saturating_sub(origin));
        InputStream { origin, size, has_holes: size.is_some() && system::has_holes(metadata), ..self }
    }

    /// Whether the blocks are decoded from another encoding, and so are not the file's own bytes.
    pub fn is_transcoded(&self) -> bool {
        self.transcoder.is_some()
    }

    /// Continues from `offset`, which must be the start of a line. The stream must not be transcoded.
    pub fn seek(&mut self, offset: u64) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(self.origin + offset))?;
        (self.offset, self.unused, self.is_at_end) = (offset, 0..0, false);
        Ok(())
    }

    /// Skips the hole that starts with the next line, if there is one. Returns how many NULs it stands for.
    pub fn skip_hole(&mut self) -> io::Result<u64> {
        let start = self.offset;
        if let Some(size) = self.size.filter(|_| !self.is_transcoded() && self.unused.is_empty() && !self.is_at_end) {
            let data = system::next_data(&self.file, self.origin + start).unwrap_or(self.origin + size);
            self.seek(data.saturating_sub(self.origin).max(start))?;
        }
        Ok(self.offset - start)
    }

    /// Returns the offset of a regular file's next hole, or else of its stated end.
    pub fn data_end(&mut self) -> io::Result<u64> {
        let size = self.size.unwrap_or(0);
        if !self.has_holes {
            return Ok(size);
        }
        let hole = system::next_hole(&self.file, self.origin + self.offset);
        self.file.seek(SeekFrom::Start(self.origin + self.offset + self.unused.len() as u64))?;
        Ok(hole.map_or(size, |hole| size.min(hole.saturating_sub(self.origin))))
    }

    /// Returns the next whole lines that have arrived. The input's last line gets a line end if it has none.
    pub fn next_block(&mut self, settings: &Settings) -> io::Result<Option<InputBlock<'_>>> {
        if self.is_at_end && self.unused.is_empty() {
            return Ok(None);
        }
        // The unfinished line moves to the front, to a place where the next read after it is aligned.
        grow(&mut self.buffer, self.unused.len() + ALIGNMENT)?;
        let base = padding(&self.buffer, self.unused.len());
        self.buffer.copy_within(self.unused.clone(), base);
        self.unused = base..base + self.unused.len();
        let end = loop {
            let searched_to = self.unused.end;
            if !self.is_at_end {
                self.read()?;
                self.start_decoding(settings)?;
            }
            let Range { start, end } = self.unused;
            if self.is_at_end {
                if start == end {
                    return Ok(None);
                }
                self.buffer[end] = settings.line_end();
                break end + usize::from(first_line_end(&self.buffer[end - 1..end], settings).is_none());
            }
            let new = searched_to.clamp(start, end);
            let text = &self.buffer[new..end];
            if let Some(last) = memchr::memrchr2(settings.line_end(), other_line_end(settings), text) {
                break new + last + 1;
            }
        };
        let (start, offset) = (self.unused.start, self.offset);
        self.unused.start = end.min(self.unused.end);
        self.offset += (self.unused.start - start) as u64;
        Ok(Some(InputBlock { text: &mut self.buffer[start..end], offset }))
    }

    fn read(&mut self) -> io::Result<()> {
        let filled = self.unused.end;
        grow(&mut self.buffer, filled + BLOCK + 1)?;
        let free = &mut self.buffer[filled..filled + BLOCK];
        let count = match &mut self.transcoder {
            Some(transcoder) => transcoder.read(&self.file, free)?,
            None => retry(|| self.file.read(free))?,
        };
        self.unused.end += count;
        let has_reached_size =
            !self.is_transcoded() && count < BLOCK && self.size == Some(self.offset + self.unused.len() as u64);
        self.is_at_end = count == 0 || self.stops_at_size && has_reached_size;
        Ok(())
    }

    /// After the first read, drops a byte-order mark, and switches to a transcoder if the input is not UTF-8.
    fn start_decoding(&mut self, settings: &Settings) -> io::Result<()> {
        let decoding = std::mem::replace(&mut self.decoding, Decoding::None);
        while decoding != Decoding::None && !self.is_at_end && encoding::needs_more(&self.buffer[self.unused.clone()]) {
            self.read()?;
        }
        let head = &self.buffer[self.unused.clone()];
        let Some(detected) = encoding::detect(head, decoding, settings.line_end()) else { return Ok(()) };
        if detected.encoding == UTF_8 {
            self.unused.start += detected.mark_length;
            self.offset += detected.mark_length as u64;
            return Ok(());
        }
        let transcoder = Transcoder::new(detected.encoding, &head[detected.mark_length..], self.is_at_end);
        self.transcoder = Some(Box::new(transcoder));
        self.unused.end = self.unused.start;
        self.read()
    }
}

/// A part of a file, cut without regard to lines.
///
/// Its lines are those that start after `start` and no later than `start + length`. So each line belongs to exactly
/// one chunk, and a thread finds the lines of a chunk without reading what comes before it.
#[derive(Clone, Copy, Debug)]
pub struct Chunk {
    pub start: u64,
    pub length: usize,
    /// The first chunk also has the line that starts exactly at `start`.
    pub is_first: bool,
}

pub struct ChunkLines {
    /// The place of the lines in the buffer or the mapping.
    pub range: Range<usize>,
    /// The position of the first line in the file.
    pub position: u64,
}

impl Chunk {
    /// Reads the chunk's lines into `buffer`. Returns `None` if the last one does not end within reach.
    pub fn read(self, file: &File, settings: &Settings, buffer: &mut Vec<u8>) -> io::Result<Option<ChunkLines>> {
        let length = self.length;
        grow(buffer, 0)?;
        let base = padding(buffer, 0);
        let mut filled = 0;
        let mut start = self.is_first.then_some(0);
        while filled < length + LONGEST_OVERLAP {
            let wanted = (length + OVERLAP).max(filled + filled.min(BLOCK));
            grow(buffer, base + wanted)?;
            let text = &mut buffer[base..];
            let count = retry(|| system::read_at(file, &mut text[filled..wanted], self.start + filled as u64))?;
            let new = filled.max(length);
            filled += count;
            if count == 0 {
                break;
            } else if filled <= length {
                continue;
            }
            start = start.or_else(|| first_line_end(&text[..length], settings));
            // A chunk that lies within one long line has no lines of its own.
            let Some(start) = start else { return Ok(Some(ChunkLines { range: 0..0, position: self.start })) };
            if let Some(end) = first_line_end(&text[new..filled], settings) {
                let range = base + start..base + new + end;
                return Ok(Some(ChunkLines { range, position: self.start + start as u64 }));
            }
        }
        Ok(None)
    }

    /// Finds the chunk's lines in the whole `file`. Returns `None` if it has none, or the last one is too long.
    pub fn find_in(self, file: &[u8], settings: &Settings) -> Option<ChunkLines> {
        let from = self.start as usize;
        let (own, after) = file.get(from..)?.split_at_checked(self.length)?;
        let start = from + if self.is_first { 0 } else { first_line_end(own, settings)? };
        let end = from + own.len() + first_line_end(&after[..after.len().min(LONGEST_OVERLAP)], settings)?;
        Some(ChunkLines { range: start..end, position: start as u64 })
    }
}
