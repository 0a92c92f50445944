//! The `fancy` dialect in each macro.

use ere::fancy::{Regex, bytes, dfa, regex, regex_match, regex_set};
use ere::stream::Piece;

#[test]
fn iteration_and_replacing_share_what_is_known_about_an_unbounded_look() {
    // If each match checked the look afresh, this would take 10^11 steps.
    const PAIR: Regex = regex!("(a+?)(?=a*z)(a??)");
    let text = "a".repeat(500_000) + "z";
    assert_eq!(PAIR.captures_iter(&text).filter(|groups| &groups[1] == "a" && groups[2].is_empty()).count(), 500_000);
    assert_eq!(PAIR.replace_all(&text, "$2"), "z");
}

#[test]
fn a_group_in_a_look_keeps_what_an_earlier_round_gave_it() {
    let groups = regex!("(?:(?=(a)|b).)+(?<=(b))").captures("abb").unwrap();
    assert_eq!([1, 2].map(|group| groups.get(group).unwrap().range()), [0..1, 2..3]);
}

#[test]
fn sets_arms_and_the_bare_dfa() {
    let set = regex_set!([r"(?<!\w)id\b", r"^(?!.*id)", "a++a"]);
    assert_eq!(["an id", "acid", "aaa"].map(|text| Vec::from_iter(set.matches(text))), [vec![0], vec![], vec![1]]);

    let kind = |word: &str| {
        regex_match!(word, {
            r"(?!if$|else$)(?<name>\p{L}+)" => format!("name {name}"),
            _ => "other".into(),
        })
    };
    assert_eq!(["if", "iffy"].map(kind), ["other", "name iffy"]);

    const PASSWORD: ere::Dfa = dfa!(r"(?=.*\d)(?=.*[A-Z]).{4,}(?<!\d)");
    const _: () = assert!(PASSWORD.accepts("a1Bc") && !PASSWORD.accepts("a1bc") && !PASSWORD.accepts("aBc1"));
}

#[test]
fn a_struct_from_groups_in_looks() {
    #[derive(ere::FromRegex, Debug, PartialEq)]
    #[ere(pattern = r"(?=.*?(?<number>\d+))(?=.*?(?<sign>[+-])|)(?<all>.*)", fancy)]
    struct Scan<'a> {
        number: u32,
        sign: Option<char>,
        all: &'a str,
    }
    assert_eq!(Scan::parse("x12y"), Ok(Scan { number: 12, sign: None, all: "x12y" }));
    assert_eq!(Scan::parse("7-").unwrap().sign, Some('-'));
}

#[test]
fn bytes_beside_unicode() {
    assert_eq!(bytes::regex!(r"(?<=(?-u:\xFF))\w+\b").find(b"a\xFF\xC3\xA9b c").unwrap().range(), 2..5);
}

#[test]
fn a_stream_holds_back_only_what_a_look_may_still_change() {
    let (mut search, mut found) = (regex!(r"(?<=id=)\d+(?!\d|px)", stream).search(), Vec::new());
    for (chunk, held) in [("x id", ""), ("=12", "12"), ("p", "12p"), ("x id=3; ", "")] {
        search
            .feed(chunk.as_bytes(), |piece| {
                found.extend(if let Piece::Match(one) = piece { Some(one.range()) } else { None })
            })
            .unwrap();
        assert_eq!(search.buffered(), held.as_bytes());
    }
    assert_eq!(found, [13..14; 1]);
}

/// `fancy` was a name for a callback before it was an option.
#[test]
fn a_lexer_looks_ahead() {
    fn fancy<'a>(_: &mut ere::Tokens<'a, Token>) -> u8 {
        7
    }

    #[derive(ere::Lexer, Debug, PartialEq)]
    #[ere(skip = " +")]
    enum Token {
        #[regex(r"[a-zé]+(?= ?\(é?\))", fancy)]
        Call,
        #[regex("[a-zé]+")]
        Name,
        #[regex(r"\(é?\)?", fancy)]
        Open(u8),
    }
    use Token::*;
    let text = "f (é) gé(é h() i (";
    let expected = [
        (Call, 0..1),
        (Open(7), 2..6),
        (Name, 7..10),
        (Open(7), 10..13),
        (Call, 14..15),
        (Open(7), 15..17),
        (Name, 18..19),
        (Open(7), 20..21),
    ];
    assert_eq!(Vec::from_iter(Token::lexer(text).spanned().map(|(token, span)| (token.unwrap(), span))), expected);

    let (mut lexer, mut fed) = (Token::streaming(), Vec::new());
    for mut byte in text.as_bytes().chunks(1) {
        fed.extend(std::iter::from_fn(|| lexer.next_from(&mut byte)));
    }
    fed.extend(std::iter::from_fn(|| lexer.next_at_end()));
    assert_eq!(fed, expected.map(|(token, _)| Ok(token)));
}
