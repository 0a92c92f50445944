//! The blocks that a word occurs in, and how often in each.

use super::error::{Error, ensure};
use super::pages::{Pages, Region, put_number};
use std::io::{Read, Seek};

/// The postings of one word, as they are collected.
#[derive(Default)]
pub struct PostingList {
    bytes: Vec<u8>,
    /// The lowest block that can follow those in `bytes`.
    next_block: u64,
    /// The block that is being counted.
    block: u64,
    count: u64,
}

impl PostingList {
    /// Counts an occurrence. Blocks come in rising order.
    #[inline]
    pub fn add(&mut self, block: u64) {
        if block != self.block {
            self.close();
            self.block = block;
        }
        self.count += 1;
    }

    /// Encodes the block that is being counted.
    pub fn close(&mut self) {
        if self.count > 0 {
            put_number(&mut self.bytes, (self.block - self.next_block) << 1 | u64::from(self.count > 1));
            if self.count > 1 {
                put_number(&mut self.bytes, self.count);
            }
            (self.next_block, self.count) = (self.block + 1, 0);
        }
    }

    /// Returns the encoding of the blocks that have been closed.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }
}

/// The postings of one word, still in the file.
pub struct Postings<'a, R> {
    pub(super) pages: &'a mut Pages<R>,
    pub(super) rest: Region,
    pub(super) block_count: u64,
}

impl<R: Read + Seek> Postings<'_, R> {
    /// Returns the size of the postings in bytes, which is at least their number.
    pub fn size(&self) -> u64 {
        self.rest.len()
    }

    /// Calls `each` with the blocks in rising order, and the word's count in each.
    pub fn read(mut self, mut each: impl FnMut(u64, u64)) -> Result<(), Error> {
        let mut next_block = 0;
        while !self.rest.is_empty() {
            let head = self.pages.number(&mut self.rest)?;
            let count = if head & 1 == 1 { self.pages.number(&mut self.rest)? } else { 1 };
            ensure(head >> 1 < self.block_count - next_block, "a word lies past the last block")?;
            next_block += (head >> 1) + 1;
            each(next_block - 1, count);
        }
        Ok(())
    }
}
