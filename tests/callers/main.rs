//! Whole programs that call the macros, each in a crate of its own.

use ere_testkit::checkout;
use ere_testkit::rustc::succeed;
use std::fs;
use std::path::Path;
use std::process::Command;

/// Writes a package whose one source is `src/{file}`, and gives a Cargo command for it.
fn cargo(subcommand: &str, name: &str, edition: &str, file: &str, source: &str) -> Command {
    let (shared, root) = (Path::new(env!("CARGO_TARGET_TMPDIR")).join("callers"), checkout());
    let folder = shared.join(name);
    fs::create_dir_all(folder.join("src")).unwrap();
    let manifest = format!(
        "[package]\nname = {name:?}\nedition = {edition:?}\n\n[workspace]\n\n[dependencies]\n\
         ere-aot = {{ path = {root:?}, features = [\"logos\"] }}\n"
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    fs::write(folder.join("src").join(file), source).unwrap();
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(folder).env("CARGO_TARGET_DIR", shared.join("target"));
    command.args([subcommand, "--quiet", "--offline"]);
    command
}

/// A line `// warning: WORDS` or `// error: WORDS` asks for such a message. Only an error stops a case.
#[test]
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
