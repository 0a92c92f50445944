//! The `perl` dialect through the macros, beside the `regex` crate.

use ere::{Regex, regex};

/// Each pattern from us and from that crate.
macro_rules! both {
    ($($pattern:literal),*) => { [$((regex!($pattern, perl), regex::Regex::new($pattern).unwrap())),*] };
}

fn pairs() -> [(Regex, regex::Regex); 10] {
    both![
        "",
        "a*?",
        r"\b",
        ", *",
        "(a)|(b)",
        "(?<x>a)(b)?",
        "(?<x>a){0}(?<y.z>b)",
        "((a)|b)*",
        r"(?<x>\w+?)(\d|é)",
        "(?mR)^(.*)$"
    ]
}

/// Seeded strings of up to `most` of the `pieces`.
fn strings(pieces: &[&str], most: usize) -> Vec<String> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..120).map(|_| (0..rng.usize(..=most)).map(|_| pieces[rng.usize(..pieces.len())]).collect()).collect()
}

fn texts() -> Vec<String> {
    strings(&["a", "a", "b", "é", "٣", ", ", "\r\n", "\n"], 8)
}

#[test]
fn facts_about_groups_agree() {
    for (ours, theirs) in pairs() {
        assert_eq!(ours.capture_names().collect::<Vec<_>>(), theirs.capture_names().collect::<Vec<_>>(), "{ours}");
        assert_eq!(
            (ours.captures_len(), ours.static_captures_len()),
            (theirs.captures_len(), theirs.static_captures_len())
        );
    }
}

#[test]
fn searches_from_each_start_agree() {
    for (ours, theirs) in pairs() {
        for text in texts() {
            for start in (0..=text.len()).filter(|&start| text.is_char_boundary(start)) {
                let groups =
                    ours.captures_at(&text, start).map(|all| Vec::from_iter(all.iter().map(|one| Some(one?.range()))));
                let expected = theirs
                    .captures_at(&text, start)
                    .map(|all| Vec::from_iter(all.iter().map(|one| Some(one?.range()))));
                assert_eq!(groups, expected, "{ours} on {text:?} from {start}");
                assert_eq!(ours.is_match_at(&text, start), expected.is_some());
                let (shortest, found) = (ours.shortest_match_at(&text, start), ours.find_at(&text, start));
                assert!(shortest.is_some() == found.is_some() && shortest <= found.map(|found| found.end()));
            }
        }
    }
    assert_eq!(regex!("a+", perl).shortest_match("baaa"), Some(2));
}

#[test]
fn replacing_and_splitting_agree() {
    let templates = strings(&["$", "$", "$", "{", "}", "1", "2", "0", "x", "y.z", "_", "é", " ", "+"], 6);
    for (ours, theirs) in pairs() {
        for (text, template) in
            texts().iter().zip(&templates).chain([&"ab a٣".to_owned(); 120].into_iter().zip(&templates))
        {
            for limit in 0..4 {
                assert_eq!(
                    ours.replacen(text, limit, template),
                    theirs.replacen(text, limit, template),
                    "{ours} {text:?} {template:?}"
                );
                assert!(ours.splitn(text, limit).eq(theirs.splitn(text, limit)), "{ours} {text:?} {limit}");
            }
            assert!(ours.split(text).eq(theirs.split(text)));
        }
    }
}

#[test]
fn extract_gives_the_groups_that_are_set() {
    assert_eq!(regex!("(a)x|(b)y").captures("by").unwrap().extract(), ("by", ["b"]));
}

#[test]
#[should_panic(expected = "asked for 1 groups, but the number that a match sets can vary")]
fn extract_refuses_a_group_that_may_be_unset() {
    let (_, [_]) = regex!("(a)?").captures("a").unwrap().extract();
}

#[test]
fn a_full_match_need_not_be_the_preferred_one() {
    assert!(regex!("a|ab", perl).is_full_match("ab") && regex!(r"\w+?", perl).is_full_match(&"é".repeat(50)));
    assert_eq!(ere::regex_match!("aab", perl { "(?<x>a+?)(?<y>.*?)" => (x, y), _ => ("", "") }), ("a", "ab"));

    #[derive(Debug, PartialEq, ere::FromRegex)]
    #[ere(perl, pattern = r"(\w+?)(\d*?)")]
    struct Name<'a>(&'a str, u32);
    assert_eq!(Name::parse("ab12"), Ok(Name("ab", 12)));
}

#[test]
fn a_lexer_takes_the_longest_and_its_definitions() {
    #[derive(Debug, PartialEq, ere::Lexer)]
    #[ere(perl, skip = r"\s+", define(letter = r"[\pL--x{y}]", word = "{letter}+"))]
    enum Token<'a> {
        #[regex("=|==")]
        Equals(&'a str),
        #[regex(r"(?x) \b{start} {word} \p{Nd}{0,2}  # a name")]
        Name(&'a str),
        #[token("x+")]
        Cross,
    }
    let tokens: Result<Vec<Token>, _> = Token::lexer("é12 == x+").collect();
    assert_eq!(tokens.unwrap(), [Token::Name("é12"), Token::Equals("=="), Token::Cross]);
}

#[test]
fn the_other_options_combine_with_it() {
    assert!(regex!("^É$", perl, ignore_case, newline).is_match("x\né\ny"));
    assert_eq!(regex!(r"\w+.", perl, ascii).find("aéé").unwrap().as_str(), "aé");
    assert_eq!(regex!(r"\xFF(?u:\w+).", perl, bytes).find(b"\xFFa\xC3\xA9\xC3").unwrap().range(), 0..5);
}
