//! Recorded answers of GNU grep.

use crate::Folder;
use serde_json::Value;

const GENERAL_ENGINES: [&str; 3] = ["--engine=auto", "--engine=dfa", "--engine=nfa"];

/// A string, or a list of bytes.
fn bytes(value: &Value) -> Vec<u8> {
    match value {
        Value::String(text) => text.clone().into_bytes(),
        _ => value.as_array().into_iter().flatten().map(|byte| byte.as_u64().unwrap() as u8).collect(),
    }
}

#[test]
fn the_cases_that_broke_other_tools_pass() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("cases.json")).unwrap();
    for case in &cases {
        let folder = Folder::new();
        for (name, contents) in case["files"].as_object().into_iter().flatten() {
            folder.write(name, bytes(contents));
        }
        for engine in GENERAL_ENGINES {
            let given = case["args"].as_array().unwrap().iter().map(|argument| argument.as_str().unwrap());
            let outcome = folder.grep(&Vec::from_iter([engine].into_iter().chain(given)), bytes(&case["stdin"]));
            assert_eq!(
                (outcome.stdout.escape_ascii().to_string(), outcome.status.into(), (!outcome.stderr.is_empty()).into()),
                (bytes(&case["stdout"]).escape_ascii().to_string(), case["status"].clone(), case["message"].clone()),
                "{} {engine}",
                case["name"]
            );
        }
    }
}

#[test]
fn spencer_s_cases_pass() {
    let Some(path) = ere_testkit::shared("conformance/spencer1.tests") else { return };
    let (folder, cases) = (Folder::new(), std::fs::read_to_string(path).unwrap());
    for case in cases.lines() {
        // A fourth field marks a case that GNU grep does not meet.
        let [status, pattern, line] = case.split('@').collect::<Vec<&str>>()[..] else { continue };
        let status = if pattern.contains(r"\1") { 2 } else { status.parse().unwrap() };
        for engine in GENERAL_ENGINES {
            assert_eq!(folder.grep(&[engine, "-e", pattern], format!("{line}\n")).status, status, "{case} {engine}");
        }
    }
}
