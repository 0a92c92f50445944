//! Whole programs that call the macros, each in a crate of its own.

use ere_testkit::checkout;
use ere_testkit::rustc::{Package, stdout, succeed};
use std::fs;
use std::process::Command;

fn cargo(subcommand: &str, name: &str, edition: &str, file: &str, source: &str) -> Command {
    Package { name, edition, file, source, dependencies: "" }.cargo(subcommand, env!("CARGO_TARGET_TMPDIR").as_ref())
}

/// A line `// warning: WORDS` or `// error: WORDS` asks for such a message. Any case without an error must run.
#[test]
#[ignore = "slow, so left to .ci/run"]
fn each_case_behaves_as_its_comments_say() {
    for entry in fs::read_dir(checkout().join("tests/callers/cases")).unwrap() {
        let path = entry.unwrap().path();
        let (name, source) = (path.file_stem().unwrap().to_str().unwrap(), fs::read_to_string(&path).unwrap());
        let output = cargo("run", name, "2024", "main.rs", &source).output().unwrap();
        let messages = String::from_utf8_lossy(&output.stderr);
        let wanted = |kind: &str| source.lines().find_map(|line| line.strip_prefix(&format!("// {kind}: ")));
        assert_eq!(output.status.success(), wanted("error").is_none(), "{name}: {messages}");
        match wanted("error").or(wanted("warning")) {
            Some(words) => assert!(messages.contains(words), "{name}: {messages}"),
            None => assert_eq!(messages, "", "{name}"),
        }
    }
}

#[test]
fn the_callers_names_do_not_reach_an_expansion_in_any_edition() {
    for edition in ["2015", "2018", "2021", "2024"] {
        succeed(&mut cargo("run", &format!("names_{edition}"), edition, "main.rs", include_str!("programs/names.rs")));
    }
}

#[test]
fn edition_2015_keeps_its_identifiers_and_gets_our_errors() {
    let source = r#"
        extern crate ere;
        #[derive(ere::FromRegex)]
        #[ere(pattern = "(?<async>.)")]
        pub struct dyn { pub async: char }
        pub const BAD: ere::Regex = ere::regex!("(");"#;
    let output = cargo("build", "keywords", "2015", "lib.rs", source).output().unwrap();
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(messages.contains("error: unclosed group") && messages.contains("1 previous error"), "{messages}");
}

#[test]
fn an_expansion_passes_the_strictest_lints() {
    succeed(&mut cargo("clippy", "lints", "2024", "lib.rs", include_str!("programs/lints.rs")));
}

/// The features of `syn` that a program builds when it depends on `ere-aot` with these `features`.
fn features_of_syn(features: &str) -> String {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(checkout()).args(["tree", "--offline", "--package=ere-aot", "--features", features]);
    let tree = stdout(cargo.args(["--edges=normal,build", "--invert=syn", "--depth=0", "--format={f}"]));
    tree.trim().to_owned()
}

#[test]
fn a_user_builds_only_the_features_of_syn_that_the_macros_need() {
    assert_eq!(features_of_syn("perl"), "derive,full,parsing,printing,proc-macro");
    assert_eq!(features_of_syn("logos"), "derive,full,parsing,printing,proc-macro,visit-mut");
}
