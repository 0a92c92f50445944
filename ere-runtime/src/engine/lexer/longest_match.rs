//! The longest-match loop. It can stop at the end of a window and go on, and it takes linear time.

use super::characters::Characters;
use super::list::List;
use super::meter;
use super::rule_table::NOTHING;
use super::rules::{RuleSet, Run};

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
    is_paused: bool,
}

impl<L: List<Run>> LongestMatch<L> {
    /// Finds the token at `start`, from the state `first`. If the window ends too soon and is not the last, it gives
    /// `None`, and a call with a longer window goes on where this one stopped.
    #[inline(always)]
    pub fn find<R: RuleSet>(&mut self, window: &R::Text, start: usize, first: usize, is_last: bool) -> Option<Run> {
        let (mut run, mut at) = (Run { state: first, ahead: first, rule: NOTHING, end: start }, start);
        if self.is_paused && self.start == start && self.current.state == first {
            (run, at) = (self.current, self.at);
        } else if !self.known.is_empty() {
            self.move_known_runs::<R>(window, start);
        }
        self.is_paused = loop {
            let looped = if self.known.is_empty() { R::loop_length(run.ahead, &window.as_ref()[at..]) } else { 0 };
            meter::count(looped + self.known.len() + 1);
            at += looped;
            let next = window.character_at(at);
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
        }
        #[cfg(not(omit = "context"))]
        let run = Run { end: R::token_end(run.rule, window, start, run.end), ..run };
        if at.saturating_sub(run.end) > PATIENCE {
            self.known.add(self.current);
        }
        Some(run)
    }

    fn move_known_runs<R: RuleSet>(&mut self, window: &R::Text, start: usize) {
        let (passed, moves_forward) = (window.slice(self.start..start), self.start <= start);
        for known in self.known.iter_mut() {
            meter::count(start - self.start.min(start));
            known.state = passed.characters().fold(known.state, R::step);
            known.ahead = known.state;
        }
        merge_runs(&mut self.known, |state| moves_forward && R::is_endless(state));
    }

    /// Call this after a pause, when the window loses its first `length` bytes.
    pub fn discard(&mut self, length: usize) {
        (self.start, self.at) = (self.start - length, self.at - length);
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
