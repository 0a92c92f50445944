//! The macro, against that of the `regex` crate.

use ere_testkit::describe_searches;

const TEXTS: [&str; 5] = ["", "abcd", "ann@host é€ b", "aa€a\nb@", "b"];

macro_rules! assert_agree {
    ($($pattern:literal),*) => {$(
        for text in TEXTS {
            let starts = || (0..=text.len()).filter(|&start| text.is_char_boundary(start));
            let [ours, theirs] = [
                describe_searches!(ere_regex::regex!($pattern), text, starts(), ["-", "$name$1"]),
                describe_searches!(regex::regex!($pattern), text, starts(), ["-", "$name$1"]),
            ];
            assert_eq!(ours, theirs, "{} on {text:?}", $pattern);
            let [ours, theirs] = [
                describe_searches!(ere_regex::bytes::regex!($pattern), text.as_bytes(), 0..=text.len(), [b"$1"]),
                describe_searches!(regex::bytes::regex!($pattern), text.as_bytes(), 0..=text.len(), [b"$1"]),
            ];
            assert_eq!(ours, theirs, "{} on the bytes of {text:?}", $pattern);
        }
    )*};
}

#[test]
fn the_macros_give_the_same_answers() {
    assert_agree!(
        r"(?<name>\w+)@(\w+)?",
        "a*",
        r"(?-u:\B)",
        r"\bé|(b)$",
        "^(a|ab)(c|bcd)?",
        "[^a]&&",
        "(?m)^(.*?)$",
        "(a)(b)?(c)?()()()()()()()()()()()()()()()()"
    );
}

#[test]
#[deny(warnings)]
fn a_pattern_that_never_matches_gets_no_warning() {
    assert!(!ere_regex::regex!("a^b").is_match("ab"));
}

#[test]
fn the_macro_allocates_nothing() {
    let measured = allocation_counter::measure(|| {
        let groups = ere_regex::regex!(concat!("(?<key>[a-z]+)", "=([0-9]+)")).clone().captures("a=1").unwrap();
        assert_eq!((&groups["key"], &groups[2]), ("a", "1"));
    });
    assert_eq!(measured.count_total, 0);
}
