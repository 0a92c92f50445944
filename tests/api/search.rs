use ere::{Regex, Tier, regex};
use std::panic::{RefUnwindSafe, UnwindSafe};

const DATE: Regex = regex!(r"(?<year>[0-9]{4})-([0-9]{2})");
static NAME: Regex = regex!("sherlock holmes", ignore_case, newline,);

fn ranges(regex: Regex, text: &str) -> Vec<(usize, usize)> {
    regex.find_iter(text).map(|found| (found.start(), found.end())).collect()
}

#[test]
fn a_regex_is_a_plain_value() {
    fn is_shareable<T: Copy + Send + Sync + RefUnwindSafe + 'static>(_: T) {}
    fn is_sendable<T: Clone + Send + Sync + UnwindSafe>(_: T) {}
    is_sendable((regex!("a").find_iter("a"), regex!("(a)").captures_iter("a"), regex!("(a)").captures("a")));
    is_shareable((DATE, NAME.for_bytes()));
    assert_eq!([DATE, NAME].map(|regex| regex.is_match("SHERLOCK Holmes")), [false, true]);
    assert_eq!(format!("{NAME} {NAME:?}"), r#"sherlock holmes Regex("sherlock holmes")"#);
    assert_eq!(regex!("\"\\\\\n\u{202E}*/").as_str(), "\"\\\\\n\u{202E}*/");
}

#[test]
fn the_longest_match_wins() {
    let found = regex!("é|éab|éa").find("xéabc").unwrap();
    assert_eq!((found.range(), found.len(), found.as_str()), (1..5, 4, "éab"));
    assert!(regex!("a|ab").is_full_match("ab") && !regex!("a|ab").is_full_match("abb"));
}

#[test]
fn find_at_sees_the_text_before() {
    let word = regex!(r"\b\w");
    let start = |at| word.find_at("éa b", at).map(|found| found.start());
    assert_eq!([0, 1, 2, 4, 5, 6, usize::MAX].map(start), [Some(0), Some(4), Some(4), Some(4), None, None, None]);
}

#[test]
fn an_empty_match_never_touches_the_previous_one() {
    assert_eq!(ranges(regex!("a*"), "baac"), [(0, 0), (1, 3), (4, 4)]);
    assert_eq!(ranges(regex!(""), "é€"), [(0, 0), (2, 2), (5, 5)]);
}

#[test]
fn iteration_can_mix_next_and_fold() {
    let text = "ab ".repeat(1000);
    let mut matches = regex!("[a-z]+").find_iter(&text);
    assert_eq!(matches.nth(69).unwrap().start(), 207);
    assert_eq!((matches.clone().count(), matches.last().unwrap().end()), (930, 2999));
}

#[test]
fn split_gives_what_lies_between() {
    assert_eq!(regex!(", *").split(",a,  b,").collect::<Vec<_>>(), ["", "a", "b", ""]);
    assert_eq!(regex!("x").split("").collect::<Vec<_>>(), [""]);
}

#[test]
fn bytes_that_are_not_utf8_match_only_under_the_bytes_option() {
    const RAW: ere::bytes::Regex = regex!(r"\xFF[^a]*", bytes);
    assert_eq!(RAW.find(b"a\xFF\xFEa").unwrap().as_bytes(), b"\xFF\xFE");
    assert_eq!(regex!(".+").for_bytes().find(b"\xFFa\xC3\xA9\xC3").unwrap().as_bytes(), "aé".as_bytes());
}

#[test]
fn each_option_has_its_effect() {
    assert!(regex!("straße", ignore_case).is_match("STRAẞE") && !regex!("é", ignore_case, ascii).is_match("É"));
    assert_eq!((ranges(regex!("^.$", newline), "a\nb"), ranges(regex!("^.$"), "a\nb")), (vec![(0, 1), (2, 3)], vec![]));
    assert!(regex!(r"[\d]", escapes).is_match("7") && regex!(r"[\d]", allow(escape_in_brackets)).is_match("\\"));
    assert_eq!(
        regex!("(?<a>a)(b)", nosub).captures("ab").map(|groups| (groups.len(), groups.name("a"))),
        Some((1, None))
    );
}

#[test]
fn a_tier_can_be_seen_and_forced() {
    let forced =
        [regex!("a+b"), regex!("a+b", tier(table)), regex!("a+b", tier(bit_parallel)), regex!("a+b", tier(nfa))];
    assert_eq!(forced.map(|regex| regex.tier()), [Tier::Direct, Tier::Table, Tier::BitParallel, Tier::Nfa]);
    assert!(forced.iter().all(|&regex| ranges(regex, "aab ab") == [(0, 3), (4, 6)]));
}

#[test]
fn a_pattern_may_come_through_another_macro() {
    macro_rules! word {
        ($pattern:literal, $option:ident) => {
            regex!($pattern, $option)
        };
    }
    assert!(word!("ab", ignore_case).is_match("AB"));
}

#[test]
fn the_book_has_thirty_lines_on_sargon() {
    let Some(path) = ere_testkit::shared("bench/haystacks/babylon.txt") else { return };
    assert_eq!(
        std::fs::read_to_string(path).unwrap().lines().filter(|line| regex!("S(a|g|r)*on").is_match(line)).count(),
        30
    );
}

#[test]
fn the_shortest_match_of_a_split_pattern_is_not_after_the_leftmost() {
    let choice = regex!("[a-z]+zq!|zq.*;", tier(split));
    assert_eq!((choice.tier(), choice.shortest_match("azq! ;")), (ere::Tier::Split, Some(4)));
}
