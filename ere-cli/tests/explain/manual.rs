//! The manual shows what the commands print.

use crate::explain;
use ere_testkit::checkout;
use ere_testkit::manual::check_console;

#[test]
fn the_examples_are_current() {
    for page in ["docs/explain.md", "docs/look-around.md", "docs/warnings.md"] {
        check_console(page, env!("CARGO_BIN_EXE_ere"));
    }
}

#[test]
fn the_pictures_are_current() {
    for (pattern, path) in [("(a|b)*abb", "docs/minimal-dfa.svg"), ("S(a|g|r)*on", "docs/sargon-dfa.svg")] {
        let saved = std::fs::read_to_string(checkout().join(path)).unwrap();
        assert!(saved == explain(&[pattern, "--format", "svg"]), "run: ere explain '{pattern}' --format svg > {path}");
    }
}
