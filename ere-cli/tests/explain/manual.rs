//! The manual shows what the commands print.

use crate::explain;
use ere_testkit::checkout;
use ere_testkit::manual::check_console;

#[test]
fn the_examples_are_current() {
    for page in ["docs/explain.md", "docs/warnings.md"] {
        check_console(page, env!("CARGO_BIN_EXE_ere"));
    }
}

#[test]
fn the_picture_is_current() {
    let saved = std::fs::read_to_string(checkout().join("docs/minimal-dfa.svg")).unwrap();
    let drawn = explain(&["(a|b)*abb", "--format", "svg"]);
    assert!(saved == drawn, "run: ere explain '(a|b)*abb' --format svg > docs/minimal-dfa.svg");
}
