//! A plan's filter and its runs.

use crate::code::{byte, byte_string, join, nibbles, position};
use crate::unit::Unit;
use ere_core::automata::alphabet::Alphabet;
use ere_core::plan::probes::{Levels, Probe};
use ere_core::plan::runs::{Bounds, ClassRepeat, Members, Wide};
use ere_core::plan::{Factor, Filter};
use ere_runtime::engine::simd::vector::Nibbles;

/// Two forms of one `filter::Filter`.
pub struct Filters {
    /// With kernels that patterns share.
    pub shared: String,
    /// With a kernel of its own.
    pub own: String,
}

/// Adds the functions of `filter`.
pub fn write(filter: &Filter, unit: &mut Unit) -> Filters {
    let (shared, own) = filter.factor().map(|factor| scans(factor, unit)).unwrap_or_default();
    Filters { shared: with_scan(filter, &shared, false, unit), own: with_scan(filter, &own, true, unit) }
}

fn with_scan(filter: &Filter, scan: &str, is_own: bool, unit: &mut Unit) -> String {
    let (of_type, value) = match filter {
        Filter::Everywhere => return "filter::Filter::Everywhere".into(),
        Filter::TextStart => return "filter::Filter::TextStart".into(),
        Filter::Prefix(_) => return format!("filter::Filter::Prefix({scan})"),
        Filter::TextEnd(longest) => ("filter::TextEnd", format!("filter::TextEnd({longest})")),
        Filter::LineStart(_) => ("filter::LineStart", format!("filter::LineStart({scan})")),
        Filter::Inner(head, _) => {
            let bytes = unit.table("HEAD", &head.bytes[..]);
            let lengths = format!("least: {},\nmost: {},\nwide: {},", head.least, position(head.most), head.wide);
            ("inner::Inner<'static>", format!("inner::Inner {{\nfactor: {scan},\nbytes: &{bytes},\n{lengths}\n}}"))
        }
    };
    let (constant, name) = (unit.constant("FILTER", of_type, &value), unit.fresh_name("next_start"));
    let (inline, callee) = if is_own {
        ("inline(always)", "filter::Prefilter::next_start")
    } else {
        ("inline", "filter::next_start_shared")
    };
    emit!(
        unit.code,
        "
        #[{inline}]
        fn {name}(text: &[u8], at: usize, cursor: &mut filter::Cursor) -> Option<usize> {{
            {callee}(&{constant}, text, at, cursor)
        }}"
    );
    if let Filter::Inner(..) = filter {
        format!("filter::Filter::Inner({scan}, {name})")
    } else {
        format!("filter::Filter::Other({name})")
    }
}

/// Adds a `ScanFn` with shared kernels and one with its own, and gives their names.
fn scans(factor: &Factor, unit: &mut Unit) -> (String, String) {
    let (constant, own) = match factor {
        Factor::Probes { quick, full } => {
            let Levels { quick, farthest, rest } = Levels::new(quick, full);
            let nested = |part: fn(&Probe) -> String| {
                quick.iter().map(part).reduce(|first, second| format!("({first}, {second})")).unwrap_or_default()
            };
            let rest = join(rest.iter().map(|one| any_test(one) + ",\n"), "");
            let value = format!(
                "&probes::Probes {{\nquick: {},\nfarthest: {farthest:?},\nrest: &[\n{rest}],\n}}",
                nested(test)
            );
            let constant = unit.constant("PROBES", &format!("&probes::Probes<'static, {}>", nested(type_of)), &value);
            (constant.clone(), Some(format!("probes::scan(|| {constant}")))
        }
        Factor::Grams(grams) => {
            let bloom = unit.table("BLOOM", &grams.bloom);
            let fields = format!("stride: {},\nkeep: {:#X},\nbloom: &{bloom},", grams.stride, grams.keep);
            (unit.constant("GRAMS", "&grams::Grams<'static>", &format!("&grams::Grams {{\n{fields}\n}}")), None)
        }
    };
    let mut function = |inline: &str, call: String| {
        let name = unit.fresh_name("scan");
        emit!(
            unit.code,
            "
            #[{inline}]
            fn {name}(text: &[u8], from: usize, cursor: &mut filter::Cursor) {{
                {call}, text, from, cursor);
            }}"
        );
        name
    };
    let shared = function("inline", format!("filter::Scan::scan({constant}"));
    (shared.clone(), own.map_or(shared, |call| function("inline(always)", call)))
}

fn type_of(probe: &Probe) -> String {
    match probe {
        Probe::Byte(..) => "probe::Byte".into(),
        Probe::Masked(..) => "probe::Masked".into(),
        Probe::Between(..) => "probe::Between".into(),
        Probe::Buckets(tables) => format!("probe::Buckets<[(u8, vector::Nibbles); {}]>", tables.len()),
    }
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

/// Adds `find_block`. With the counts and the class constant, most steps of its kernel fold away.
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
