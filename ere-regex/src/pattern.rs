//! A pattern that was compiled with the program or while it runs, behind one set of methods on bytes.

use crate::groups::{GroupInfo, Groups, Layout, NameCursor, span_of};
use ere_interpreter::lazy::Iteration;
use ere_runtime::engine::automata::conditions::Memo;
use ere_runtime::engine::span::{NONE, Span};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

/// So many slots are looked for on the stack, so that a text without a match costs no allocation.
const STACK_SLOTS: usize = 16;

/// A pattern that was compiled at run time. As a trait, it is linked only into the programs that make one.
pub trait Engine: Send + Sync + UnwindSafe + RefUnwindSafe {
    fn as_str(&self) -> &str;
    fn groups(&self) -> &GroupInfo;
    /// The first match from `at` on. With `any`, it is only sure to end where some match does.
    fn find(&self, text: &[u8], at: usize, any: bool) -> Option<Span>;
    /// Writes the slots of the first match from `at` on, and says whether there is one.
    fn captures(&self, text: &[u8], at: usize, slots: &mut [usize]) -> bool;
    fn iteration(&self, text: &[u8]) -> Iteration;
    fn next(&self, text: &[u8], iteration: &mut Iteration) -> Option<Span>;
    fn write_groups(&self, text: &[u8], span: Span, slots: &mut [usize], memo: &mut Memo);
}

#[derive(Clone)]
pub enum Pattern {
    Compiled(ere::bytes::Regex),
    RunTime(Arc<dyn Engine>),
}

impl Pattern {
    #[inline]
    pub fn as_str(&self) -> &str {
        match self {
            Pattern::Compiled(regex) => regex.as_str(),
            Pattern::RunTime(engine) => engine.as_str(),
        }
    }

    #[inline]
    pub fn group_count(&self) -> usize {
        match self {
            Pattern::Compiled(regex) => regex.captures_len(),
            Pattern::RunTime(engine) => engine.groups().count,
        }
    }

    #[inline]
    pub fn static_group_count(&self) -> Option<usize> {
        match self {
            Pattern::Compiled(regex) => regex.static_captures_len(),
            Pattern::RunTime(engine) => engine.groups().static_count,
        }
    }

    pub fn layout(&self) -> Layout {
        match self {
            Pattern::Compiled(regex) => Layout::Compiled(*regex),
            Pattern::RunTime(engine) => Layout::RunTime(engine.groups().clone()),
        }
    }

    pub fn names(&self) -> NameCursor<'_> {
        match self {
            Pattern::Compiled(regex) => NameCursor::Compiled(regex.capture_names()),
            Pattern::RunTime(engine) => NameCursor::RunTime(engine.groups(), 0..engine.groups().count),
        }
    }

    #[inline(always)]
    pub fn is_match(&self, text: &[u8], at: usize) -> bool {
        match self {
            Pattern::Compiled(regex) if at == 0 => regex.is_match(text),
            Pattern::Compiled(regex) => regex.is_match_at(text, at),
            Pattern::RunTime(engine) => engine.find(text, at, true).is_some(),
        }
    }

    #[inline(always)]
    pub fn shortest_match(&self, text: &[u8], at: usize) -> Option<usize> {
        match self {
            Pattern::Compiled(regex) => regex.shortest_match_at(text, at),
            Pattern::RunTime(engine) => engine.find(text, at, true).map(|span| span.end),
        }
    }

    #[inline(always)]
    pub fn find(&self, text: &[u8], at: usize) -> Option<Span> {
        match self {
            Pattern::Compiled(regex) => regex.find_at(text, at).map(span_of),
            Pattern::RunTime(engine) => engine.find(text, at, false),
        }
    }

    #[inline(always)]
    pub fn captures<'h>(&self, text: &'h [u8], at: usize) -> Option<Groups<'h>> {
        match self {
            Pattern::Compiled(regex) if at == 0 => Some(Groups::Compiled(*regex, regex.captures(text)?)),
            Pattern::Compiled(regex) => Some(Groups::Compiled(*regex, regex.captures_at(text, at)?)),
            Pattern::RunTime(engine) => {
                let slots = boxed_slots(&**engine, text, at)?;
                Some(Groups::RunTime(engine.groups().clone(), slots))
            }
        }
    }

    /// Writes the slots of the first match from `at` on, and says whether there is one. Those that do not fit are dropped.
    #[inline(always)]
    pub fn read_captures(&self, text: &[u8], at: usize, slots: &mut [usize]) -> bool {
        if let Pattern::RunTime(engine) = self {
            return engine.captures(text, at, slots);
        }
        let Some(groups) = self.captures(text, at) else { return false };
        for (number, pair) in slots.as_chunks_mut().0.iter_mut().enumerate() {
            *pair = groups.get(number).map_or([NONE; 2], |span| [span.start, span.end]);
        }
        true
    }

    #[inline(always)]
    pub fn spans<'r, 'h>(&'r self, text: &'h [u8]) -> SpanCursor<'r, 'h> {
        match self {
            Pattern::Compiled(regex) => SpanCursor::Compiled(regex.find_iter(text)),
            Pattern::RunTime(engine) => SpanCursor::RunTime(&**engine, engine.iteration(text)),
        }
    }

    #[inline(always)]
    pub fn groups<'r, 'h>(&'r self, text: &'h [u8]) -> GroupCursor<'r, 'h> {
        match self {
            Pattern::Compiled(regex) => GroupCursor::Compiled(*regex, regex.captures_iter(text)),
            Pattern::RunTime(engine) => GroupCursor::RunTime(&**engine, engine.iteration(text)),
        }
    }
}

#[inline]
fn boxed_slots(engine: &dyn Engine, text: &[u8], at: usize) -> Option<Box<[usize]>> {
    let count = 2 * engine.groups().count;
    if let Some(slots) = [0; STACK_SLOTS].get_mut(..count) {
        return engine.captures(text, at, slots).then(|| (*slots).into());
    }
    let span = engine.find(text, at, false)?;
    Some(slots_of(engine, text, span, &mut Memo::default()))
}

fn slots_of(engine: &dyn Engine, text: &[u8], span: Span, memo: &mut Memo) -> Box<[usize]> {
    let mut slots: Box<[usize]> = vec![NONE; 2 * engine.groups().count].into();
    engine.write_groups(text, span, &mut slots, memo);
    slots
}

/// Where an iteration over matches stands.
pub enum SpanCursor<'r, 'h> {
    Compiled(ere::bytes::Matches<'h>),
    RunTime(&'r dyn Engine, Iteration),
}

impl SpanCursor<'_, '_> {
    #[inline(always)]
    pub fn next(&mut self, text: &[u8]) -> Option<Span> {
        match self {
            SpanCursor::Compiled(matches) => matches.next().map(span_of),
            SpanCursor::RunTime(engine, iteration) => next_span(*engine, text, iteration),
        }
    }
}

/// Where an iteration over the groups of matches stands.
pub enum GroupCursor<'r, 'h> {
    Compiled(ere::bytes::Regex, ere::bytes::CaptureMatches<'h>),
    RunTime(&'r dyn Engine, Iteration),
}

impl<'h> GroupCursor<'_, 'h> {
    #[inline(always)]
    pub fn next(&mut self, text: &[u8]) -> Option<Groups<'h>> {
        match self {
            GroupCursor::Compiled(regex, matches) => Some(Groups::Compiled(*regex, matches.next()?)),
            GroupCursor::RunTime(engine, iteration) => {
                let span = next_span(*engine, text, iteration)?;
                let slots = slots_of(*engine, text, span, &mut iteration.spans.state.guard.scratch().memo);
                Some(Groups::RunTime(engine.groups().clone(), slots))
            }
        }
    }
}

#[inline(always)]
fn next_span(engine: &dyn Engine, text: &[u8], iteration: &mut Iteration) -> Option<Span> {
    match &mut iteration.spans {
        spans if spans.found.starts != 0 => Some(spans.found.pop()),
        spans if spans.state.at == NONE => None,
        _ => engine.next(text, iteration),
    }
}

/// Returns `start`, once it is known to be a position from which the `regex` crate searches a text of this length.
#[inline(always)]
#[track_caller]
pub fn checked_start(length: usize, start: usize) -> usize {
    assert!(start <= length + 1, "the start {start} is past the end of a text of {length} bytes");
    start
}
