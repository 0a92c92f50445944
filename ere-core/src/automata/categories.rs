//! The categories of the runtime's shared trie. The tests check the trie against the Unicode
//! properties that it stands for, and rewrite it if `UPDATE_UNICODE=1` is set.

use crate::automata::alphabet::Interval;
use crate::automata::trie;
use ere_runtime::categories::{PAGES, TRIE};
use std::sync::OnceLock;

pub const COUNT: usize = 17;

/// Returns the intervals of the trie, with categories in place of classes. ASCII is all one
/// category.
pub fn intervals() -> &'static [Interval] {
    static INTERVALS: OnceLock<Vec<Interval>> = OnceLock::new();
    INTERVALS.get_or_init(|| trie::intervals(&TRIE, PAGES))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::automata::alphabet::Alphabet;
    use crate::charset::CharSet;
    use crate::hir::Hir;
    use crate::unicode::{NamedClass, named, property};

    /// The alphabet whose classes are the categories.
    fn categories() -> Alphabet {
        let properties = ["Nd", "White_Space", "Alphabetic", "Lowercase", "Uppercase", "L", "Lu", "Ll", "N"];
        let mut sets = properties.map(|name| property(name).unwrap()).to_vec();
        // Folding `s` or `k` brings in the long s or the Kelvin sign.
        sets.extend([named(NamedClass::Word, false), CharSet::single(0x17F), CharSet::single(0x212A)]);
        let wide = |set: &CharSet| Hir::Set(set.difference(&CharSet::range(0, 0x7F)));
        Alphabet::new(&sets.iter().map(wide).collect::<Vec<Hir>>(), &Options::default()).unwrap()
    }

    #[test]
    fn the_shared_trie_is_up_to_date() {
        let categories = categories();
        let expected = trie::Trie::new(categories.intervals());
        if std::env::var_os("UPDATE_UNICODE").is_some() {
            let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../ere-runtime/src/categories.bin");
            std::fs::write(path, &expected.bytes).unwrap();
        } else {
            assert!(TRIE[..] == expected.bytes, "run this test with UPDATE_UNICODE=1");
            assert!(intervals() == categories.intervals());
        }
        assert_eq!((PAGES, COUNT, false), (expected.pages, categories.count() - 1, expected.is_large));
    }
}
