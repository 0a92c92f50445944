use ere::{RegexSet, regex_set};

static KINDS: RegexSet = regex_set!([r"\.rs$", "^src/", "test", r"\.md$"]);

#[test]
fn a_set_says_which_patterns_match() {
    let found = KINDS.matches("src/tests.rs");
    assert_eq!(found.iter().collect::<Vec<_>>(), [0, 1, 2]);
    assert!(found.matched_any() && found.matched(1) && !found.matched(3) && found.len() == 4);
    assert!(!found.matched_all() && !found.matched(4) && !found.matched(usize::MAX));
    assert!(KINDS.is_match("README.md") && !KINDS.is_match("Cargo.toml"));
    assert_eq!((KINDS.len(), KINDS.is_empty(), KINDS.patterns()[2]), (4, false, "test"));
    assert_eq!(format!("{found:?} {:?}", regex_set!(["a"])), r#"{0, 1, 2} RegexSet(["a"])"#);
}

#[test]
fn its_matches_go_both_ways() {
    let mut indices = KINDS.matches("src/test.md").into_iter();
    assert_eq!(
        [indices.next_back(), indices.next(), indices.next(), indices.next()],
        [Some(3), Some(1), Some(2), None]
    );
    assert_eq!(indices.next_back(), None);
    assert_eq!((&KINDS.matches("a.md")).into_iter().next_back(), Some(3));
}

#[test]
fn options_hold_for_every_pattern() {
    assert!(regex_set!(["a.+?b", "c"], perl, ignore_case).for_bytes().matches(b"\xFFAxB").matched(0));
    assert!(regex_set!(&[r"\xFF", concat!("a", "b"),], bytes, plain,).matches(b"ab\xFF").matched_all());
    assert!(ere::perl::regex_set!([r"(?<n>\d)", r"(?<n>x)"]).matches("٣x").matched_all());
    assert!(ere::perl::bytes::regex_set!(["é"]).is_match("é".as_bytes()));
}

#[test]
fn an_empty_set_matches_nothing() {
    const NONE: RegexSet = regex_set!([]);
    assert!(NONE.is_empty() && !NONE.is_match("") && !NONE.matches("a").matched_any());
}

macro_rules! passed_on {
    ($list:expr) => {
        regex_set!($list)
    };
}

#[test]
fn the_list_may_come_from_a_macro() {
    assert!(passed_on!(["a", "b"]).matches("b").matched(1));
}

/// Each of the first list followed by each of the second, in angle brackets.
macro_rules! product {
    ([$($first:literal)*] $seconds:tt) => { product!(@ [] [$($first)*] $seconds) };
    (@ [$($done:tt)*] [] $seconds:tt) => { regex_set!([$($done)*]) };
    (@ [$($done:tt)*] [$first:literal $($rest:literal)*] [$($second:literal)*]) => {
        product!(@ [$($done)* $(concat!("<", $first, $second, ">"),)*] [$($rest)*] [$($second)*])
    };
}

#[test]
fn only_the_matches_of_a_large_set_take_the_heap() {
    let small = product!(["a" "b" "c"] [0 1 2 3 4 5 6 7 8 9]);
    let large = product!(
        ["a" "b" "c" "d" "e" "f" "g" "h" "i" "j" "k" "l" "m" "n" "o" "p" "q" "r" "s" "t" "u" "v" "w" "x" "y" "z"]
        [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39]
    );
    let allocations =
        allocation_counter::measure(|| assert!(small.matches("<c9>").matched(29) && large.is_match("<z39>")));
    assert_eq!(allocations.count_total, 0);
    assert_eq!(Vec::from_iter(large.matches("<z39> <a1> <z40>")), [1, 1039]);
}
