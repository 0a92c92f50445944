//! Patterns and texts from strangers.

use ere_regex::{Error, Regex, RegexBuilder, RegexSet};
use fastrand::Rng;

const MEBIBYTE: u64 = 1 << 20;

fn peak_of(work: impl FnOnce()) -> u64 {
    allocation_counter::measure(work).bytes_max
}

#[test]
fn a_pattern_past_a_limit_is_refused_in_bounded_memory() {
    let classes: String = ('\u{3000}'..).take(5_000).map(|c| format!(r"[\w{c}]")).collect();
    let names: String = (0..10_001).map(|number| format!("(?<g{number}>a)")).collect();
    let too_big = [
        "a{1000}{1000}{1000}".into(),
        "(?:(?:a{4294967295}){4294967295}){4294967295}".into(),
        "a".repeat(5 << 20),
        ".".repeat((1 << 20) - 1),
        "|".repeat((1 << 20) - 1),
        "a?".repeat((1 << 19) - 1),
        classes,
        names,
    ];
    for pattern in too_big {
        let peak =
            peak_of(|| assert_eq!(Regex::new(&pattern).err(), Some(Error::CompiledTooBig(10 << 20)), "{pattern:.30}"));
        assert!(peak < 400 * MEBIBYTE, "{pattern:.30} took {peak} bytes");
    }
    assert!(matches!(RegexSet::new(std::iter::repeat_n("a{1000}", 1000)), Err(Error::CompiledTooBig(_))));
    assert_eq!(RegexBuilder::new(r"\w").size_limit(1000).build().err(), Some(Error::CompiledTooBig(1000)));
}

#[test]
fn deep_nesting_is_refused_at_its_place() {
    for pattern in [
        "(".repeat(100_000) + &")".repeat(100_000),
        "[".repeat(300) + "a" + &"]".repeat(300),
        "a".to_owned() + &"*".repeat(300),
    ] {
        for builder in [RegexBuilder::new(&pattern), RegexBuilder::new(&pattern).nest_limit(u32::MAX).clone()] {
            if let Err(fault) = builder.build() {
                assert!(
                    matches!(&fault, Error::Syntax(message) if message.contains("nest") && message.contains('^')),
                    "{fault:.200}"
                );
            }
        }
        assert!(Regex::new(&pattern).is_err());
    }
}

#[test]
fn the_deepest_patterns_fit_a_small_stack() {
    let search = || {
        for (open, close) in [("(", ")"), ("(x|y", "z)"), ("(?:b", ")*"), ("(", "|b)+c?")] {
            for posix in [false, true] {
                let nested = |depth: usize| {
                    let pattern = open.repeat(depth) + "a" + &close.repeat(depth);
                    RegexBuilder::new(&pattern).nest_limit(u32::MAX).posix(posix).build().ok()
                };
                let regex = (100..=250).rev().find_map(nested).unwrap();
                let text = "xabc~".repeat(20);
                _ = regex.find_iter(&"~".repeat(1 << 22));
                for _ in 0..10 {
                    assert_eq!(regex.captures_iter(&text).count(), regex.find_iter(&text).count());
                }
            }
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(search).unwrap().join().unwrap();
}

#[test]
fn what_the_regex_crate_takes_by_default_is_taken() {
    let words = Vec::from_iter((0..50_000).map(|number| format!("w{number}x"))).join("|");
    for pattern in ["a{100000}", r"\w{200}", "(?:[a-z]{100}){1000}", &words] {
        assert!(regex::Regex::new(pattern).is_ok() && Regex::new(pattern).is_ok(), "{pattern:.30}");
    }
}

#[test]
fn the_cache_stays_within_its_limit() {
    let mut rng = Rng::with_seed(0);
    let text: String = (0..200_000).map(|_| if rng.bool() { 'a' } else { 'b' }).collect();
    let pattern = "^[ab]*a[ab]{20}$";
    let expected = regex::Regex::new(pattern).unwrap().is_match(&text);
    for limit in [100_000, 1_000_000] {
        let regex = RegexBuilder::new(pattern).dfa_size_limit(limit).build().unwrap();
        let kept = allocation_counter::measure(|| assert_eq!(regex.is_match(&text), expected)).bytes_current as usize;
        assert!(limit / 2 < kept && kept < limit, "{kept} bytes under a limit of {limit}");
    }
}

/// An iteration that started afresh after each match would read 10^11 bytes here.
#[test]
fn iteration_is_linear_where_each_match_comes_with_a_long_failure() {
    let text = "A".repeat(500_000);
    for (pattern, posix) in [(".*[^A-Z]|[A-Z]", false), (".*[^A-Z]|[A-Z]", true), ("A*B|A", false)] {
        assert_eq!(RegexBuilder::new(pattern).posix(posix).build().unwrap().find_iter(&text).count(), text.len());
    }
}
