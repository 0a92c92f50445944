//! Plans what the search of a stream needs besides the usual search.

use super::split;
use crate::automata::relaxed::without_counts;
use crate::automata::reverse::Ending;
use crate::automata::waste::Waste;
use crate::charset::CharSet;
use crate::filter::head::Reverse;
use crate::hir::{Hir, KINDS};
use crate::program::{Automaton, Beginnings, Stream};
use crate::simplify::{repeat, simplify};
use ere_runtime::engine::span::NONE;

/// Each branch's reverse DFA takes about 10 ns for each chunk, and some milliseconds to build.
const MOST_BRANCHES: usize = 256;

/// The plan for the pattern `lowered`, which reports `groups` groups. `hir` is the same tree simplified.
pub(super) fn new(lowered: &Hir, hir: &Hir, groups: usize, automaton: &Automaton) -> Stream {
    let Automaton { alphabet, anchored, .. } = automaton;
    let may_be_quadratic = |dfa| Waste::new(dfa, alphabet).needs_guard(&CharSet::default());
    Stream {
        beginnings: beginnings(lowered, hir, alphabet.utf8),
        is_guarded: anchored.dfa().is_none_or(may_be_quadratic),
        has_assertions: lowered.nodes().any(|node| matches!(node, Hir::Look(_))),
        groups_look_ahead: groups > 1 && looks_past_end(lowered),
    }
}

/// One reverse DFA for the whole pattern, or else one for each branch. Where those are too large, a DFA that accepts
/// more will do, since it only decides how much of a chunk is searched without the filter.
fn beginnings(lowered: &Hir, hir: &Hir, utf8: bool) -> Vec<Beginnings> {
    let build = |hir: &Hir, loosened: &Hir| {
        let reverse = Reverse::new(loosened, Ending::Beginning, utf8)?;
        Some(Beginnings { reverse, longest: hir.bytes(utf8).max.unwrap_or(NONE) })
    };
    let loosely = |hir: &Hir| {
        let relaxed = Some(without_counts(hir)).filter(|relaxed| relaxed != hir);
        let found =
            relaxed.and_then(|relaxed| build(hir, &relaxed)).or_else(|| build(hir, &any_of_its_characters(hir)));
        found.expect("one repeated class has a small DFA")
    };
    if let Some(whole) = build(hir, hir) {
        return vec![whole];
    }
    let branches = split::branches(lowered);
    if !(2..=MOST_BRANCHES).contains(&branches.len()) {
        return vec![loosely(hir)];
    }
    branches.iter().map(simplify).map(|branch| build(&branch, &branch).unwrap_or_else(|| loosely(&branch))).collect()
}

fn any_of_its_characters(hir: &Hir) -> Hir {
    let sets = hir.nodes().filter_map(|node| if let Hir::Set(set) = node { Some(set.ranges()) } else { None });
    repeat(Hir::Set(CharSet::new(sets.flatten().copied().collect())), 0, None)
}

/// Whether an assertion can stand at the end of a match, and depends on the character after it.
fn looks_past_end(hir: &Hir) -> bool {
    match hir {
        Hir::Look(look) => {
            let is_uniform =
                |before| KINDS.iter().all(|&after| look.holds(before, after) == look.holds(before, KINDS[0]));
            !KINDS.into_iter().all(is_uniform)
        }
        Hir::Concat(parts) => {
            let last_required = parts.iter().rposition(|part| part.chars().min > 0).unwrap_or(0);
            parts[last_required..].iter().any(looks_past_end)
        }
        _ => hir.children().iter().any(looks_past_end),
    }
}
