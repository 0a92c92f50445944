//! The named warnings.

use crate::{ere, explain_json};
use ere_core::Lint;

const EXAMPLES: [(&str, &str); 5] = [
    ("never_matches", "a^b"),
    ("bare_class", "[:digit:]+"),
    ("escape_in_brackets", r"[\w.]+"),
    ("mixed_range", "[A-z]"),
    ("slow_tier", "(a|b)*a(a|b){600}"),
];

#[test]
fn each_command_gives_the_same_warning_with_a_fix_and_a_way_to_allow_it() {
    for (name, pattern) in EXAMPLES {
        let warning = ere(&["explain", pattern]).stderr;
        assert!(warning.starts_with("warning: ") && warning.contains("\n  = help: "), "{warning}");
        assert!(warning.ends_with(&format!("`--allow {name}` silences this warning\n")), "{warning}");
        assert_eq!(explain_json(&[pattern])["warnings"][0]["name"], name);
        for command in [&["explain", pattern][..], &["gen", pattern], &["compare", pattern, "x"]] {
            assert!(ere(command).stderr.starts_with(&warning), "{command:?}");
            assert!(!ere(&[command, &["--allow", name]].concat()).stderr.contains("warning"), "{command:?}");
        }
    }
}

#[test]
fn sound_patterns_get_no_warning() {
    let patterns = [r"[\\/]", r"[\]", "[[:digit:]]", "[:;]", "[A-Za-z]", "[ -~]", "(^|,)a($|,)", r"\Ba\B", "a{300}"];
    for pattern in patterns {
        assert_eq!(ere(&["explain", pattern]).stderr, "", "{pattern}");
    }
    assert_eq!(ere(&["explain", "--escapes", r"[\w.]"]).stderr, "");
    assert_eq!(ere(&["explain", "--newline", r"a$\n^b"]).stderr, "");
    assert_eq!(ere(&["explain", "--tier", "nfa", "a"]).stderr, "");
}

#[test]
fn a_pattern_too_large_for_a_dfa_is_still_known_never_to_match() {
    assert_eq!(explain_json(&["(a|b)*a(a|b){20}^c"])["warnings"][0]["name"], "never_matches");
}

#[test]
fn the_manual_lists_every_warning() {
    let manual = std::fs::read_to_string(ere_testkit::checkout().join("docs/warnings.md")).unwrap();
    for lint in Lint::ALL {
        assert!(manual.contains(&format!("| `{}` |", lint.name())), "{}", lint.name());
    }
}
