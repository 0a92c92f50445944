//! Any file is an index or an error, and what the reader hands out keeps the format's promises.
//!
//! The input is read as a file, and then as the stream inside one. The second reading gets right
//! checksums, so that it reaches the checks behind them.

#![no_main]

#[allow(dead_code, unused_imports, reason = "the writer is not fuzzed")]
#[path = "../../ere-cli/src/index/format/mod.rs"]
mod format;

use ere_core::limits::index::WORD_BYTES;
use format::{Error, Opened, Postings, Reader, Visitor};
use std::io::{Cursor, Read, Seek};

const HEADER: &[u8] = b"\x89ereidx\n\x01\0\0\0\0\0\0\0";
const PAYLOAD: usize = 4092;
const TRAILER: usize = 16;

struct Checker {
    blocks: u64,
    /// Steps that are left. No file may take more than it has bytes.
    steps: usize,
}

impl Visitor for Checker {
    type Position = ();

    fn descend(&mut self, (): (), label: &str) -> Option<()> {
        self.steps = self.steps.checked_sub(1).expect("a linear walk");
        assert!(!label.is_empty());
        (!label.starts_with('!')).then_some(())
    }

    fn visit<R: Read + Seek>(&mut self, word: &str, (): (), postings: Postings<R>) -> Result<(), Error> {
        assert!((1..=WORD_BYTES).contains(&word.len()));
        let mut last = None;
        postings.read(|block, _| {
            self.steps = self.steps.checked_sub(1).expect("a linear walk");
            assert!(last < Some(block) && block < self.blocks);
            last = Some(block);
        })
    }
}

fn read(file: &[u8]) -> Result<(), Error> {
    let Opened { mut reader, catalog } = Reader::open(Cursor::new(file))?;
    let blocks = catalog.files.last().map_or(0, |last| last.blocks.end);
    assert!(blocks < file.len() as u64);
    reader.walk(&mut Checker { blocks, steps: file.len() }, ())?;
    for indexed in &catalog.files {
        for number in indexed.blocks.clone() {
            let block = reader.block(indexed, number)?;
            assert!(!block.bytes.is_empty() && block.bytes.end <= indexed.stamp.size);
        }
    }
    Ok(())
}

/// A file that holds `body`, whose last two bytes say how long its catalog is.
fn sealed(body: &[u8]) -> Option<Vec<u8>> {
    let (body, catalog) = body.split_last_chunk()?;
    let end = HEADER.len() + body.len();
    let trailer = [end.wrapping_sub(u16::from_le_bytes(*catalog).into()), end + TRAILER].map(|at| at as u64);
    let stream = [HEADER, body, trailer.map(u64::to_le_bytes).as_flattened()].concat();
    let pages = stream.chunks(PAYLOAD).zip(0u64..).flat_map(|(payload, page)| {
        let checksum = crc32fast::hash(&[&[0; 4], &page.to_le_bytes()[..], payload].concat());
        [payload, &checksum.to_le_bytes()].concat()
    });
    Some(pages.collect())
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    for file in [Some(input.to_vec()), sealed(input)].into_iter().flatten() {
        assert!(!matches!(read(&file), Err(Error::Io(_))), "the reader went past the end");
    }
});
