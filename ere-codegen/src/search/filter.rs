//! Prints a filter and its tables.

use super::probes;
use crate::code::{byte_ranges, optional, position};
use crate::unit::Unit;
use ere_core::filter::factor::Factor;
use ere_core::filter::grams::GramTables;
use ere_core::filter::head::HeadTables;
use ere_core::filter::offer::Filter;
use ere_core::filter::pairs::PairTables;
use ere_core::filter::probes::ProbeTests;
use ere_core::program::Search;

/// An expression for `filter` as a type of its own, with a kernel of its own.
pub fn own(filter: &Filter, unit: &mut Unit) -> String {
    let module = match filter {
        Filter::Edged(..) => "edges",
        Filter::Inner(..) | Filter::TextEnd(..) => "inner",
        _ => "filter",
    };
    format!("{module}::{}", variant(filter, probes::own, "None::<&dyn filter::Scan>", unit))
}

/// A constant expression for `filter` as a `SharedFilter`, whose kernel is the runtime's.
pub fn shared(filter: &Filter, unit: &mut Unit) -> String {
    format!("any::AnyFilter::{}", variant(filter, |tests, _| probes::shared(tests), "None", unit))
}

/// The name of the filter's kind, with its fields. `none` stands for a factor that it could have and lacks.
fn variant(filter: &Filter, probes: fn(&ProbeTests, &mut Unit) -> String, none: &str, unit: &mut Unit) -> String {
    let factor = filter.factor().map_or(none.into(), |factor| match factor {
        Factor::Probes(tests) => probes(tests, unit),
        Factor::Grams(tables) => grams(tables, unit),
        Factor::Pairs(tables) => pairs(tables, unit),
    });
    match filter {
        Filter::Everywhere => "Everywhere".into(),
        Filter::TextStart => "TextStart".into(),
        Filter::TextEnd(head, None) => format!("TextEnd({}, {factor})", named_head(head, unit)),
        Filter::TextEnd(head, Some(_)) => format!("TextEnd({}, Some({factor}))", named_head(head, unit)),
        Filter::Prefix(_) => format!("Prefix({factor})"),
        Filter::LineStart(_) => format!("LineStart({factor})"),
        Filter::Inner(head, _) => format!("Inner({}, {factor})", named_head(head, unit)),
        Filter::Edged(head, _, edges) => {
            let head = optional(head.as_ref().map(|head| named_head(head, unit)).as_deref());
            format!("Edged({head}, {factor}, edges::{edges:?})")
        }
    }
}

/// Statements that return the first match, given `text`, `at` and `any`, if reading back from the end decides it.
pub fn from_end(search: &Search, unit: &mut Unit) -> String {
    let Some(reverse) = &search.reverse else { return String::new() };
    let (table, has_filter) =
        (unit.dfa_table(&reverse.table, &reverse.alphabet), !matches!(search.filter, Filter::TextEnd(..)));
    format!("if let Some(found) = edges::search_back({table}, {has_filter}, text, at, any) {{\nreturn found;\n}}\n")
}

/// The name of a constant `&inner::Head`.
pub fn named_head(tables: &HeadTables, unit: &mut Unit) -> String {
    let value = format!("&{}", head(tables, unit));
    unit.constant("HEAD", "&inner::Head<'static>", &value)
}

/// An expression for an `inner::Head`.
pub fn head(HeadTables { bytes, least, most, wide, reverse, leap }: &HeadTables, unit: &mut Unit) -> String {
    let reverse = reverse.as_ref().map(|reverse| unit.dfa_table(&reverse.table, &reverse.alphabet));
    format!(
        "inner::Head {{\nbytes: &{},\nleast: {least},\nmost: {},\nwide: {wide},\nreverse: {},\nleap: {},\n}}",
        unit.table("HEAD_BYTES", bytes),
        position(*most),
        optional(reverse.as_deref()),
        skip(leap)
    )
}

/// The name of a constant `&pairs::Pairs`.
fn pairs(pairs: &PairTables, unit: &mut Unit) -> String {
    let (rows, halves) = (unit.table("PAIR_ROWS", &*pairs.rows), unit.table("HALVES", &pairs.halves));
    let value = format!(
        "&pairs::Pairs {{\nrows: &{rows},\nbuckets: {:?},\nwide_buckets: {},\nhalves: &{halves},\n}}",
        pairs.buckets, pairs.wide_buckets
    );
    unit.constant("PAIR_FILTER", "&pairs::Pairs<'static>", &value)
}

fn grams(grams: &GramTables, unit: &mut Unit) -> String {
    let bloom = unit.table("BLOOM", &grams.bloom);
    let (GramTables { stride, keep, head_bits, .. }, heads) = (grams, unit.table("HEADS", &grams.heads));
    let fields =
        format!("stride: {stride},\nkeep: {keep:#X},\nbloom: &{bloom},\nhead_bits: {head_bits:#X},\nheads: &{heads},");
    unit.constant("GRAMS", "&grams::Grams<'static>", &format!("&grams::Grams {{\n{fields}\n}}"))
}

/// The name of a constant `&split::Factors`.
pub fn factors(tables: &PairTables, unit: &mut Unit) -> String {
    let (filter, owners) = (pairs(tables, unit), unit.table("OWNERS", &tables.owners));
    let value = format!("&split::Factors {{\npairs: *{filter},\nowners: &{owners},\n}}");
    unit.constant("FACTORS", "&split::Factors<'static>", &value)
}

/// An `Option` of a `skip::Skip`.
pub fn skip(ranges: &[(u8, u8)]) -> String {
    optional(
        (!ranges.is_empty())
            .then(|| format!("skip::Skip {{ by: skip::skip_while, bytes: {} }}", byte_ranges(ranges)))
            .as_deref(),
    )
}
