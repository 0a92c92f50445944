//! Finds the matches in one window that no later text can change, and the first start that is open.

use super::automata::alphabet::WORD;
use super::automata::anchored::Run;
use super::horizon::{Beginnings, BlindSpot, Horizon};
use super::paused::{PausedRun, Resumable};
use super::pieces::StreamGroups;
use super::prefilter::filter::Everywhere;
use super::search::guard::{Guard, SLOW_FALLBACK};
use super::search::matches::{MatchBlock, Spans};
use super::search::searcher::{SearchState, Searcher};
use super::span::{NONE, Span};
use super::utf8;
use core::cell::RefCell;
use core::panic::RefUnwindSafe;

/// Trying this many starts one by one takes no longer than setting up the usual search.
const FEW_STARTS: usize = 6;

/// Runs [`Horizon::next_match`] with a pattern's searcher.
pub type NextMatch<'a> = &'a (dyn Fn(&[u8], &mut SearchState, &mut Horizon) -> Option<Span> + Sync + RefUnwindSafe);
/// Works like a [`FindBlock`](super::search::matches::FindBlock).
pub type NextBlock<'a> = &'a (dyn Fn(&[u8], usize, &mut MatchBlock) -> usize + Sync + RefUnwindSafe);
/// Runs [`run_in_window`](super::search::simulate::run_in_window) with a pattern's automaton.
pub type Simulation<'a> = &'a (dyn Fn(&[u8], usize, &mut Guard) -> Result<Span, usize> + Sync + RefUnwindSafe);

/// All that it takes to search a stream for one pattern.
#[derive(Clone, Copy)]
pub struct StreamProgram<'a> {
    pub next_match: NextMatch<'a>,
    pub find_block: Option<NextBlock<'a>>,
    pub blind_spot: BlindSpot<'a>,
    pub beginnings: &'a [Beginnings<'a>],
    /// Decides the starts after the horizon.
    pub automaton: &'a dyn Resumable,
    /// Takes over from `automaton` when the guard trips. Without it, retries must be linear by themselves.
    pub simulation: Option<Simulation<'a>>,
    /// Whether the pattern has assertions, for which a window must begin with the character before its first start.
    pub has_assertions: bool,
    /// Whether the groups of a match can depend on the character after it.
    pub groups_look_ahead: bool,
    pub groups: StreamGroups<'a>,
}

/// Which way the next match of a window is found.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    BeforeHorizon,
    AfterHorizon,
    Done,
}

/// The search of one window after another. Positions count from the start of the window.
pub struct WindowSearch<'a> {
    pub program: &'a StreamProgram<'a>,
    /// Where the part of the window begins that no earlier window has settled.
    pub first_start: usize,
    /// No match that is still to come starts before this. Once a window is done, it is the first open start.
    pub at: usize,
    /// The end of the previous match, or [`NONE`].
    last_end: usize,
    stage: Stage,
    spans: Spans,
    horizon: Horizon<'a>,
    run: PausedRun,
}

impl<'a> WindowSearch<'a> {
    pub fn new(program: &'a StreamProgram<'a>) -> Self {
        let (spans, horizon, run) = (Spans::default(), Horizon::fixed(0), PausedRun::default());
        WindowSearch { program, first_start: 0, at: 0, last_end: NONE, stage: Stage::Done, spans, horizon, run }
    }

    /// Starts on a window, which begins as the one before ended. Unless it `is_last`, it must end with a whole character.
    pub fn begin(&mut self, window: &[u8], is_last: bool) {
        let (program, start, mut found) = (self.program, self.at, MatchBlock::default());
        self.first_start = start;
        // While the paused run goes on, no other start can matter, so the kept text is not read again.
        if self.run.start == start {
            let Run { end, .. } = decide(program, &mut self.run, window, start, is_last);
            if end == window.len() + 1 {
                return;
            } else if end != NONE && end != self.last_end {
                (found, self.last_end) = (MatchBlock::only(Span { start, end }), end);
            }
            self.at = if end == NONE || end == start { start + 1 } else { end };
        }
        let mut at = self.at;
        self.horizon = match program.find_block {
            _ if is_last => Horizon::fixed(NONE),
            _ if window.len() - at <= FEW_STARTS => Horizon::fixed(at),
            Some(_) => Horizon::new(program.beginnings, BlindSpot::Anywhere, window, at),
            None => Horizon::new(program.beginnings, program.blind_spot, window, at),
        };
        if program.find_block.is_some() {
            at = outside_word(program, window, at);
        }
        at = if at < self.horizon.sure_before { at } else { NONE };
        self.spans = Spans::new(SearchState { at, last_end: self.last_end, ..SearchState::new(self.at) }, found);
        self.stage = Stage::BeforeHorizon;
    }

    /// The next match that is certain.
    #[inline(always)]
    pub fn next_match(&mut self, window: &[u8]) -> Option<Span> {
        if self.stage == Stage::BeforeHorizon {
            let (program, horizon) = (self.program, &mut self.horizon);
            let found =
                self.spans.next(window, program.find_block, |state| (program.next_match)(window, state, horizon));
            if let Some(span) = found.filter(|span| span.start < self.horizon.sure_before) {
                (self.at, self.last_end) = (span.end + usize::from(span.start == span.end), span.end);
                return found;
            }
        }
        self.next_after_horizon(window)
    }

    /// Tries each start in turn, until one has a match or is open.
    #[inline(never)]
    fn next_after_horizon(&mut self, window: &[u8]) -> Option<Span> {
        if self.stage == Stage::BeforeHorizon {
            self.at = self.at.max(self.horizon.sure_before).min(window.len());
            self.stage = if self.at == window.len() { Stage::Done } else { Stage::AfterHorizon };
            self.spans.state = SearchState { last_end: self.last_end, ..SearchState::new(self.at) };
        }
        if self.stage == Stage::Done {
            return None;
        }
        let (program, run) = (self.program, &RefCell::new(&mut self.run));
        let automaton =
            move |window: &[u8], start: usize, _: bool| decide(program, &mut run.borrow_mut(), window, start, false);
        let fallback = program.simulation.map(|simulation| {
            move |window: &[u8], from: usize, _: bool, guard: &mut Guard| {
                let Span { start, end } = simulation(window, from, guard)?;
                Ok(Span { start, end: if end > window.len() { automaton(window, start, false).end } else { end } })
            }
        });
        let searcher = Searcher {
            filter: Everywhere,
            automaton: Some(automaton),
            fallback,
            prices: SLOW_FALLBACK,
            leading: None,
            boundary_from: if program.automaton.classes().is_utf8() { Some(utf8::boundary_from) } else { None },
        };
        let found = searcher.advance(window, &mut self.spans.state, false);
        if let Some(span) = found.filter(|span| span.end <= window.len()) {
            self.last_end = span.end;
            return found;
        }
        (self.at, self.stage) = (found.map_or(window.len(), |open| open.start), Stage::Done);
        None
    }

    /// Forgets the text of a window that is done, as far as no open start needs it. Returns how many bytes that is.
    pub fn discard(&mut self, window: &[u8]) -> usize {
        let has_context = self.program.has_assertions && self.at > 0;
        let context =
            if has_context { self.program.automaton.classes().class_before(window, self.at).length } else { 0 };
        let length = self.at - context;
        self.last_end = if self.last_end == self.at { context } else { NONE };
        if self.run.start == self.at {
            let PausedRun { start, at, end, .. } = &mut self.run;
            (*start, *at, *end) = (context, *at - length, if *end == NONE { NONE } else { *end - length });
        }
        self.at = context;
        length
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
fn outside_word(program: &StreamProgram, window: &[u8], at: usize) -> usize {
    let alphabet = program.automaton.classes();
    let mut at = alphabet.boundary_from(window, at);
    while at < window.len() && alphabet.kind_before(window, at) == WORD {
        at += alphabet.class_at(window, at).length;
    }
    if alphabet.kind_before(window, at) == WORD { NONE } else { at }
}
