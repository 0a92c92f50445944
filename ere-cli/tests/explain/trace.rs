//! `--trace`.

use crate::{explain, explain_case, explain_json, numbers};
use ere_testkit::random::{Generator, Shape};
use serde_json::{Value, json};

#[test]
fn a_trace_marks_the_match_and_groups_that_the_reference_finds() {
    let mut generator = Generator::new(4);
    for shape in [Shape::Any, Shape::Groups].repeat(40) {
        let case = generator.case(shape, 2);
        for (text, expected) in case.texts.iter().zip(case.expected()) {
            let Ok(text) = str::from_utf8(text) else { continue };
            let trace = explain_case(&case, &["--trace", text]);
            assert_eq!(trace["groups"], json!(expected.groups.first().unwrap_or(&Vec::new())), "{case:?}");

            // The last step that accepts is the one that ends the match.
            let last = trace["steps"].as_array().unwrap().iter().rfind(|step| step["accept"] == true);
            let length = |read: &Value| read.as_str().map_or(1, str::len);
            let end = last.map(|step| step["offset"].as_u64().unwrap() as usize + length(&step["read"]));
            assert_eq!(end, expected.matches.first().map(|span| span.1), "{case:?}");
        }
    }
}

#[test]
fn before_the_match_every_live_run_is_listed() {
    let trace = explain_json(&["aab", "--trace", "aaac"]);
    let states: Vec<Vec<usize>> = trace["steps"].as_array().unwrap().iter().map(|step| numbers(&step["dfa"])).collect();
    assert_eq!(states, [&[0][..], &[1], &[1, 2], &[1, 2], &[]]);
    assert!(explain(&["aab", "--trace", "aaac"]).ends_with("\nno match\n"));
}

#[test]
fn a_pattern_without_a_dfa_is_traced_in_the_nfa() {
    let trace = explain_json(&["(a|b)*a(a|b){20}", "--trace", "ab"]);
    assert_eq!(trace["steps"][2], json!({"offset": 1, "read": "b", "dfa": null, "nfa": [0, 4], "accept": false}));
}

#[test]
fn carets_stand_under_wide_and_escaped_characters() {
    let shown = explain(&["文(.)", "--trace", "\t中文x"]);
    let diagram = "text     \\t中文x\nmatch        ^^^  4..8 \"文x\"\ngroup 1        ^  7..8 \"x\"\n";
    assert!(shown.ends_with(diagram), "{shown}");
}
