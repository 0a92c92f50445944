//! Keeps the last lines of earlier blocks, which may be needed as the leading context of `-B`.

use super::scan::last_line_start;
use ere_interpreter::lines::line_ends::count_lines;
use std::collections::VecDeque;

/// Whole lines from one block.
#[derive(Clone, Debug, Default)]
pub struct SavedLines {
    pub text: Vec<u8>,
    pub count: u64,
}

/// Lines are saved a block at a time, so that a large `-B` costs one copy and no work for each line.
#[derive(Clone, Debug, Default)]
pub struct History {
    blocks: VecDeque<SavedLines>,
    /// The number of lines in all of `blocks`.
    lines: u64,
}

impl History {
    /// Adds the lines of `text`, and drops older ones that are not among the last `wanted`.
    pub fn push(&mut self, text: &[u8], wanted: usize) {
        if text.is_empty() {
            return;
        }
        let count = count_lines(text);
        let mut buffer = self.trim((wanted as u64).saturating_sub(count));
        buffer.clear();
        crate::memory::require(text.len().saturating_sub(buffer.capacity()));
        buffer.reserve_exact(text.len());
        buffer.extend_from_slice(text);
        self.blocks.push_back(SavedLines { text: buffer, count });
        self.lines += count;
    }

    /// Drops the blocks that hold none of the last `wanted` lines. Returns a buffer that can be used again.
    fn trim(&mut self, wanted: u64) -> Vec<u8> {
        let mut dropped = SavedLines::default();
        while self.blocks.front().is_some_and(|first| self.lines - first.count >= wanted) {
            dropped = self.blocks.pop_front().unwrap_or_default();
            self.lines -= dropped.count;
        }
        dropped.text
    }

    /// Returns the last `wanted` lines, or all if there are fewer, and empties the history.
    pub fn take(&mut self, wanted: usize) -> VecDeque<SavedLines> {
        self.trim(wanted as u64);
        let History { mut blocks, lines } = std::mem::take(self);
        if let Some(first) = blocks.front_mut().filter(|_| lines > wanted as u64) {
            first.count -= lines - wanted as u64;
            let start = (0..first.count).fold(first.text.len(), |end, _| last_line_start(&first.text[..end]));
            first.text.drain(..start);
        }
        blocks
    }
}
