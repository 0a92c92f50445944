//! Runs a pattern's usual search on a window, up to the horizon. Each pattern has its own copy of this code.

use super::automata::anchored::{Run, RunFn};
use super::batch::Batch;
use super::horizon::{BeforeHorizon, Horizon, Lookout, Watch};
use super::prefilter::filter::{Everywhere, Prefilter};
use super::search::guard::{Guard, SLOW_FALLBACK};
use super::search::matches::{MatchBlock, Spans, next_span, on_a_copy};
use super::search::searcher::Searcher;
use super::search::split::{Factors, Split};
use super::span::{NONE, Span};

/// Where the usual search of a window stands.
#[derive(Clone, Debug, Default)]
pub struct UsualSearch {
    /// The matches that were found last. If it is not full after a search, there are no more before the horizon.
    pub batch: Batch,
    pub spans: Spans,
    pub horizon: Horizon,
    /// The first start of the window, until the filter's blind spot has been examined.
    pub unexamined: Option<usize>,
}

impl UsualSearch {
    /// Adds the next matches of `searcher` to the batch.
    #[inline(always)]
    pub fn by_filter<F, A, G>(
        &mut self,
        searcher: &Searcher<F, A, G>,
        find_block: Option<impl Fn(&[u8], usize, &mut MatchBlock) -> usize + Copy>,
        lookout: Lookout,
        window: &[u8],
    ) where
        F: Prefilter,
        A: Fn(&[u8], usize, bool) -> Run,
        G: Fn(&[u8], usize, bool, &mut Guard) -> Result<Span, usize>,
    {
        let watch = &self.watch(lookout, window);
        let automaton = searcher.automaton.as_ref().map(|automaton| {
            move |window: &[u8], start: usize, any: bool| {
                let run = automaton(window, start, any);
                watch.note_run(start, run);
                run
            }
        });
        let fallback = searcher.fallback.as_ref().map(|fallback| {
            move |window: &[u8], start: usize, any: bool, guard: &mut Guard| {
                if watch.admits_fallback(start) { fallback(window, start, any, guard) } else { Err(NONE) }
            }
        });
        let (filter, &Searcher { prices, leading, resumes, boundary_from, .. }) =
            (BeforeHorizon(&searcher.filter, watch), searcher);
        let searcher = Searcher { filter, automaton, fallback, prices, leading, resumes, boundary_from };
        // With copies, the compiler can keep the block in registers.
        let (state, mut found) = (&mut self.spans.state, self.spans.found);
        let find_block = find_block.map(|find_block| {
            move |window: &[u8], at: usize, found: &mut MatchBlock| {
                on_a_copy(found, *found, |found| find_block(window, at, found))
            }
        });
        self.batch.fill_with(
            #[inline(always)]
            || {
                let span = next_span(
                    state,
                    &mut found,
                    window,
                    find_block,
                    #[inline(always)]
                    |state| searcher.advance(window, state, false),
                )?;
                watch.is_sure(&span).then_some(span)
            },
        );
        (self.horizon, self.spans.found) = (watch.horizon(), found);
    }

    /// Like [`by_filter`](Self::by_filter), for a pattern that searches as [`Split::search`] does.
    pub fn by_branches<A, G>(
        &mut self,
        split: &Split<A, G>,
        factors: &Factors,
        simulate: impl Fn(&[u8], usize, bool, &mut Guard) -> Result<Span, usize>,
        lookout: Lookout,
        window: &[u8],
    ) where
        A: Fn(&[u8], usize, bool) -> Run,
        G: Fn(&[u8], usize, bool, &mut Guard) -> Result<Span, usize>,
    {
        let watch = &self.watch(lookout, window);
        let simulate = |window: &[u8], start: usize, any: bool, guard: &mut Guard| {
            if watch.admits_fallback(start) { simulate(window, start, any, guard) } else { Err(NONE) }
        };
        let fallback = Some(|window: &[u8], from: usize, any: bool, guard: &mut Guard| {
            split.search(factors, simulate, |start, run| watch.note_run(start, run), window, from, any, guard)
        });
        let (filter, automaton, state) = (BeforeHorizon(&Everywhere, watch), None::<RunFn>, &mut self.spans.state);
        let searcher = Searcher {
            filter,
            automaton,
            fallback,
            prices: SLOW_FALLBACK,
            leading: None,
            resumes: false,
            boundary_from: None,
        };
        self.batch.fill_with(|| searcher.advance(window, state, false).filter(|span| watch.is_sure(span)));
        self.horizon = watch.horizon();
    }

    #[inline(always)]
    fn watch<'a>(&mut self, lookout: Lookout<'a>, window: &'a [u8]) -> Watch<'a> {
        let watch = Watch::new(lookout, window, self.horizon);
        if let Some(at) = self.unexamined.take() {
            watch.examine_blind_spot(at);
        }
        watch
    }
}
