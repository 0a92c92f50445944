//! The lowest layer: a stream of bytes, cut into pages that each carry a checksum.

use super::error::{Error, VERSION, ensure};
use ere_core::limits;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;

const MAGIC: [u8; 8] = *b"\x89ereidx\n";
/// The header has this many bytes, for the magic, the version and the salt.
pub const HEADER: u64 = 16;
const PAGE: usize = 4096;
const CHECKSUM: usize = 4;
const PAYLOAD: usize = PAGE - CHECKSUM;
const CACHED_PAGES: usize = 16;

/// Whether `start`, the first bytes of a file, are those of an index of any version.
pub fn has_magic(start: &[u8]) -> bool {
    start.starts_with(&MAGIC)
}

fn checksum(salt: u32, page: u64, payload: &[u8]) -> [u8; CHECKSUM] {
    let mut hasher = crc32fast::Hasher::new();
    hasher.update(&salt.to_le_bytes());
    hasher.update(&page.to_le_bytes());
    hasher.update(payload);
    hasher.finalize().to_le_bytes()
}

/// Appends `value` in LEB128.
pub fn put_number(out: &mut Vec<u8>, mut value: u64) {
    while value >= 0x80 {
        out.push(value as u8 | 0x80);
        value >>= 7;
    }
    out.push(value as u8);
}

/// Appends a length and the bytes.
pub fn put_string(out: &mut Vec<u8>, bytes: &[u8]) {
    put_number(out, bytes.len() as u64);
    out.extend_from_slice(bytes);
}

pub struct PageWriter<W> {
    out: W,
    salt: u32,
    written: u64,
    page: Vec<u8>,
}

impl<W: Write> PageWriter<W> {
    pub fn new(out: W, salt: u32) -> io::Result<Self> {
        let mut writer = PageWriter { out, salt, written: 0, page: Vec::with_capacity(PAGE) };
        writer.write(&[&MAGIC[..], &VERSION.to_le_bytes(), &salt.to_le_bytes()].concat())?;
        Ok(writer)
    }

    /// Returns how many bytes the stream has so far.
    pub fn position(&self) -> u64 {
        self.written * PAYLOAD as u64 + self.page.len() as u64
    }

    pub fn write(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        while !bytes.is_empty() {
            if self.page.len() == PAYLOAD {
                self.seal()?;
            }
            let (fitting, rest) = bytes.split_at(bytes.len().min(PAYLOAD - self.page.len()));
            self.page.extend_from_slice(fitting);
            bytes = rest;
        }
        Ok(())
    }

    fn seal(&mut self) -> io::Result<()> {
        self.page.extend(checksum(self.salt, self.written, &self.page));
        self.out.write_all(&self.page)?;
        self.written += 1;
        self.page.clear();
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.seal()?;
        self.out.flush()
    }
}

/// A range of the stream. Reading from it advances its start.
#[derive(Clone, Debug)]
pub struct Region(pub Range<u64>);

impl Region {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> u64 {
        self.0.end - self.0.start
    }

    /// Splits off the next `length` bytes.
    pub fn take(&mut self, length: u64) -> Result<Region, Error> {
        ensure(length <= self.len(), "a part reaches past the one that holds it")?;
        self.0.start += length;
        Ok(Region(self.0.start - length..self.0.start))
    }
}

/// Reads the stream, and checks each page as it is loaded.
pub struct Pages<R> {
    input: R,
    salt: u32,
    file_length: u64,
    /// Page `n` has slot `n % CACHED_PAGES`.
    cache: Vec<(Option<u64>, Vec<u8>)>,
}

impl<R: Read + Seek> Pages<R> {
    pub fn open(mut input: R) -> Result<Self, Error> {
        let mut header = Vec::new();
        input.by_ref().take(HEADER).read_to_end(&mut header)?;
        if !has_magic(&header) {
            return Err(Error::NotAnIndex);
        }
        let (&[version, salt], []) = header[MAGIC.len()..].as_chunks() else {
            return Err(Error::Damaged("it is cut short"));
        };
        match u32::from_le_bytes(version) {
            VERSION => {}
            0 => return Err(Error::Damaged("it has no version")),
            newer => return Err(Error::Newer(newer)),
        }
        let (salt, file_length) = (u32::from_le_bytes(salt), input.seek(SeekFrom::End(0))?);
        ensure(!(1..=CHECKSUM as u64).contains(&(file_length % PAGE as u64)), "its length has changed")?;
        let mut pages = Pages { input, salt, file_length, cache: vec![(None, Vec::new()); CACHED_PAGES] };
        let count = file_length.div_ceil(PAGE as u64);
        let checked = if file_length <= limits::index::CHECKED_WHOLE { count } else { 1 };
        (0..checked).try_for_each(|page| pages.load(page))?;
        Ok(pages)
    }

    /// Returns the length of the stream, which leaves out the checksums.
    pub fn length(&self) -> u64 {
        self.file_length - self.file_length.div_ceil(PAGE as u64) * CHECKSUM as u64
    }

    #[cold]
    fn load(&mut self, page: u64) -> Result<(), Error> {
        let ((held, bytes), start) = (&mut self.cache[page as usize % CACHED_PAGES], page * PAGE as u64);
        *held = None;
        bytes.resize((self.file_length - start).min(PAGE as u64) as usize, 0);
        self.input.seek(SeekFrom::Start(start))?;
        self.input.read_exact(bytes)?;
        let (payload, recorded) = bytes.split_at(bytes.len() - CHECKSUM);
        ensure(checksum(self.salt, page, payload) == recorded, "a checksum is wrong")?;
        *held = Some(page);
        Ok(())
    }

    #[inline]
    fn byte(&mut self, region: &mut Region) -> Result<u8, Error> {
        let at = region.take(1)?.0.start;
        let page = at / PAYLOAD as u64;
        if self.cache[page as usize % CACHED_PAGES].0 != Some(page) {
            self.load(page)?;
        }
        Ok(self.cache[page as usize % CACHED_PAGES].1[(at % PAYLOAD as u64) as usize])
    }

    /// Reads a little-endian integer of eight bytes.
    pub fn fixed(&mut self, region: &mut Region) -> Result<u64, Error> {
        (0..8).try_fold(0, |value, place| Ok(value | u64::from(self.byte(region)?) << (8 * place)))
    }

    /// Reads what [`put_number`] wrote.
    #[inline]
    pub fn number(&mut self, region: &mut Region) -> Result<u64, Error> {
        let (mut value, mut shift) = (0, 0);
        loop {
            let byte = self.byte(region)?;
            ensure(shift < 63 || byte <= 1, "a number is too large")?;
            value |= u64::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return Ok(value);
            }
            shift += 7;
        }
    }

    /// Reads what [`put_string`] wrote.
    pub fn string(&mut self, region: &mut Region) -> Result<Vec<u8>, Error> {
        let length = self.number(region)?;
        let mut bytes = region.take(length)?;
        (0..length).map(|_| self.byte(&mut bytes)).collect()
    }

    /// Reads a string that must be UTF-8.
    pub fn text(&mut self, region: &mut Region) -> Result<String, Error> {
        String::from_utf8(self.string(region)?).map_err(|_| Error::Damaged("some text is not UTF-8"))
    }
}
