//! Patterns with looks, in `ere explain` and `ere compare`.

use crate::{ere, explain, explain_json};
use serde_json::json;

#[test]
fn the_summary_has_the_looks_their_memory_and_a_match_that_passes_them() {
    let summary = explain_json(&["--fancy", "(?<=x)a(?=.*z)(?!z)"]);
    assert_eq!(
        summary["looks"][0],
        json!({"side": "behind", "pattern": "x", "max_characters": 1, "remembered": false})
    );
    assert_eq!((&summary["heap_bits_per_byte"], &summary["shortest"]), (&json!(1), &json!("xaaz")));
    assert!(explain(&["--fancy", r"\s+(?!\S)"]).contains("constant, since every look is bounded"));
}

#[test]
fn every_stage_shows_in_every_format() {
    for stage in ["ast", "simplified", "nfa", "epsilon-free", "dfa", "min"] {
        for format in ["text", "json", "dot", "svg"] {
            let shown = explain(&["--fancy", r"(?<!<\b)(?>ab|a)+(?=(b+)c|$)", "--stage", stage, "--format", format]);
            assert!(shown.contains("look"), "{stage} as {format}: {shown}");
        }
    }
}

#[test]
fn a_trace_follows_only_the_paths_whose_looks_hold() {
    let trace = explain_json(&["--fancy", "a+(?=bc)", "--trace", "abaabc"]);
    let accepting = trace["steps"].as_array().unwrap().iter().filter(|step| step["accept"] == true);
    assert_eq!(accepting.count(), 1, "{trace}");
}

#[test]
fn looks_are_compared_by_what_they_accept() {
    for (a, b, verdict) in [
        ("(?!.*bb)[ab]*", "(?:a|ba)*b?", "equal"),
        ("(?>a|ab)c", "ac", "equal"),
        ("[ab]*(?<=a.*)", "b*a[ab]*", "equal"),
        ("a*+a?", "a+", "A contains B"),
        (
            r"(?=.*\d)\w+",
            r"\w+",
            "B contains A: it accepts every text that A accepts, and more\n  only B accepts \"a\"",
        ),
    ] {
        let run = ere(&["compare", "--fancy", a, b]);
        assert!(run.stdout.starts_with(verdict), "{a} and {b}: {}{}", run.stdout, run.stderr);
    }
}
