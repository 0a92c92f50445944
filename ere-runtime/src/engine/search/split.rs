//! Searches for a choice of many branches, whose one DFA would be too large.
//!
//! Each branch has an automaton of its own, and one filter looks for a factor of each. The factors
//! lie at different depths, so the first hit that leads to a match need not lead to the leftmost. But
//! a match further left has its factor at that hit or after it, and so its head spans the hit: going
//! back from there, for each branch, finds it.

use super::automata::alphabet::read16;
use super::automata::anchored::{Run, RunFn};
use super::guard::{Fallback, Guard};
use super::meter;
use super::prefilter::filter::Everywhere;
use super::prefilter::inner::{Allowed, Head};
use super::prefilter::pairs::Pairs;
use super::searcher::Searcher;
use super::span::{NONE, Span};

/// One branch, which cannot match the empty text.
#[derive(Clone, Copy, Debug)]
pub struct Branch<'a, A = RunFn, G = Fallback> {
    /// What comes before its factors.
    pub head: Head<'a>,
    /// Whether it only matches at the start of the text.
    pub is_anchored: bool,
    /// Whether its head is one repeated class. A hit that has a match then has one from the last of its starts.
    pub is_loose: bool,
    /// Whether its head is long, and its fallback quicker than trying the starts in that.
    pub searches_quickly: bool,
    /// Has the branch's automaton, and in a set a fallback if one is needed.
    pub searcher: Searcher<'a, Everywhere, A, G>,
}

impl<A, G> Branch<'_, A, G>
where
    A: Fn(&[u8], usize, bool) -> Run,
    G: Fn(&[u8], usize, bool, &mut Guard) -> Result<Span, usize>,
{
    /// The starts that a hit allows. The bytes that it takes to tell are added to `wasted`.
    #[inline(always)]
    pub fn starts(&self, text: &[u8], lowest: usize, hit: usize, wasted: &mut usize) -> Span {
        if self.is_anchored {
            // No character has more than four bytes.
            return if lowest == 0 && hit / 4 <= self.head.most { Span::new(0, 1) } else { Span::new(hit, hit) };
        } else if self.head.most == 0 {
            return Span::new(hit, hit + 1);
        }
        let Allowed { starts, read } = self.head.allowed(text, lowest, hit);
        *wasted += read;
        starts
    }

    /// Some match at the first of these starts that has one. It adds the bytes read in vain to
    /// `wasted`, and gives up once those are over `budget`. It shows `watch` each run with its start.
    #[inline(always)]
    pub fn first_match(
        &self,
        text: &[u8],
        Span { start: mut at, end }: Span,
        wasted: &mut usize,
        budget: usize,
        watch: impl Fn(usize, Run),
    ) -> Option<Span> {
        let automaton = self.searcher.automaton.as_ref()?;
        while *wasted <= budget {
            let start = self.head.first_start(text, at, end)?;
            let run = automaton(text, start, true);
            meter::count(run.stop - start + 1);
            watch(start, run);
            if run.end != NONE {
                return Some(Span::new(start, run.end));
            }
            at = self.searcher.after_failure(text, start, if self.searcher.resumes { run.stop } else { start });
            *wasted += run.stop.max(at) - start;
        }
        None
    }
}

/// Finds the branches that may match.
#[derive(Clone, Copy, Debug)]
pub struct Factors<'a> {
    pub pairs: Pairs<'a>,
    /// The `u16` branch of each of its factors.
    pub owners: &'a [u8],
}

impl Factors<'_> {
    /// As [`Pairs::find_map`], with branches in place of their factors.
    #[inline(always)]
    pub fn find_map<T>(&self, text: &[u8], from: usize, mut visit: impl FnMut(usize, usize) -> Option<T>) -> Option<T> {
        self.pairs.find_map(text, from, |hit, factor| visit(hit, read16(self.owners, factor)))
    }
}

/// A pattern as its branches, in order.
#[derive(Clone, Copy, Debug)]
pub struct Split<'a, A = RunFn, G = Fallback> {
    pub branches: &'a [Branch<'a, A, G>],
    /// Whether the first that matches wins, and not the longest.
    pub is_leftmost_first: bool,
}

impl<A, G> Split<'_, A, G>
where
    A: Fn(&[u8], usize, bool) -> Run,
    G: Fn(&[u8], usize, bool, &mut Guard) -> Result<Span, usize>,
{
    /// Runs the branches from `start`, as a [`RunFn`] does.
    pub fn run(&self, text: &[u8], start: usize, any: bool) -> Run {
        let mut all = Run { end: NONE, stop: start };
        for branch in self.branches.iter().filter(|branch| branch.head.first_start(text, start, start + 1).is_some()) {
            let Some(automaton) = &branch.searcher.automaton else { continue };
            let Run { end, stop } = automaton(text, start, any);
            all.stop = all.stop.max(stop);
            if end != NONE && (all.end == NONE || end > all.end) {
                all.end = end;
                if any || self.is_leftmost_first {
                    break;
                }
            }
        }
        all
    }

    /// As a [`Fallback`]. `simulate` is one for all the branches together, and takes over when the guard trips. Until
    /// then, `watch` is shown each run with its start.
    #[allow(clippy::too_many_arguments)]
    pub fn search(
        &self,
        factors: &Factors,
        simulate: impl Fn(&[u8], usize, bool, &mut Guard) -> Result<Span, usize>,
        watch: impl Fn(usize, Run) + Copy,
        text: &[u8],
        from: usize,
        any: bool,
        guard: &mut Guard,
    ) -> Result<Span, usize> {
        if guard.is_tripped(from) {
            return simulate(text, from, any, guard);
        }
        // A step of the simulation takes one for each branch, so that much more waste is allowed.
        let (mut wasted, count) = (0, self.branches.len());
        let budget = |guard: &Guard, at: usize| guard.credit(at).saturating_mul(count);
        let stop = factors.find_map(text, from, |hit, branch| {
            let (branch, budget) = (&self.branches[branch], budget(guard, hit));
            let starts = match branch.is_loose {
                true => Head { most: branch.head.least, ..branch.head }.allowed(text, from, hit).starts,
                false => branch.starts(text, from, hit, &mut wasted),
            };
            let found = branch.first_match(text, starts, &mut wasted, budget, watch);
            (found.is_some() || wasted > budget).then_some((hit, found))
        });
        let (hit, mut found) = stop.ok_or(NONE)?;
        if let (Some(span), true) = (found, any) {
            return Ok(span);
        }
        let (mut earliest, budget) = (hit, budget(guard, hit));
        for branch in self.branches.iter().filter(|branch| branch.head.most > 0) {
            let first = branch.starts(text, from, hit, &mut wasted).start;
            earliest = earliest.min(first);
            found = found.map(|span| {
                branch.first_match(text, Span::new(first, span.start), &mut wasted, budget, watch).unwrap_or(span)
            });
        }
        guard.wasted += wasted.div_ceil(count) as u64;
        let Some(Span { start, .. }) = found.filter(|_| wasted <= budget) else {
            return simulate(text, earliest, any, guard);
        };
        let Run { end, stop } = self.run(text, start, false);
        meter::count(stop - start);
        watch(start, Run { end, stop });
        guard.wasted += (stop - end) as u64;
        Ok(Span { start, end })
    }
}
