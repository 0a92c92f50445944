//! `ere explain`, `ere compare` and the named warnings, through the command.

mod automata;
mod compare;
mod formats;
mod lexer;
mod looks;
mod manual;
mod summary;
mod trace;
mod warnings;

use ere_testkit::Case;
use serde_json::Value;
use std::process::Command;

struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

fn ere(args: &[&str]) -> Run {
    let output = Command::new(env!("CARGO_BIN_EXE_ere")).args(args).output().unwrap();
    let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

/// The output of an `ere explain` that must succeed.
fn explain(args: &[&str]) -> String {
    let run = ere(&[&["explain"], args].concat());
    assert_eq!(run.status, 0, "{args:?}: {}", run.stderr);
    run.stdout
}

fn explain_json(args: &[&str]) -> Value {
    serde_json::from_str(&explain(&[&["--format", "json"], args].concat())).unwrap()
}

/// The flags for the options of `case`.
fn flags(case: &Case) -> Vec<String> {
    case.options.switched_on().iter().map(|name| format!("--{}", name.replace('_', "-"))).collect()
}

fn explain_case(case: &Case, args: &[&str]) -> Value {
    let flags = flags(case);
    let flags: Vec<&str> = flags.iter().map(String::as_str).collect();
    explain_json(&[args, &flags, &["--", &case.pattern]].concat())
}

fn numbers(list: &Value) -> Vec<usize> {
    serde_json::from_value(list.clone()).unwrap()
}
