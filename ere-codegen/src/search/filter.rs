//! A plan's filter and its runs.

use crate::code::{byte, byte_string, join, nibbles, position};
use crate::unit::Unit;
use ere_core::automata::alphabet::Alphabet;
use ere_core::plan::probes::{Levels, Probe};
use ere_core::plan::runs::{Bounds, ClassRepeat, Members, Wide};
use ere_core::plan::{Factor, Filter};
use ere_runtime::engine::simd::vector::Nibbles;

/// A `filter::Filter`.
pub fn filter(filter: &Filter, unit: &mut Unit) -> String {
    let (of_type, value) = match filter {
        Filter::Everywhere => return "filter::Filter::Everywhere".into(),
        Filter::TextStart => return "filter::Filter::TextStart".into(),
        Filter::Prefix(found) => return format!("filter::Filter::Prefix({})", factor(found, unit)),
        Filter::TextEnd(longest) => ("filter::TextEnd", format!("filter::TextEnd({longest})")),
        Filter::LineStart(found) => ("filter::LineStart", format!("filter::LineStart({})", factor(found, unit))),
        Filter::Inner(head, found) => {
            let (factor, bytes) = (factor(found, unit), unit.table("HEAD", &head.bytes[..]));
            let lengths = format!("least: {},\nmost: {},\nwide: {},", head.least, position(head.most), head.wide);
            ("inner::Inner<'static>", format!("inner::Inner {{\nfactor: {factor},\nbytes: &{bytes},\n{lengths}\n}}"))
        }
    };
    let constant = unit.constant("FILTER", of_type, &value);
    emit!(
        unit.code,
        "
        fn next_start(text: &[u8], at: usize, cursor: &mut filter::Cursor) -> Option<usize> {{
            filter::Prefilter::next_start(&{constant}, text, at, cursor)
        }}"
    );
    "filter::Filter::Other(next_start)".into()
}

/// Adds a `ScanFn`, and gives its name.
fn factor(factor: &Factor, unit: &mut Unit) -> String {
    let value = match factor {
        Factor::Probes { quick, full } => {
            let Levels { quick, rest, short } = Levels::new(quick, full);
            let quick = quick.iter().map(test).reduce(|first, second| format!("({first}, {second})"));
            let list = |probes: &[Probe]| format!("&[\n{}]", join(probes.iter().map(|one| any_test(one) + ",\n"), ""));
            let (quick, rest, short) = (quick.unwrap_or_default(), list(rest), list(short));
            format!("probes::Probes {{\nquick: {quick},\nrest: {rest},\nshort: {short},\n}}")
        }
        Factor::Grams(grams) => {
            let bloom = unit.table("BLOOM", &grams.bloom);
            format!("grams::Grams {{\nstride: {},\nkeep: {:#X},\nbloom: &{bloom},\n}}", grams.stride, grams.keep)
        }
    };
    let name = unit.fresh_name("scan");
    emit!(
        unit.code,
        "
        /// Finds the next block of positions at which the pattern's factor may stand.
        fn {name}(text: &[u8], from: usize, cursor: &mut filter::Cursor) {{
            let factor = &const {{
                {value}
            }};
            filter::Scan::scan(factor, text, from, cursor);
        }}"
    );
    name
}

/// A `probe::Test` whose type says which it is.
fn test(probe: &Probe) -> String {
    match *probe {
        Probe::Byte(offset, value) => format!("probe::Byte({offset}, {})", byte(value)),
        Probe::Masked(offset, keep, value) => format!("probe::Masked({offset}, {keep:#04X}, {})", byte(value)),
        Probe::Between(offset, low, high) => format!("probe::Between({offset}, {}, {})", byte(low), byte(high)),
        Probe::Buckets(ref tables) => {
            let entry = |(offset, table): &(u8, Nibbles)| format!("({offset}, {}),\n", nibbles(table));
            format!("probe::Buckets([\n{}])", join(tables.iter().map(entry), ""))
        }
    }
}

/// A `probe::Probe`.
fn any_test(probe: &Probe) -> String {
    match *probe {
        Probe::Byte(offset, value) => any_test(&Probe::Masked(offset, 0xFF, value)),
        _ => test(probe).replacen("probe::", "probe::Probe::", 1).replacen("Buckets([", "Buckets(&[", 1),
    }
}

/// Adds `find_block`. Its kernel is the only one that each pattern has to itself: with the counts
/// and the class constant, most of its steps fold away.
pub fn runs(runs: &ClassRepeat, alphabet: &Alphabet, unit: &mut Unit) {
    let members = class("Members", &runs.class, alphabet, unit);
    let bounds = match &runs.bounds {
        Bounds::Free => "runs::Free".into(),
        Bounds::Words(None) => format!("runs::Words::<{members}>(None)"),
        Bounds::Words(Some(words)) => format!("runs::Words(Some({}))", class("WordCharacters", words, alphabet, unit)),
    };
    let counts = format!("runs::Fixed::<{}, {{ {} }}>", runs.counts.0, position(runs.counts.1));
    emit!(
        unit.code,
        "
        #[inline]
        fn find_block(text: &[u8], at: usize, found: &mut matches::Found) -> usize {{
            let finder = runs::RunFinder {{
                class: {members},
                bounds: {bounds},
                counts: {counts},
            }};
            finder.find_block(text, at, found)
        }}"
    );
}

/// Defines a `runs::CharClass`.
fn class(name: &str, class: &Members, alphabet: &Alphabet, unit: &mut Unit) -> String {
    let narrow = test(&class.narrow);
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
