//! Pauses a filter that raises more false alarms than its skipping pays for.

/// When a filter is paused, and for how long.
#[derive(Clone, Copy, Debug)]
pub struct Policy {
    /// How much it may lose, in bytes that the search would have read in the same time without it.
    pub patience: usize,
    /// For how many bytes it is then left out.
    pub pause: usize,
}

/// A leaky bucket: false alarms fill it, skipped bytes drain it, and an overflow starts a pause.
#[derive(Clone, Copy, Debug, Default)]
pub struct Backoff {
    /// The filter is left out before this position.
    pub paused_until: usize,
    /// The further probe that is tried first meanwhile.
    pub telling: usize,
    lost: usize,
}

impl Backoff {
    /// Notes that the filter passed over so many bytes.
    #[inline(always)]
    pub fn skipped(&mut self, bytes: usize) {
        self.lost = self.lost.saturating_sub(bytes);
    }

    /// Notes a false alarm that cost as much as `cost` bytes. A pause would start from `at`.
    #[inline(always)]
    pub fn false_alarm(&mut self, at: usize, cost: usize, policy: Policy) {
        self.lost += cost;
        if self.lost > policy.patience {
            (self.paused_until, self.lost) = (at.saturating_add(policy.pause), 0);
        }
    }
}
