//! Patterns whose matches are short and have no gaps, which iteration finds by one table.

use crate::linear::assert_linear;
use ere::Tier;
use ere_core::compile;
use ere_testkit::compiled::Build;
use ere_testkit::{Case, interpreted, seed};
use fastrand::Rng;

const TILED: [(&str, &str); 6] = [
    (
        r"'(?i:[st]|ll|re)|[^\r\n\p{L}\p{N}]?+\p{L}++|\p{N}{1,3}+| ?[^\s\p{L}\p{N}]++[\r\n]*+|\s++$|\s*[\r\n]|\s+(?!\S)|\s",
        "fancy",
    ),
    (r"(\w+)(?!'ll)|\w|\s+|[^\w\s]", "fancy"),
    (r"\w+|\s+|'(ll|re|s)|.", ""),
    (r"[a-z]+\b|[^a]|a|a+'!", "bytes"),
    (r"\w+|[^\w€]", ""),
    (r"[^ ]+?|l+ +!| ", "perl"),
];

fn is_tiled(pattern: &str, switches: &str) -> bool {
    compile(pattern, &Case::new(pattern, switches, [""]).options).unwrap().program.tiling.is_some()
}

#[test]
fn it_applies_where_matches_are_short_and_cover_the_text() {
    assert!(TILED.iter().all(|(pattern, switches)| is_tiled(pattern, switches)));
    for pattern in [r"\w+|\s+", "[^\n]*\n", r"\w*|.", "...", r"\b\w+|."] {
        assert!(!is_tiled(pattern, ""), "{pattern}");
    }
}

#[test]
fn the_matches_are_those_of_the_reference() {
    let mut rng = Rng::with_seed(seed());
    let pieces = "a,a,ll,re,s,', , ,\n,\r\n,1,22,!,é,Жж,€,中,😀".split(',').map(str::as_bytes);
    let pieces = Vec::from_iter(pieces.chain([
        &b"\xFF"[..],
        b"\xC1\xA1",
        b"\xE0\x81\xA1",
        b"\xED\xA0\x80",
        b"\xE2\x82",
        b"\xD0",
    ]));
    let mut text = |index: usize| {
        // A third of the texts are ASCII, and a third valid UTF-8.
        let kinds = [13, 18, pieces.len()][index % 3];
        let piece = |_| pieces[rng.usize(..kinds)].repeat(if rng.u8(..40) == 0 { 70 } else { 1 });
        (0..90).flat_map(piece).collect::<Vec<u8>>()
    };
    let texts = Vec::from_iter((0..18).map(&mut text));
    let cases = TILED.map(|(pattern, switches)| Case::new(pattern, switches, &texts));
    cases.iter().for_each(|case| interpreted::check(case, &[Tier::Table]));
    Build::default().check(&cases);
}

#[test]
fn a_run_that_reads_far_past_its_match_is_left_to_the_guard() {
    assert!(is_tiled("q*!|.", ""));
    assert_linear(&[("q*!|.", ["", "q", ""]), ("q*!|.", ["", "qqqqqqqqqq ", ""])], "");
}
