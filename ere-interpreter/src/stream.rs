//! Runs the search of a stream from a program's data.

use crate::conditions::holds;
use crate::filters::RunningFilter;
use crate::groups::{WriteAll, write_out};
use crate::runs;
use crate::verifier::{self, FallbackFn, RunFn};
use ere_core::Compiled;
use ere_core::filter::head::HeadTables;
use ere_runtime::engine::automata::asking::Answered;
use ere_runtime::engine::automata::conditions::Memo;
use ere_runtime::engine::captures::slots::Out;
use ere_runtime::engine::search::guard::Guard;
use ere_runtime::engine::search::matches::MatchBlock;
use ere_runtime::engine::search::searcher::Searcher;
use ere_runtime::engine::search::simulate::run_in_window;
use ere_runtime::engine::search::split::Split;
use ere_runtime::engine::span::Span;
use ere_runtime::engine::stream::horizon::{Beginnings, Lookout};
use ere_runtime::engine::stream::paused::{Resumable, ResumableNfa, Tests};
use ere_runtime::engine::stream::pieces::StreamGroups;
use ere_runtime::engine::stream::window::StreamProgram;

/// Lends `work` the engine's form of the plan for streams, if the pattern was compiled with one.
pub fn with_program<R>(
    compiled: &Compiled,
    searcher: &Searcher<RunningFilter, RunFn, FallbackFn>,
    write_slots: &WriteAll,
    work: impl FnOnce(&StreamProgram) -> R,
) -> Option<R> {
    let (stream, automaton) = (compiled.program.stream.as_ref()?, compiled.automaton());
    let holds = |condition: usize, text: &[u8], at: usize| {
        holds(&compiled.program.conditions, &automaton.alphabet.conditions[condition], text, at, &mut Memo::default())
    };
    let tests = stream.foresight.as_ref().map(|own| Tests {
        holds: &holds,
        needs: &own.by_condition,
        groups_need: own.for_groups,
    });
    let (alphabet, nfa, margin) =
        (automaton.packed_alphabet(), ResumableNfa::<0>(automaton.packed_nfa(), tests), stream.margin());
    let table = automaton.anchored.table().filter(|_| tests.is_none()).map(|table| table.view(alphabet));
    let simulation = |window: &[u8], start: usize, guard: &mut Guard| match &table {
        Some(table) => run_in_window(table, window, margin, start, guard, &mut []),
        None => {
            let ask = &mut |condition: usize, at: usize| holds(condition, window, at);
            run_in_window(&Answered::new(&nfa.0, ask), window, margin, start, guard, &mut [])
        }
    };
    let find_block = compiled.program.runs.as_ref().map(|repeat| {
        |text: &[u8], at: usize, found: &mut MatchBlock| runs::find_block(repeat, alphabet, text, at, found)
    });
    let write = |text: &[u8], span: Span, out: Out| write_out(write_slots, compiled.group_count(), text, span, out);
    let search = &compiled.program.search;
    let by_branches = search.searching_split().zip(search.verifier.fallback.as_ref()).map(|(split, fallback)| {
        (
            Vec::from_iter(split.branches.iter().map(|one| verifier::branch(one, &compiled.program.conditions))),
            split.pairs.view(),
            verifier::linear(fallback, automaton, &compiled.program.conditions),
        )
    });
    let heads = Vec::from_iter(stream.heads.iter().flatten().map(HeadTables::view));
    let heads = Vec::from_iter(&heads);
    let reverses = Vec::from_iter(stream.beginnings.iter().map(|one| one.reverse.view()));
    let beginnings =
        reverses.iter().zip(&stream.beginnings).map(|(reverse, one)| Beginnings { reverse, longest: one.longest });
    let lookout =
        Lookout { beginnings: &Vec::from_iter(beginnings), heads: stream.heads.is_some().then_some(&heads), margin };
    let names = compiled.syntax.groups.iter().enumerate().filter_map(|(index, name)| Some((name.as_deref()?, index)));
    Some(work(&StreamProgram {
        usual_search: &|search, window| match &by_branches {
            Some((branches, factors, linear)) => {
                let split = Split { branches, is_leftmost_first: automaton.nfa.is_leftmost_first };
                search.by_branches(&split, factors, linear, lookout, window);
            }
            None => search.by_filter(searcher, find_block, lookout, window),
        },
        is_by_blocks: find_block.is_some(),
        automaton: table.as_ref().map_or(&nfa, |table| table as &dyn Resumable),
        simulation: if stream.is_guarded { Some(&simulation) } else { None },
        is_utf8: automaton.alphabet.utf8,
        context: stream.context,
        margin,
        groups_look_ahead: stream.groups_look_ahead,
        groups: StreamGroups { count: compiled.group_count(), names: &Vec::from_iter(names), write: &write },
    }))
}
