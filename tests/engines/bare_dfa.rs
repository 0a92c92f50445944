//! The bare DFA gives the verdicts of the reference, however its text is cut.

use ere_core::bare_dfa::{Accepted, compile};
use ere_runtime::dfa::DfaTables;
use ere_testkit::random::{Generator, Shape};
use ere_testkit::seed;
use ere_testkit::{Case, exhaustive};

fn dfa(case: &Case, accepted: Accepted) -> Option<ere::Dfa> {
    let dfa = compile(&case.pattern, accepted, &case.options).ok()?;
    let [cells, narrow, intervals] = [dfa.cells, dfa.narrow, dfa.intervals].map(|table| &*table.leak());
    let tables = DfaTables { pattern: "", cells, start: dfa.start, narrow, intervals, invalid: dfa.invalid };
    Some(ere_runtime::expansion::dfa(Box::leak(Box::new(tables))))
}

/// Returns whether both DFAs were within the budget.
pub fn check(case: &Case) -> bool {
    let (Some(whole), Some(anywhere)) = (dfa(case, Accepted::Whole), dfa(case, Accepted::Anywhere)) else {
        return false;
    };
    for (text, answer) in case.texts.iter().zip(case.expected()) {
        for (dfa, expected) in [(whole, answer.is_full_match), (anywhere, answer.is_match)] {
            let about =
                || format!("{:?} {:?} on b\"{}\"", case.pattern, case.options.switched_on(), text.escape_ascii());
            let mut progress = dfa.start();
            for byte in text {
                assert!(!(expected && progress.is_dead()), "{}", about());
                progress.feed(&[*byte]);
            }
            assert_eq!([progress.is_accepting(), dfa.accepts_bytes(text)], [expected; 2], "{}", about());
        }
    }
    true
}

#[test]
fn every_small_pattern_beside_stray_bytes() {
    let texts = exhaustive::texts(3, &[b"a", b"\n", "€".as_bytes(), b"\xE2", b"\x82", b"\xED\xA0"]);
    for pattern in exhaustive::patterns(3, &["a", ".", "^", "$", r"\b", r"\B"], &["*", "?"]) {
        assert!(check(&Case::new(&pattern, "newline", &texts)));
    }
}

#[test]
fn random_patterns() {
    for mut generator in [Generator::new(seed() + 1200), Generator::perl(seed() + 1200)] {
        let checked = [Shape::ALL; 25].concat().into_iter().filter(|&shape| check(&generator.case(shape, 8))).count();
        assert!(checked > 150, "only {checked} were within the budget");
    }
}

/// The language has few texts, so the prefixes that are not dead can be listed.
#[test]
fn it_is_dead_exactly_when_no_match_begins_with_the_text() {
    let words = ["é", "aЖ", "\u{7FF}", "\u{800}", "€€", "\u{D7FF}", "\u{E000}", "\u{1_0000}", "😀", "\u{10_FFFF}"];
    let dfa = dfa(&Case::new(&words.join("|"), "", [""]), Accepted::Whole).unwrap();
    let mut alive = vec![Vec::new()];
    while let Some(prefix) = alive.pop() {
        for byte in 0..=0xFF {
            let (text, mut progress) = ([&prefix[..], &[byte]].concat(), dfa.start());
            progress.feed(&text);
            assert_eq!(progress.is_dead(), !words.iter().any(|word| word.as_bytes().starts_with(&text)), "{text:?}");
            alive.extend((!progress.is_dead()).then_some(text));
        }
    }
}
