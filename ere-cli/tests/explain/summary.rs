//! The summary and the plan.

use crate::{ere, explain, explain_json};
use serde_json::{Value, json};

#[test]
fn the_summary_gives_the_size_of_each_stage() {
    let summary = explain_json(&["ax|bx"]);
    let states = ["nfa", "epsilon_free", "dfa", "min"].map(|stage| summary[stage]["states"].as_u64().unwrap());
    assert_eq!(states, [6, 4, 4, 3]);
    assert_eq!((&summary["tier"], &summary["shortest"]), (&json!("direct"), &json!("ax")));
    assert_eq!(summary["code"]["bytes"], ere(&["gen", "ax|bx"]).stdout.len());
}

#[test]
fn the_chosen_filter_is_the_cheapest_offer() {
    for pattern in ["Sargon", r"\w+@\w+", "^a", "a$", ".*", "if|else|while"] {
        let summary = explain_json(&[pattern]);
        let offers = summary["offers"].as_array().unwrap();
        assert_eq!(summary["filter"], offers[0]["filter"], "{pattern}");
        assert!(offers.iter().map(|offer| offer["cycles_per_byte"].as_f64().unwrap()).is_sorted(), "{pattern}");
    }
}

#[test]
fn only_a_literal_has_a_kmp_table() {
    assert_eq!(explain_json(&["ababaca"])["kmp"], json!([0, 0, 1, 2, 3, 0, 1]));
    assert!(
        explain(&["abab"]).contains("KMP table        byte     a  b  a  b\n                 failure  0  0  1  2\n")
    );
    assert_eq!(explain_json(&["ab+"]).get("kmp"), None);
}

#[test]
fn a_pattern_without_a_dfa_has_a_summary() {
    let summary = explain_json(&["(a|b)*a(a|b){20}"]);
    assert_eq!((&summary["min"], &summary["tier"]), (&Value::Null, &json!("bit_parallel")));
    assert_eq!(summary["shortest"], "a".repeat(21));
}

#[test]
fn the_summary_fits_one_screen() {
    let words: Vec<String> = (0..500).map(|number| format!("w{}", number * 7919)).collect();
    for pattern in [&words.join("|"), &"x".repeat(500), r"\b[A-z]\w+@\p{Greek}{300}"] {
        let summary = explain(&[pattern]);
        assert!(summary.lines().count() <= 24, "{summary}");
        assert!(summary.lines().all(|line| line.chars().count() <= 120), "{summary}");
    }
}

#[test]
fn the_plan_says_whether_the_guard_is_on() {
    assert_eq!(explain_json(&[".*[^A-Z]|[A-Z]", "--stage", "plan"])["guard"], true);
    assert_eq!(explain_json(&["abc", "--stage", "plan"])["guard"], false);
}
