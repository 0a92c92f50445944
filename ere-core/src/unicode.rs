//! Named classes, properties and case folding. `regex-syntax` supplies the Unicode tables.

use crate::charset::CharSet;
use crate::syntax::ast::Named;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};
use std::sync::OnceLock;

/// The characters with a property, given as it stands in `\p{…}`.
pub fn property(name: &str) -> Option<CharSet> {
    if !name.chars().all(|c| c.is_ascii_alphanumeric() || " _-=:".contains(c)) {
        return None;
    }
    match regex_syntax::parse(&format!("\\p{{{name}}}")).ok()?.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(from_class(class)),
        HirKind::Class(Class::Bytes(_)) => Some(CharSet::default()),
        HirKind::Literal(text) => Some(CharSet::single(str::from_utf8(&text.0).ok()?.chars().next()?.into())),
        _ => None,
    }
}

fn from_class(class: &ClassUnicode) -> CharSet {
    CharSet::new(class.iter().map(|range| (range.start().into(), range.end().into())).collect())
}

/// A named class, by the POSIX-compatible column of UTS #18, Annex C.
pub fn named(class: Named, ascii: bool) -> CharSet {
    static CACHE: [OnceLock<CharSet>; Named::ALL.len()] = [const { OnceLock::new() }; Named::ALL.len()];
    if ascii { ascii_class(class) } else { CACHE[class as usize].get_or_init(|| unicode_class(class)).clone() }
}

fn ascii_class(class: Named) -> CharSet {
    let pairs: &[u8] = match class {
        Named::Alnum => b"09AZaz",
        Named::Alpha => b"AZaz",
        Named::Blank => b"\t\t  ",
        Named::Cntrl => b"\0\x1F\x7F\x7F",
        Named::Digit => b"09",
        Named::Graph => b"!~",
        Named::Lower => b"az",
        Named::Print => b" ~",
        Named::Punct => b"!/:@[`{~",
        Named::Space => b"\t\r  ",
        Named::Upper => b"AZ",
        Named::Word => b"09AZ__az",
        Named::Xdigit => b"09AFaf",
    };
    CharSet::new(pairs.chunks(2).map(|pair| (pair[0].into(), pair[1].into())).collect())
}

fn unicode_class(class: Named) -> CharSet {
    let any_of = |names: &[&str]| {
        let sets = names.iter().map(|name| property(name).expect("the tables have the standard properties"));
        sets.fold(CharSet::default(), |all, set| all.union(&set))
    };
    match class {
        Named::Alnum => named(Named::Alpha, false).union(&ascii_class(Named::Digit)),
        Named::Alpha => any_of(&["Alphabetic"]),
        Named::Blank => any_of(&["Zs"]).union(&CharSet::single('\t'.into())),
        Named::Cntrl => any_of(&["Cc"]),
        Named::Digit | Named::Xdigit => ascii_class(class),
        Named::Graph => any_of(&["White_Space", "Cc", "Cn"]).complement(char::MAX.into()),
        Named::Lower => any_of(&["Lowercase"]),
        Named::Print => named(Named::Graph, false).union(&any_of(&["Zs"])),
        Named::Punct => any_of(&["P", "S"]).difference(&named(Named::Alpha, false)),
        Named::Space => any_of(&["White_Space"]),
        Named::Upper => any_of(&["Uppercase"]),
        Named::Word => any_of(&["Alphabetic", "M", "Nd", "Pc", "Join_Control"]),
    }
}

/// `set` with every character that simple case folding equates with a member.
pub fn fold(set: &CharSet, ascii: bool) -> CharSet {
    let mut ranges = set.ranges().to_vec();
    if ascii {
        for (low, high) in set.within(0x41, 0x5A).chain(set.within(0x61, 0x7A)) {
            ranges.push((low ^ 0x20, high ^ 0x20));
        }
    } else if fold_cost(set, false) > cased_characters().len() / 2 {
        // It is quicker to ask the few that are no members.
        let outside = cased_characters().iter().filter(|entry| !set.contains(entry.0));
        for (point, others) in outside {
            let others = others.get_or_init(|| variants(*point)).ranges();
            if others.iter().any(|&(low, high)| set.within(low, high).next().is_some()) {
                ranges.push((*point, *point));
            }
        }
    } else {
        let cased = cased_characters();
        for &(low, high) in set.ranges() {
            let from = cased.partition_point(|entry| entry.0 < low);
            for (point, others) in cased[from..].iter().take_while(|entry| entry.0 <= high) {
                let others = others.get_or_init(|| variants(*point));
                ranges.extend(others.ranges().iter().filter(|other| other.0 < low || other.1 > high));
            }
        }
    }
    CharSet::new(ranges)
}

/// How many ranges [`fold`] looks at beyond those of `set`.
pub fn fold_cost(set: &CharSet, ascii: bool) -> usize {
    let below = |point: u32| cased_characters().partition_point(|entry| entry.0 < point);
    if ascii { 0 } else { set.ranges().iter().map(|&(low, high)| below(high + 1) - below(low)).sum() }
}

/// The characters that may have case variants, each with a place to keep them. Asking the tables
/// about a whole range would visit each of its code points.
fn cased_characters() -> &'static [(u32, OnceLock<CharSet>)] {
    static CASED: OnceLock<Vec<(u32, OnceLock<CharSet>)>> = OnceLock::new();
    CASED.get_or_init(|| {
        let cased = property("Changes_When_Casemapped").expect("the tables have the standard properties");
        cased.ranges().iter().flat_map(|&(low, high)| low..=high).map(|point| (point, OnceLock::new())).collect()
    })
}

fn variants(point: u32) -> CharSet {
    let mut class = ClassUnicode::new(char::from_u32(point).map(|c| ClassUnicodeRange::new(c, c)));
    class.case_fold_simple();
    from_class(&class)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_character_with_a_case_variant_is_listed() {
        let listed = CharSet::new(cased_characters().iter().map(|entry| (entry.0, entry.0)).collect());
        for point in (0..0x2_0000).filter(|&point| char::from_u32(point).is_some() && !listed.contains(point)) {
            assert_eq!(variants(point), CharSet::single(point), "U+{point:04X}");
        }
    }

    #[test]
    fn a_large_set_folds_as_its_parts_do() {
        let parts = [(0x61, 0x3FF), (0x430, 0x1E00), (0x1F08, 0x2200), (0xA641, 0x1_0410)]
            .map(|(low, high)| CharSet::range(low, high));
        let union = |sets: &[CharSet]| sets.iter().fold(CharSet::default(), |all, set| all.union(set));
        let half = cased_characters().len() / 2;
        assert!(fold_cost(&union(&parts), false) > half && parts.iter().all(|part| fold_cost(part, false) <= half));
        assert_eq!(fold(&union(&parts), false), union(&parts.map(|part| fold(&part, false))));
    }

    #[test]
    fn ascii_classes_are_the_ascii_part_of_the_unicode_ones() {
        for (_, class) in Named::ALL {
            assert_eq!(CharSet::new(named(class, false).within(0, 0x7F).collect()), named(class, true), "{class:?}");
        }
    }
}
