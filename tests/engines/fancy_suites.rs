//! The `fancy` dialect on PCRE2's own cases, and on the patterns of real programs beside PCRE2 and `fancy-regex`.

use ere::Tier;
use ere_core::Options;
use ere_testkit::compiled::Build;
use ere_testkit::random::Generator;
use ere_testkit::{Case, Span, interpreted, shared};
use serde_json::Value;

/// The groups of each match.
type Matches = Vec<Vec<Option<Span>>>;

fn read(name: &str) -> Option<Vec<Value>> {
    serde_json::from_slice(&std::fs::read(shared(&format!("conformance/lookaround/{name}"))?).unwrap()).ok()
}

fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().unwrap().iter()
}

#[test]
fn the_cases_of_pcre2() {
    let Some(tests) = read("pcre2.json") else { return };
    let mut cases = Vec::new();
    for test in &tests {
        let case = Case::new(
            test["pattern"].as_str().unwrap(),
            "fancy",
            list(&test["texts"]).map(|one| one["text"].as_str().unwrap()),
        );
        let span = |group: &Value| Some((group[0].as_u64()? as usize, group[1].as_u64()? as usize));
        let matches =
            |one: &Value| -> Matches { list(&one["matches"]).map(|groups| list(groups).map(span).collect()).collect() };
        let expected = Vec::from_iter(list(&test["texts"]).map(matches));
        for tier in [None].into_iter().chain(Tier::ALL.iter().copied().map(Some)) {
            let found = interpreted::answers(&case, tier)
                .map(|answers| Vec::from_iter(answers.into_iter().map(|answer| answer.groups)));
            assert!(found.as_ref().is_none_or(|found| *found == expected), "{test} in {tier:?}: {found:?}");
        }
        cases.push((case, expected));
    }
    assert_eq!(cases.len(), 155);
    let (cases, expected): (Vec<Case>, Vec<Vec<Matches>>) = cases.into_iter().unzip();
    for ((case, answers), expected) in cases.iter().zip(Build::default().compile(&cases).answers("best")).zip(expected)
    {
        assert_eq!(
            Vec::from_iter(answers.into_iter().map(|answer| answer.groups)),
            expected,
            "{} compiled",
            case.pattern
        );
    }
}

/// Finds the matches as our iterators do, given the groups of the first match from a position on.
fn iterate(text: &str, first_from: impl Fn(usize) -> Option<Option<Vec<Option<Span>>>>) -> Option<Matches> {
    let (mut at, mut matches) = (0, Matches::new());
    while at <= text.len() {
        let Some(groups) = first_from(at)? else { break };
        let (start, end) = groups[0]?;
        if start < end || matches.last().is_none_or(|last| last[0].is_some_and(|span| span.1 < start)) {
            matches.push(groups);
        }
        at = if start < end { end } else { end + text[end..].chars().next().map_or(1, char::len_utf8) };
    }
    Some(matches)
}

/// The matches in `text`, if the two peers find the same.
fn agreed(pcre2: &pcre2::bytes::Regex, fancy: &fancy_regex::Regex, text: &str) -> Option<Matches> {
    let by_pcre2 = iterate(text, |at| {
        let mut slots = pcre2.capture_locations();
        let found = pcre2.captures_read_at(&mut slots, text.as_bytes(), at).ok()?;
        Some(found.map(|_| (0..slots.len()).map(|group| slots.get(group)).collect()))
    })?;
    let by_fancy = iterate(text, |at| {
        let found = fancy.captures_from_pos(text, at).ok()?;
        Some(found.map(|groups| groups.iter().map(|group| group.map(|span| (span.start(), span.end()))).collect()))
    })?;
    (by_pcre2 == by_fancy).then_some(by_pcre2)
}

/// Holds `case` against the peers on its texts that are UTF-8. Returns on how many of those they agree and have a match.
fn check_beside_peers(case: &Case) -> usize {
    let pcre2 = pcre2::bytes::RegexBuilder::new().ucp(true).utf(true).build(&case.pattern);
    let (Ok(pcre2), Ok(fancy)) = (pcre2, fancy_regex::Regex::new(&case.pattern)) else { return 0 };
    let mut matching = 0;
    for (text, answer) in case.texts.iter().zip(interpreted::answers(case, None).unwrap()) {
        let Some((text, expected)) =
            str::from_utf8(text).ok().and_then(|text| Some((text, agreed(&pcre2, &fancy, text)?)))
        else {
            continue;
        };
        assert_eq!(answer.groups, expected, "{:?} on {text:?}", case.pattern);
        matching += usize::from(!expected.is_empty());
    }
    matching
}

#[test]
fn random_patterns_beside_the_peers() {
    let (mut generator, options) =
        (Generator::new(ere_testkit::seed() + 2_000), Options { perl: true, fancy: true, ..Options::default() });
    let cases = (0..3_000).map(|_| generator.fancy_case(8, true)).filter(|case| case.options == options);
    assert!(cases.map(|case| check_beside_peers(&case)).sum::<usize>() > 3_000);
}

#[test]
#[ignore = "slow, so left to .ci/run"]
fn the_patterns_of_real_programs() {
    let Some(tests) = read("patterns.json") else { return };
    let (mut generator, mut refused, mut matching) = (Generator::new(ere_testkit::seed()), Vec::new(), 0);
    for pattern in tests.iter().map(|test| test["pattern"].as_str().unwrap()) {
        match ere_core::compile(pattern, &Options { fancy: true, ..Options::default() }) {
            Ok(_) => matching += check_beside_peers(&generator.fancy_case_for(pattern, 24)),
            Err(fault) => refused.push(fault.render(pattern, None)),
        }
    }
    assert!(refused.len() * 100 <= tests.len(), "{}", refused.join("\n"));
    assert!(matching > 5 * tests.len(), "only {matching} texts had a match");
}
