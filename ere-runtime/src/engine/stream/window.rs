//! Finds the matches in one window that no later text can change, and the first start that is open.

use super::automata::alphabet::WORD;
use super::automata::anchored::Run;
use super::horizon::{Horizon, before_margin};
use super::paused::{PausedRun, Resumable};
use super::pieces::StreamGroups;
use super::prefilter::filter::{FilterState, Prefilter};
use super::search::guard::{Guard, SLOW_FALLBACK};
use super::search::matches::{MatchBlock, Spans};
use super::search::searcher::{SearchState, Searcher};
use super::span::{NONE, Span};
use super::usual::UsualSearch;
use super::utf8;
use core::cell::RefCell;
use core::panic::RefUnwindSafe;

/// Trying this many starts one by one takes no longer than setting up the usual search.
const FEW_STARTS: usize = 2;

/// Fills the batch of a [`UsualSearch`] with a pattern's matches in a window.
pub type FillBatch<'a> = &'a (dyn Fn(&mut UsualSearch, &[u8]) + Sync + RefUnwindSafe);
/// Runs [`run_in_window`](super::search::simulate::run_in_window) with a pattern's automaton.
pub type Simulation<'a> = &'a (dyn Fn(&[u8], usize, &mut Guard) -> Result<Span, usize> + Sync + RefUnwindSafe);

/// All that it takes to search a stream for one pattern.
#[derive(Clone, Copy)]
pub struct StreamProgram<'a> {
    pub usual_search: FillBatch<'a>,
    /// Whether that finds all the runs of a class in a block at once.
    pub is_by_blocks: bool,
    /// Decides the starts after the horizon.
    pub automaton: &'a dyn Resumable,
    /// Takes over from `automaton` when the guard trips. Without it, retries must be linear by themselves.
    pub simulation: Option<Simulation<'a>>,
    pub is_utf8: bool,
    /// A window must begin with so many characters before its first start, for the pattern's assertions and tests.
    pub context: usize,
    /// As in a [`Lookout`](super::horizon::Lookout).
    pub margin: usize,
    /// Whether the groups of a match can depend on the character after it.
    pub groups_look_ahead: bool,
    pub groups: StreamGroups<'a>,
}

/// How the next matches of a window are found.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    BeforeHorizon,
    AfterHorizon,
    Done,
}

/// The search of one window after another. Positions count from the start of the window.
pub struct WindowSearch<'a> {
    pub program: &'a StreamProgram<'a>,
    /// No match after the batch starts before this. Once a window is done, it is the first start that is not settled.
    pub at: usize,
    /// The starts from here on are left to the next window.
    until: usize,
    /// The end of the previous match, or [`NONE`].
    last_end: usize,
    stage: Stage,
    usual: UsualSearch,
    run: PausedRun,
}

impl<'a> WindowSearch<'a> {
    pub fn new(program: &'a StreamProgram<'a>) -> Self {
        let (usual, run) = (UsualSearch::default(), PausedRun::default());
        WindowSearch { program, at: 0, until: 0, last_end: NONE, stage: Stage::Done, usual, run }
    }

    /// Finds the first batch of a window, among the starts before `until`. That is [`NONE`] for the last window. Any
    /// other must end with a whole character.
    #[inline(always)]
    pub fn begin(&mut self, window: &[u8], until: usize) {
        self.usual.batch.clear();
        self.until = until;
        // While the paused run goes on, no other start can matter, so the kept text is not read again.
        if self.run.start == self.at && !self.resume(window) {
            return;
        }
        self.stage = Stage::BeforeHorizon;
        let is_last = until == NONE;
        let sure_before = if is_last { until } else { until.min(before_margin(window, self.program.margin).len()) };
        if sure_before <= self.at + FEW_STARTS {
            return self.pass_horizon(window, self.at);
        }
        self.usual.horizon = Horizon { sure_before, examined_from: if is_last { 0 } else { sure_before } };
        self.usual.unexamined = Some(self.at).filter(|_| !is_last);
        self.start_search(if self.program.is_by_blocks {
            outside_word(self.program, window, self.at)
        } else {
            self.at
        });
        self.search_before_horizon(window);
    }

    /// The matches that were found last.
    #[inline(always)]
    pub fn batch(&self) -> &[Span] {
        self.usual.batch.spans()
    }

    /// Finds the next batch of the window. Returns false if the window was done.
    #[inline(always)]
    pub fn next_batch(&mut self, window: &[u8]) -> bool {
        self.stage != Stage::Done && self.refill(window)
    }

    #[inline(never)]
    fn refill(&mut self, window: &[u8]) -> bool {
        self.usual.batch.clear();
        if self.stage == Stage::BeforeHorizon {
            self.search_before_horizon(window)
        } else {
            self.search_after_horizon(window)
        }
        true
    }

    #[inline(always)]
    fn start_search(&mut self, at: usize) {
        let state = SearchState { at, last_end: self.last_end, ..SearchState::new(self.at) };
        self.usual.spans = Spans::new(state, MatchBlock::default());
    }

    /// Goes on with the paused run, and returns whether it has ended.
    fn resume(&mut self, window: &[u8]) -> bool {
        let start = self.at;
        let Run { end, .. } = decide(self.program, &mut self.run, window, start, self.until == NONE);
        if end == window.len() + 1 {
            return false;
        }
        let mut found = Some(Span { start, end }).filter(|_| end != NONE && end != self.last_end);
        self.usual.batch.fill_with(|| found.take());
        self.at = self.program.automaton.classes().boundary_from(window, start + 1);
        self.pass_batch(window);
        true
    }

    /// Moves on to the end of the last match in the batch.
    #[inline(always)]
    fn pass_batch(&mut self, window: &[u8]) {
        if let Some(&Span { start, end }) = self.usual.batch.spans().last() {
            let next = if start == end { self.program.automaton.classes().boundary_from(window, end + 1) } else { end };
            (self.at, self.last_end) = (next.min(window.len()), end);
        }
    }

    #[inline(always)]
    fn search_before_horizon(&mut self, window: &[u8]) {
        (self.program.usual_search)(&mut self.usual, window);
        self.pass_batch(window);
        if !self.usual.batch.is_full() {
            self.pass_horizon(window, self.usual.horizon.sure_before);
        }
    }

    /// Goes on from the horizon, once all matches before it have been found.
    #[inline(always)]
    fn pass_horizon(&mut self, window: &[u8], horizon: usize) {
        self.at = self.at.max(horizon).min(window.len());
        self.stage = if self.at < self.until.min(window.len()) { Stage::AfterHorizon } else { Stage::Done };
        if self.stage == Stage::AfterHorizon {
            self.start_search(self.at);
            self.search_after_horizon(window);
        }
    }

    /// Tries each start in turn, until one is open.
    #[inline(never)]
    fn search_after_horizon(&mut self, window: &[u8]) {
        let (program, run) = (self.program, &RefCell::new(&mut self.run));
        let automaton =
            move |window: &[u8], start: usize, _: bool| decide(program, &mut run.borrow_mut(), window, start, false);
        let fallback = program.simulation.map(|simulation| {
            move |window: &[u8], from: usize, _: bool, guard: &mut Guard| {
                let Span { start, end } = simulation(window, from, guard)?;
                let end = if end > window.len() { automaton(window, start, false).end } else { end };
                // A start that fails within the margin is left to the next window, since going on here could be quadratic.
                Ok(Span { start, end: end.min(window.len() + 1) })
            }
        });
        let searcher = Searcher {
            filter: StartsBefore(self.until),
            automaton: Some(automaton),
            fallback,
            prices: SLOW_FALLBACK,
            leading: None,
            resumes: false,
            boundary_from: if program.is_utf8 { Some(utf8::boundary_from) } else { None },
        };
        let (state, mut unsettled) = (&mut self.usual.spans.state, self.until);
        self.usual.batch.fill_with(|| {
            let span = searcher.advance(window, state, false)?;
            if span.end > window.len() {
                unsettled = span.start;
            }
            Some(span).filter(|span| span.end <= window.len())
        });
        self.pass_batch(window);
        if !self.usual.batch.is_full() {
            (self.at, self.stage) = (self.at.max(unsettled), Stage::Done);
        }
    }

    /// Forgets the text of a window that is done, as far as no open start needs it. Returns how many bytes that is.
    #[inline]
    pub fn discard(&mut self, window: &[u8]) -> usize {
        let step_back =
            |at: usize| if at > 0 { at - self.program.automaton.classes().class_before(window, at).length } else { 0 };
        let length = (0..self.program.context).fold(self.at, |at, _| step_back(at));
        let context = self.at - length;
        self.last_end = if self.last_end == self.at { context } else { NONE };
        if self.run.start == self.at {
            let PausedRun { start, at, end, .. } = &mut self.run;
            (*start, *at, *end) = (context, *at - length, if *end == NONE { NONE } else { *end - length });
        }
        self.at = context;
        self.usual.batch.clear();
        length
    }
}

/// Proposes every position before this one.
struct StartsBefore(usize);

impl Prefilter for StartsBefore {
    fn next_start(&self, _: &[u8], at: usize, _: &mut FilterState) -> Option<usize> {
        Some(at).filter(|&at| at < self.0)
    }
}

/// Runs from `start`, or goes on with the run that was paused. For an open start, the end lies past the window.
#[inline]
fn decide(program: &StreamProgram, run: &mut PausedRun, window: &[u8], start: usize, is_last: bool) -> Run {
    let (automaton, open) = (program.automaton, Run { end: window.len() + 1, stop: window.len() + 1 });
    if start == window.len() {
        return open;
    } else if run.start != start {
        (run.start, run.at, run.end) = (start, start, NONE);
    }
    if !automaton.read_on(window, run, is_last) {
        if program.groups_look_ahead || !automaton.is_final(window, run) {
            return open;
        }
        run.end = window.len();
    }
    run.start = NONE;
    Run { end: run.end, stop: run.at }
}

/// The first position from `at` on that does not follow a word character. A search by blocks would take the rest of a
/// word for a whole one. A pattern without word boundaries has no word characters in this sense.
fn outside_word(program: &StreamProgram, window: &[u8], mut at: usize) -> usize {
    let alphabet = program.automaton.classes();
    while at < window.len() && alphabet.kind_before(window, at) == WORD {
        at += alphabet.class_at(window, at).length;
    }
    if alphabet.kind_before(window, at) == WORD { NONE } else { at }
}
