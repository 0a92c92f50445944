//! `--spec`.

use crate::{ere, explain, explain_json};
use ere_testkit::rustc::Scratch;
use serde_json::{Value, json};

const SPEC: &str = r#"D [0-9]
%x STRING
%%
if              ;
[a-z]+          ;
{D}+/"."        ;
^#              ;
\"              { yy.begin(STRING); }
<STRING>[^"]+   ;
<STRING>\"      { yy.begin(INITIAL); }
"#;

fn with_spec(source: impl AsRef<[u8]>, test: impl Fn(&str)) {
    let folder = Scratch::default();
    test(folder.write("words.l", source).to_str().unwrap());
}

/// The rule that the DFA accepts after `text`, from the start with this condition.
fn rule_after(dfa: &Value, start: &str, text: &str) -> Option<u64> {
    let start = dfa["starts"].as_array().unwrap().iter().find(|entry| entry["when"] == start).unwrap();
    let mut state = &dfa["states"][start["state"].as_u64().unwrap() as usize];
    for point in text.chars().map(u64::from) {
        let holds = |range: &Value| range[0].as_u64() <= Some(point) && Some(point) <= range[1].as_u64();
        let mut edges = state["edges"].as_array().unwrap().iter();
        let edge = edges.find(|edge| edge["ranges"].as_array().unwrap().iter().any(holds))?;
        state = &dfa["states"][edge["to"].as_u64().unwrap() as usize];
    }
    state["accepts"][0]["rule"].as_u64()
}

#[test]
fn the_dfa_names_the_winning_rule_in_each_start_condition() {
    with_spec(SPEC, |path| {
        let dfa = explain_json(&["--spec", path, "--stage", "min"]);
        let rules = ["if", "iff", "12", "12.", "#", "\""].map(|text| rule_after(&dfa, "INITIAL", text));
        assert_eq!(rules, [Some(1), Some(2), None, Some(3), Some(4), Some(5)]);
        assert_eq!(["if", "\""].map(|text| rule_after(&dfa, "STRING", text)), [Some(6), Some(7)]);
        assert_eq!(rule_after(&dfa["in_context"], r"INITIAL, neither at the start nor after \n", "#"), None);
    });
}

#[test]
fn every_stage_prints_in_every_format() {
    for source in [SPEC, "%%\n"] {
        with_spec(source, |path| {
            for stage in ["ast", "simplified", "nfa", "epsilon-free", "dfa", "min"] {
                let shown = |format: &str| explain(&["--spec", path, "--stage", stage, "--format", format]);
                assert!(source != SPEC || shown("text").contains("line 10"), "{stage}");
                assert!(shown("dot").starts_with("digraph"));
                roxmltree::Document::parse(&shown("svg")).unwrap();
                serde_json::from_str::<Value>(&shown("json")).unwrap();
            }
        });
    }
}

#[test]
fn the_summary_and_the_plan_are_the_generator_s() {
    with_spec(SPEC, |path| {
        let summary = explain_json(&["--spec", path]);
        assert_eq!(summary["conditions"], json!(["INITIAL", "STRING"]));
        assert_eq!(summary["code"]["bytes"], ere(&["lex", path]).stdout.len());
        assert_eq!(explain_json(&["--spec", path, "--stage", "plan"])["trailing_context"], json!([3]));
    });
}

#[test]
fn a_trace_follows_the_first_token() {
    with_spec(SPEC, |path| {
        assert!(
            explain(&["--spec", path, "--trace", "iffy if"]).ends_with("match of rule 2  ^^^^     0..4 \"iffy\"\n")
        );
        assert_eq!(explain_json(&["--spec", path, "--trace", "?if"])["match"], Value::Null);
    });
}

#[test]
fn messages_name_the_line_however_the_file_was_saved() {
    with_spec("\u{FEFF}%%\r\n[a-z]+ ;\r\nif ;", |path| {
        let run = ere(&["explain", "--spec", path]);
        assert!(run.stdout.contains("hidden_rule") && run.stderr.contains("words.l:3:1"), "{}", run.stderr);
        assert_eq!(ere(&["explain", "--spec", path, "--allow", "hidden_rule"]).stderr, "");
    });
    with_spec("%%\n(a ;\n", |path| {
        let run = ere(&["explain", "--spec", path]);
        assert!(run.status == 2 && run.stderr.contains("words.l:2:"), "{}", run.stderr);
    });
}
