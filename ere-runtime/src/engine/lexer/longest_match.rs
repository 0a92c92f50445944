//! The longest-match loop. It can stop at the end of a window and go on, and it takes linear time.

use super::characters::Characters;
use super::list::List;
use super::meter;
use super::rule_table::NOTHING;
use super::rules::{RuleSet, Run, TOO_LONG};
use core::mem;

/// How many bytes a run may read past its token and not be remembered. Any constant keeps the time linear.
pub const PATIENCE: usize = 32;

/// The rules `a` and `a*b` would read all of `aaaa…` for every token. So a run that reads far past its token is
/// remembered, and later runs step it alongside. One that falls into the state of such a *known run* has the same
/// future and stops there, so each state is read at each position by one run at most.
#[derive(Clone, Default)]
pub struct LongestMatch<L> {
    pub known: L,
    current: Run,
    /// Where the current run began, and how far it has read.
    start: usize,
    at: usize,
    pub is_paused: bool,
    /// Whether the paused run is the rest of a token that is too long.
    is_overlong: bool,
}

impl<L: List<Run>> LongestMatch<L> {
    /// Finds the token at `start`, from the state `first`. If the window ends too soon and is not the last, it gives
    /// `None`, and a call with a longer window goes on where this one stopped.
    #[inline(always)]
    pub fn find<R: RuleSet>(&mut self, window: &[u8], start: usize, first: usize, is_last: bool) -> Option<Run> {
        let (mut run, mut at) = (Run { state: first, ahead: first, rule: NOTHING, end: start }, start);
        if self.is_paused && self.start == start && (self.current.state == first || self.is_overlong) {
            (run, at) = (self.current, self.at);
        } else if !self.known.is_empty() {
            self.move_known_runs::<R>(window, start);
        }
        self.is_paused = loop {
            let looped = if self.known.is_empty() { R::loop_length(run.ahead, &window[at..]) } else { 0 };
            meter::count(looped + self.known.len() + 1);
            at += looped;
            let next = R::Text::character_at(window, at);
            if next.is_none() && !is_last && (at == start || R::is_open(run.ahead)) {
                break true;
            }
            if let Some(known) = self.known.iter().find(|known| known.ahead == run.ahead) {
                // A match that ends behind this position is no part of the shared future.
                if known.rule != NOTHING && known.end >= at {
                    (run.rule, run.end) = (known.rule, known.end);
                }
                break false;
            }
            if R::accepted(run.ahead, next) != NOTHING {
                (run.rule, run.end) = (R::accepted(run.ahead, next), at);
            }
            let Some(character) = next else { break false };
            run.ahead = R::step(run.ahead, character);
            if run.ahead == NOTHING {
                break false;
            }
            self.known.iter_mut().for_each(|known| known.ahead = R::step(known.ahead, character));
            at += R::Text::width(character);
        };
        (self.current, self.start, self.at) = (run, start, at);
        if self.is_paused {
            return None;
        } else if mem::take(&mut self.is_overlong) {
            return Some(Run { rule: TOO_LONG, end: at, ..run });
        }
        #[cfg(not(omit = "context"))]
        let run = Run { end: R::token_end(run.rule, window, start, run.end), ..run };
        if at.saturating_sub(run.end) > PATIENCE {
            self.known.add(self.current);
        }
        Some(run)
    }

    fn move_known_runs<R: RuleSet>(&mut self, window: &[u8], start: usize) {
        let (passed, moves_forward) = (window.get(self.start..start).unwrap_or(&[]), self.start <= start);
        for known in self.known.iter_mut() {
            meter::count(start - self.start.min(start));
            known.state = R::Text::characters(passed).fold(known.state, R::step);
            known.ahead = known.state;
        }
        merge_runs(&mut self.known, |state| moves_forward && R::is_endless(state));
    }

    /// Gives up the text of the paused run before `start`. The run goes on, so that the token's end is still found.
    pub fn abandon(&mut self, start: usize) {
        (self.start, self.is_overlong) = (start, true);
        self.known.shorten(0);
    }

    /// Call this when the window loses its first `length` bytes. Unless there has been a pause, no run may be known.
    pub fn discard(&mut self, length: usize) {
        (self.start, self.at) = (self.start.saturating_sub(length), self.at.saturating_sub(length));
        self.known.iter_mut().chain([&mut self.current]).for_each(|run| run.end = run.end.saturating_sub(length));
    }
}

/// Drops the runs whose state is not `wanted`. Of those in one state it keeps the one whose match ends last.
pub fn merge_runs(runs: &mut impl List<Run>, wanted: impl Fn(usize) -> bool) {
    runs.sort_unstable_by_key(|run| (run.state, !run.end));
    let mut kept = 0;
    for index in 0..runs.len() {
        if wanted(runs[index].state) && (kept == 0 || runs[kept - 1].state != runs[index].state) {
            runs[kept] = runs[index];
            kept += 1;
        }
    }
    runs.shorten(kept);
}
