//! Linear time, by counting the engine's steps. `docs/linear-time.md` has the argument.

use ere::Tier;
use ere_testkit::compiled::{Build, Steps};
use ere_testkit::{Case, plain};

/// A pattern, and a text as its start, what is repeated, and its end.
pub const TRAPS: [(&str, [&str; 3]); 28] = [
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
    (r"[a-z]+zq[0-9]|\w+ +zq!|zq.*\?", ["", "zq", ""]),
    (r"[a-z]+\b[a-z0-9]+$", ["", "ab", ""]),
    ("a.{0,50}b.{0,50}c.{0,50}d", ["", "abc", ""]),
    ("(a|b)*a(a|b){14}c", ["", "aab", ""]),
];

/// Those that only an order of preference makes: a short match beside a long failure.
pub const PERL_TRAPS: [(&str, [&str; 3]); 9] = [
    ("a*b|a", ["", "a", ""]),
    ("[a-z]+?(?:[a-z]*!|x)", ["", "ax", ""]),
    ("[a-z]*?(?:[a-z]*!|x)", ["", "x", ""]),
    ("(?:a*b)?a??", ["", "a", ""]),
    ("<.*?>", ["", "<a", ""]),
    ("<.*?>|<", ["", "<a", ""]),
    ("(a*?)*?b", ["", "a", ""]),
    (r"(?mR)^.*?x$|\r", ["", "ab\r", ""]),
    (r"(?s)(\w+?)\b.*!|\w", ["", "é ", ""]),
];

#[test]
fn ten_times_the_text_takes_ten_times_the_steps() {
    assert_linear(&TRAPS, "");
}

#[test]
#[ignore = "slow, so left to .ci/run"]
fn so_it_does_under_perl() {
    assert_linear(&[&TRAPS[..], &PERL_TRAPS].concat(), "perl");
}

#[test]
#[ignore = "slow, so left to .ci/run"]
fn so_it_does_in_plain_code() {
    let cases = [cases(&TRAPS, ""), cases(&[&TRAPS[..], &PERL_TRAPS].concat(), "perl")].concat();
    let (own, others) = plain::by_search_loop(cases);
    assert!(own.len() >= 10);
    assert_steps_are_linear(&own, plain::compile(&own).steps());
    assert_steps_are_linear(&others, Build { safe: true, ..Build::default() }.compile(&others).steps());
}

/// Half of the shorter text is more than the guard forgives, so that it trips on both or on neither.
pub fn cases(traps: &[(&str, [&str; 3])], switches: &str) -> Vec<Case> {
    let case = |&(pattern, [start, unit, end]): &(&str, [&str; 3])| {
        Case::new(
            pattern,
            switches,
            [5_000, 50_000].map(|length| [start, &unit.repeat(length / unit.len()), end].concat()),
        )
    };
    traps.iter().map(case).collect()
}

pub fn assert_linear(traps: &[(&str, [&str; 3])], switches: &str) {
    let in_each_tier = |case: Case| Tier::ALL.iter().filter_map(move |&tier| case.in_tier(tier));
    let cases: Vec<Case> = cases(traps, switches).into_iter().flat_map(in_each_tier).collect();
    assert_steps_are_linear(&cases, Build::default().compile(&cases).steps());
}

fn assert_steps_are_linear(cases: &[Case], steps: Vec<Vec<Steps>>) {
    for (case, steps) in cases.iter().zip(steps) {
        let each = |steps: Steps| [steps.is_match, steps.find_at, steps.find_iter, steps.groups];
        assert!(steps[1].find_iter >= 49_000, "{}: the steps were not counted", case.pattern);
        for (short, long) in each(steps[0]).into_iter().zip(each(steps[1])) {
            assert!(long <= 11 * short + 100, "{} in {:?}: {steps:?}", case.pattern, case.options.tier);
        }
    }
}
