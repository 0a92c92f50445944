//! `ere compare`.

use crate::ere;
use ere_testkit::{Case, exhaustive};

#[test]
fn the_status_says_equal_different_or_error() {
    let cases = [
        ("(a|b)*", "(a*b*)*", 0, "equal: "),
        ("a*", "a+", 1, "A contains B: "),
        ("[0-9]", r"\w", 1, "B contains A: "),
        ("a", "b", 1, "different: "),
        ("(a|b)*a(a|b){14}", "[ab]*a[ab]{13}(a|b)", 0, "equal: "),
    ];
    for (a, b, status, verdict) in cases {
        let run = ere(&["compare", a, b]);
        assert!(run.status == status && run.stdout.starts_with(verdict), "{a} and {b}: {}", run.stdout);
    }
    let run = ere(&["compare", "a", "b("]);
    assert!(run.status == 2 && run.stderr.starts_with("error: in pattern B: unclosed group"), "{}", run.stderr);
}

#[test]
fn options_apply_to_both_patterns() {
    assert_eq!(ere(&["compare", "-i", "ab", "AB"]).status, 0);
    assert_eq!(ere(&["compare", "--ascii", r"\w", "[0-9A-Za-z_]"]).status, 0);
    assert!(ere(&["compare", "--bytes", r"\xFF|a", "a"]).stdout.ends_with("only A accepts \"\\xFF\"\n"));
}

#[test]
fn under_perl_it_says_whether_a_search_prefers_different_matches() {
    let differing = ere(&["compare", "--perl", "Sam|Samwise", "Samwise|Sam"]).stdout;
    assert!(differing.ends_with("prefer different matches\n  only B finds all of \"Samwise\"\n"), "{differing}");
    assert_eq!(ere(&["compare", "--perl", "a+?b", "a+b"]).stdout, "equal: A and B accept the same texts\n");
}

#[test]
fn a_comparison_that_is_too_large_is_refused() {
    let run = ere(&["compare", "(a|b)*a(a|b){30}", "(a|b)*b(a|b){30}"]);
    assert!(run.status == 2 && run.stderr.contains("over the limit of 300,000 states"), "{}", run.stderr);
}

#[test]
fn each_example_is_a_shortest_text_that_the_reference_gives_to_one_side() {
    let patterns = exhaustive::patterns(4, &["a", "b", "$"], &["*", "+", "?"]);
    let mut texts = exhaustive::texts(5, &[b"a", b"b"]);
    texts.sort_by_key(Vec::len);
    let accepted = |pattern: &str| -> Vec<bool> {
        Case::new(pattern, "", &texts).expected().iter().map(|answer| answer.is_full_match).collect()
    };
    for index in 0..150 {
        let pair = [index * 37, index * 101 + 5].map(|pick| &*patterns[pick % patterns.len()]);
        let (run, languages) = (ere(&["compare", pair[0], pair[1]]), pair.map(accepted));
        assert_eq!(run.status, i32::from(languages[0] != languages[1]), "{pair:?}");
        for (side, name) in ["A", "B"].into_iter().enumerate() {
            let is_own = |text: &usize| languages[side][*text] && !languages[1 - side][*text];
            let prefix = format!("  only {name} accepts ");
            let example = run.stdout.lines().find_map(|line| Some(line.strip_prefix(&prefix)?.trim_matches('"')));
            assert_eq!(example.map(str::len), (0..texts.len()).find(is_own).map(|text| texts[text].len()), "{pair:?}");
            let place = example.map(|example| texts.iter().position(|text| text == example.as_bytes()).unwrap());
            assert!(place.iter().all(is_own), "{pair:?}");
        }
    }
}
