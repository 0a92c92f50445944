//! Runs the search of a stream from a program's data.

use crate::filters::RunningFilter;
use crate::groups::FindSlots;
use crate::runs;
use crate::verifier::{FallbackFn, RunFn};
use ere_core::Compiled;
use ere_core::program::Anchored;
use ere_runtime::engine::captures::slots::{Out, copy_from};
use ere_runtime::engine::prefilter::any::AnyFilter;
use ere_runtime::engine::search::guard::Guard;
use ere_runtime::engine::search::matches::MatchBlock;
use ere_runtime::engine::search::searcher::Searcher;
use ere_runtime::engine::search::simulate::run_in_window;
use ere_runtime::engine::span::{NONE, Span};
use ere_runtime::engine::stream::horizon::{Beginnings, BlindSpot};
use ere_runtime::engine::stream::paused::{Resumable, ResumableNfa};
use ere_runtime::engine::stream::pieces::StreamGroups;
use ere_runtime::engine::stream::window::StreamProgram;

/// Lends `work` the engine's form of the plan for streams, if the pattern was compiled with one.
pub fn with_program<R>(
    compiled: &Compiled,
    searcher: &Searcher<RunningFilter, RunFn, FallbackFn>,
    find_slots: &FindSlots,
    work: impl FnOnce(&StreamProgram) -> R,
) -> Option<R> {
    let (stream, automaton) = (compiled.program.stream.as_ref()?, compiled.automaton());
    let (alphabet, nfa) = (automaton.packed_alphabet(), ResumableNfa::<0>(automaton.packed_nfa()));
    let table = match &automaton.anchored {
        Anchored::Direct(_, table) | Anchored::Table(_, table) => Some(table.view(alphabet)),
        _ => None,
    };
    let simulation = |window: &[u8], start: usize, guard: &mut Guard| match &table {
        Some(table) => run_in_window(table, window, start, guard, &mut []),
        None => run_in_window(&nfa.0, window, start, guard, &mut []),
    };
    let find_block = compiled.program.runs.as_ref().map(|repeat| {
        |text: &[u8], at: usize, found: &mut MatchBlock| runs::find_block(repeat, alphabet, text, at, found)
    });
    let write = |text: &[u8], span: Span, out: Out| {
        let (Some(slots), Out::From(first, out)) = (find_slots(text, span), out) else { return NONE };
        copy_from(&slots, first, out);
        span.end
    };
    let beginnings = stream.beginnings.iter().map(|one| Beginnings { reverse: &*one.reverse, longest: one.longest });
    let names = compiled.syntax.groups.iter().enumerate().filter_map(|(index, name)| Some((name.as_deref()?, index)));
    Some(work(&StreamProgram {
        next_match: &|window, state, horizon| horizon.next_match(searcher, window, state),
        find_block: find_block.as_ref().map(|find_block| find_block as _),
        blind_spot: match &searcher.filter {
            AnyFilter::Inner(head, _) => BlindSpot::Head(head),
            AnyFilter::TextEnd(..) => BlindSpot::Anywhere,
            _ => BlindSpot::NearEnd,
        },
        beginnings: &Vec::from_iter(beginnings),
        automaton: table.as_ref().map_or(&nfa, |table| table as &dyn Resumable),
        simulation: if stream.is_guarded { Some(&simulation) } else { None },
        has_assertions: stream.has_assertions,
        groups_look_ahead: stream.groups_look_ahead,
        groups: StreamGroups { count: compiled.group_count(), names: &Vec::from_iter(names), write: &write },
    }))
}
