//! What an index covers, and what each file was like when it was read.

use super::error::Error;
use super::pages::{Pages, Region, put_number, put_string};
use std::io::{Read, Seek};
use std::ops::Range;
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Catalog {
    /// The version of Unicode that cut the words, such as "16.0.0".
    pub unicode_version: String,
    /// A checksum of the characters that counted as word characters.
    pub word_checksum: u64,
    /// The folder that relative paths start from.
    pub base: PathBuf,
    /// The same folder, as seen from the one that holds the index.
    pub base_from_index: PathBuf,
    /// The paths that were asked for.
    pub roots: Vec<PathBuf>,
    pub files: Vec<IndexedFile>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IndexedFile {
    pub path: PathBuf,
    pub stamp: Stamp,
    pub content: Content,
    /// The numbers of the file's blocks, which follow those of the file before it.
    pub blocks: Range<u64>,
}

/// The metadata that shows whether a file has changed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stamp {
    pub size: u64,
    /// Nanoseconds since 1970, modulo 2⁶⁴.
    pub modified: u64,
    /// The time of the last change of any kind, which no program can set back.
    pub changed: u64,
    pub inode: u64,
}

/// How far the blocks of a file can be relied on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    /// Each block can be searched on its own.
    Lines = 0,
    /// The words are right, but the file must be searched whole: it is binary, or needs decoding.
    Opaque = 1,
    /// The file changed while it was read.
    Unsettled = 2,
}

impl Catalog {
    pub(super) fn encode(&self, out: &mut Vec<u8>) {
        let put_path = |out: &mut Vec<u8>, path: &Path| put_string(out, path.as_os_str().as_encoded_bytes());
        put_string(out, self.unicode_version.as_bytes());
        put_number(out, self.word_checksum);
        put_path(out, &self.base);
        put_path(out, &self.base_from_index);
        put_number(out, self.roots.len() as u64);
        self.roots.iter().for_each(|root| put_path(out, root));
        put_number(out, self.files.len() as u64);
        for IndexedFile { path, stamp, content, blocks } in &self.files {
            put_path(out, path);
            let fields = [stamp.size, stamp.modified, stamp.changed, stamp.inode, *content as u64];
            fields.into_iter().chain([blocks.end - blocks.start]).for_each(|field| put_number(out, field));
        }
    }

    pub(super) fn decode<R: Read + Seek>(pages: &mut Pages<R>, rest: &mut Region) -> Result<Catalog, Error> {
        let mut catalog = Catalog {
            unicode_version: pages.text(rest)?,
            word_checksum: pages.number(rest)?,
            base: path(pages.string(rest)?),
            base_from_index: path(pages.string(rest)?),
            ..Catalog::default()
        };
        for _ in 0..pages.number(rest)? {
            catalog.roots.push(path(pages.string(rest)?));
        }
        for _ in 0..pages.number(rest)? {
            let (path, mut field) = (path(pages.string(rest)?), || pages.number(rest));
            let stamp = Stamp { size: field()?, modified: field()?, changed: field()?, inode: field()? };
            let content = match field()? {
                0 => Content::Lines,
                1 => Content::Opaque,
                2 => Content::Unsettled,
                _ => return Err(Error::Damaged("a file is of no known kind")),
            };
            let first = catalog.files.last().map_or(0, |last| last.blocks.end);
            catalog.files.push(IndexedFile { path, stamp, content, blocks: first..first.saturating_add(field()?) });
        }
        Ok(catalog)
    }
}

#[cfg(unix)]
fn path(bytes: Vec<u8>) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into()
}

#[cfg(not(unix))]
fn path(bytes: Vec<u8>) -> PathBuf {
    String::from_utf8_lossy(&bytes).into_owned().into()
}
