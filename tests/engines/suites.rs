//! Cases with known answers, in compiled code and in the reference.

use ere::Tier;
use ere_testkit::compiled::Build;
use ere_testkit::{Answer, Case, Span, shared};
use serde_json::Value;

/// Calls `check` with each case's index and answers: in the automatic choice, with the tagged DFA
/// for every group, and with the simulation.
fn in_each_group_engine(cases: &[Case], check: impl Fn(usize, &[Answer])) {
    for tier in [None, Some(Tier::Table), Some(Tier::Nfa)] {
        let forced = |case: &Case| tier.and_then(|tier| case.in_tier(tier)).unwrap_or(case.clone());
        let cases: Vec<Case> = cases.iter().map(forced).collect();
        let answers = Build::default().compile(&cases).answers("best");
        answers.iter().enumerate().for_each(|(index, answers)| check(index, answers));
    }
}

#[test]
fn inputs_that_broke_other_engines() {
    let entries: Vec<Value> = serde_json::from_str(include_str!("matching.json")).unwrap();
    let case = |entry: &Value| {
        let switches: Vec<String> = serde_json::from_value(entry["options"].clone()).unwrap();
        let text: Vec<u8> = match &entry["haystack"] {
            Value::String(text) => text.clone().into(),
            bytes => serde_json::from_value(bytes.clone()).unwrap(),
        };
        Case::new(entry["pattern"].as_str().unwrap(), &switches.join(" "), [text])
    };
    in_each_group_engine(&entries.iter().map(case).collect::<Vec<_>>(), |index, answers| {
        let entry = &entries[index];
        let matches: Vec<Span> = serde_json::from_value(entry["matches"].clone()).unwrap();
        let groups: Option<Vec<Option<Span>>> = serde_json::from_value(entry["groups"].clone()).unwrap();
        assert_eq!((&answers[0].matches, answers[0].groups.first()), (&matches, groups.as_ref()), "{entry}");
    });
}

/// An answer as Kuklewicz writes it, and whether it is the right one or one that must not be given.
struct Verdict(String, bool);

fn kuklewicz(folder: &std::path::Path) -> (Vec<Case>, Vec<Vec<Verdict>>) {
    let mut files: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    files.retain(|path| path.extension().is_some_and(|extension| extension == "txt"));
    files.sort();
    let (mut cases, mut verdicts, mut pattern) = (Vec::<Case>::new(), Vec::new(), String::new());
    for line in files
        .iter()
        .flat_map(|file| std::fs::read_to_string(file).unwrap().lines().map(String::from).collect::<Vec<_>>())
    {
        let [number, written, text, answer] = line.split_whitespace().collect::<Vec<_>>()[..] else { continue };
        if written != "SAME" {
            pattern = written.into();
        }
        let index = cases.iter().position(|case| case.pattern == pattern).unwrap_or(cases.len());
        if index == cases.len() {
            cases.push(Case::new::<&str>(&pattern, "ignore_case", []));
            verdicts.push(Vec::new());
        }
        cases[index].texts.push(if text == "NULL" { Vec::new() } else { text.into() });
        verdicts[index].push(Verdict(answer.replace("(-1,-1)", "(?,?)"), !number.starts_with('-')));
    }
    (cases, verdicts)
}

#[test]
#[ignore = "slow, so left to .ci/run"]
fn kuklewicz_posix_groups() {
    let Some(folder) = shared("conformance/kuklewicz") else { return };
    let (cases, verdicts) = kuklewicz(&folder);
    assert_eq!(verdicts.iter().flatten().count(), 439);
    let check = |index: usize, answers: &[Answer]| {
        assert_eq!(answers.len(), verdicts[index].len());
        for (answer, Verdict(written, is_right)) in answers.iter().zip(&verdicts[index]) {
            let group = |group: &Option<Span>| group.map_or("(?,?)".into(), |(start, end)| format!("({start},{end})"));
            let found =
                answer.groups.first().map_or("NOMATCH".into(), |groups| groups.iter().map(group).collect::<String>());
            assert_eq!(found == *written, *is_right, "{}: found {found}, listed {written}", cases[index].pattern);
        }
    };
    cases.iter().enumerate().for_each(|(index, case)| check(index, &case.expected()));
    in_each_group_engine(&cases, check);
}
