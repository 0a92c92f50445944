//! Plans what the search of a stream needs besides the usual search.

use super::split;
use crate::Diagnostic;
use crate::analysis::reach::Reach;
use crate::automata::reverse::Ending;
use crate::automata::waste::Waste;
use crate::charset::CharSet;
use crate::filter::head::{HeadTables, Reverse};
use crate::filter::offer::Filter;
use crate::hir::{Hir, KINDS, Lengths, Side};
use crate::loosen::without_large_counts;
use crate::program::{Automaton, Beginnings, Foresight, Search, Stream};
use crate::simplify::{concat, repeat, simplify};
use ere_runtime::engine::span::NONE;

/// An estimate of where the branches' reverse DFAs cost too much, since each is built and then runs for every chunk.
const MOST_BRANCHES: usize = 256;
/// A prefix of this many characters holds the keyword with which a rule mostly begins.
const LONGEST_PREFIX: usize = 24;

/// The plan for the pattern `lowered`, which reports `groups` groups. `hir` is the same tree simplified.
pub(super) fn new(
    lowered: &Hir,
    hir: &Hir,
    groups: usize,
    search: &Search,
    has_runs: bool,
) -> Result<Stream, Diagnostic> {
    let Automaton { alphabet, anchored, .. } = &search.verifier.automaton;
    let may_be_quadratic = |dfa| Waste::new(dfa, alphabet).needs_guard(&CharSet::default(), false);
    let reach = Reach::of_looks(lowered).ok_or_else(|| {
        let message = "a stream can be searched only with looks and atomic groups of bounded length";
        Diagnostic::whole(
            message,
            "bound their repeats, as in `(?=.{0,80}x)`; a possessive repeat of one class is bounded",
        )
    })?;
    // Under `bytes`, a Unicode word boundary reads whole characters.
    let scale = if !alphabet.utf8 && reads_characters(lowered) { char::MAX.len_utf8() } else { 1 };
    let needs = |tree: &Hir, side: Side| scale * Reach::of_match(tree, side).unwrap_or(reach).ahead;
    let foresight = lowered.has_tests().then(|| Foresight {
        by_condition: alphabet.conditions.iter().map(|condition| needs(&condition.tree, condition.side)).collect(),
        for_groups: if groups > 1 { scale * reach.ahead } else { 0 },
        margin: reach.ahead * if alphabet.utf8 { char::MAX.len_utf8() } else { scale },
    });
    Ok(Stream {
        beginnings: beginnings(lowered, hir, alphabet.utf8),
        heads: heads(search).filter(|_| !has_runs),
        is_guarded: foresight.is_some() || anchored.dfa().is_none_or(may_be_quadratic),
        context: scale * reach.behind,
        groups_look_ahead: groups > 1 && (looks_past_end(lowered) || foresight.is_some()),
        foresight,
    })
}

fn reads_characters(hir: &Hir) -> bool {
    hir.tests().any(|test| {
        test.condition.utf8
            || reads_characters(&test.condition.tree)
            || test.inside.as_deref().is_some_and(reads_characters)
    })
}

fn heads(search: &Search) -> Option<Vec<HeadTables>> {
    match (search.searching_split(), &search.filter) {
        (Some(split), _) => {
            Some(split.branches.iter().map(|branch| &branch.head).filter(|head| head.most > 0).cloned().collect())
        }
        (None, Filter::Inner(head, _) | Filter::Edged(Some(head), ..)) => Some(vec![(**head).clone()]),
        (None, Filter::TextEnd(..)) => None,
        (None, _) => Some(Vec::new()),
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
        let trees = [without_large_counts(hir), loose_after(hir, plain_prefix(hir)), loose_after(hir, 0)];
        let found = trees.iter().filter(|tree| *tree != hir).find_map(|tree| build(hir, tree));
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

/// How many parts at the start of `hir` have a greatest length that is short.
fn plain_prefix(hir: &Hir) -> usize {
    let mut length = Lengths::exactly(0);
    let is_short = |part: &&Hir| {
        length = length.then(part.chars());
        length.max.is_some_and(|most| most <= LONGEST_PREFIX)
    };
    hir.sequence().iter().take_while(is_short).count()
}

/// The first `count` parts of `hir`, and then any text of the characters that the other parts have.
fn loose_after(hir: &Hir, count: usize) -> Hir {
    let (prefix, rest) = hir.sequence().split_at(count);
    let sets = rest
        .iter()
        .flat_map(Hir::nodes)
        .filter_map(|node| if let Hir::Set(set) = node { Some(set.ranges()) } else { None });
    let anything = repeat(Hir::Set(CharSet::new(sets.flatten().copied().collect())), 0, None);
    concat([prefix, &[anything]].concat())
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
