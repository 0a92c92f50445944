//! The `regex` crate's own cases, and patterns like those of real programs, under `perl`.

use ere::Tier;
use ere_core::Options;
use ere_interpreter::Interpreter;
use ere_testkit::compiled::Build;
use ere_testkit::regex_cases::{self, flag, haystack, obstacle, span, start};
use ere_testkit::sets::{self, SetCase};
use ere_testkit::{Answer, Case, interpreted};
use std::collections::{BTreeMap, BTreeSet};
use toml::{Table, Value};

/// A search of bytes takes `bytes`, which also lets an empty match split a character. Only a
/// Unicode word boundary needs the pattern for characters, searched through `for_bytes()`.
fn case(test: &Table) -> Case {
    let flags = format!("(?{}u)", if flag(test, "unicode", true) { "" } else { "-" });
    let pattern = flags + test["regex"].as_str().unwrap();
    let mut case = Case::new(&pattern, "perl", [haystack(test)]);
    (case.options.ignore_case, case.options.bytes) = (flag(test, "case-insensitive", false), !flag(test, "utf8", true));
    let refusal = ere_core::syntax::parse(&pattern, &case.options).err();
    case.options.bytes &= refusal.is_none_or(|fault| !fault.message.contains("Unicode word boundary"));
    case
}

fn assert_passes(test: &Table, answer: &Answer, tier: Option<Tier>) {
    let limit = test.get("match-limit").map_or(usize::MAX, |limit| limit.as_integer().unwrap() as usize);
    let expected = test["matches"].as_array().unwrap();
    assert_eq!(answer.matches.len().min(limit), expected.len(), "{test} in {tier:?}: {answer:?}");
    assert_eq!(answer.is_match, !expected.is_empty());
    for ((expected, &whole), groups) in expected.iter().zip(&answer.matches).zip(&answer.groups) {
        match span(expected) {
            Some(expected) => assert_eq!(whole, expected, "{test} in {tier:?}"),
            None => assert_eq!(
                *groups,
                expected.as_array().unwrap().iter().map(span).collect::<Vec<_>>(),
                "{test} in {tier:?}"
            ),
        }
    }
}

/// Bounds that leave out only the start of the text are what `find_at` takes.
fn assert_passes_from_its_start(test: &Table) {
    for case in Tier::ALL.iter().filter_map(|&tier| case(test).in_tier(tier)) {
        let compiled = ere_core::compile(&case.pattern, &case.options).unwrap();
        let engine = Interpreter::new(&compiled);
        let first = test["matches"].get(0).map(|found| span(found).or_else(|| span(&found[0])).unwrap());
        assert_eq!(engine.find_at(&case.texts[0], start(test)).map(|found| (found.start, found.end)), first, "{test}");
    }
}

/// An overlapping search lists every pattern that matches. A leftmost one lists some, unless none does.
fn assert_sets_pass(tests: &[Table]) {
    let set = |test: &Table, tier: Option<Tier>| {
        let flags = if flag(test, "unicode", true) { "" } else { "(?-u)" };
        let patterns =
            test["regex"].as_array().unwrap().iter().map(|pattern| flags.to_owned() + pattern.as_str().unwrap());
        let (ignore_case, bytes) = (flag(test, "case-insensitive", false), !flag(test, "utf8", true));
        let options = Options { perl: true, ignore_case, bytes, tier, ..Options::default() };
        SetCase { patterns: patterns.collect(), options, texts: vec![haystack(test)] }
    };
    let cases: Vec<SetCase> = tests.iter().flat_map(|test| [set(test, None), set(test, Some(Tier::Split))]).collect();
    for ((test, case), answers) in tests.iter().flat_map(|test| [test; 2]).zip(&cases).zip(sets::answers(&cases)) {
        let id = |found: &Value| found.get("id").map_or(0, |id| id.as_integer().unwrap() as usize);
        let (listed, found) =
            (BTreeSet::from_iter(test["matches"].as_array().unwrap().iter().map(id)), &answers[0].matches);
        let is_complete =
            test.get("search-kind").is_some_and(|kind| kind.as_str() == Some("overlapping")) || listed.is_empty();
        assert!(
            listed.iter().all(|index| found.contains(index)) && (!is_complete || listed.len() == found.len()),
            "{test}"
        );
        assert_eq!(*found, case.one_by_one()[0], "{test}");
    }
}

#[test]
#[ignore = "slow, so left to .ci/run"]
fn the_cases_of_the_regex_crate() {
    let Some(all) = regex_cases::all() else { return };
    let (mut tests, mut left_out) = (Vec::new(), BTreeMap::new());
    for test in all {
        match obstacle(&test) {
            Some(why) => *left_out.entry(why).or_insert(0) += 1,
            None => tests.push(test),
        }
    }
    let (sets, tests): (Vec<Table>, Vec<Table>) = tests.into_iter().partition(|test| test["regex"].is_array());
    assert_sets_pass(&sets);
    let (later, tests): (Vec<Table>, Vec<Table>) = tests.into_iter().partition(|test| start(test) > 0);
    later.iter().for_each(assert_passes_from_its_start);
    let cases: Vec<Case> = tests.iter().map(case).collect();
    for (test, answers) in tests.iter().zip(Build::default().compile(&cases).answers("best")) {
        assert_passes(test, &answers[0], None);
    }
    for (test, case) in tests.iter().zip(&cases) {
        for &tier in Tier::ALL {
            interpreted::answers(case, Some(tier)).inspect(|answers| assert_passes(test, &answers[0], Some(tier)));
        }
    }
    assert_eq!(sets.len() + later.len() + tests.len() + left_out.values().sum::<usize>(), 697);
    assert_eq!(
        Vec::from_iter(left_out),
        [("anchored", 26), ("bounds", 11), ("line-terminator", 1), ("match-kind or search-kind", 16)]
    );
}

#[test]
fn everyday_patterns() {
    let entries: Vec<serde_json::Value> = serde_json::from_str(include_str!("../../bench/everyday.json")).unwrap();
    let case = |entry: &serde_json::Value| {
        let texts: Vec<String> = serde_json::from_value(entry["texts"].clone()).unwrap();
        Case::new(entry["pattern"].as_str().unwrap(), "perl", texts.iter().chain([&texts.join("\n")]))
    };
    let cases: Vec<Case> = entries.iter().map(case).collect();
    assert_eq!(cases.len(), 100);
    for case in &cases {
        assert_eq!(ere_core::compile(&case.pattern, &case.options).unwrap().warnings, [], "{}", case.pattern);
    }
    Build::default().check(&cases);
}
