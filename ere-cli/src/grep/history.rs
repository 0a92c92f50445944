//! The lines before a block that may yet be leading context.

use super::scan::{count, last_line_start};
use std::collections::VecDeque;

/// Some whole lines.
#[derive(Clone, Debug, Default)]
pub struct Piece {
    pub text: Vec<u8>,
    pub lines: u64,
}

/// They are kept a block at a time, so that a large `-B` costs a copy and nothing for each line.
#[derive(Clone, Debug, Default)]
pub struct History {
    pieces: VecDeque<Piece>,
    lines: u64,
}

impl History {
    /// Adds the lines of `text`, and keeps at least the last `wanted` of all.
    pub fn push(&mut self, text: &[u8], wanted: usize) {
        if text.is_empty() {
            return;
        }
        let lines = count(text);
        let mut spare = self.trim((wanted as u64).saturating_sub(lines)).text;
        spare.clear();
        spare.extend_from_slice(text);
        self.pieces.push_back(Piece { text: spare, lines });
        self.lines += lines;
    }

    /// Drops the pieces that are not needed for the last `wanted` lines, and gives one of them.
    fn trim(&mut self, wanted: u64) -> Piece {
        let mut dropped = Piece::default();
        while self.pieces.front().is_some_and(|first| self.lines - first.lines >= wanted) {
            dropped = self.pieces.pop_front().unwrap_or_default();
            self.lines -= dropped.lines;
        }
        dropped
    }

    /// Gives up to the last `wanted` lines, and forgets all.
    pub fn take(&mut self, wanted: usize) -> VecDeque<Piece> {
        self.trim(wanted as u64);
        let History { mut pieces, lines } = std::mem::take(self);
        if let Some(first) = pieces.front_mut().filter(|_| lines > wanted as u64) {
            first.lines -= lines - wanted as u64;
            first.text.drain(..(0..first.lines).fold(first.text.len(), |end, _| last_line_start(&first.text[..end])));
        }
        pieces
    }
}
