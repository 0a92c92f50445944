use ere::{Captures, NoExpand, Regex, regex};
use std::borrow::Cow;

const PAIR: Regex = regex!("(?<key>[a-zé]+)=([0-9]+)?");

#[test]
fn templates() {
    for (template, expected) in [
        ("$2:$key", "1:é, :b"),
        ("${key}s${2}0", "és10, bs0"),
        ("$1st", "ést, bst"),
        ("$$1 $ ${ $-", "$1 $ ${ $-, $1 $ ${ $-"),
        ("[$9$none$99999999999999999999999]", "[], []"),
        ("€", "€, €"),
    ] {
        assert_eq!(PAIR.replace_all("é=1, b=", template), expected);
    }
}

#[test]
fn replace_takes_the_first_match_only() {
    assert_eq!(PAIR.replace("a=1 b=2", String::from("$0;")), "a=1; b=2");
}

#[test]
fn closures_and_literal_replacements() {
    assert_eq!(PAIR.replace_all("a=1 b=2", |groups: &Captures| groups["key"].to_uppercase() + "$1"), "A$1 B$1");
    assert_eq!(PAIR.replace_all("a=1", NoExpand("$1")), "$1");
}

#[test]
fn a_text_without_a_match_is_borrowed() {
    assert!(matches!(PAIR.replace_all("none", "x"), Cow::Borrowed("none")));
}

#[test]
fn empty_matches_and_bytes() {
    assert_eq!(regex!("a*").replace_all("béaac", "-"), "-b-é-c-");
    assert_eq!(&*PAIR.for_bytes().replace_all(b"\xFFa=1", b"$2\xFE"), b"\xFF1\xFE");
}
