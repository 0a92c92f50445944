//! The search plan: which filter proposes starts, and what keeps the search linear.
//!
//! Each strategy has a file, and offers its result with a cost in cycles per byte of text. The
//! cheapest wins.

mod branches;
mod buckets;
pub mod byteset;
mod columns;
pub(crate) mod frequency;
pub mod grams;
pub mod guard;
mod inner;
pub mod markers;
pub mod probes;
pub mod runs;
pub mod starts;
#[cfg(test)]
mod tests;
mod text;
mod text_end;

use crate::Options;
use crate::automata::alphabet::Alphabet;
use crate::automata::tiers::Engine;
use crate::charset::CharSet;
use crate::hir::{self, Hir, Lengths};
use crate::sort;
use byteset::ByteSet;
use ere_runtime::engine::prefilter::filter::TextEnd;
use ere_runtime::engine::prefilter::inner::Head;
use probes::Probe;
use std::fmt;
use text::Text;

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
    /// Whether retries could be quadratic without the guard.
    pub guarded: bool,
    /// Bytes of a repeat that opens the pattern, whose whole run one failure rules out.
    pub leading: Vec<(u8, u8)>,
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
    /// The last few positions.
    TextEnd(TextEnd),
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
    /// The plan for a simplified tree. `is_longest` says whether `engine` finds the longest match.
    ///
    /// Filters and markers ask only where some match starts, which no order of preference changes.
    pub fn new(hir: &Hir, alphabet: &Alphabet, engine: &Engine, is_longest: bool, options: &Options) -> Plan {
        let lengths = hir.bytes(alphabet.utf8);
        let (cost, filter) = match options.plain {
            true if hir.starts_with(hir::text_start()) => (0.0, Filter::TextStart),
            true => (UNFILTERED_COST, Filter::Everywhere),
            false => Filter::offers(hir, alphabet.utf8).swap_remove(0),
        };
        let leading = leading_repeat(hir).map(|set| ByteSet::narrow(set, alphabet.utf8).ranges());
        let leading = leading.filter(|ranges| ranges.len() <= 8).unwrap_or_default();
        // Only a match that is the longest is sure to be the last that starts in a leading run.
        let skipped = leading.iter().filter(|_| is_longest).map(|&(low, high)| (low.into(), high.into()));
        let skipped = CharSet::new(skipped.collect());
        let guarded = match engine {
            _ if lengths.max.is_some() || matches!(filter, Filter::TextStart) => false,
            Engine::Direct(dfa, _) | Engine::Table(dfa, _) => guard::is_needed(dfa, alphabet, &skipped),
            Engine::BitParallel(_) => true,
            Engine::Nfa => false,
        };
        let runs = if guarded || !is_longest || options.plain { None } else { runs::ClassRepeat::new(hir, alphabet) };
        let markers =
            if options.tier.is_some() || options.plain { None } else { markers::Markers::new(hir, alphabet.utf8) };
        let starts = markers.as_ref().and_then(|markers| starts::new(hir, markers, cost));
        let is_whole = hir.starts_with(hir::text_start()) && hir.ends_with(hir::text_end());
        Plan { filter, runs, markers, starts, is_whole, guarded, leading, lengths }
    }
}

/// The class of an unbounded repeat that opens the pattern.
fn leading_repeat(hir: &Hir) -> Option<&CharSet> {
    match hir.sequence() {
        [Hir::Repeat { sub, max: None, .. }, _, ..] => match &**sub {
            Hir::Set(set) => Some(set),
            _ => None,
        },
        _ => None,
    }
}

impl Filter {
    /// What it scans for, if anything.
    pub fn factor(&self) -> Option<&Factor> {
        match self {
            Filter::Prefix(factor) | Filter::LineStart(factor) | Filter::Inner(_, factor) => Some(factor),
            Filter::Everywhere | Filter::TextStart | Filter::TextEnd(_) => None,
        }
    }

    /// The cheapest filter for a simplified tree.
    pub fn choose(hir: &Hir, utf8: bool) -> Filter {
        Filter::offers(hir, utf8).swap_remove(0).1
    }

    /// Every filter that was weighed, at least one, with its cost in cycles per byte; the cheapest
    /// comes first. A filter that reads no text has no rival.
    pub fn offers(hir: &Hir, utf8: bool) -> Vec<(f64, Filter)> {
        if hir.starts_with(hir::text_start()) {
            return vec![(0.0, Filter::TextStart)];
        }
        let text = Text::for_pattern(hir, utf8);
        if let (true, Some(longest)) = (hir.ends_with(hir::text_end()), hir.bytes(utf8).max) {
            return vec![(0.0, Filter::TextEnd(text_end::new(hir, longest, &text)))];
        }
        let mut offers = vec![(UNFILTERED_COST, Filter::Everywhere)];
        if let Some(prefix) = best_factor(hir.sequence(), &text) {
            // Within a run of a leading repeat, only the first byte is tried.
            let run = leading_repeat(hir).map_or(0.0, |set| text.frequencies.of(&ByteSet::narrow(set, utf8)));
            offers.push((prefix.total(START_COST * (1.0 - run).max(0.3)), Filter::Prefix(prefix.factor)));
        }
        if hir.starts_with(hir::line_start()) {
            let parts = [Hir::Set(CharSet::single('\n'.into())), hir.clone()];
            offers.extend(
                best_factor(&parts, &text).map(|line| (line.total(START_COST), Filter::LineStart(line.factor))),
            );
        }
        offers.extend(inner::offer(hir, &text));
        sort::by(&mut offers, |a, b| a.0.total_cmp(&b.0));
        offers
    }
}

/// The cheapest way to find where `parts` may begin, unless they can be empty.
fn best_factor(parts: &[Hir], text: &Text) -> Option<Costed> {
    if parts.iter().all(|part| part.chars().min == 0) {
        return None;
    }
    let probes = probes::offer(parts, text);
    let may_lose = probes.as_ref().is_none_or(|probes| probes.total(START_COST) > buckets::LEAST_COST);
    let offers = [probes, may_lose.then(|| buckets::offer(parts, text)).flatten(), grams::offer(parts, text)];
    offers.into_iter().flatten().min_by(|a, b| a.total(START_COST).total_cmp(&b.total(START_COST)))
}

/// Whether any factor for `parts` may cost less than `rival`. It spares weighing buckets, which is slow.
fn may_cost_less(parts: &[Hir], hit_cost: f64, rival: f64, text: &Text) -> bool {
    let wins = |offer: Option<Costed>| offer.is_some_and(|offer| offer.total(hit_cost) < rival);
    rival > buckets::LEAST_COST || wins(probes::offer(parts, text)) || wins(grams::offer(parts, text))
}

impl fmt::Display for Filter {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Filter::Everywhere => write!(out, "none"),
            Filter::TextStart => write!(out, "the start of the text"),
            Filter::TextEnd(end) => write!(out, "the last {} bytes", end.longest),
            Filter::Prefix(factor) => write!(out, "a prefix, by {factor}"),
            Filter::LineStart(factor) => write!(out, "the start of a line, by {factor}"),
            Filter::Inner(_, factor) => write!(out, "an inner factor and a reverse scan, by {factor}"),
        }
    }
}

impl fmt::Display for Factor {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Factor::Grams(grams) => write!(out, "hashed samples every {} bytes", grams.stride),
            Factor::Probes { full, .. } => {
                let mut offsets: Vec<u8> = full.iter().flat_map(Probe::offsets).collect();
                sort::distinct(&mut offsets);
                let bucketed = full.iter().any(|probe| probe.offsets().len() > 1);
                write!(out, "vector {} at offsets {offsets:?}", if bucketed { "buckets" } else { "probes" })
            }
        }
    }
}
