//! Writes and reads the index file. `docs/index-format.md` defines version 1, which every later release must read.
//!
//! The reader trusts nothing: each length is checked against the range that holds it, so any file
//! is read in time that is linear in its size. This folder uses nothing else of the command, which
//! lets the fuzz target include it.

mod catalog;
mod error;
mod pages;
mod postings;
#[cfg(test)]
mod tests;
mod tree;

pub use catalog::{Catalog, Content, IndexedFile, Stamp};
pub use error::Error;
pub use pages::has_magic;
pub use postings::{PostingList, Postings};
pub use tree::{Visitor, Word};

use error::ensure;
use pages::{HEADER, PageWriter, Pages, Region};
use std::io::{self, Read, Seek, Write};
use std::ops::Range;
use tree::Subtree;

const BLOCK_ENTRY_BYTES: u64 = 16;
const TRAILER_BYTES: u64 = 16;

/// Whole lines of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    pub bytes: Range<u64>,
    pub lines_before: u64,
}

/// Writes the trees as they come, and the rest at the end.
pub struct Writer<W: Write> {
    pages: PageWriter<W>,
    /// For each tree, this has the size of its postings and then that of its nodes.
    trees: Vec<[u64; 2]>,
    blocks: Vec<u8>,
}

impl<W: Write> Writer<W> {
    /// `salt` should differ from that of any other index, so that their pages do not mix.
    pub fn new(out: W, salt: u32) -> io::Result<Self> {
        Ok(Writer { pages: PageWriter::new(out, salt)?, trees: Vec::new(), blocks: Vec::new() })
    }

    /// Adds the next block, and returns its number.
    pub fn add_block(&mut self, offset: u64, lines_before: u64) -> u64 {
        self.blocks.extend([offset, lines_before].into_iter().flat_map(u64::to_le_bytes));
        self.blocks.len() as u64 / BLOCK_ENTRY_BYTES - 1
    }

    /// Adds a tree of distinct, sorted words, none of them empty or over [`ere_core::limits::index::WORD_BYTES`].
    pub fn add_tree(&mut self, words: &[Word]) -> io::Result<()> {
        let (start, nodes) = (self.pages.position(), tree::encode(words, 0));
        words.iter().try_for_each(|word| self.pages.write(word.postings))?;
        self.trees.push([self.pages.position() - start, nodes.len() as u64]);
        self.pages.write(&nodes)
    }

    /// Ends the index. The files of `catalog` must own all the blocks that were added, in order.
    pub fn finish(mut self, catalog: &Catalog) -> io::Result<()> {
        self.pages.write(&self.blocks)?;
        let (start, mut bytes) = (self.pages.position(), Vec::new());
        catalog.encode(&mut bytes);
        pages::put_number(&mut bytes, self.trees.len() as u64);
        self.trees.iter().flatten().for_each(|&size| pages::put_number(&mut bytes, size));
        let length = start + bytes.len() as u64 + TRAILER_BYTES;
        bytes.extend([start, length].into_iter().flat_map(u64::to_le_bytes));
        self.pages.write(&bytes)?;
        self.pages.finish()
    }
}

/// An open index. Only the catalog is held in memory.
pub struct Reader<R> {
    pages: Pages<R>,
    trees: Vec<Subtree>,
    /// Where the table of blocks starts.
    table: u64,
    block_count: u64,
}

/// An index whose catalog has been read.
pub struct Opened<R> {
    pub reader: Reader<R>,
    pub catalog: Catalog,
}

impl<R: Read + Seek> Reader<R> {
    pub fn open(input: R) -> Result<Opened<R>, Error> {
        let mut pages = Pages::open(input)?;
        let length = pages.length();
        ensure(length >= HEADER + TRAILER_BYTES, "it is cut short")?;
        let mut trailer = Region(length - TRAILER_BYTES..length);
        let (start, recorded_length) = (pages.fixed(&mut trailer)?, pages.fixed(&mut trailer)?);
        ensure(recorded_length == length, "its length has changed")?;
        ensure((HEADER..length - TRAILER_BYTES).contains(&start), "the catalog is out of place")?;

        let (mut rest, mut body) = (Region(start..length - TRAILER_BYTES), Region(HEADER..start));
        let catalog = Catalog::decode(&mut pages, &mut rest)?;
        let mut trees = Vec::new();
        for _ in 0..pages.number(&mut rest)? {
            let postings = body.take(pages.number(&mut rest)?)?;
            trees.push(Subtree { postings, nodes: body.take(pages.number(&mut rest)?)? });
        }
        let block_count = catalog.files.last().map_or(0, |file| file.blocks.end);
        let table = body.take(block_count.saturating_mul(BLOCK_ENTRY_BYTES))?.0.start;
        ensure(rest.is_empty() && body.is_empty(), "its parts do not add up")?;
        Ok(Opened { reader: Reader { pages, trees, table, block_count }, catalog })
    }

    /// Leads `visitor` down each tree, from the position `start`.
    pub fn walk<V: Visitor>(&mut self, visitor: &mut V, start: V::Position) -> Result<(), Error> {
        let mut walk = tree::Walk { pages: &mut self.pages, block_count: self.block_count, word: String::new() };
        self.trees.iter().try_for_each(|tree| walk.subtree(tree.clone(), visitor, start))
    }

    /// Returns the block `number`, which must belong to `file`.
    pub fn block(&mut self, file: &IndexedFile, number: u64) -> Result<Block, Error> {
        let mut entries =
            Region(self.table + number * BLOCK_ENTRY_BYTES..self.table + file.blocks.end * BLOCK_ENTRY_BYTES);
        let (start, lines_before) = (self.pages.fixed(&mut entries)?, self.pages.fixed(&mut entries)?);
        let end = if entries.is_empty() { file.stamp.size } else { self.pages.fixed(&mut entries)? };
        ensure(start < end && end <= file.stamp.size && lines_before <= start, "a block lies outside its file")?;
        Ok(Block { bytes: start..end, lines_before })
    }
}
