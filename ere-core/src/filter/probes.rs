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
use super::cost::{Costed, START_COST};
use super::text_model::TextModel;
use crate::Vectors;
use crate::byteset::ByteSet;
use crate::hir::Hir;
use ere_runtime::engine::prefilter::probes::{Probes, TwoLevels};
use ere_runtime::engine::simd::probe::{self, Between, Buckets, Byte, LookUp, Masked};
use ere_runtime::engine::simd::vector::{BLOCK, REACH};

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

/// The cycles that one look-up takes for a block.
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
/// While hits are dense a step may keep this share, since even a class as wide as the letters pays.
const MOST_KEPT_OF_DENSE: f64 = 0.85;
/// Hits are dense if there is one in every few lines.
const DENSE_HITS: f64 = 2e-3;
/// Hits this rare, two in a megabyte, take under 1% of the time of the cheapest scan.
const NEGLIGIBLE_HITS: f64 = 2e-6;

/// One of the engine's tests, which owns its look-ups.
pub type Probe = probe::Probe<Vec<LookUp>>;

/// The probes of a factor.
#[derive(Clone, Debug)]
pub struct ProbeTests {
    /// The probes that every block gets. If there are none, every block gets the full test.
    pub quick: Vec<Probe>,
    pub full: Vec<Probe>,
}

/// The cheapest test for `set`, which is not empty, at `offset`. It may admit more.
pub fn for_set(offset: u8, set: &ByteSet) -> Probe {
    let ranges = set.ranges();
    // Within a range, every bit varies up to the highest in which its ends differ.
    let varying = |low: u8, high: u8| (0xFF_u32 >> (low ^ high).leading_zeros()) as u8;
    let differing = ranges.iter().fold(0, |bits, &(low, high)| bits | low ^ ranges[0].0 | varying(low, high));
    match ranges[..] {
        _ if set.len() == 1 << differing.count_ones() => {
            Probe::Masked(Masked { offset, keep: !differing, value: ranges[0].0 })
        }
        [(low, high)] => Probe::Between(Between::at(offset, low, high)),
        _ => Probe::Buckets(Buckets(vec![LookUp { offset, table: set.nibbles() }])),
    }
}

/// A test at offset 0 that admits `set` and nothing else, if there is one.
pub fn exactly(set: &ByteSet) -> Option<Probe> {
    let table = set.exact_nibbles()?;
    Some(if set.is_empty() { Probe::Buckets(Buckets(vec![LookUp { offset: 0, table }])) } else { for_set(0, set) })
}

/// The cheaper form of `probe`, if it admits just one byte.
pub fn only_byte(probe: &Probe) -> Option<Byte> {
    if let Probe::Masked(Masked { offset, keep: 0xFF, value }) = *probe { Some(Byte { offset, value }) } else { None }
}

/// The offsets that `probe` reads.
pub fn offsets(probe: &Probe) -> Vec<u8> {
    match probe {
        Probe::Masked(Masked { offset, .. }) | Probe::Between(Between { offset, .. }) => vec![*offset],
        Probe::Buckets(Buckets(look_ups)) => look_ups.iter().map(|look_up| look_up.offset).collect(),
    }
}

/// The cycles that `probe` takes for a block.
fn cost(probe: &Probe, vectors: Vectors) -> f64 {
    match probe {
        Probe::Masked(Masked { keep: 0xFF, .. }) => BYTE_COST * dearness(vectors),
        Probe::Masked(_) => MASKED_COST * dearness(vectors),
        Probe::Between(_) => BETWEEN_COST * dearness(vectors),
        Probe::Buckets(Buckets(look_ups)) => look_up_cost(vectors) * look_ups.len() as f64,
    }
}

/// Whether `look_up` may lie past the end of a short branch. There it admits every byte in that branch's bucket.
pub(super) fn may_overhang(LookUp { table, .. }: &LookUp) -> bool {
    table.low.iter().chain(&table.high).fold(0xFF, |all, bits| all & bits) != 0
}

impl ProbeTests {
    /// The two levels for a kernel of the pattern's own, whose quick test can have any form.
    pub fn levels(&self) -> TwoLevels<'_, &[Probe], Probe> {
        let first = if self.quick.is_empty() { &self.full } else { &self.quick };
        let test = &first[..first.len().min(MOST_IN_REGISTERS)];
        let farthest = test.iter().flat_map(offsets).max().unwrap_or(0);
        let overhangs = |look_up: &LookUp| look_up.offset == farthest && may_overhang(look_up);
        let may_overhang = test.iter().any(|probe| matches!(probe, Probe::Buckets(all) if all.0.iter().any(overhangs)));
        let rest = self.full.strip_prefix(test).unwrap_or(&self.full);
        TwoLevels { quick: Probes { test, farthest, may_overhang }, rest }
    }
}

/// A test that is made of steps, each of which narrows the hits of those before it.
pub(super) struct Step {
    /// Cycles for a block.
    pub cost: f64,
    /// The share of positions that pass this step and those before.
    pub passing: f64,
}

/// Decides how many of `steps` make the quick and the full test; `make` builds a test from a count.
pub(super) fn two_levels(steps: &[Step], text: &TextModel, make: impl Fn(usize) -> Vec<Probe>) -> Costed<ProbeTests> {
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
    let factor = ProbeTests { quick: quick.map(&make).unwrap_or_default(), full: make(full) };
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
    narrows(before, after) && before > NEGLIGIBLE_HITS
}

fn narrows(before: f64, after: f64) -> bool {
    after < before * if before > DENSE_HITS { MOST_KEPT_OF_DENSE } else { MOST_KEPT }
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
pub(super) fn offer(parts: &[Hir], text: &TextModel) -> Option<Costed<ProbeTests>> {
    if !text.uses(crate::Mechanism::Probes) {
        return None;
    }
    let sets = columns(parts, REACH, text)?;
    let mut columns: Vec<Column> = Vec::with_capacity(sets.len());
    for (offset, set) in sets.iter().enumerate() {
        columns.push(Column { offset, probe: for_set(offset as u8, set), share: text.frequencies.of(set), worth: 1.0 });
    }

    let (mut chosen, mut steps) = (Vec::<Probe>::new(), Vec::<Step>::new());
    while chosen.len() < MOST && !columns.is_empty() {
        let (mut best, mut least) = (0, f64::INFINITY);
        for (index, Column { probe, share, worth, .. }) in columns.iter().enumerate() {
            let badness = share.ln() * worth / (cost(probe, text.vectors) / dearness(text.vectors) + RANKING_OVERHEAD);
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
        // However rare the hits should be by now, a text may be full of those bytes, as DNA is.
        if !steps.is_empty() && !narrows(before, passing) {
            break;
        }
        steps.push(Step { cost: cost(&probe, text.vectors), passing });
        chosen.push(probe);
    }
    (!steps.is_empty()).then(|| two_levels(&steps, text, |count| chosen[..count].to_vec()))
}
