//! Matches that are found in one go, which saves a call into the pattern's code for each.

use super::span::{NONE, Span};

/// An estimate of how many matches make the cost of a call small, while a batch stays at half a kilobyte.
const CAPACITY: usize = 32;

/// The latest matches of a window.
#[derive(Clone, Debug)]
pub struct Batch {
    spans: [Span; CAPACITY],
    count: usize,
}

impl Default for Batch {
    fn default() -> Self {
        Batch { spans: [Span::new(NONE, NONE); CAPACITY], count: 0 }
    }
}

impl Batch {
    #[inline(always)]
    pub fn spans(&self) -> &[Span] {
        &self.spans[..self.count]
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.count = 0;
    }

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.count == CAPACITY
    }

    /// Adds what `next` gives, until that is `None` or the batch is full.
    #[inline(always)]
    pub fn fill_with(&mut self, mut next: impl FnMut() -> Option<Span>) {
        let mut count = self.count;
        while count < CAPACITY {
            let Some(span) = next() else { break };
            self.spans[count] = span;
            count += 1;
        }
        self.count = count;
    }
}
