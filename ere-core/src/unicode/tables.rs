//! Reads `tables.txt`, which has Unicode's properties and its simple case folding.
//!
//! A line has a kind, the names of one property with commas between them, and its ranges in hex.
//! The first such line is `\w`, and the last pairs each cased character with each of its variants.
//! These two are needed most, and can be found without reading the others.
//!
//! The tables are text because that adds nothing to a user's build, where compiling `regex-syntax`
//! takes seconds. The tests check the file against that crate, and rewrite it if `UPDATE_UNICODE=1`
//! is set.

use crate::charset::{CharRange, CharSet};
use std::sync::OnceLock;

const TABLES: &str = include_str!("tables.txt");

/// One line of the file.
struct TableLine {
    kind: &'static str,
    names: &'static str,
    list: &'static str,
}

fn fields(line: &'static str) -> TableLine {
    let (kind, rest) = line.split_once(' ').unwrap_or((line, ""));
    let (names, list) = rest.split_once(' ').unwrap_or((rest, ""));
    TableLine { kind, names, list }
}

fn lines() -> &'static [TableLine] {
    static LINES: OnceLock<Vec<TableLine>> = OnceLock::new();
    LINES.get_or_init(|| TABLES.lines().skip(1).map(fields).collect())
}

/// Parses a list such as `41-5A AA`. It is written for speed, because every start of `ere grep -i`
/// waits for it.
fn pairs<T>(list: &str, pair: fn(u32, u32) -> T) -> Vec<T> {
    let (mut pairs, mut first, mut number) = (Vec::with_capacity(list.len() / 4), None, 0);
    for &byte in list.as_bytes() {
        match byte {
            b'-' => (first, number) = (Some(number), 0),
            b' ' => pairs.push(pair(first.take().unwrap_or(number), std::mem::take(&mut number))),
            _ => number = number * 16 + u32::from((byte & 15) + (byte >> 6) * 9),
        }
    }
    pairs.extend((!list.is_empty()).then(|| pair(first.unwrap_or(number), number)));
    pairs
}

/// Normalises a property's name. Case, spaces, `_` and `-` do not count.
fn loose(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|c| !matches!(c, ' ' | '_' | '-')).map(|c| c.to_ascii_lowercase())
}

/// Returns the characters that have a property, named as in `\p{…}`.
pub fn property(name: &str) -> Option<CharSet> {
    let name: String = loose(name).collect();
    let (kinds, value): (&[&str], &str) = match name.split_once(['=', ':']) {
        None => (&["gc", "binary", "sc"], &name),
        Some(("gc" | "generalcategory", value)) => (&["gc"], value),
        Some(("sc" | "script", value)) => (&["sc"], value),
        Some(("scx" | "scriptextensions", value)) => (&["scx"], value),
        Some(_) => return None,
    };
    let value = value.strip_prefix("is").unwrap_or(value);
    let is_named = |names: &str| names.split(',').any(|name| loose(name).eq(value.chars()));
    lines()
        .iter()
        .find(|line| kinds.contains(&line.kind) && is_named(line.names))
        .map(|line| CharSet::new(pairs(line.list, CharRange::new)))
}

/// Returns the characters of `\w`.
pub fn word() -> CharSet {
    CharSet::new(pairs(TABLES.lines().nth(1).map_or("", |line| fields(line).list), CharRange::new))
}

/// Two characters that simple case folding equates.
pub struct CasePair {
    pub character: u32,
    pub variant: u32,
}

/// Returns every pair of characters that simple case folding equates, in both orders, sorted.
pub fn case_variants() -> &'static [CasePair] {
    static VARIANTS: OnceLock<Vec<CasePair>> = OnceLock::new();
    let last_line = || TABLES.lines().next_back().map_or("", |line| fields(line).list);
    VARIANTS.get_or_init(|| pairs(last_line(), |character, variant| CasePair { character, variant }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

    fn ranges(class: &ClassUnicode) -> Vec<CharRange> {
        class.iter().map(|range| CharRange::new(range.start().into(), range.end().into())).collect()
    }

    fn reference(name: &str) -> Vec<CharRange> {
        match regex_syntax::parse(&format!(r"\p{{{name}}}")).unwrap_or_else(|fault| panic!("{fault}")).kind() {
            HirKind::Class(Class::Unicode(class)) => ranges(class),
            HirKind::Literal(text) => {
                str::from_utf8(&text.0).unwrap().chars().map(|c| CharRange::single(c.into())).collect()
            }
            other => panic!("{name} is {other:?}"),
        }
    }

    fn qualified(kind: &str, name: &str) -> String {
        if kind == "binary" { name.into() } else { format!("{kind}={name}") }
    }

    fn reference_word() -> Vec<CharRange> {
        CharSet::new(["Alphabetic", "M", "Nd", "Pc", "Join_Control"].map(reference).concat()).ranges().to_vec()
    }

    fn reference_variants() -> Vec<CharRange> {
        let variants = |c: char| {
            let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
            class.case_fold_simple();
            ranges(&class)
                .into_iter()
                .flat_map(|range| range.low..=range.high)
                .map(move |other| CharRange::new(u32::from(c), other))
        };
        ('\0'..'\u{20000}').flat_map(variants).filter(|pair| pair.low != pair.high).collect()
    }

    #[test]
    fn the_file_is_up_to_date() {
        let mut expected = TABLES.lines().next().unwrap().to_owned();
        for TableLine { kind, names, .. } in lines() {
            expected += &format!("\n{kind} {names}");
            let first = qualified(kind, names.split(',').next().unwrap());
            let list = match *kind {
                "fold" => reference_variants(),
                "class" => reference_word(),
                _ => reference(&first),
            };
            for CharRange { low: a, high: b } in list {
                expected += &if a == b { format!(" {a:X}") } else { format!(" {a:X}-{b:X}") };
            }
        }
        if std::env::var_os("UPDATE_UNICODE").is_some() {
            std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/src/unicode/tables.txt"), expected + "\n").unwrap();
        } else {
            assert!(TABLES.lines().eq(expected.lines()), "run this test with UPDATE_UNICODE=1");
        }
    }

    #[test]
    fn each_name_finds_its_own_property() {
        for TableLine { kind, names, .. } in lines().iter().filter(|line| !matches!(line.kind, "fold" | "class")) {
            let bare = names.split(',').filter(|_| *kind != "scx").map(String::from);
            for name in names.split(',').map(|name| qualified(kind, name)).chain(bare) {
                assert!(property(&name) == Some(CharSet::new(reference(&name))), "{name}");
            }
        }
        assert!(property("Script: is greek") == property("Grek") && property("Grek").is_some());
        assert!(["", "Greeks", "gc=Greek", "age=1.1", "simple", "L,Lu"].iter().all(|name| property(name).is_none()));
    }

    #[test]
    fn no_script_is_missing() {
        let scripts = lines().iter().filter(|line| line.kind == "sc").flat_map(|line| pairs(line.list, CharRange::new));
        let unscripted = ["Unassigned", "Private_Use"].map(reference).concat();
        assert!(Some(CharSet::new(scripts.chain(unscripted).collect())) == property("Any"));
    }
}
