//! One pattern, searched for by the engine's loop over a lazy DFA.

use super::groups::LazyGroups;
use super::plan::{Plan, planning_parts};
use crate::amortized::Amortized;
use crate::conditions::asker;
use crate::runs;
use ere_core::automata::nfa::NfaTables;
use ere_core::hir::Hir;
use ere_core::lazy::LazyProgram;
use ere_core::{Diagnostic, Options, Tier, Vectors};
use ere_runtime::engine::automata::anchored::Run;
use ere_runtime::engine::automata::asking::Answered;
use ere_runtime::engine::automata::conditions::Memo;
use ere_runtime::engine::lazy::dfa::{Cells, LazyDfa};
use ere_runtime::engine::lazy::fallback::{self, Automata, Caches};
use ere_runtime::engine::prefilter::any::AnyFilter;
use ere_runtime::engine::search::guard::{Guard, QUICK_FALLBACK};
use ere_runtime::engine::search::matches::{MatchBlock, Spans};
use ere_runtime::engine::search::searcher::{SearchState, Searcher};
use ere_runtime::engine::search::simulate;
use ere_runtime::engine::simd::skip::{Skip, skip_while};
use ere_runtime::engine::span::{NONE, Span};
use ere_runtime::engine::utf8::boundary_from;
use std::cell::RefCell;
use std::sync::OnceLock;

/// A call without a filter takes as long as the DFA does over this many bytes, whatever the text.
const CALL_COST: usize = 8;

/// Gives a search the states that its thread has made. Most short texts are ruled out without them.
pub trait LendCaches {
    fn with_caches<R>(&self, work: impl FnOnce(&mut Caches) -> R) -> R;
}

impl LendCaches for RefCell<Caches> {
    #[inline(always)]
    fn with_caches<R>(&self, work: impl FnOnce(&mut Caches) -> R) -> R {
        work(&mut self.borrow_mut())
    }
}

self_cell::self_cell! {
    /// A program, and its NFA as the engine reads it.
    struct Forward {
        owner: LazyProgram,
        #[covariant]
        dependent: LazyDfa,
    }
}

/// The part of a pattern that threads share.
pub struct LazyPattern {
    forward: Forward,
    reverse: OnceLock<NfaTables>,
    unplanned: Plan,
    /// This is `None` if the pattern is never to get a filter.
    planned: Option<Amortized<Plan>>,
    groups: LazyGroups,
}

/// Where an iteration over the matches in one text stands.
#[derive(Clone, Debug)]
pub struct Iteration {
    pub spans: Spans,
    /// A filter's state means nothing to another filter, so an iteration keeps the plan that it began with.
    is_planned: bool,
}

impl LazyPattern {
    /// Prepares to search for `tree`, which has `groups` groups. Under `plain` it gets no filter, and in the tier `nfa`
    /// no DFA.
    pub fn new(tree: Hir, groups: usize, options: Options) -> Result<LazyPattern, Diagnostic> {
        Ok(LazyPattern::of(LazyProgram::new(tree, interpreted(options))?, groups, Cells::WithLoops))
    }

    pub(super) fn for_set(trees: Vec<Hir>, options: Options) -> Result<LazyPattern, Diagnostic> {
        Ok(LazyPattern::of(LazyProgram::for_set(trees, interpreted(options))?, 1, Cells::WithPatterns))
    }

    fn of(program: LazyProgram, groups: usize, cells: Cells) -> LazyPattern {
        let parts = planning_parts(&program.tree, program.alphabet.utf8).filter(|_| !program.options.plain);
        LazyPattern {
            reverse: OnceLock::new(),
            unplanned: Plan::of(program.unplanned_search()),
            planned: parts.map(Amortized::new),
            groups: LazyGroups::new(&program, groups),
            forward: Forward::new(program, |program| LazyDfa {
                nfa: program.forward.view(&program.tables),
                cells,
                verdicts: &program.verdicts,
            }),
        }
    }

    #[inline(always)]
    pub fn program(&self) -> &LazyProgram {
        self.forward.borrow_owner()
    }

    #[inline(always)]
    pub fn dfa(&self) -> &LazyDfa<'_> {
        self.forward.borrow_dependent()
    }

    /// The plan with a filter for a further `length` bytes of text, once it is due.
    #[inline(always)]
    pub fn planned(&self, length: usize) -> Option<&Plan> {
        self.planned.as_ref()?.get(length + CALL_COST, || Plan::of(self.program().planned_search()))
    }

    #[inline(always)]
    pub(super) fn plan(&self, text: &[u8], at: usize) -> &Plan {
        self.planned(text.len().saturating_sub(at)).unwrap_or(&self.unplanned)
    }

    /// The first match that starts at or after `at`. With `any`, it is only sure to end where some match does.
    #[inline(always)]
    pub fn find(&self, caches: &impl LendCaches, text: &[u8], at: usize, any: bool) -> Option<Span> {
        self.find_by(self.plan(text, at), caches, text, at, any)
    }

    #[inline(always)]
    fn find_by(&self, plan: &Plan, caches: &impl LendCaches, text: &[u8], at: usize, any: bool) -> Option<Span> {
        if !plan.admits_ends(text) {
            return None;
        }
        let from_start = || self.run(caches, text, 0, any);
        plan.screen().find(text, at, any, Some(from_start), |hit| self.find_from_hit(plan, caches, text, at, hit, any))
    }

    #[inline(never)]
    fn run(&self, caches: &impl LendCaches, text: &[u8], start: usize, any: bool) -> Run {
        let memo = &mut Memo::default();
        caches.with_caches(|caches| self.dfa().run(&mut caches.forward, text, start, any, &mut self.asker(text, memo)))
    }

    /// Answers the automaton's questions about `text`.
    #[inline(always)]
    pub(super) fn asker(&self, text: &[u8], memo: &mut Memo) -> impl FnMut(usize, usize) -> bool {
        asker(&self.program().conditions, &self.program().alphabet, text, memo)
    }

    #[inline(never)]
    fn find_from_hit(
        &self,
        plan: &Plan,
        caches: &impl LendCaches,
        text: &[u8],
        at: usize,
        hit: usize,
        any: bool,
    ) -> Option<Span> {
        let mut from = at;
        // The first hit of a prefix mostly has a match, and then no loop need be set up.
        if let AnyFilter::Prefix(_) = plan.filter() {
            match self.run(caches, text, hit, any).end {
                NONE => from = hit + 1,
                end => return Some(Span::new(hit, end)),
            }
        }
        let state = &mut plan.screen().state_at_hit(text, from, hit)?;
        caches.with_caches(|caches| self.advance(plan, caches, text, state, any))
    }

    /// Like `find`, and writes the start and the end of each group into `slots`. Without a match they mean nothing.
    #[inline(always)]
    pub fn captures(&self, caches: &impl LendCaches, text: &[u8], mut at: usize, slots: &mut [usize]) -> Option<Span> {
        let memo = &mut Memo::default();
        let plan = Some(self.plan(text, at)).filter(|plan| plan.admits_ends(text))?;
        // The first start that a filter proposes mostly has a match, and then the text is read only once.
        if let (0, true, Some(write)) = (at, plan.search().tries_starts, self.groups.finding_end()) {
            let start = plan.screen().first_start(text, || self.find_by(plan, caches, text, 0, false))?;
            match write(text, Span::new(start, text.len()), slots, memo) {
                NONE => at = start + 1,
                end => return Some(Span { start, end }),
            }
        }
        self.find_by(plan, caches, text, at, false).inspect(|&span| self.write_groups(text, span, slots, memo))
    }

    /// Writes the start and the end of each group of the match at `span`. Both are `NONE` for a group that is unset.
    pub fn write_groups(&self, text: &[u8], span: Span, slots: &mut [usize], memo: &mut Memo) {
        self.groups.write(self.program(), text, span, slots, memo);
    }

    /// Begins an iteration over the matches in `text`.
    #[inline]
    pub fn iteration(&self, text: &[u8]) -> Iteration {
        let planned = self.planned(text.len());
        let may_match = planned.is_none_or(|plan| plan.admits_ends(text) && plan.screen().first_hit(text, 0).is_some());
        let state = SearchState { at: if may_match { 0 } else { NONE }, ..SearchState::new(0) };
        Iteration { spans: Spans::new(state, MatchBlock::default()), is_planned: planned.is_some() }
    }

    /// The next match of an iteration.
    #[inline]
    pub fn next(&self, caches: &impl LendCaches, text: &[u8], iteration: &mut Iteration) -> Option<Span> {
        let (plan, tables) = (self.plan_of(iteration.is_planned), &self.program().tables);
        let find_block = plan.search().runs.as_ref().map(|repeat| {
            |text: &[u8], at: usize, found: &mut MatchBlock| runs::find_block(repeat, tables, text, at, found)
        });
        let search = |state: &mut _| caches.with_caches(|caches| self.advance(plan, caches, text, state, false));
        iteration.spans.next(text, find_block, search)
    }

    /// The end of some match from `at` on. The calls for one text share `iteration`, and `at` must not go back.
    pub fn next_end(
        &self,
        caches: &impl LendCaches,
        text: &[u8],
        at: usize,
        iteration: &mut Iteration,
    ) -> Option<usize> {
        let state = &mut iteration.spans.state;
        (state.at, state.last_end) = (at.max(state.at), NONE);
        let plan = self.plan_of(iteration.is_planned);
        caches.with_caches(|caches| self.advance(plan, caches, text, state, true)).map(|span| span.end)
    }

    #[inline(always)]
    fn plan_of(&self, is_planned: bool) -> &Plan {
        self.planned.as_ref().filter(|_| is_planned).and_then(Amortized::made).unwrap_or(&self.unplanned)
    }

    #[inline(never)]
    fn advance(
        &self,
        plan: &Plan,
        caches: &mut Caches,
        text: &[u8],
        state: &mut SearchState,
        any: bool,
    ) -> Option<Span> {
        if self.program().conditions.deciders.is_empty() {
            return self.advance_asking(plan, caches, text, state, any, &mut |_, _| false);
        }
        let mut memo = std::mem::take(&mut state.guard.scratch().memo);
        let found = self.advance_asking(plan, caches, text, state, any, &mut self.asker(text, &mut memo));
        state.guard.scratch().memo = memo;
        found
    }

    #[inline(always)]
    fn advance_asking(
        &self,
        plan: &Plan,
        caches: &mut Caches,
        text: &[u8],
        state: &mut SearchState,
        any: bool,
        ask: &mut impl FnMut(usize, usize) -> bool,
    ) -> Option<Span> {
        let (search, dfa, lent) = (plan.search(), self.dfa(), RefCell::new((caches, ask)));
        let is_simulated = self.program().options.tier == Some(Tier::Nfa);
        let run = |text: &[u8], start: usize, any: bool| {
            let (caches, ask) = &mut *lent.borrow_mut();
            dfa.run(&mut caches.forward, text, start, any, ask)
        };
        let fallback = |text: &[u8], start: usize, any: bool, guard: &mut Guard| {
            let (caches, ask) = &mut *lent.borrow_mut();
            match is_simulated {
                true => simulate::run(&Answered::new(&dfa.nfa, ask), text, start, any, guard, &mut []),
                false => fallback::search(
                    Automata { forward: dfa, reverse: || self.reverse(), caches, ask },
                    text,
                    start,
                    any,
                    guard,
                ),
            }
        };
        let searcher = Searcher {
            filter: plan.filter(),
            automaton: (search.tries_starts && !is_simulated).then_some(run),
            // The guard does not see the progress that blocks make, and a repeated class is linear without it.
            fallback: search.runs.is_none().then_some(fallback),
            prices: QUICK_FALLBACK,
            leading: (!search.leading.is_empty()).then_some(Skip { by: skip_while, bytes: &search.leading }),
            resumes: false,
            boundary_from: search.aligns_starts.then_some(boundary_from),
        };
        searcher.advance(text, state, any)
    }

    fn reverse(&self) -> LazyDfa<'_> {
        let program = self.program();
        LazyDfa {
            nfa: self.reverse.get_or_init(|| program.reverse()).view(&program.tables),
            cells: Cells::Bare,
            verdicts: &[],
        }
    }
}

fn interpreted(options: Options) -> Options {
    Options { is_interpreted: true, vectors: Vectors::NATIVE, ..options }
}
