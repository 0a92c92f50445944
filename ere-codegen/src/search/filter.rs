//! A plan's filter and its runs, as expressions.
//!
//! Each test becomes a type without fields, so that its bytes and offsets are constants in the
//! vector kernels, which are compiled apart from their callers.

use crate::code::{byte, byte_string, join, nibbles, position};
use crate::unit::Unit;
use ere_core::automata::alphabet::Alphabet;
use ere_core::plan::probes::Probe;
use ere_core::plan::runs::{Bounds, ClassRepeat, Members, Wide};
use ere_core::plan::{Factor, Filter};
use ere_runtime::engine::simd::vector::Nibbles;

/// A `filter::Prefilter`.
pub fn filter(filter: &Filter, unit: &mut Unit) -> String {
    match filter {
        Filter::Everywhere => "filter::Everywhere".into(),
        Filter::TextStart => "filter::TextStart".into(),
        Filter::TextEnd(longest) => format!("filter::TextEnd({longest})"),
        Filter::Prefix(found) => format!("filter::Prefix({})", factor(found, unit)),
        Filter::LineStart(found) => format!("filter::LineStart({})", factor(found, unit)),
        Filter::Inner(head, found) => format!(
            "inner::Inner {{\nfactor: {},\nbytes: &{},\nleast: {},\nmost: {},\nwide: {},\n}}",
            factor(found, unit),
            unit.table("HEAD", &head.bytes[..]),
            head.least,
            position(head.most),
            head.wide
        ),
    }
}

fn factor(factor: &Factor, unit: &mut Unit) -> String {
    match factor {
        Factor::Probes { quick, full } => {
            let quick = if quick.is_empty() { "probes::FullOnly".into() } else { test("QuickTest", quick, unit) };
            format!("probes::Probes {{ quick: {quick}, full: {} }}", test("FullTest", full, unit))
        }
        Factor::Grams(grams) => {
            let bloom = unit.table("BLOOM", &grams.bloom);
            format!("grams::Grams {{ stride: {}, keep: {:#X}, bloom: &{bloom} }}", grams.stride, grams.keep)
        }
    }
}

/// Defines a `vector::Test` that passes where all `probes` do.
fn test(name: &str, probes: &[Probe], unit: &mut Unit) -> String {
    let steps = probes.iter().enumerate().map(|(index, step)| match index {
        0 => format!("let test = {};", probe(step)),
        _ => format!("let test = (test, {});", probe(step)),
    });
    let steps = join(steps, "\n");
    emit!(
        unit.code,
        "
        #[derive(Clone, Copy)]
        struct {name};

        impl vector::Test for {name} {{
            #[inline(always)]
            fn test<S: vector::Simd>(&self, simd: S, window: impl vector::Source<S>, lane: usize) -> S::Mask {{
                {steps}
                vector::Test::test(&test, simd, window, lane)
            }}
        }}"
    );
    name.into()
}

fn probe(probe: &Probe) -> String {
    match *probe {
        Probe::Byte(offset, value) => format!("vector::Byte({offset}, {})", byte(value)),
        Probe::Masked(offset, keep, value) => format!("vector::Masked({offset}, {keep:#04X}, {})", byte(value)),
        Probe::Between(offset, low, high) => format!("vector::Between({offset}, {}, {})", byte(low), byte(high)),
        Probe::Buckets(ref tables) => {
            let entry = |(offset, table): &(u8, Nibbles)| format!("({offset}, {}),\n", nibbles(table));
            format!("vector::Buckets([\n{}])", join(tables.iter().map(entry), ""))
        }
    }
}

/// A `runs::RunFinder`.
pub fn runs(runs: &ClassRepeat, alphabet: &Alphabet, unit: &mut Unit) -> String {
    let members = class("Members", &runs.class, alphabet, unit);
    let bounds = match &runs.bounds {
        Bounds::Free => "runs::Free".into(),
        Bounds::Words(None) => format!("runs::Words::<{members}>(None)"),
        Bounds::Words(Some(words)) => format!("runs::Words(Some({}))", class("WordCharacters", words, alphabet, unit)),
    };
    let counts = format!("runs::Fixed::<{}, {{ {} }}>", runs.counts.0, position(runs.counts.1));
    format!("runs::RunFinder {{ class: {members}, bounds: {bounds}, counts: {counts} }}")
}

/// Defines a `runs::CharClass`.
fn class(name: &str, class: &Members, alphabet: &Alphabet, unit: &mut Unit) -> String {
    let narrow = probe(&class.narrow);
    let value = match &class.wide {
        None => format!("runs::Narrow({narrow})"),
        Some(Wide { pairs, whole_leads, long_leads, classes }) => {
            let rows = join(pairs.iter().map(|row| format!("*{},\n", byte_string(row))), "");
            let pairs = unit.constant("PAIRS", "&[[u8; 16]; 32]", &format!("&[\n{rows}]"));
            format!(
                "runs::Wide {{
                    narrow: {narrow},
                    pairs: {pairs},
                    whole_leads: {whole_leads:?},
                    long_leads: {long_leads:?},
                    alphabet: &{},
                    classes: &{},
                }}",
                unit.alphabet(alphabet),
                unit.table("MEMBERS", classes)
            )
        }
    };
    emit!(
        unit.code,
        "
        struct {name};

        impl runs::CharClass for {name} {{
            #[inline(always)]
            fn members<S: vector::Simd>(&self, simd: S, window: &vector::Window) -> (u64, u64) {{
                let class = {value};
                runs::CharClass::members(&class, simd, window)
            }}
        }}"
    );
    name.into()
}
