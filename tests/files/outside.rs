//! The macros as a user's crate meets them: renamed, unoptimised, and without default features.

use ere_testkit::checkout;
use ere_testkit::rustc::{stdout, succeed};
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

/// Writes a package with these sources, and gives a Cargo command for it. `settings` go on from
/// the `[workspace]` line of its manifest.
fn cargo(name: &str, settings: &str, files: &[(&str, &str)], arguments: &[&str]) -> Command {
    let (shared, root) = (Path::new(env!("CARGO_TARGET_TMPDIR")).join("outside"), checkout());
    let folder = shared.join(name);
    fs::create_dir_all(folder.join("src")).unwrap();
    let manifest = format!(
        "[package]\nname = {name:?}\nedition = \"2021\"\n\n[workspace]\n{settings}\n[dependencies]\n\
         patterns = {{ package = \"ere-aot\", path = {root:?}, default-features = false }}\n"
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    files.iter().for_each(|(file, source)| fs::write(folder.join("src").join(file), source).unwrap());
    let mut command = Command::new(env!("CARGO"));
    command
        .current_dir(folder)
        .env("CARGO_TARGET_DIR", shared.join("target"))
        .args(arguments)
        .args(["--quiet", "--offline"]);
    command
}

#[test]
#[ignore = "slow, so left to .ci/run"]
fn a_debug_build_without_std_scans_100_mb_on_a_64_kib_stack() {
    let files = [("lib.rs", include_str!("outside/lib.rs")), ("main.rs", include_str!("outside/main.rs"))];
    let output = succeed(&mut cargo("small_stack", "", &files, &["run"]));
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    assert_eq!(String::from_utf8_lossy(&output.stdout), "1\n[1, 1, 4003, 1, 1, 1]\nSome(16..17) Some(7) 2\n");
}

/// The first resolver gives the runtime every feature that the macros' own dependencies ask of it.
/// If `alloc` is among them, rustc refuses a static library that has no allocator.
#[test]
#[ignore = "slow, so left to .ci/run"]
fn a_static_library_without_an_allocator_builds_under_both_resolvers() {
    let files = [("lib.rs", include_str!("outside/firmware.rs"))];
    for resolver in [1, 2] {
        let settings = format!(
            "resolver = \"{resolver}\"\n[lib]\ncrate-type = [\"staticlib\"]\n[profile.dev]\npanic = \"abort\"\n"
        );
        let output = succeed(&mut cargo(&format!("firmware_{resolver}"), &settings, &files, &["build"]));
        assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    }
}

#[test]
#[ignore = "slow, so left to .ci/run"]
fn what_needs_alloc_says_so() {
    let library = r#"#![no_std]
        pub fn replaced(text: &str) -> usize { patterns::regex!("a").replace_all(text, "b").len() }
        pub const HUGE: patterns::Regex = patterns::regex!("(a|b)*a(a|b){900}c", allow(slow_tier));"#;
    let output = cargo("needs_alloc", "", &[("lib.rs", library)], &["build"]).output().unwrap();
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(messages.contains("replacing needs feature `alloc`"), "{messages}");
    assert!(messages.contains("its scratch memory needs feature `alloc`"), "{messages}");
}

#[test]
#[ignore = "slow, so left to .ci/run"]
fn without_alloc_groups_warn_of_a_large_stack() {
    let library = r#"#![no_std]
        pub const LARGE: patterns::Regex = patterns::regex!("(a{1,100}){1,100}b");
        pub const ALLOWED: patterns::Regex = patterns::regex!("(a{1,100}){1,100}b", allow(large_stack));
        pub const SMALL: patterns::Regex = patterns::regex!("(a|b)*(a)(a|b){20}");"#;
    let messages = |features: &[&str]| {
        let output = succeed(cargo("large_stack", "", &[("lib.rs", library)], &["check"]).args(features));
        String::from_utf8(output.stderr).unwrap()
    };
    let warned = messages(&[]);
    assert_eq!(warned.matches("KiB of stack, where 24 KiB is the bound").count(), 1, "{warned}");
    assert!(warned.contains("lib.rs:2:"), "{warned}");
    assert_eq!(messages(&["--features=patterns/alloc"]), "");
}

#[test]
fn without_its_feature_perl_is_an_error_and_costs_nothing() {
    let files = [("lib.rs", r#"pub const TAG: patterns::Regex = patterns::regex!("<.+?>", perl);"#)];
    let output = cargo("no_perl", "", &files, &["check"]).output().unwrap();
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(messages.contains("feature `perl`") && messages.contains("1 previous error"), "{messages}");

    let tree = stdout(&mut cargo("no_perl", "", &files, &["tree", "--prefix=none"]));
    let packages = tree.lines().skip(1).filter_map(|line| line.split(' ').next());
    let others: BTreeSet<&str> = packages.filter(|name| !name.starts_with("ere-")).collect();
    assert_eq!(others, ["proc-macro2", "quote", "rustc-hash", "syn", "unicode-ident", "unicode-width"].into());
}
