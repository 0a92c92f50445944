//! Fits a factor's probes to one of the quick tests whose kernels are compiled ahead, for all patterns.

use super::probes::{Probe, ProbeTests, may_overhang, only_byte};
use crate::byteset::ByteSet;
use ere_runtime::engine::simd::probe::{Between, Buckets, Byte, LookUp, Masked};
use ere_runtime::engine::simd::vector::Test;

/// Where the planner wants this many probes on every block, three would raise too many false alarms.
const FEWEST_OF_SIX: usize = 5;

/// A quick test. The runtime's `shared::factor` lists the same shapes.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Byte(Byte),
    TwoBytes([Byte; 2]),
    ThreeBytes([Byte; 3]),
    ThreeRanges([Between; 3]),
    /// For a text in which three would pass in most lines, as in DNA.
    SixRanges([Between; 6]),
    Set(LookUp),
    ThreeSets([LookUp; 3]),
    Buckets([LookUp; 3]),
}

/// A factor's probes, as a quick test and those that it leaves out.
#[derive(Clone, Copy, Debug)]
pub struct Fitted<'a> {
    pub shape: Shape,
    /// The largest offset in the shape. The factor is longer than that.
    pub farthest: u8,
    pub rest: &'a [Probe],
    /// A test of one byte that passes wherever the shape does.
    pub first: LookUp,
}

/// The cheapest shape that takes the first probes of `tests`.
pub fn fit(ProbeTests { quick, full }: &ProbeTests) -> Fitted<'_> {
    let two_do = (1..=2).contains(&quick.len()) || full.len() <= 2;
    let first = |count: usize| &full[..full.len().min(count)];
    let bytes = each(first(2), only_byte).filter(|_| two_do).or_else(|| each(first(3), only_byte));
    let wants_six = (if quick.is_empty() { full } else { quick }).len() >= FEWEST_OF_SIX;
    let six = each(first(6), range).filter(|_| wants_six);
    let (shape, taken) = match (bytes.as_deref(), each(first(3), range), each(first(3), set)) {
        _ if six.is_some() => (Shape::SixRanges(repeated(&six.unwrap_or_default())), first(6).len()),
        (Some(&[one]), ..) => (Shape::Byte(one), 1),
        (Some(&[one, other]), ..) => (Shape::TwoBytes([one, other]), 2),
        (Some(bytes), ..) => (Shape::ThreeBytes(repeated(bytes)), 3),
        (.., Some(sets)) if full.len() == 1 => (Shape::Set(sets[0]), 1),
        (_, Some(ranges), _) => (Shape::ThreeRanges(repeated(&ranges)), ranges.len()),
        (.., Some(sets)) => (Shape::ThreeSets(repeated(&sets)), sets.len()),
        _ => {
            let look_ups = reached_look_ups(&full[0]);
            let is_all = matches!(&full[0], Probe::Buckets(all) if all.0 == look_ups);
            (Shape::Buckets(repeated(&look_ups)), usize::from(is_all))
        }
    };
    let farthest = match shape {
        Shape::Byte(Byte { offset, .. }) | Shape::Set(LookUp { offset, .. }) => offset,
        Shape::TwoBytes([one, other]) => one.offset.max(other.offset),
        Shape::ThreeBytes(bytes) => largest(bytes.map(|byte| byte.offset)),
        Shape::ThreeRanges(ranges) => largest(ranges.map(|range| range.offset)),
        Shape::SixRanges(ranges) => largest(ranges.map(|range| range.offset)),
        Shape::ThreeSets(look_ups) | Shape::Buckets(look_ups) => largest(look_ups.map(|look_up| look_up.offset)),
    };
    let first = match shape {
        Shape::Buckets(look_ups) => look_ups[0],
        _ => set(&full[0]).expect("each test of the other shapes is one set"),
    };
    Fitted { shape, farthest, rest: &full[taken..], first }
}

fn largest<const N: usize>(offsets: [u8; N]) -> u8 {
    offsets.into_iter().fold(0, u8::max)
}

/// Repeats the first of `parts` until there are enough.
fn repeated<T: Copy, const N: usize>(parts: &[T]) -> [T; N] {
    std::array::from_fn(|index| *parts.get(index).unwrap_or(&parts[0]))
}

fn each<T>(probes: &[Probe], convert: fn(&Probe) -> Option<T>) -> Option<Vec<T>> {
    probes.iter().map(convert).collect()
}

fn range(probe: &Probe) -> Option<Between> {
    match *probe {
        Probe::Masked(Masked { offset, keep, value }) => Some(Between { offset, keep, low: value, high: value }),
        Probe::Between(range) => Some(range),
        Probe::Buckets(_) => None,
    }
}

fn set(probe: &Probe) -> Option<LookUp> {
    if let Probe::Buckets(Buckets(look_ups)) = probe {
        let [only] = look_ups[..] else { return None };
        return (!may_overhang(&only)).then_some(only);
    }
    let range = range(probe)?;
    let members: ByteSet = (0..=0xFF).filter(|&byte| Between { offset: 0, ..range }.passes(&[byte], 0)).collect();
    Some(LookUp { offset: range.offset, table: members.nibbles() })
}

/// The first three look-ups of `probe` that every match reaches, or else one that admits every byte.
fn reached_look_ups(probe: &Probe) -> Vec<LookUp> {
    let all = if let Probe::Buckets(Buckets(look_ups)) = probe { &look_ups[..] } else { &[] };
    let reach = all.iter().filter(|one| !may_overhang(one)).map(|one| one.offset).max().unwrap_or(0);
    let reached: Vec<LookUp> = all.iter().copied().filter(|one| one.offset <= reach).take(3).collect();
    if reached.is_empty() { vec![LookUp { offset: 0, table: ByteSet::ALL.nibbles() }] } else { reached }
}
