//! Named classes, properties and case folding.

mod tables;

use crate::charset::{CharRange, CharSet};
use std::sync::OnceLock;
pub use tables::property;
use tables::{CasePair, case_variants};

/// The named classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NamedClass {
    Alnum,
    Alpha,
    Blank,
    Cntrl,
    Digit,
    Graph,
    Lower,
    Print,
    Punct,
    Space,
    Upper,
    Word,
    Xdigit,
}

impl NamedClass {
    /// Each class with its name.
    pub const ALL: [(&str, NamedClass); 13] = [
        ("alnum", NamedClass::Alnum),
        ("alpha", NamedClass::Alpha),
        ("blank", NamedClass::Blank),
        ("cntrl", NamedClass::Cntrl),
        ("digit", NamedClass::Digit),
        ("graph", NamedClass::Graph),
        ("lower", NamedClass::Lower),
        ("print", NamedClass::Print),
        ("punct", NamedClass::Punct),
        ("space", NamedClass::Space),
        ("upper", NamedClass::Upper),
        ("word", NamedClass::Word),
        ("xdigit", NamedClass::Xdigit),
    ];

    pub fn from_name(name: &str) -> Option<NamedClass> {
        NamedClass::ALL.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }
}

/// Returns the members of a named class, as in the POSIX-compatible column of UTS #18, Annex C.
pub fn named(class: NamedClass, ascii: bool) -> CharSet {
    static CACHE: [OnceLock<CharSet>; NamedClass::ALL.len()] = [const { OnceLock::new() }; NamedClass::ALL.len()];
    if ascii { ascii_class(class) } else { CACHE[class as usize].get_or_init(|| unicode_class(class)).clone() }
}

/// Returns the decimal digits of every script.
pub fn decimal_digits() -> CharSet {
    static CACHE: OnceLock<CharSet> = OnceLock::new();
    CACHE.get_or_init(|| property("Nd").expect("the tables have the standard properties")).clone()
}

fn ascii_class(class: NamedClass) -> CharSet {
    let pairs: &[u8] = match class {
        NamedClass::Alnum => b"09AZaz",
        NamedClass::Alpha => b"AZaz",
        NamedClass::Blank => b"\t\t  ",
        NamedClass::Cntrl => b"\0\x1F\x7F\x7F",
        NamedClass::Digit => b"09",
        NamedClass::Graph => b"!~",
        NamedClass::Lower => b"az",
        NamedClass::Print => b" ~",
        NamedClass::Punct => b"!/:@[`{~",
        NamedClass::Space => b"\t\r  ",
        NamedClass::Upper => b"AZ",
        NamedClass::Word => b"09AZ__az",
        NamedClass::Xdigit => b"09AFaf",
    };
    CharSet::new(pairs.chunks(2).map(|pair| CharRange::new(pair[0].into(), pair[1].into())).collect())
}

fn unicode_class(class: NamedClass) -> CharSet {
    let any_of = |names: &[&str]| {
        let sets = names.iter().map(|name| property(name).expect("the tables have the standard properties"));
        sets.fold(CharSet::default(), |all, set| all.union(&set))
    };
    match class {
        NamedClass::Alnum => named(NamedClass::Alpha, false).union(&ascii_class(NamedClass::Digit)),
        NamedClass::Alpha => any_of(&["Alphabetic"]),
        NamedClass::Blank => any_of(&["Zs"]).union(&CharSet::single('\t'.into())),
        NamedClass::Cntrl => any_of(&["Cc"]),
        NamedClass::Digit | NamedClass::Xdigit => ascii_class(class),
        NamedClass::Graph => any_of(&["White_Space", "Cc", "Cn"]).complement(char::MAX.into()),
        NamedClass::Lower => any_of(&["Lowercase"]),
        NamedClass::Print => named(NamedClass::Graph, false).union(&any_of(&["Zs"])),
        NamedClass::Punct => any_of(&["P", "S"]).difference(&named(NamedClass::Alpha, false)),
        NamedClass::Space => any_of(&["White_Space"]),
        NamedClass::Upper => any_of(&["Uppercase"]),
        NamedClass::Word => tables::word(),
    }
}

/// Returns `set` with every character that simple case folding equates with a member.
pub fn fold(set: &CharSet, ascii: bool) -> CharSet {
    let mut ranges = set.ranges().to_vec();
    if ascii {
        for CharRange { low, high } in set.within(0x41, 0x5A).chain(set.within(0x61, 0x7A)) {
            ranges.push(CharRange::new(low ^ 0x20, high ^ 0x20));
        }
    } else {
        for &CharRange { low, high } in set.ranges() {
            let outside = variants_of(low, high).iter().filter(|pair| pair.variant < low || pair.variant > high);
            ranges
                .extend(outside.filter(|pair| !set.contains(pair.variant)).map(|pair| CharRange::single(pair.variant)));
        }
    }
    CharSet::new(ranges)
}

/// Counts the case variants that [`fold`] looks at for `set`.
pub fn fold_cost(set: &CharSet, ascii: bool) -> usize {
    if ascii { 0 } else { set.ranges().iter().map(|&CharRange { low, high }| variants_of(low, high).len()).sum() }
}

/// Returns the case variants of the characters from `low` to `high`.
fn variants_of(low: u32, high: u32) -> &'static [CasePair] {
    let below = |point: u32| case_variants().partition_point(|pair| pair.character < point);
    &case_variants()[below(low)..below(high + 1)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_adds_every_variant() {
        let kelvin = CharSet::new([0x4B, 0x6B, 0x212A].map(CharRange::single).into());
        assert_eq!(fold(&CharSet::single(0x212A), false), kelvin);
        assert_eq!(
            fold(&CharSet::range(0x430, 0x431), false),
            CharSet::range(0x410, 0x411).union(&CharSet::range(0x430, 0x431))
        );
    }

    #[test]
    fn ascii_classes_are_the_ascii_part_of_the_unicode_ones() {
        for (_, class) in NamedClass::ALL {
            assert_eq!(CharSet::new(named(class, false).within(0, 0x7F).collect()), named(class, true), "{class:?}");
        }
    }
}
