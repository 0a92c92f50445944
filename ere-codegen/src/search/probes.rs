//! Prints the probes of a factor.

use crate::code::{byte, join, nibbles, optional};
use crate::unit::Unit;
use ere_core::filter::probes::{Probe, ProbeTests, only_byte};
use ere_core::filter::shape::{self, Fitted, Shape};
use ere_runtime::engine::prefilter::probes::{Probes, TwoLevels};
use ere_runtime::engine::simd::probe::{Between, Buckets, Byte, LookUp, Masked};

/// An expression that scans for the probes with a kernel of their own, in which they are constants.
pub fn own(tests: &ProbeTests, unit: &mut Unit) -> String {
    let TwoLevels { quick: Probes { test: quick, farthest, may_overhang }, rest } = tests.levels();
    unit.needed_parts.extend(may_overhang.then_some("overhang"));
    let of_test = quick.iter().map(type_of).reduce(|a, b| format!("probe::Both<{a}, {b}>")).unwrap_or_default();
    let quick = probes(&all(quick.iter().map(test)), farthest, may_overhang);
    let (of_type, value) = match rest {
        [] => (format!("&probes::Probes<{of_test}>"), format!("&{quick}")),
        _ => (
            format!("&probes::TwoLevels<'static, {of_test}>"),
            format!("&probes::TwoLevels {{\nquick: {quick},\nrest: {},\n}}", list(rest)),
        ),
    };
    format!("probes::Blocks(|| {})", unit.constant("PROBES", &of_type, &value))
}

/// An expression for a `&factor::Probed`, whose kernel is the runtime's.
pub fn shared(tests: &ProbeTests) -> String {
    let Fitted { shape, farthest, rest, first } = shape::fit(tests);
    let quick = match shape {
        Shape::Byte(one) => byte_test(one),
        Shape::TwoBytes(two) => all(two.map(byte_test)),
        Shape::ThreeBytes(three) => all(three.map(byte_test)),
        Shape::ThreeRanges(three) => all(three.map(between)),
        Shape::SixRanges([a, b, c, d, e, f]) => all([[a, b, c], [d, e, f]].map(|three| all(three.map(between)))),
        Shape::Set(one) => buckets("", &[one]),
        Shape::ThreeSets(three) => all(three.map(|one| buckets("", &[one]))),
        Shape::Buckets(three) => buckets("", &three),
    };
    let full = (!rest.is_empty())
        .then(|| format!("factor::FullTest {{ probes: {}, by: factor::first_block }}", list(&tests.full)));
    let (quick, full) = (probes(&quick, farthest, false), optional(full.as_deref()));
    format!("&factor::Probed {{\nquick: {quick},\nfull: {full},\nfirst: {},\n}}", look_up(&first))
}

fn probes(test: &str, farthest: u8, may_overhang: bool) -> String {
    format!("probes::Probes {{\ntest: {test},\nfarthest: {farthest},\nmay_overhang: {may_overhang},\n}}")
}

/// A test that passes where all of `parts` do.
fn all(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().reduce(|first, second| format!("probe::Both({first}, {second})")).unwrap_or_default()
}

/// A slice of `probe::Probe`.
fn list(probes: &[Probe]) -> String {
    let entry = |probe: &Probe| match probe {
        Probe::Masked(test) => format!("probe::Probe::Masked({}),\n", masked(*test)),
        Probe::Between(test) => format!("probe::Probe::Between({}),\n", between(*test)),
        Probe::Buckets(Buckets(look_ups)) => format!("probe::Probe::Buckets({}),\n", buckets("&", look_ups)),
    };
    format!("&[\n{}]", join(probes.iter().map(entry), ""))
}

/// A test whose type says which kind it is.
pub fn test(probe: &Probe) -> String {
    match probe {
        Probe::Masked(test) => only_byte(probe).map_or_else(|| masked(*test), byte_test),
        Probe::Between(test) => between(*test),
        Probe::Buckets(Buckets(look_ups)) => buckets("", look_ups),
    }
}

fn type_of(probe: &Probe) -> String {
    match probe {
        Probe::Masked(_) => if only_byte(probe).is_some() { "probe::Byte" } else { "probe::Masked" }.into(),
        Probe::Between(_) => "probe::Between".into(),
        Probe::Buckets(Buckets(look_ups)) => format!("probe::Buckets<[probe::LookUp; {}]>", look_ups.len()),
    }
}

fn byte_test(Byte { offset, value }: Byte) -> String {
    format!("probe::Byte {{ offset: {offset}, value: {} }}", byte(value))
}

fn masked(Masked { offset, keep, value }: Masked) -> String {
    format!("probe::Masked {{ offset: {offset}, keep: {keep:#04X}, value: {} }}", byte(value))
}

fn between(Between { offset, keep, low, high }: Between) -> String {
    format!("probe::Between {{ offset: {offset}, keep: {keep:#04X}, low: {}, high: {} }}", byte(low), byte(high))
}

/// A `probe::Buckets` with an array, or with a slice if `borrow` is `&`.
fn buckets(borrow: &str, look_ups: &[LookUp]) -> String {
    format!("probe::Buckets({borrow}[\n{}])", join(look_ups.iter().map(|one| look_up(one) + ",\n"), ""))
}

pub(super) fn look_up(LookUp { offset, table }: &LookUp) -> String {
    format!("probe::LookUp {{ offset: {offset}, table: {} }}", nibbles(table))
}
