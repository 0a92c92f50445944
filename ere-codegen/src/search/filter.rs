//! A plan's filter and its runs.

use super::{searcher, shared_probes};
use crate::code::{byte, byte_string, join, nibbles, optional, position};
use crate::unit::Unit;
use ere_core::automata::alphabet::Alphabet;
use ere_core::plan::grams::Grams;
use ere_core::plan::head::Head;
use ere_core::plan::pairs::Pairs;
use ere_core::plan::probes::{Levels, Probe};
use ere_core::plan::runs::{Bounds, ClassRepeat, Members, Wide};
use ere_core::plan::{Factor, Filter};
use ere_runtime::engine::simd::vector::Nibbles;

/// An expression for `filter`, with a kernel of its own.
pub fn own(filter: &Filter, unit: &mut Unit) -> String {
    let factor = filter.factor().map(|factor| match factor {
        Factor::Probes { quick, full } => {
            let Levels { quick, farthest, rest } = Levels::new(quick, full);
            let (of_test, quick) = (nested(quick, type_of), probes(&nested(quick, test), farthest));
            let (of_type, value) = match rest {
                [] => (format!("&probes::Probes<{of_test}>"), quick),
                _ => (format!("&probes::TwoLevels<'static, {of_test}>"), two_levels(&quick, rest)),
            };
            format!("probes::Blocks(|| {})", unit.constant("PROBES", &of_type, &format!("&{value}")))
        }
        Factor::Grams(grams) => self::grams(grams, unit),
        Factor::Pairs(pairs) => self::pairs(pairs, unit),
    });
    let room = if matches!(filter, Filter::Inner(..) | Filter::TextEnd(..)) { "inner" } else { "filter" };
    format!("{room}::{}", call(kind(filter), &arguments(filter, factor, "None::<&dyn filter::Scan>", unit)))
}

/// A constant expression for `filter` as a `shared::Filter`, whose kernel is the runtime's.
pub fn shared(filter: &Filter, unit: &mut Unit) -> String {
    let factor = filter.factor().map(|factor| match factor {
        Factor::Probes { quick, full } => shared_probes::write(quick, full),
        Factor::Grams(grams) => self::grams(grams, unit),
        Factor::Pairs(pairs) => self::pairs(pairs, unit),
    });
    let mut arguments = arguments(filter, factor, "None", unit);
    if matches!(filter, Filter::TextEnd(..)) {
        arguments.push("shared::next_start_from_end".into());
    }
    format!("shared::Filter::{}", call(kind(filter), &arguments))
}

fn kind(filter: &Filter) -> &'static str {
    match filter {
        Filter::Everywhere => "Everywhere",
        Filter::TextStart => "TextStart",
        Filter::TextEnd(..) => "TextEnd",
        Filter::Prefix(_) => "Prefix",
        Filter::LineStart(_) => "LineStart",
        Filter::Inner(..) => "Inner",
    }
}

/// The fields of the runtime's form of `filter`. `none` stands for a factor that it could have and lacks.
fn arguments(filter: &Filter, factor: Option<String>, none: &str, unit: &mut Unit) -> Vec<String> {
    let mut named = |head: &Head| {
        let value = format!("&{}", self::head(head, unit));
        unit.constant("HEAD", "&inner::Head<'static>", &value)
    };
    match filter {
        Filter::Inner(head, _) => [named(head)].into_iter().chain(factor).collect(),
        Filter::TextEnd(head, _) => vec![named(head), factor.map_or(none.into(), |factor| format!("Some({factor})"))],
        _ => factor.into_iter().collect(),
    }
}

fn call(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { name.into() } else { format!("{name}({})", arguments.join(", ")) }
}

/// An expression for an `inner::Head`.
pub fn head(Head { bytes, least, most, wide, reverse, leap }: &Head, unit: &mut Unit) -> String {
    let reverse = reverse.as_ref().map(|reverse| unit.dfa_table(&reverse.table, &reverse.alphabet));
    format!(
        "inner::Head {{\nbytes: &{},\nleast: {least},\nmost: {},\nwide: {wide},\nreverse: {},\nleap: {},\n}}",
        unit.table("HEAD_BYTES", bytes),
        position(*most),
        optional(reverse.as_deref()),
        searcher::skip(leap)
    )
}

/// The name of a constant `&pairs::Pairs`.
pub fn pairs(pairs: &Pairs, unit: &mut Unit) -> String {
    let (rows, halves) = (unit.table("PAIR_ROWS", &*pairs.rows), unit.table("HALVES", &pairs.halves));
    let value = format!("&pairs::Pairs {{\nrows: &{rows},\nbuckets: {:?},\nhalves: &{halves},\n}}", pairs.buckets);
    unit.constant("PAIR_FILTER", "&pairs::Pairs<'static>", &value)
}

fn grams(grams: &Grams, unit: &mut Unit) -> String {
    let bloom = unit.table("BLOOM", &grams.bloom);
    let (Grams { stride, keep, head_bits, .. }, heads) = (grams, unit.table("HEADS", &grams.heads));
    let fields =
        format!("stride: {stride},\nkeep: {keep:#X},\nbloom: &{bloom},\nhead_bits: {head_bits:#X},\nheads: &{heads},");
    unit.constant("GRAMS", "&grams::Grams<'static>", &format!("&grams::Grams {{\n{fields}\n}}"))
}

pub(super) fn probes(test: &str, farthest: Option<u8>) -> String {
    format!("probes::Probes {{\ntest: {test},\nfarthest: {farthest:?},\n}}")
}

fn two_levels(quick: &str, rest: &[Probe]) -> String {
    format!("probes::TwoLevels {{\nquick: {quick},\nrest: {},\n}}", list(rest))
}

/// Pairs within pairs, of a `part` for each probe.
fn nested(probes: &[Probe], part: fn(&Probe) -> String) -> String {
    probes.iter().map(part).reduce(|first, second| format!("({first}, {second})")).unwrap_or_default()
}

pub(super) fn list(probes: &[Probe]) -> String {
    format!("&[\n{}]", join(probes.iter().map(|one| any_test(one) + ",\n"), ""))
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
            }}"
    );
    if class.wide.is_none() {
        emit!(
            unit.code,
            "
            #[inline(always)]
            fn pass_others<S: vector::Simd>(&self, simd: S, text: &[u8], at: usize) -> usize {{
                let class = {value};
                runs::CharClass::pass_others(&class, simd, text, at)
            }}"
        );
    }
    unit.code.lines("}");
    name.into()
}
