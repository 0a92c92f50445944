//! When each strategy is chosen, and when it must not be: losing one changes no answer.

use super::Plan;
use crate::{Options, Tier, compile};

fn plan(pattern: &str) -> Plan {
    compile(pattern, &Options { newline: true, ..Options::default() }).unwrap().plan
}

fn assert_filter(start: &str, chosen: &[&str], refused: &[&str]) {
    for pattern in chosen.iter().chain(refused) {
        let filter = plan(pattern).filter.to_string();
        assert_eq!(filter.starts_with(start), chosen.contains(pattern), "{pattern}: {filter}");
    }
}

#[test]
fn probes_serve_literals_and_classes_at_fixed_offsets() {
    assert_filter("a prefix, by vector probes", &["needle", "(?i)needle", "t.h|T.h", "[0-9]{3}-"], &["a*", ".+"]);
}

#[test]
fn buckets_keep_a_few_literals_apart() {
    assert_filter(
        "a prefix, by vector buckets",
        &["north|south|east|west|up|down|inside|outside", "север|запад|восток"],
        &["north"],
    );
}

#[test]
fn grams_serve_many_long_literals() {
    let word = |number: u64| {
        (0..12)
            .map(|place| char::from(b'a' + (number.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (5 * place)) as u8 % 26))
            .collect()
    };
    let words: Vec<String> = (1..600).map(word).collect();
    assert_filter(
        "a prefix, by hashed samples",
        &[&words.join("|")],
        &[&words[..4].join("|"), &(words.join("|") + "|a")],
    );
}

#[test]
fn an_inner_factor_serves_a_vague_head() {
    assert_filter(
        "an inner factor",
        &["[a-z]+ing", r"\w+@\w+", ".{3}zq", r"[a-z]+\.txt|[0-9]*%"],
        &["zq[a-z]+", "[a-z]+"],
    );
}

#[test]
fn anchors_limit_the_starts() {
    assert_filter("the start of the text", &[r"\`a+", r"\`a|\`b"], &[r"\`a|b", r"(\`a)?b", "^a"]);
    assert_filter("the last", &[r"a{1,9}\'"], &[r"a+\'", "a$"]);
    assert_filter("the start of a line", &["^[a-z]+"], &["^a|b"]);
}

#[test]
fn runs_serve_one_repeated_class() {
    for pattern in ["[a-z]+", "a|b|c", "....", r"\b\w{12,}\b", r"\<[a-z]{2,4}\>"] {
        assert!(plan(pattern).runs.is_some(), "{pattern}");
    }
    for pattern in ["[a-z]*", "[a-z]+@", r"\b[a-z ]+\b", r"\b[a-z]+", "[a-z]{100}", "é+"] {
        assert!(plan(pattern).runs.is_none(), "{pattern}");
    }
}

#[test]
fn markers_validate_small_patterns() {
    for pattern in ["[a-z_][a-z0-9_]*", "^[0-9]{3}-[0-9]{4}$", r"\w+(\.\w+)*@\w+", "(ab|c){2,5}"] {
        assert!(plan(pattern).markers.is_some(), "{pattern}");
    }
    assert!(plan("a|bc*").markers.is_none() && plan("pid=[0-9]+").markers.is_none());
    for pattern in ["[0-9]{2}", "[a-z]{64}", r"a+\b.", "a+é", "((ab)*c)*", "(ab){40}|c", "january|february|march"] {
        assert!(plan(pattern).markers.is_none(), "{pattern}");
    }
}

#[test]
fn markers_find_the_first_start_where_the_filter_fires_often() {
    for pattern in ["[A-Z][a-z]+ [A-Z][a-z]+", r"\w+ \w+", "[a-z]+( [a-z]+)+"] {
        assert!(plan(pattern).starts.is_some(), "{pattern}");
    }
    for pattern in ["[a-z]+@[a-z]+", r"^\w+ \w+", r"\w+ \w+$", "[a-z]* ?[a-z]*", "([a-z]+ ){9}[a-z]+"] {
        assert!(plan(pattern).markers.is_some() && plan(pattern).starts.is_none(), "{pattern}");
    }
}

#[test]
fn only_patterns_that_can_rescan_are_guarded() {
    for pattern in [r"\w+@", "[a-z]+@[a-z@]+!", "(a|aa)*b", ".*[^A-Z]|[A-Z]", "c|c[a-d]*e", "[A-Z].*ing"] {
        assert!(plan(pattern).retries.is_guarded, "{pattern}");
    }
    for pattern in [
        "[a-z]+",
        "[a-z]+@",
        r"[a-z.]+@[a-z.]+\.[a-z]{2}",
        "S(a|g|r)*on",
        "[A-Z][a-z]+ [A-Z]",
        "[ab]{1,50}c",
        r"\`[a-z]+@",
        r#""[^"]*""#,
        "a.*",
    ] {
        assert!(!plan(pattern).retries.is_guarded, "{pattern}");
    }
}

#[test]
fn the_fastest_tier_that_fits_is_chosen() {
    for (pattern, tier) in [
        ("a|bc*", Tier::Direct),
        ("[ab]{1,500}c", Tier::Table),
        ("(a|b)*a(a|b){24}c", Tier::BitParallel),
        ("(a|b)*a(a|b){300}c", Tier::Nfa),
    ] {
        assert_eq!(compile(pattern, &Options::default()).unwrap().automata.engine.tier(), tier, "{pattern}");
    }
}
