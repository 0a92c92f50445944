//! Named classes, properties and case folding.

pub(crate) mod categories;
mod tables;

use crate::charset::CharSet;
use crate::syntax::ast::Named;
use std::sync::OnceLock;
use tables::case_variants;
pub use tables::property;

/// A named class, by the POSIX-compatible column of UTS #18, Annex C.
pub fn named(class: Named, ascii: bool) -> CharSet {
    static CACHE: [OnceLock<CharSet>; Named::ALL.len()] = [const { OnceLock::new() }; Named::ALL.len()];
    if ascii { ascii_class(class) } else { CACHE[class as usize].get_or_init(|| unicode_class(class)).clone() }
}

/// The decimal digits of every script.
pub fn decimal_digits() -> CharSet {
    static CACHE: OnceLock<CharSet> = OnceLock::new();
    CACHE.get_or_init(|| property("Nd").expect("the tables have the standard properties")).clone()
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
        Named::Word => tables::word(),
    }
}

/// `set` with every character that simple case folding equates with a member.
pub fn fold(set: &CharSet, ascii: bool) -> CharSet {
    let mut ranges = set.ranges().to_vec();
    if ascii {
        for (low, high) in set.within(0x41, 0x5A).chain(set.within(0x61, 0x7A)) {
            ranges.push((low ^ 0x20, high ^ 0x20));
        }
    } else {
        for &(low, high) in set.ranges() {
            let outside = variants_of(low, high).iter().filter(|pair| pair.1 < low || pair.1 > high);
            ranges.extend(outside.filter(|pair| !set.contains(pair.1)).map(|pair| (pair.1, pair.1)));
        }
    }
    CharSet::new(ranges)
}

/// How many ranges [`fold`] looks at beyond those of `set`.
pub fn fold_cost(set: &CharSet, ascii: bool) -> usize {
    if ascii { 0 } else { set.ranges().iter().map(|&(low, high)| variants_of(low, high).len()).sum() }
}

/// The characters from `low` to `high`, each with each of its case variants.
fn variants_of(low: u32, high: u32) -> &'static [(u32, u32)] {
    let below = |point: u32| case_variants().partition_point(|pair| pair.0 < point);
    &case_variants()[below(low)..below(high + 1)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_adds_every_variant() {
        let kelvin = CharSet::new(vec![(0x4B, 0x4B), (0x6B, 0x6B), (0x212A, 0x212A)]);
        assert_eq!(fold(&CharSet::single(0x212A), false), kelvin);
        assert_eq!(fold(&CharSet::range(0x430, 0x431), false), CharSet::new(vec![(0x410, 0x411), (0x430, 0x431)]));
    }

    #[test]
    fn ascii_classes_are_the_ascii_part_of_the_unicode_ones() {
        for (_, class) in Named::ALL {
            assert_eq!(CharSet::new(named(class, false).within(0, 0x7F).collect()), named(class, true), "{class:?}");
        }
    }
}
