//! Linear time, by counting the engine's steps. `docs/linear-time.md` has the argument.

use ere::Tier;
use ere_testkit::compiled::{Build, Steps};
use ere_testkit::{Case, plain};

/// The fewest steps that an engine takes which reads each byte of the longer text.
const EVERY_BYTE: usize = 49_000;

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
    (r"\b[a-z]+\B[a-z0-9]+$", ["1", "ab", ""]),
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

/// Those for the backtracker and the sieve, which a forced tier has not.
const COUNTED_TRAPS: [(&str, [&str; 3]); 9] = [
    ("a.{0,900}b", ["", "a", ""]),
    ("a.{0,90}b.{0,90}c.{0,90}d", ["", "abc", ""]),
    ("a.{0,90}b.{0,90}c.{0,16}d!", ["", "abc, and then too much d!", ""]),
    ("(ab|a|b)*a[ab]{24}c", ["", "aab", "bbbbbbbbbbbbbbbbbbbbbbbbbbc"]),
    ("[ab]+a.{0,60}a.{0,60}c|a", ["", "a", ""]),
    ("(.{1,99})(é.{1,99})(é.{1,99})!", ["", "é", ""]),
    ("^(a|aa){1,30}[^,]{0,99}a.{0,99}a.{0,99}b|x", ["", "a", ""]),
    ("(a+)(a.{0,70})(a.{0,70})a", ["", "a", ""]),
    (r"(\w+\W+){0,5}king(\W+\w+){0,5}", ["", "king", " "]),
];

#[test]
fn counts_take_linear_time() {
    let cases = [cases(&COUNTED_TRAPS, ""), cases(&COUNTED_TRAPS, "perl")].concat();
    assert_steps_are_linear(&cases, Build::default().compile(&cases).steps(), EVERY_BYTE / 64);
}

#[test]
fn is_match_stops_once_its_answer_is_certain() {
    let early = [(r"([A-Z]+=)+\b", ["", "ZZ=", ""]), (r"(\w+ )+\b", ["", "ab ", ""])];
    let cases = [cases(&early, ""), cases(&early, "perl")].concat();
    for (case, steps) in cases.iter().zip(Build::default().compile(&cases).steps()) {
        assert!(steps[1].is_match < 1_000 && steps[1].find_iter >= 49_000, "{}: {steps:?}", case.pattern);
    }
}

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
    assert_steps_are_linear(&own, plain::compile(&own).steps(), EVERY_BYTE);
    assert_steps_are_linear(&others, Build { safe: true, ..Build::default() }.compile(&others).steps(), EVERY_BYTE);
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
    assert_steps_are_linear(&cases, Build::default().compile(&cases).steps(), EVERY_BYTE);
}

fn assert_steps_are_linear(cases: &[Case], steps: Vec<Vec<Steps>>, fewest: usize) {
    for (case, steps) in cases.iter().zip(steps) {
        let each = |steps: Steps| [steps.is_match, steps.find_at, steps.find_iter, steps.groups];
        assert!(steps[1].find_iter >= fewest, "{}: the steps were not counted", case.pattern);
        for (short, long) in each(steps[0]).into_iter().zip(each(steps[1])) {
            assert!(long <= 11 * short + 100, "{} in {:?}: {steps:?}", case.pattern, case.options.tier);
        }
    }
}
