//! When each strategy is chosen, and when it must not be: losing one changes no answer.

use crate::filter::factor::Factor;
use crate::filter::probes::{ProbeTests, only_byte};
use crate::program::{Fallback, FallbackEngine, Program};
use crate::{Options, Tier, Vectors, compile};

fn plan(pattern: &str) -> Program {
    compile(pattern, &Options { newline: true, ..Options::default() }).unwrap().program
}

fn fallback(pattern: &str) -> Option<Fallback> {
    plan(pattern).search.verifier.fallback
}

fn has_unanchored_dfa(pattern: &str) -> bool {
    matches!(fallback(pattern), Some(Fallback { engine: FallbackEngine::Unanchored(_), .. }))
}

fn assert_filter(start: &str, chosen: &[&str], refused: &[&str]) {
    for pattern in chosen.iter().chain(refused) {
        let filter = plan(pattern).search.describe_filter();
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
    assert_filter("the end of the text and a reverse scan", &[r"a{1,9}\'", r"[ \t]+\'"], &[r"a+b\'", "a$"]);
    assert_filter("the end of the text and a reverse DFA", &[r"[a-z]+[0-9]*\'"], &["zq(.|\n)*x|y", "zq[\0-~\x7F]*\\'"]);
    assert!(plan(r"TODO.*\'").search.filter.factor().is_some() && plan(r".*\.rs\'").search.filter.factor().is_none());
    assert_filter("the start of a line", &["^[a-z]+"], &["^a|b"]);
}

#[test]
fn runs_serve_one_repeated_class() {
    for pattern in ["[a-z]+", "a|b|c", "....", r"\b\w{12,}\b", r"\<[a-z]{2,4}\>", "[a-z]{100}"] {
        assert!(plan(pattern).runs.is_some(), "{pattern}");
    }
    for pattern in ["[a-z]*", "[a-z]+@", r"\b[a-z ]+\b", r"\b[a-z]+", r"\b[a-z]{100}\b", "é+"] {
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
    let with_group = |pattern: &str| plan(&pattern.replacen(" ", "( )", 1).replace("+@", "+(@)"));
    for pattern in ["[A-Z][a-z]+ [A-Z][a-z]+", r"\w+ \w+", "[a-z]+( [a-z]+)+"] {
        assert!(with_group(pattern).starts.is_some(), "{pattern}");
    }
    for pattern in ["[a-z]+@[a-z]+", r"^\w+ \w+", r"\w+ \w+$", "[a-z]* ?[a-z]*", "([a-z]+ ){9}[a-z]+"] {
        assert!(with_group(pattern).markers.is_some() && with_group(pattern).starts.is_none(), "{pattern}");
    }
}

#[test]
fn patterns_that_can_rescan_are_guarded() {
    for pattern in ["[a-z]+@[a-z@]+!x|@y", "(ab)*c|ba", ".*[^A-Z]|[A-Z]", "c|c[a-d]*e", "a.*b|c", "[A-Z].*ing"] {
        assert!(fallback(pattern).is_some(), "{pattern}");
    }
    for pattern in [
        "[a-z]+",
        "[a-z]+@",
        r"[a-z.]+@[a-z.]+\.[a-z]{2}",
        "S(a|g|r)*on",
        "[A-Z][a-z]+ [A-Z]",
        r"\`[a-z]+@",
        r#""[^"]*""#,
        "a.*",
        r"\w+@",
        "(a|aa)*b",
    ] {
        assert!(fallback(pattern).is_none(), "{pattern}");
    }
}

#[test]
fn the_fastest_tier_that_fits_is_chosen() {
    for (pattern, tier) in [
        ("a|bc*", Tier::Direct),
        ("[ab]{1,500}c", Tier::Table),
        ("(a|b)*a(a|b){24}c", Tier::BitParallel),
        ("a.{0,90}b.{0,90}c.{40}|x.{0,90}y.{0,90}z.{40}", Tier::Split),
        ("a.{0,90}b.{0,90}c.{0,90}d.{40}|", Tier::BitParallel),
        ("(a|b)*a(a|b){600}c", Tier::Nfa),
    ] {
        assert_eq!(compile(pattern, &Options::default()).unwrap().automaton().anchored.tier(), tier, "{pattern}");
    }
}

#[test]
fn the_unanchored_dfa_serves_where_retries_may_not_pay() {
    for pattern in ["(x+x+)+y|xz", "c|c[a-d]*e", "[ab]{1,50}c", r"\w{60}!", "[a-z ]{3}[a-z,]"] {
        assert!(has_unanchored_dfa(pattern), "{pattern}");
    }
    // These need none, can be empty, or would have too large a one.
    for pattern in ["needle", "[a-z]+", "[a-z]+@", "(a*b)?", "a.{30}b"] {
        assert!(!has_unanchored_dfa(pattern), "{pattern}");
    }
    let plain = compile("(x+x+)+y", &Options { plain: true, ..Options::default() }).unwrap().program.search.verifier;
    assert!(
        matches!(plain.fallback, Some(Fallback { engine: FallbackEngine::Dfa(_), required, .. }) if required.is_empty())
    );
}

#[test]
fn a_guard_first_looks_for_the_bytes_that_are_required() {
    assert_eq!(fallback("(xx)+y[0-9]?z").unwrap().required, [[(b'z', b'z')], [(b'y', b'y')]]);
    assert!(fallback("(xx)+y|x").unwrap().required.is_empty() && fallback("xyz").is_none());
}

#[test]
fn a_reverse_dfa_reads_a_long_and_vague_head() {
    let vague = [r"\w+\s+Holmes", r"[a-z]{10}\s+.{0,100}Result"];
    assert_filter(
        "an inner factor and a reverse DFA",
        &vague,
        &[r"\w+Holmes", r"\w{2}\s.?Holmes", r"[0-9]+\.[0-9]+%%"],
    );
}

#[test]
fn the_odd_byte_of_a_periodic_literal_is_probed_wherever_it_stands() {
    for pattern in ["a{30}b".into(), "b".repeat(30) + "a", "z".repeat(100) + "e", "(ab){40}c".into()] {
        let (plan, odd) = (plan(&pattern), pattern.bytes().last().unwrap());
        let Some(Factor::Probes(ProbeTests { full, .. })) = plan.search.filter.factor() else {
            panic!("{pattern}: {}", plan.search.describe_filter())
        };
        assert!(only_byte(&full[0]).is_some_and(|byte| byte.value == odd), "{pattern}: {full:?}");
        // Ordinary text has the odd byte too.
        assert!(full.len() > 1, "{pattern}");
    }
}

#[test]
fn pairs_serve_dozens_of_short_words() {
    let letters = |seed: usize| {
        [seed, seed / 18 * 5 + seed * 7, seed / 6 + seed * 5].map(|place| char::from(b"etaoinshrdlucmfwyp"[place % 18]))
    };
    let words: Vec<String> =
        (0..120).map(|seed| String::from_iter(letters(seed)) + ["", "er", "s", "ing"][seed % 4]).collect();
    assert_filter("a prefix, by pairs", &[&words.join("|")], &[&words[..6].join("|")]);
}

#[test]
fn a_backtracker_serves_where_counts_make_the_dfa_large() {
    let backtracks = |pattern: &str| plan(pattern).search.verifier.automaton.backtracker.is_some();
    assert!(["a.{0,90}b.{0,70}c.{0,90}d", "a.{0,900}b", "(a|b)*a(a|b){24}c"].map(backtracks) == [true; 3]);
    assert!(["a.{0,90}b", "(a|bc){500}", "(a*b?)*a.{0,90}b.{0,90}c"].map(backtracks) == [false; 3]);
    assert!(fallback("ab.{0,90}cd").is_some_and(|fallback| fallback.backtracker.is_some()));
}

#[test]
fn a_set_shares_a_filter_once_it_has_many_patterns() {
    let mut patterns: Vec<String> =
        "abcdefghi".chars().map(|letter| format!("Mozilla.*Quiz{letter}{letter}/")).collect();
    patterns.extend(["x*", r"\w+ \w+", "[a-z]+zq|[a-z ]+qz"].map(String::from));
    let patterns: Vec<&str> = patterns.iter().map(String::as_str).collect();
    let set = |patterns: &[&str]| crate::set::compile(patterns, &Options::default()).unwrap().program;
    assert!(set(&patterns[..8]).pairs.is_none());
    let all = set(&patterns);
    assert_eq!(Vec::from_iter(all.alone.iter().map(|alone| alone.0)), [9, 10]);
    // What they all begin with tells nothing.
    assert!(all.branches[..9].iter().all(|branch| branch.1.head.least >= "Mozilla".len()));
    assert_eq!(all.branches.len(), 10);
}

/// How many probes the quick test has, or else the only one.
fn probes_in_the_loop(pattern: &str, vectors: Vectors) -> usize {
    let plan = compile(pattern, &Options { vectors, ..Options::default() }).unwrap().program;
    let Some(Factor::Probes(ProbeTests { quick, full })) = plan.search.filter.factor() else {
        panic!("{pattern}: {}", plan.search.describe_filter())
    };
    if quick.is_empty() { full.len() } else { quick.len() }
}

#[test]
fn narrow_vectors_look_for_a_rare_byte_alone_and_have_no_markers() {
    let widths = [Vectors::Wide, Vectors::Narrow, Vectors::Words];
    assert_eq!(widths.map(|vectors| probes_in_the_loop("S(a|g|r)+on", vectors)), [2, 1, 1]);
    assert!(widths.iter().all(|&vectors| probes_in_the_loop("there", vectors) > 1));
    let marks = |vectors| compile("[a-z]+@[a-z]+", &Options { vectors, ..Options::default() }).unwrap().program.markers;
    assert_eq!(widths.map(|vectors| marks(vectors).is_some()), [true, false, false]);
}

#[test]
fn a_word_of_few_letters_is_sought_in_prose_unless_it_is_dna() {
    assert!(probes_in_the_loop("ZQZQZQZQZQ", Vectors::Wide) <= 2);
    assert!(probes_in_the_loop("gattacagat", Vectors::Wide) > 3);
}

#[test]
fn the_search_resumes_where_a_failure_covers_the_starts_that_it_has_passed() {
    let resumes = |pattern: &str| plan(pattern).search.verifier.resumes;
    assert!([r"\w{50}", "[a-z]+@[0-9]", "a.*b", r"\p{L}+\s\p{L}+", "needle"].map(resumes) == [true; 5]);
    assert!(
        ["aab", "(aa)+b", r"\w+@\w+\.com", "ab|b", "[ab]{1,9}c"].map(resumes) == [false, false, false, true, false]
    );
}

#[test]
fn the_edges_of_the_text_are_tried_apart_from_a_factor() {
    let chosen = ["[ \t]+$", r"\`\s+|\s+\'", r"#.*|\'", "$", r"(\`|,)[^,]*"];
    assert_filter("the edges of the text", &chosen, &["needle$", r"\`foo|bar", "x*", r"a+\'"]);
}

#[test]
fn a_sieve_serves_where_no_other_dfa_runs_from_every_start() {
    let sieve = |pattern: &str| fallback(pattern).and_then(|fallback| fallback.sieve).map(|sieve| sieve.exact_within);
    assert_eq!(
        ["ab.{0,900}cd", "00[0-9a-f]{30}!", "c|c[a-d]*e", "needle"].map(sieve),
        [Some(901), Some(0), None, None]
    );
    let is_sifted = |pattern: &str| !plan(pattern).search.verifier.tries_starts;
    assert_eq!([".{0,90}[^,]{8,90}cat.{0,90}b.{0,90}c", "x.{0,90}cat.{0,90}b.{0,90}c"].map(is_sifted), [true, false]);
}

#[test]
fn only_a_slow_pattern_is_trimmed_for_is_match() {
    let is_trimmed = |pattern: &str| plan(pattern).any_match.is_some();
    assert_eq!(
        [".{1,200} .{1,200}", r"(\w+\W+){0,5}king", r"\w+@\w+", "needle.*"].map(is_trimmed),
        [true, true, false, false]
    );
}

#[test]
fn anchored_and_vague_patterns_of_a_set_share_dfas() {
    let set = |patterns: Vec<String>| {
        let program = crate::set::compile(&Vec::from_iter(patterns.iter().map(String::as_str)), &Options::default())
            .unwrap()
            .program;
        [program.joint.len(), program.alone.len(), program.branches.len()]
    };
    let routes = |count: usize| Vec::from_iter((0..count).map(|index| format!("^/api/{index}/[a-z]+$")));
    let codes = |count: usize| Vec::from_iter((1..=count).map(|index| format!(r"\<[a-z]{{{index}}}[0-9]\>")));
    assert_eq!(
        [set(routes(12)), set(routes(3)), set(codes(12)), set(codes(3))],
        [[1, 0, 0], [0, 3, 0], [1, 0, 0], [0, 3, 0]]
    );
    assert_eq!(set([routes(12), codes(12), vec!["needle".into()]].concat()), [2, 1, 0]);
}
