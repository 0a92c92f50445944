//! The `regex` crate's own cases.

use ere_testkit::regex_cases::{self, flag, haystack, span};
use std::collections::{BTreeMap, BTreeSet};
use toml::{Table, Value};

/// Why the API cannot express the case, if it cannot.
fn obstacle(test: &Table) -> Option<&'static str> {
    regex_cases::obstacle(test).filter(|&why| why != "line-terminator")
}

macro_rules! check {
    ($api:path, $test:expr, $text:expr) => {{
        use $api as api;
        let (test, text, start) = ($test, $text, regex_cases::start($test));
        let listed = test["matches"].as_array().unwrap();
        let filler = "~".repeat(1 << 20);
        macro_rules! built {
            ($builder:expr) => {
                $builder
                    .case_insensitive(flag(test, "case-insensitive", false))
                    .unicode(flag(test, "unicode", true))
                    .line_terminator(regex_cases::line_terminator(test))
                    .build()
            };
        }
        if let Some(patterns) = test["regex"].as_array() {
            let set = built!(api::RegexSetBuilder::new(patterns.iter().map(|one| one.as_str().unwrap()))).unwrap();
            let id = |found: &Value| found.get("id").map_or(0, |id| id.as_integer().unwrap() as usize);
            let listed = BTreeSet::from_iter(listed.iter().map(id));
            // An overlapping search lists every pattern that matches. A leftmost one lists some, unless none does.
            let is_complete = test.get("search-kind").is_some_and(|kind| kind.as_str() == Some("overlapping"));
            for _ in ["fresh", "hot"] {
                let found = BTreeSet::from_iter(set.matches_at(text, start));
                assert!(if is_complete { found == listed } else { found.is_superset(&listed) }, "{test}");
                assert_eq!([set.is_match_at(text, start), !found.is_empty()], [!listed.is_empty(); 2], "{test}");
                set.is_match(filler.as_ref());
            }
        } else if !flag(test, "compiles", true) {
            assert!(built!(api::RegexBuilder::new(test["regex"].as_str().unwrap())).is_err(), "{test}");
        } else {
            let regex = built!(api::RegexBuilder::new(test["regex"].as_str().unwrap()));
            let regex = regex.unwrap_or_else(|fault| panic!("{test}{fault}"));
            let limit = test.get("match-limit").map_or(usize::MAX, |limit| limit.as_integer().unwrap() as usize);
            for _ in ["fresh", "hot"] {
                // From a later start, the API gives only the first match.
                let (found, listed) = match start {
                    0 => (Vec::from_iter(regex.captures_iter(text).take(limit)), &listed[..]),
                    _ => (Vec::from_iter(regex.captures_at(text, start)), &listed[..listed.len().min(1)]),
                };
                assert_eq!((found.len(), regex.is_match_at(text, start)), (listed.len(), !listed.is_empty()), "{test}");
                for (found, listed) in found.iter().zip(listed) {
                    let found = Vec::from_iter(found.iter().map(|group| group.map(|one| (one.start(), one.end()))));
                    match span(listed) {
                        Some(whole) => assert_eq!(found[0], Some(whole), "{test}"),
                        None => {
                            assert_eq!(found, Vec::from_iter(listed.as_array().unwrap().iter().map(span)), "{test}")
                        }
                    }
                }
                _ = regex.find_iter(filler.as_ref());
            }
        }
    }};
}

#[test]
fn the_cases_of_the_regex_crate_at_run_time() {
    let Some(tests) = regex_cases::all() else { return };
    let mut left_out = BTreeMap::new();
    for test in &tests {
        let bytes = haystack(test);
        match obstacle(test) {
            Some(why) => *left_out.entry(why).or_insert(0) += 1,
            None if flag(test, "utf8", true) => check!(ere_regex, test, str::from_utf8(&bytes).unwrap()),
            None => check!(ere_regex::bytes, test, &bytes[..]),
        }
    }
    assert_eq!(tests.len(), 697);
    assert_eq!(Vec::from_iter(left_out), [("anchored", 26), ("bounds", 11), ("match-kind or search-kind", 16)]);
}
