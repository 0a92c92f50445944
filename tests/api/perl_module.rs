//! `ere::perl`, whose macros imply the option.

use ere::perl::{Captures, Regex, bytes, regex, regex_match};

#[test]
fn the_option_is_implied_and_others_may_follow() {
    static FIRST: &Regex = &regex!("(sam)|samwise", ignore_case);
    let groups: Captures = FIRST.captures("Samwise").unwrap();
    assert_eq!(&groups[0], "Sam");
}

#[test]
fn bytes_keep_unicode_unless_the_option_turns_it_off() {
    const WORD: bytes::Regex = bytes::regex!(r"\w+?");
    assert_eq!(WORD.find(b"\xFF\xC3\xA9a").unwrap().range(), 1..3);
    assert_eq!(bytes::regex!(r"\w+?", bytes).find(b"\xFF\xC3\xA9a").unwrap().range(), 3..4);
}

#[test]
fn an_arm_takes_the_whole_text_even_if_it_prefers_less() {
    let arm = |text: &str| regex_match!(text { #[cfg(test)] "a|ab" => 1, r"(?<x>\d+?)\d*" => x.len(), _ => 0 });
    assert_eq!(["ab", "٣4", "x"].map(arm), [1, 2, 0]);
}
