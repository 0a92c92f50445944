//! Strategy: test the rarest sets of bytes at their fixed offsets.
//!
//! # The costs
//!
//! A cost is in cycles for a block of 64 bytes. The figures are round weights that rise with the
//! vector instructions of a test's AVX2 form, counting those that join it to the other tests. They
//! are no measurements. The last column is what `llvm-mca -mcpu=znver3` (LLVM 14) gives for those
//! instructions, as the mean cost of each further test in a loop of one to four.
//!
//! | Test | Instructions for each half of a block | Weight | Modelled |
//! |---|---|---|---|
//! | The loop | For both halves: or, move mask, test, add, compare, two branches | 0.6 | 0.6 |
//! | `Byte` | Compare, and | 0.7 | 0.9 |
//! | `Masked` | And, compare, and | 0.9 | 1.7 |
//! | `Between` | Subtract, minimum, compare, and | 1.1 | 2.4 |
//! | A look-up | Load, shift, two shuffles, four ands | 2.0 | 3.5 |
//!
//! So the weights have the model's order, and are low by up to about half. They only rank plans.
//! Changing one changes generated code, so judge it by the benchmark.
//!
//! For the other widths, a weight is the count of instructions at three a cycle. In NEON that gives 2.7 for
//! a `Byte` and 8 for a look-up, and on words 8 and, byte by byte, 128.

use super::columns::columns;
use super::{Costed, Factor, START_COST, TextModel};
use crate::Vectors;
use crate::byteset::ByteSet;
use crate::hir::Hir;
use ere_runtime::engine::simd::vector::{BLOCK, Nibbles, REACH};

// See "The costs".
pub(super) const LOOP_COST: f64 = 0.6;
const BYTE_COST: f64 = 0.7;
const MASKED_COST: f64 = 0.9;
const BETWEEN_COST: f64 = 1.1;
const LOOK_UP_COST: f64 = 2.0;
/// Without wide vectors, each hit of a quick test gets the others on its own, in some 45 instructions.
const SIFTING_COST: f64 = 15.0;

/// How many times dearer than with wide vectors a test of a block is.
fn dearness(vectors: Vectors) -> f64 {
    match vectors {
        Vectors::Wide => 1.0,
        Vectors::Narrow => 4.0,
        Vectors::Words => 12.0,
    }
}

/// For each offset.
pub(super) fn look_up_cost(vectors: Vectors) -> f64 {
    if vectors == Vectors::Words { LOOK_UP_COST * BLOCK as f64 } else { LOOK_UP_COST * dearness(vectors) }
}

// The rest are heuristics, which no model gives. Each says what its value means.

/// The constants of so many probes fit the sixteen registers of AVX2, beside a block of text.
const MOST_IN_REGISTERS: usize = 4;
/// The most probes in a full test. Seven that each pass one byte in six leave 4 positions in a million.
const MOST: usize = 7;
/// Bytes of a word go together, so a further probe for one byte in 100 is taken to pass one in 40.
pub(super) const INDEPENDENCE: f64 = 0.8;
/// Neighbours go together most of all, so a probe next to a chosen one counts as 15% less telling.
const NEIGHBOUR_WORTH: f64 = 0.85;
/// Added to each cost when probes are ranked, so that rarity counts for more than price: a look-up
/// must tell 1.6 times as much as a `Byte`, rather than 2.9 times.
const RANKING_OVERHEAD: f64 = 1.5;
/// A further step may keep at most this share of the hits.
const MOST_KEPT: f64 = 0.7;
/// The same while hits are dense, where even a class as wide as the letters pays.
const MOST_KEPT_OF_DENSE: f64 = 0.85;
/// Hits are dense if there is one in every few lines.
const DENSE_HITS: f64 = 2e-3;
/// Hits this rare, two in a megabyte, take under 1% of the time of the cheapest scan.
const NEGLIGIBLE_HITS: f64 = 2e-6;

/// One of the engine's tests, with the same fields.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Probe {
    Byte(u8, u8),
    Masked(u8, u8, u8),
    Between(u8, u8, u8),
    Buckets(Vec<(u8, Nibbles)>),
}

impl Probe {
    /// The cheapest test for `set`, which is not empty, at `offset`. It may admit more.
    pub fn for_set(offset: u8, set: &ByteSet) -> Probe {
        let ranges = set.ranges();
        // Within a range, every bit varies up to the highest in which its ends differ.
        let varying = |low: u8, high: u8| (0xFF_u32 >> (low ^ high).leading_zeros()) as u8;
        let differing = ranges.iter().fold(0, |bits, &(low, high)| bits | low ^ ranges[0].0 | varying(low, high));
        match ranges[..] {
            [(low, high)] if low == high => Probe::Byte(offset, low),
            _ if set.len() == 1 << differing.count_ones() => Probe::Masked(offset, !differing, ranges[0].0),
            [(low, high)] => Probe::Between(offset, low, high),
            _ => Probe::Buckets(vec![(offset, set.nibbles())]),
        }
    }

    /// A test at offset 0 that admits `set` and nothing else, if there is one.
    pub fn exactly(set: &ByteSet) -> Option<Probe> {
        let table = set.exact_nibbles()?;
        Some(if set.is_empty() { Probe::Buckets(vec![(0, table)]) } else { Probe::for_set(0, set) })
    }

    /// The offsets that it reads.
    pub fn offsets(&self) -> Vec<u8> {
        match self {
            Probe::Byte(offset, ..) | Probe::Masked(offset, ..) | Probe::Between(offset, ..) => vec![*offset],
            Probe::Buckets(tables) => tables.iter().map(|table| table.0).collect(),
        }
    }

    /// Cycles for a block.
    fn cost(&self, vectors: Vectors) -> f64 {
        match self {
            Probe::Byte(..) => BYTE_COST * dearness(vectors),
            Probe::Masked(..) => MASKED_COST * dearness(vectors),
            Probe::Between(..) => BETWEEN_COST * dearness(vectors),
            Probe::Buckets(tables) => look_up_cost(vectors) * tables.len() as f64,
        }
    }
}

/// The probes of a factor as the engine's `TwoLevels` has them.
#[derive(Clone, Debug)]
pub struct Levels<'a> {
    pub quick: &'a [Probe],
    pub farthest: Option<u8>,
    pub rest: &'a [Probe],
}

impl<'a> Levels<'a> {
    /// From a factor's two tests, of which `quick` may be empty.
    pub fn new(quick: &'a [Probe], full: &'a [Probe]) -> Self {
        let first = if quick.is_empty() { full } else { quick };
        let first = &first[..first.len().min(MOST_IN_REGISTERS)];
        Levels { quick: first, farthest: farthest(first), rest: full.strip_prefix(first).unwrap_or(full) }
    }
}

/// The farthest offset that `probes` read, if the factor is sure to be longer than that.
pub fn farthest(probes: &[Probe]) -> Option<u8> {
    // Buckets may look past the end of a short branch, where they admit every byte in its bucket.
    probes.iter().flat_map(Probe::offsets).max().filter(|&farthest| {
        let admits_all = |table: &Nibbles| table.low.iter().chain(&table.high).fold(0xFF, |all, bits| all & bits) != 0;
        let is_open = |entry: &(u8, Nibbles)| entry.0 == farthest && admits_all(&entry.1);
        !probes.iter().any(|probe| matches!(probe, Probe::Buckets(tables) if tables.iter().any(is_open)))
    })
}

/// A test that is made of steps, each of which narrows the hits of those before it.
pub(super) struct Step {
    /// Cycles for a block.
    pub cost: f64,
    /// The share of positions that pass this step and those before.
    pub passing: f64,
}

/// Decides how many of `steps` make the quick and the full test; `make` builds a test from a count.
pub(super) fn two_levels(steps: &[Step], text: &TextModel, make: impl Fn(usize) -> Vec<Probe>) -> Costed {
    let scan = |count: usize| LOOP_COST + steps[..count].iter().map(|step| step.cost).sum::<f64>();
    let blocks_passing = |count: usize| (steps[count - 1].passing * BLOCK as f64).min(1.0);
    let sifting = |count: usize| match text.vectors {
        Vectors::Wide => 0.0,
        _ => steps[count - 1].passing * BLOCK as f64 * SIFTING_COST,
    };
    let block_cost = |count: usize| scan(count) + blocks_passing(count) * START_COST + sifting(count);
    let full = steps.len();
    let best_quick = (1..full).min_by(|&a, &b| block_cost(a).total_cmp(&block_cost(b)));
    let quick = best_quick.filter(|&count| block_cost(count) < block_cost(full));
    let cycles = quick.map_or(scan(full), block_cost);
    let factor = Factor::Probes { quick: quick.map(&make).unwrap_or_default(), full: make(full) };
    Costed { factor, scan: cycles / BLOCK as f64, hits: steps[full - 1].passing }
}

/// The share of hits that a step keeps, if it passes `share` of all bytes.
pub(super) fn narrowing(share: f64, earlier_steps: usize) -> f64 {
    if earlier_steps == 0 { share } else { share.powf(INDEPENDENCE) }
}

/// The share of positions that have a byte of each of `sets` in turn.
pub(super) fn hits_of(sets: &[ByteSet], text: &TextModel) -> f64 {
    sets.iter().enumerate().map(|(offset, set)| narrowing(text.frequencies.of(set), offset)).product()
}

/// Whether a further step is worth having in the full test. It is generous, because a step costs
/// little behind a quick test and the estimates may be far out.
pub(super) fn pays(before: f64, after: f64) -> bool {
    after < before * if before > DENSE_HITS { MOST_KEPT_OF_DENSE } else { MOST_KEPT } && before > NEGLIGIBLE_HITS
}

/// An offset that may get a probe.
struct Column {
    offset: usize,
    probe: Probe,
    /// The share of bytes that can stand there.
    share: f64,
    /// How telling it still is, beside those chosen.
    worth: f64,
}

/// The probes for the start of `parts`.
pub(super) fn offer(parts: &[Hir], text: &TextModel) -> Option<Costed> {
    if !text.uses(crate::Mechanism::Probes) {
        return None;
    }
    let sets = columns(parts, REACH, text)?;
    let mut columns: Vec<Column> = Vec::with_capacity(sets.len());
    for (offset, set) in sets.iter().enumerate() {
        columns.push(Column {
            offset,
            probe: Probe::for_set(offset as u8, set),
            share: text.frequencies.of(set),
            worth: 1.0,
        });
    }

    let (mut chosen, mut steps) = (Vec::<Probe>::new(), Vec::<Step>::new());
    while chosen.len() < MOST && !columns.is_empty() {
        let (mut best, mut least) = (0, f64::INFINITY);
        for (index, Column { probe, share, worth, .. }) in columns.iter().enumerate() {
            let badness = share.ln() * worth / (probe.cost(text.vectors) / dearness(text.vectors) + RANKING_OVERHEAD);
            if badness < least {
                (best, least) = (index, badness);
            }
        }
        let Column { offset, probe, share, .. } = columns.remove(best);
        for other in &mut columns {
            if other.offset.abs_diff(offset) == 1 {
                other.worth = NEIGHBOUR_WORTH;
            }
        }
        let before = steps.last().map_or(1.0, |step| step.passing);
        let passing = before * narrowing(share, steps.len());
        if !steps.is_empty() && !pays(before, passing) {
            break;
        }
        steps.push(Step { cost: probe.cost(text.vectors), passing });
        chosen.push(probe);
    }
    (!steps.is_empty()).then(|| two_levels(&steps, text, |count| chosen[..count].to_vec()))
}
