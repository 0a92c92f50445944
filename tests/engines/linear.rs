//! Linear time, by counting the engine's steps. `docs/linear-time.md` has the argument.

use ere::Tier;
use ere_testkit::Case;
use ere_testkit::compiled::{Build, Steps};

/// A pattern, and a text as its start, what is repeated, and its end.
const TRAPS: [(&str, [&str; 3]); 25] = [
    ("(a|aa)*b", ["", "a", ""]),
    ("(x+x+)+y", ["", "x", ""]),
    ("[a-z]+@", ["", "abc", ""]),
    ("[a-z]+@[0-9]", ["", "abc", "@"]),
    (r"[a-z.]+@[a-z.]+\.[0-9]", ["a@", "a.", ""]),
    (r"[a-z.]+@[a-z.]+\.[a-z]{2}", ["", "a@b.cc.", ""]),
    ("[a-z]+@[a-z@]+!", ["", "a@", ""]),
    ("[a-z]*(b|[a-z]*!)?", ["", "ab", "a"]),
    (r"[a-z]+\b!", ["", "a", "é"]),
    (".*[^A-Z]|[A-Z]", ["", "A", ""]),
    ("c|c[a-d]*e", ["", "c", ""]),
    ("a|a*b", ["", "a", ""]),
    ("(a*b)?", ["", "a", ""]),
    ("[A-Z].*ing", ["", "ing", ""]),
    ("[A-Z].*ing!", ["", "Aing", ""]),
    (r"[a-z]+@[a-z]+([a-z.]+\.)+[a-z]+", ["user@host", ".", ""]),
    (r"(ab)+c|\bq", ["", "ab", ""]),
    (r"\w+ \w+!", ["", "ж", " ж"]),
    (r"[^x]*zq[0-9]", ["", "zq", ""]),
    (r"(Sherlock|Watson|Adler).*\?", ["", "Watson ", ""]),
    (r"^a.*b|c$", ["", "ac", "a"]),
    (r"[a-z]{3,}", ["", "a", ""]),
    (r"\b[a-z]{3,}\b", ["", "a", "1"]),
    ("((a|aa)(a*))*(b|$)", ["", "a", ""]),
    ("(a|b)*a(a|b){14}c", ["", "aab", ""]),
];

#[test]
fn ten_times_the_text_takes_ten_times_the_steps() {
    let mut cases = Vec::new();
    for (pattern, [start, unit, end]) in TRAPS {
        let texts = [4_000, 40_000].map(|length| [start, &unit.repeat(length / unit.len()), end].concat());
        let case = Case::new(pattern, "", texts);
        cases.extend(Tier::ALL.iter().filter_map(|&tier| case.in_tier(tier)));
    }
    for (case, steps) in cases.iter().zip(Build::default().compile(&cases).steps()) {
        let each = |steps: Steps| [steps.is_match, steps.find_at, steps.find_iter, steps.groups];
        assert!(steps[1].find_iter >= 39_000, "{}: the steps were not counted", case.pattern);
        for (short, long) in each(steps[0]).into_iter().zip(each(steps[1])) {
            assert!(long <= 11 * short + 100, "{} in {:?}: {steps:?}", case.pattern, case.options.tier);
        }
    }
}
