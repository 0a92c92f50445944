//! Hands out matches one at a time, and finds them in batches.

use super::searcher::{Progress, Sink};
use super::simd::vector::BLOCK;
use super::span::{NONE, Span};

/// A batch is full with this many matches, and has room for one block more.
const FULL: usize = 64;
/// How far past its first match a batch looks, at the least.
const LOOK_AHEAD: usize = 256;

/// Matches that were found but not yet handed out.
#[derive(Clone, Debug)]
pub struct Batch {
    /// Their starts.
    pub starts: [usize; FULL + BLOCK],
    /// Their ends.
    pub ends: [usize; FULL + BLOCK],
    /// How many there are.
    pub count: usize,
}

impl Default for Batch {
    #[inline]
    fn default() -> Self {
        Batch { starts: [0; FULL + BLOCK], ends: [0; FULL + BLOCK], count: 0 }
    }
}

impl Batch {
    /// The matches, in order.
    #[inline(always)]
    pub fn spans(&self) -> impl Iterator<Item = Span> + '_ {
        self.starts[..self.count].iter().copied().zip(self.ends.iter().copied())
    }

    /// Whether a batch of `count` matches can take a whole block more.
    #[inline(always)]
    pub fn has_room(count: usize) -> bool {
        count < FULL
    }

    /// How far to look after a first match that ends at `end`. A caller who stops early pays
    /// for about twice the text that was needed, at most.
    #[inline(always)]
    pub fn horizon_after(end: usize) -> usize {
        end.saturating_mul(2).saturating_add(LOOK_AHEAD)
    }
}

impl Sink for Batch {
    #[inline(always)]
    fn push(&mut self, (start, end): Span) -> bool {
        let index = self.count % (FULL + BLOCK);
        (self.starts[index], self.ends[index]) = (start, end);
        self.count = index + 1;
        Batch::has_room(self.count)
    }

    #[inline(always)]
    fn horizon(&self) -> usize {
        if self.count == 0 { NONE } else { Batch::horizon_after(self.ends[0]) }
    }
}

/// The state of an iterator over all matches.
#[derive(Clone, Debug)]
pub struct Spans {
    progress: Progress,
    batch: Batch,
    taken: usize,
}

impl Default for Spans {
    #[inline]
    fn default() -> Self {
        Spans { progress: Progress::new(0), batch: Batch::default(), taken: 0 }
    }
}

impl Spans {
    /// Replaces a batch that has been handed out, and says whether the new one has a match.
    #[inline(always)]
    fn refill(&mut self, text: &[u8], fill: impl FnOnce(&[u8], &mut Progress, &mut Batch)) -> bool {
        (self.taken, self.batch.count) = (0, 0);
        if self.progress.at <= text.len() {
            fill(text, &mut self.progress, &mut self.batch);
        }
        self.batch.count > 0
    }

    /// The next match. `fill` adds matches to an empty batch: at least one, if any are left.
    #[inline(always)]
    pub fn next(&mut self, text: &[u8], fill: impl FnOnce(&[u8], &mut Progress, &mut Batch)) -> Option<Span> {
        let mut index = self.taken;
        if index >= self.batch.count {
            if !self.refill(text, fill) {
                return None;
            }
            index = 0;
        }
        self.taken = index + 1;
        index %= FULL + BLOCK;
        Some((self.batch.starts[index], self.batch.ends[index]))
    }

    /// As `Iterator::fold`, with a tight loop over each batch.
    #[inline(always)]
    pub fn fold<B>(
        &mut self,
        text: &[u8],
        fill: impl Fn(&[u8], &mut Progress, &mut Batch),
        mut value: B,
        mut step: impl FnMut(B, Span) -> B,
    ) -> B {
        loop {
            let waiting = self.taken..self.batch.count;
            for (&start, &end) in self.batch.starts[waiting.clone()].iter().zip(&self.batch.ends[waiting]) {
                value = step(value, (start, end));
            }
            if !self.refill(text, &fill) {
                return value;
            }
        }
    }
}
