//! Knuth-Morris-Pratt search for one literal.

use ere_core::hir::Hir;

/// A literal of bytes, or of other symbols, with its failure table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Kmp<T = u8> {
    literal: Vec<T>,
    failure: Vec<usize>,
}

impl Kmp {
    /// The searcher for a tree that spells one text, whose characters are `utf8` or else bytes.
    pub fn for_hir(hir: &Hir, utf8: bool) -> Option<Kmp> {
        let mut literal = Vec::new();
        spell(hir, utf8, &mut literal).map(|()| Kmp::new(literal))
    }
}

impl<T: Copy + Eq> Kmp<T> {
    /// The searcher for `literal`.
    pub fn new(literal: Vec<T>) -> Self {
        let mut kmp = Kmp { failure: vec![0; literal.len()], literal };
        for index in 1..kmp.literal.len() {
            kmp.failure[index] = kmp.step(kmp.failure[index - 1], kmp.literal[index]);
        }
        kmp
    }

    /// What is searched for.
    pub fn literal(&self) -> &[T] {
        &self.literal
    }

    /// Entry `i` is the length of the longest proper prefix of `literal[..=i]` that also ends it:
    /// how much stays matched when the symbol after it fails.
    pub fn failure(&self) -> &[usize] {
        &self.failure
    }

    /// How much is matched after `symbol`, if `matched` was before it. The literal is not empty.
    #[inline]
    pub fn step(&self, mut matched: usize, symbol: T) -> usize {
        while matched > 0 && self.literal.get(matched) != Some(&symbol) {
            matched = self.failure[matched - 1];
        }
        matched + usize::from(self.literal[matched] == symbol)
    }

    /// The start of the first occurrence from `from` on that `wanted` accepts, in one pass over the text.
    pub fn find(&self, text: &[T], from: usize, mut wanted: impl FnMut(usize) -> bool) -> Option<usize> {
        if self.literal.is_empty() {
            return (from..=text.len()).find(|&start| wanted(start));
        }
        let mut matched = 0;
        for (at, &symbol) in text.iter().enumerate().skip(from) {
            matched = self.step(matched, symbol);
            if matched == self.literal.len() && wanted(at + 1 - matched) {
                return Some(at + 1 - matched);
            }
        }
        None
    }
}

/// Appends the one text that `hir` matches, if there is only one and no assertion.
fn spell(hir: &Hir, utf8: bool, literal: &mut Vec<u8>) -> Option<()> {
    match hir {
        Hir::Set(set) => {
            let point = set.bounds().filter(|bounds| bounds.low == bounds.high)?.low;
            if utf8 {
                literal.extend(char::from_u32(point)?.encode_utf8(&mut [0; 4]).bytes());
            } else {
                literal.push(point as u8);
            }
            Some(())
        }
        Hir::Repeat { sub, min, max, .. } if *max == Some(*min) => {
            (0..*min).try_for_each(|_| spell(sub, utf8, literal))
        }
        Hir::Empty | Hir::Concat(_) | Hir::Group { .. } => {
            hir.children().iter().try_for_each(|part| spell(part, utf8, literal))
        }
        Hir::Look(_) | Hir::Test(_) | Hir::Alternation(_) | Hir::Repeat { .. } => None,
    }
}

#[cfg(test)]
mod tests {
    use super::Kmp;
    use ere_core::{Options, lower, syntax};

    /// Every text over two letters, up to `longest` bytes.
    fn texts(longest: usize) -> impl Iterator<Item = Vec<u8>> {
        let spelled = |length: usize, bits: usize| (0..length).map(|at| b"ab"[bits >> at & 1]).collect();
        (0..=longest).flat_map(move |length| (0..1 << length).map(move |bits| spelled(length, bits)))
    }

    #[test]
    fn the_failure_table_holds_the_longest_borders() {
        assert_eq!(Kmp::<u8>::new("ababaca".into()).failure(), [0, 0, 1, 2, 3, 0, 1]);
        assert_eq!(Kmp::<u8>::new("aabaaab".into()).failure(), [0, 1, 0, 1, 2, 2, 3]);
    }

    #[test]
    fn every_occurrence_is_offered_in_order() {
        for kmp in texts(4).map(Kmp::new) {
            for text in texts(8) {
                let mut offered = Vec::new();
                kmp.find(&text, 1, |start| {
                    offered.push(start);
                    false
                });
                let expected = (1..=text.len()).filter(|&start| text[start..].starts_with(kmp.literal()));
                assert_eq!(offered, expected.collect::<Vec<usize>>());
            }
        }
    }

    #[test]
    fn only_a_tree_with_one_spelling_is_a_literal() {
        let literal = |pattern: &str| {
            let options = Options::default();
            let hir = lower::lower(&syntax::parse(pattern, &options).unwrap().ast, &options).unwrap();
            Kmp::for_hir(&hir, true).map(|kmp| String::from_utf8(kmp.literal().to_vec()).unwrap())
        };
        assert_eq!(literal(r"(né){2}[.]\*").as_deref(), Some("néné.*"));
        for pattern in ["a+", "a|b", "[ab]", "^a", "(?i)a"] {
            assert_eq!(literal(pattern), None, "{pattern}");
        }
    }
}
