//! `ere lex`, as a user runs it.

use ere_testkit::manual::check_console;
use ere_testkit::rustc::{Scratch, stdout, succeed};
use std::fs::{self, File};
use std::process::Command;

const SPEC: &str = "%option main\nD [0-9]\n%%\n{D}+|é  {\n    print!(\"<{yytext}\n>\");\n}\n";

fn lex(scratch: &Scratch, arguments: &[&str]) -> (Option<i32>, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ere"));
    let output = command.arg("lex").args(arguments).current_dir(scratch.path()).output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn every_saved_form_gives_the_same_lexer() {
    let (scratch, windows) = (Scratch::default(), format!("\u{FEFF}{}", SPEC.replace('\n', "\r\n")));
    let forms: [Vec<u8>; 4] = [
        SPEC.into(),
        SPEC.trim_end().into(),
        windows.clone().into(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    let results = forms.map(|form| lex(&scratch, &[scratch.write("a.l", form).to_str().unwrap()]));
    assert!(results.iter().all(|result| *result == (Some(0), results[0].1.clone(), String::new())));
    let program = scratch.compile("digits", &results[0].1, &[]);
    let input = File::open(scratch.write("input", "room 101")).unwrap();
    assert_eq!(stdout(Command::new(program).stdin(input)), "room <101\n>");
}

#[test]
fn a_file_is_replaced_only_after_success_and_can_be_checked() {
    let scratch = Scratch::default();
    let status = |arguments: &[&str]| lex(&scratch, arguments).0;
    scratch.write("a.l", SPEC);
    assert_eq!(status(&["a.l", "-o", "a.rs", "--check"]), Some(1));
    assert_eq!(status(&["a.l", "-o", "a.rs"]), Some(0));
    assert_eq!(status(&["./a.l", "-o", "a.rs", "--check"]), Some(0));
    assert_eq!(status(&["a.l", "-o", "a.rs", "--check", "--safe"]), Some(1));
    assert_eq!([status(&["a.l", "-o", "a.l"]), status(&["absent.l"])], [Some(2); 2]);

    let before = fs::read(scratch.path().join("a.rs")).unwrap();
    scratch.write("a.l", "%%\na ;\n(b ;\n");
    let (status, _, message) = lex(&scratch, &["a.l", "-o", "a.rs"]);
    assert!(message.starts_with("error: unclosed group\n --> a.l:3:1\n  | (b ;\n  | ^\n"), "{message}");
    assert_eq!((status, fs::read(scratch.path().join("a.rs")).unwrap()), (Some(2), before));
}

#[test]
fn under_nodefault_a_main_reports_unmatched_text_and_goes_on() {
    let scratch = Scratch::default();
    scratch.write("a.l", "%option main nodefault\n%%\n[a-z\\n]  yy.echo();\n");
    let (_, source, warning) = lex(&scratch, &["a.l"]);
    assert!(warning.contains(r#"no rule matches the text "!""#), "{warning}");
    assert_eq!(lex(&scratch, &["a.l", "--allow", "uncovered_text"]).2, "");
    let input = File::open(scratch.write("input", "a\nb?c")).unwrap();
    let output = Command::new(scratch.compile("strict", &source, &[])).stdin(input).output().unwrap();
    assert_eq!((output.status.code(), &*output.stdout), (Some(2), &b"a\nbc"[..]));
    assert_eq!(output.stderr, b"error: no rule matches the text at line 2, column 2\n");
}

#[test]
fn what_flex_reads_otherwise_than_it_looks_gets_a_warning() {
    let scratch = Scratch::default();
    for (spec, name) in
        [("%%\n\"/*\".*?\"*/\" ;\n", "lazy_repeat"), ("D [0-9]\n%%\n[{D}a]+ ;\n", "definition_in_brackets")]
    {
        scratch.write("a.l", spec);
        let (status, _, warning) = lex(&scratch, &["a.l"]);
        assert!(status == Some(0) && warning.contains(name), "{warning}");
        assert_eq!(lex(&scratch, &["a.l", "--allow", name]).2, "");
    }
}

#[test]
fn the_manual_is_true() {
    check_console("docs/lexers.md", env!("CARGO_BIN_EXE_ere"));
    let manual = fs::read_to_string(ere_testkit::checkout().join("docs/lexers.md")).unwrap();
    let specs: Vec<&str> = manual.split("```lex\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    assert!(!specs.is_empty());
    for spec in specs {
        let scratch = Scratch::default();
        scratch.write("a.l", spec);
        let (status, source, messages) = lex(&scratch, &["a.l"]);
        assert_eq!((status, &*messages), (Some(0), ""));
        succeed(&mut Command::new(scratch.compile("example", &source, &["--edition=2024"])));
    }
}
