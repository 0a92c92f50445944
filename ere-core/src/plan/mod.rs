//! The search plan: which filter proposes starts, and what keeps the search linear.
//!
//! Each strategy has a file, and offers its result with a cost in cycles per byte of text. The
//! cheapest wins.

mod branches;
mod buckets;
mod columns;
pub mod grams;
pub mod guard;
pub mod head;
mod inner;
pub mod markers;
pub mod pairs;
pub mod probes;
pub mod retries;
pub mod runs;
pub mod spelling;
pub mod starts;
#[cfg(test)]
mod tests;
mod text_end;
mod text_model;

use crate::automata::tiers::{Automata, Engine};
use crate::byteset::ByteSet;
use crate::charset::CharSet;
use crate::hir::{self, Hir, Lengths};
use crate::{Mechanism, Options, Vectors, sort};
use head::Head;
use probes::Probe;
use retries::{Retries, leading_repeat};
use std::fmt;
use text_model::TextModel;

/// Cycles to try a start that a filter proposed, most of them for a mispredicted branch.
const START_COST: f64 = 25.0;
/// Cycles to try a start at every byte.
const UNFILTERED_COST: f64 = 16.0;

/// How to search for one pattern.
#[derive(Clone, Debug)]
pub struct Plan {
    /// Proposes starts.
    pub filter: Filter,
    /// Finds batches of matches without the automaton, where the pattern is one repeated class.
    pub runs: Option<runs::ClassRepeat>,
    /// Decides without the automaton whether a short text matches as a whole.
    pub markers: Option<markers::Markers>,
    /// Finds the first start in a short text, for groups. Its moves go backwards.
    pub starts: Option<markers::Markers>,
    /// Whether every match is the whole text.
    pub is_whole: bool,
    /// Whether its only assertion is the end of the text, at its own end.
    pub is_reversible: bool,
    /// Whether a split pattern searches with the filter of its branches, in place of `filter`.
    pub uses_pairs: bool,
    /// How to go on after a failure.
    pub retries: Retries,
    /// The length of a match in bytes.
    pub lengths: Lengths,
}

/// Where starts come from.
#[derive(Clone, Debug)]
pub enum Filter {
    /// Every position.
    Everywhere,
    /// Position 0.
    TextStart,
    /// The positions from which the pattern can reach the end. A short text must have a hit of the factor.
    TextEnd(Box<Head>, Option<Factor>),
    /// The hits of a factor.
    Prefix(Factor),
    /// Position 0, and the position after each hit of a factor that begins with a line end.
    LineStart(Factor),
    /// The positions before each hit of a factor that a head can span.
    Inner(Box<Head>, Factor),
}

/// A way to find the places where a part of the pattern may begin.
#[derive(Clone, Debug)]
pub enum Factor {
    /// Tests of bytes at fixed offsets; `quick` may be empty.
    Probes { quick: Vec<Probe>, full: Vec<Probe> },
    /// Hashes of samples.
    Grams(grams::Grams),
    /// Look-ups of each pair of bytes.
    Pairs(pairs::Pairs),
}

/// A factor with its estimates, both per byte of text.
#[derive(Clone, Debug)]
struct Costed {
    factor: Factor,
    /// Cycles spent scanning.
    scan: f64,
    /// Hits.
    hits: f64,
}

impl Costed {
    fn total(&self, hit_cost: f64) -> f64 {
        self.scan + self.hits * hit_cost
    }
}

impl Plan {
    /// The plan for a simplified tree.
    ///
    /// Filters and markers ask only where some match starts, which no order of preference changes.
    pub fn new(hir: &Hir, automata: &Automata, options: &Options) -> Plan {
        let Automata { alphabet, nfa, engine, .. } = automata;
        let (cost, filter) = match options.plain {
            true if hir.starts_with(hir::text_start()) => (0.0, Filter::TextStart),
            true => (UNFILTERED_COST, Filter::Everywhere),
            false => Filter::offers(hir, options).swap_remove(0),
        };
        let uses_pairs = match engine {
            Engine::Split(_) if options.tier.is_some() => cost > 0.0 && !options.plain,
            // Each start that the pattern's own filter proposes goes to every branch.
            Engine::Split(split) => cost * (1.0 + split.branches.len() as f64 / 4.0) > pairs::SCAN_COST,
            _ => false,
        };
        let filter = if uses_pairs { Filter::Everywhere } else { filter };
        let retries = Retries::new(hir, automata, (!options.plain).then_some(cost), options);
        let may_have_runs =
            !nfa.is_leftmost_first && !options.plain && engine.dfa().is_some() && options.uses(Mechanism::Runs);
        let runs = may_have_runs.then(|| runs::ClassRepeat::new(hir, alphabet)).flatten();
        // Only wide vectors can load part of a short text.
        let may_mark = options.tier.is_none() && !options.plain && options.vectors == Vectors::Wide;
        let markers = may_mark.then(|| markers::Markers::new(hir, alphabet.utf8)).flatten();
        let starts = markers
            .as_ref()
            .and_then(|markers| starts::new(hir, markers, cost))
            .filter(|_| options.uses(Mechanism::Starts));
        let markers = markers.filter(|_| options.uses(Mechanism::Markers));
        let is_look = |node: &Hir| matches!(node, Hir::Look(_));
        let is_reversible = hir.sequence().split_last().is_some_and(|(last, others)| {
            *last == Hir::Look(hir::text_end()) && !others.iter().flat_map(Hir::nodes).any(is_look)
        });
        let is_whole = hir.starts_with(hir::text_start()) && hir.ends_with(hir::text_end());
        Plan {
            filter,
            runs,
            markers,
            starts,
            is_whole,
            is_reversible,
            uses_pairs,
            retries,
            lengths: hir.bytes(alphabet.utf8),
        }
    }

    /// Whether the search tries one start at a time. Otherwise its fallback does everything.
    pub fn tries_starts(&self, automata: &Automata) -> bool {
        let only_simulates = matches!(automata.engine, Engine::Nfa) && automata.relaxed.is_none();
        !(self.uses_pairs || only_simulates && self.retries.is_guarded)
    }
}

impl Filter {
    /// What it scans for, if anything.
    pub fn factor(&self) -> Option<&Factor> {
        match self {
            Filter::Prefix(factor) | Filter::LineStart(factor) | Filter::Inner(_, factor) => Some(factor),
            Filter::TextEnd(_, factor) => factor.as_ref(),
            Filter::Everywhere | Filter::TextStart => None,
        }
    }

    /// The cheapest filter for a simplified tree, in the running program.
    pub fn choose(hir: &Hir, utf8: bool) -> Filter {
        Filter::offers(hir, &Options { bytes: !utf8, vectors: Vectors::NATIVE, ..Options::default() }).swap_remove(0).1
    }

    /// Every filter that was weighed, at least one, with its cost in cycles per byte; the cheapest
    /// comes first. A filter that reads no text has no rival.
    pub fn offers(hir: &Hir, options: &Options) -> Vec<(f64, Filter)> {
        if hir.starts_with(hir::text_start()) {
            return vec![(0.0, Filter::TextStart)];
        }
        let mut text = TextModel::for_pattern(hir, !options.bytes);
        (text.vectors, text.without) = (options.vectors, options.without);
        let forwards = || Filter::scanning_offers(hir, &text).swap_remove(0);
        match (hir.ends_with(hir::text_end()) && text.uses(Mechanism::TextEnd))
            .then(|| text_end::new(hir, &text, &forwards))
            .flatten()
        {
            Some(filter) => vec![(0.0, filter)],
            None => Filter::scanning_offers(hir, &text),
        }
    }

    fn scanning_offers(hir: &Hir, text: &TextModel) -> Vec<(f64, Filter)> {
        let mut offers = vec![(UNFILTERED_COST, Filter::Everywhere)];
        if let Some(prefix) = best_factor(hir.sequence(), text) {
            // Within a run of a leading repeat, only the first byte is tried.
            let run = leading_repeat(hir).map_or(0.0, |set| text.frequencies.of(&ByteSet::narrow(set, text.utf8)));
            offers.push((prefix.total(START_COST * (1.0 - run).max(0.3)), Filter::Prefix(prefix.factor)));
        }
        if hir.starts_with(hir::line_start()) && text.uses(Mechanism::LineStart) {
            let parts = [Hir::Set(CharSet::single('\n'.into())), hir.clone()];
            offers
                .extend(best_factor(&parts, text).map(|line| (line.total(START_COST), Filter::LineStart(line.factor))));
        }
        offers.extend(inner::offer(hir, offers.iter().fold(f64::MAX, |least, offer| least.min(offer.0)), text));
        sort::by(&mut offers, |a, b| a.0.total_cmp(&b.0));
        offers
    }
}

/// The cheapest way to find where `parts` may begin, unless they can be empty.
fn best_factor(parts: &[Hir], text: &TextModel) -> Option<Costed> {
    if parts.iter().all(|part| part.chars().min == 0) {
        return None;
    }
    let probes = probes::offer(parts, text);
    let may_lose = probes.as_ref().is_none_or(|probes| probes.total(START_COST) > buckets::least_cost(text));
    let offers = [probes, may_lose.then(|| buckets::offer(parts, text)).flatten(), grams::offer(parts, text)];
    let best = offers.into_iter().flatten().min_by(|a, b| a.total(START_COST).total_cmp(&b.total(START_COST)))?;
    pairs::offer(parts, best.total(START_COST), text).or(Some(best))
}

/// Whether any factor for `parts` may cost less than `rival`. It spares weighing buckets, which is slow.
fn may_cost_less(parts: &[Hir], hit_cost: f64, rival: f64, text: &TextModel) -> bool {
    let wins = |offer: Option<Costed>| offer.is_some_and(|offer| offer.total(hit_cost) < rival);
    rival > buckets::least_cost(text) || wins(probes::offer(parts, text)) || wins(grams::offer(parts, text))
}

impl fmt::Display for Filter {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Filter::Everywhere => write!(out, "none"),
            Filter::TextStart => write!(out, "the start of the text"),
            Filter::TextEnd(head, _) if head.reverse.is_some() => write!(out, "the end of the text and a reverse DFA"),
            Filter::TextEnd(..) => write!(out, "the end of the text and a reverse scan"),
            Filter::Prefix(factor) => write!(out, "a prefix, by {factor}"),
            Filter::LineStart(factor) => write!(out, "the start of a line, by {factor}"),
            Filter::Inner(head, factor) if head.reverse.is_some() => {
                write!(out, "an inner factor and a reverse DFA, by {factor}")
            }
            Filter::Inner(_, factor) => write!(out, "an inner factor and a reverse scan, by {factor}"),
        }
    }
}

impl fmt::Display for Factor {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Factor::Grams(grams) => write!(out, "hashed samples every {} bytes", grams.stride),
            Factor::Pairs(pairs) => write!(out, "pairs of bytes from {} factors", pairs.count()),
            Factor::Probes { full, .. } => {
                let mut offsets: Vec<u8> = full.iter().flat_map(Probe::offsets).collect();
                sort::distinct(&mut offsets);
                let bucketed = full.iter().any(|probe| probe.offsets().len() > 1);
                write!(out, "vector {} at offsets {offsets:?}", if bucketed { "buckets" } else { "probes" })
            }
        }
    }
}
