//! Makes the program for a pattern: it chooses the tier, the filter and the fallback.

pub mod fallback;
pub mod split;
mod stream;
#[cfg(test)]
mod tests;
pub(crate) mod tiers;
mod tiling;

use crate::automata::conditions::Conditions;
use crate::bitmask::markers::Markers;
use crate::bitmask::runs::ClassRepeat;
use crate::bitmask::starts;
use crate::filter::head::Reverse;
use crate::filter::offer::{Filter, Offer};
use crate::filter::{self, pairs};
use crate::groups::Groups;
use crate::hir::{self, Hir};
use crate::program::{Anchored, Automaton, Program, Search};
use crate::simplify::simplify;
use crate::trim::trim;
use crate::{Diagnostic, Mechanism, Options, Vectors, leftmost_first};
use tiers::{Draft, Purpose};

/// Behind a filter of more cycles than this for each byte, most of the time goes into starts.
const DEAREST_FOR_ANY: f64 = 2.0;
/// A larger tree is a list of words, which has little to trim and takes long to compile twice.
const MOST_TRIMMED_NODES: usize = 500;

/// The program for a pattern with `count` groups. `lowered` is its tree, and `hir` the same simplified.
pub fn program(lowered: &Hir, hir: &Hir, count: usize, options: &Options) -> Result<Program, Diagnostic> {
    let conditions = Conditions::new([lowered], options)?;
    let longest = Draft::new(hir, false, Purpose::Search, options)?;
    let ordered = leftmost_first::may_differ(lowered, options).then(|| leftmost_first::simplify(lowered));
    let preferred = ordered.as_ref().map(|tree| Draft::new(tree, true, Purpose::Search, options)).transpose()?;
    let (draft, longest) = match preferred {
        Some(preferred) if !preferred.finds_same_as(&longest) => (preferred, Some(longest)),
        _ => (longest, None),
    };
    let tree = draft.tree;
    let automaton = draft.finish_or_split(Purpose::Search, &|is_ordered| split::new(lowered, is_ordered, options))?;
    let full_match = longest.map(|longest| longest.finish(Purpose::FullMatch)).transpose()?;
    let groups = Groups::new(lowered, count, options)?;

    let Automaton { alphabet, nfa, anchored, .. } = &automaton;
    let may_have_runs = !nfa.is_leftmost_first
        && !options.plain
        && anchored.dfa().is_some()
        && options.uses(Mechanism::Runs)
        && !lowered.has_tests();
    let runs = may_have_runs.then(|| ClassRepeat::new(hir, alphabet)).flatten();
    let may_tile = runs.is_none() && hir.chars().min > 0 && !options.plain && options.uses(Mechanism::Tiling);
    let tiling = may_tile.then(|| tiling::new(&automaton)).flatten();
    // Only wide vectors can load part of a short text.
    let may_mark = options.tier.is_none() && !options.plain && options.vectors == Vectors::Wide && !hir.has_tests();
    let markers = may_mark.then(|| Markers::new(hir, alphabet.utf8)).flatten();
    let search = search(hir, tree, automaton, options);
    let stream = options.stream.then(|| stream::new(lowered, hir, count, &search, runs.is_some())).transpose()?;
    let starts = markers.as_ref().filter(|_| groups.finds_end() && options.uses(Mechanism::Starts));
    let starts = starts.and_then(|markers| starts::new(hir, markers, search.cost));
    let markers = markers.filter(|_| options.uses(Mechanism::Markers));
    let any_match = any_match(hir, &search, options)?;
    Ok(Program { conditions, search, any_match, full_match, groups, runs, tiling, markers, starts, stream })
}

/// The search for the simplified tree `hir`, with an automaton that was made from `tree`.
///
/// A filter only asks where some match starts, which no order of preference changes.
pub(crate) fn search(hir: &Hir, tree: &Hir, automaton: Automaton, options: &Options) -> Search {
    let Offer { cost, filter } = filter::best(hir, options);
    let by_branches = match &automaton.anchored {
        Anchored::Split(_) if options.tier.is_some() => cost > 0.0 && !options.plain,
        // Each start that the pattern's own filter proposes goes to every branch.
        Anchored::Split(split) => cost * (1.0 + split.branches.len() as f64 / 4.0) > pairs::SCAN_COST,
        _ => false,
    };
    let lengths = hir.bytes(automaton.alphabet.utf8);
    let mut verifier = fallback::guarded(hir, tree, automaton, cost, options);
    if let Some(fallback) = &mut verifier.fallback {
        fallback.by_branches = by_branches;
        let is_simulated = matches!(verifier.automaton, Automaton { anchored: Anchored::Nfa, backtracker: None, .. });
        let is_sifted = fallback.sieve.is_some() && verifier.automaton.is_dense();
        verifier.tries_starts = !by_branches && !is_simulated && !is_sifted;
    }
    let filter = if by_branches { Filter::Everywhere } else { filter };
    Search { reverse: reverse(hir, &filter, options), filter, cost, verifier, lengths, is_whole: is_whole(hir) }
}

/// Decides [`Program::any_match`]. A second search doubles the code, so it is only for a pattern whose own is slow.
fn any_match(hir: &Hir, search: &Search, options: &Options) -> Result<Option<Search>, Diagnostic> {
    let anchored = &search.verifier.automaton.anchored;
    let goes_far_back = matches!(&search.filter, Filter::Inner(head, _) if head.reverse.is_some());
    let is_direct = matches!(anchored, Anchored::Direct(..));
    let is_slow = !is_direct || search.cost > DEAREST_FOR_ANY || goes_far_back;
    let may_differ =
        is_slow && options.tier.is_none() && !options.plain && options.uses(Mechanism::Trimming) && !hir.has_tests();
    let Some(tree) = may_differ.then(|| simplify(&trim(hir))).filter(|tree| tree != hir) else { return Ok(None) };
    if matches!(anchored, Anchored::Split(_)) || tree.nodes().nth(MOST_TRIMMED_NODES).is_some() {
        return Ok(None);
    }
    let automaton = Draft::new(&tree, false, Purpose::Search, options)?.finish(Purpose::Search)?;
    let own = self::search(&tree, &tree, automaton, options);
    let pays = !is_direct || goes_far_back || own.cost < search.cost / 2.0;
    // A second automaton must not be the reason why a pattern needs a heap.
    Ok((pays && (!fallback::needs_heap(&own.verifier) || fallback::needs_heap(&search.verifier))).then_some(own))
}

/// Decides [`Search::is_whole`].
pub(crate) fn is_whole(hir: &Hir) -> bool {
    hir.starts_with(hir::text_start()) && hir.ends_with(hir::text_end())
}

/// Decides [`Search::reverse`], behind this `filter`.
pub(crate) fn reverse(hir: &Hir, filter: &Filter, options: &Options) -> Option<Box<Reverse>> {
    let is_wanted = hir.ends_with(hir::text_end()) && !hir.has_tests() && !matches!(filter, Filter::TextStart);
    (is_wanted && !options.plain && options.uses(Mechanism::TextEnd)).then(|| Reverse::exact(hir, options)).flatten()
}
