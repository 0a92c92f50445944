//! Which quick path is taken, and each against the plain lazy DFA. The command's tests hold that against the reference.

use super::chain::Chain;
use super::line_ends::{LineCount, count_lines_and_find_nul};
use super::*;
use ere_core::trim::trim;
use ere_runtime::engine::lazy::cache::{Cache, Capacity};
use fastrand::Rng;

const GNU: Query = Query {
    dialect: Dialect::GnuExtended,
    ignore_case: false,
    bytes: false,
    extent: Extent::Any,
    null_data: false,
    method: Method::Auto,
    spans: false,
};

fn matcher(patterns: &str, query: Query) -> LineMatcher {
    LineMatcher::new(&format!("{patterns}\n"), &query).unwrap()
}

fn selected(searcher: &mut LineSearcher, text: &[u8]) -> Vec<usize> {
    let mut ends = Vec::new();
    searcher.select(text, usize::MAX, &mut ends);
    ends
}

/// Checks that `Auto` selects the lines that the DFA does, and says how many.
#[track_caller]
fn check(patterns: &str, query: Query, text: &[u8]) -> usize {
    let ends = |method| selected(&mut matcher(patterns, Query { method, ..query }).searcher(), text);
    let expected = ends(Method::Dfa);
    assert!(ends(Method::Auto) == expected, "{patterns:.40} {query:?}");
    expected.len()
}

fn random_text(seed: u64, pieces: &[&str], count: usize) -> Vec<u8> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(|_| pieces[rng.usize(..pieces.len())]).chain(["\n"]).collect::<String>().into_bytes()
}

#[test]
fn the_ends_that_cannot_change_a_line_are_trimmed() {
    let tree = |pattern: &str| parse(&format!("{pattern}\n"), &GNU).unwrap().hir;
    for (pattern, trimmed) in
        [(".*ab+", "ab"), ("x?(a+b|c*de*)", "ab|d"), ("a{2,}b*c{3,5}", "a{2}b*c{3}"), ("^a*b+$", "^a*b+$")]
    {
        assert_eq!(trim(&tree(pattern)), tree(trimmed), "{pattern}");
    }
}

#[test]
fn a_few_classes_in_a_row_are_a_chain() {
    let is_chain =
        |pattern: &str| Chain::new(&trim(&parse(&format!("{pattern}\n"), &GNU).unwrap().hir), true).is_some();
    for pattern in ["a|b|c", "....", "[0-9]+", "^#", ";$", "^$", "^.{3}$", "x.*"] {
        assert!(is_chain(pattern), "{pattern}");
    }
    for pattern in ["ab|cd", "a+b+c", "é", r"\<a", ".{9}", "a*"] {
        assert!(!is_chain(pattern), "{pattern}");
    }
}

#[test]
fn a_chain_selects_the_lines_that_the_dfa_does() {
    let rarely_wide = [&["a", "b", "c", " ", "ab", "\n"].repeat(40)[..], &["é", "\0"]].concat();
    let long_lines = [&["c"; 200][..], &["a", "b", "\n"]].concat();
    let kinds: [&[&str]; 4] = [&rarely_wide, &["a", "b", "é", "\n"], &["a", "\n", "\n", "\n"], &long_lines];
    for (seed, pieces) in kinds.into_iter().enumerate() {
        let text = random_text(seed as u64, pieces, 80_000);
        for pattern in ["a", "a|b", "...", "a.b", "^a", "[^b]$", "^$", "^..$", "[^a]{8}"] {
            check(pattern, GNU, &text);
            check(pattern, Query { bytes: true, ..GNU }, &text);
        }
    }
}

#[test]
fn counting_sees_every_byte_once() {
    for length in 0..200 {
        let mut text = vec![b'\n'; length];
        assert_eq!(count_lines_and_find_nul(&text), LineCount { lines: length as u64, has_nul: false });
        for at in 0..length {
            text[at] = 0;
            assert_eq!(count_lines_and_find_nul(&text), LineCount { lines: length as u64 - 1, has_nul: true });
            text[at] = b'\n';
        }
    }
}

#[test]
fn a_list_is_sampled_unless_a_match_could_have_other_bytes() {
    let letters = ["k", "s", "e", "A", "t", "n"];
    for shortest in [4, 9, 16, 20] {
        let word = |seed: u64| String::from_utf8(random_text(seed, &letters, shortest + seed as usize % 3)).unwrap();
        let list: String = (0..600).map(word).collect();
        let (list, words) = (list.trim_end(), list.lines().step_by(40));
        let pieces: Vec<&str> = words.chain(["some other words ", "x", "\n", "\n"].repeat(30)).collect();
        let plain = String::from_utf8(random_text(1, &pieces, 30_000)).unwrap();
        let (upper, signs) = (plain.to_uppercase(), plain.replace('k', "\u{212A}").replace('s', "ſ"));
        for (text, ignore_case, is_sampled) in [(&plain, false, true), (&upper, true, true), (&signs, true, false)] {
            let (query, text) = (Query { ignore_case, ..GNU }, text.as_bytes());
            assert!(check(list, query, text) > 100);
            let literals = matcher(list, query).literals.unwrap();
            let starts = literals.starts(text);
            assert_eq!(literals.word_filter(text).is_some(), is_sampled);
            assert_eq!(literals.table(text, &starts).is_some(), !is_sampled || shortest < 9);
            check(list, Query { extent: Extent::Word, ..query }, text);
        }
    }
}

#[test]
fn lanes_read_every_form_of_character_as_the_nfa_does() {
    let pieces: [&[u8]; 13] = [
        b"a",
        b" ",
        b"\n",
        b"\xC2\x80",
        b"\xD0\xB6",
        b"\xDF\xBF",
        b"\xE4\xB8\xAD",
        b"\xF0\x9F\x98\x80",
        b"\xC1\xA1",
        b"\xD0",
        b"\xB6",
        b"\xE0\x80",
        b"\xFF",
    ];
    // Only valid text is read by pairs.
    for pieces in [&pieces[..8], &pieces] {
        let rng = &mut Rng::with_seed(0);
        let text: Vec<u8> = (0..60_000).flat_map(|_| pieces[rng.usize(..pieces.len())]).chain(b"\n").copied().collect();
        for pattern in ["ж.a", r"\w{3}", "^...$", "[^a]{6}", "aa|中😀"] {
            let ends = |method| selected(&mut matcher(pattern, Query { method, ..GNU }).searcher(), &text);
            assert!(ends(Method::Dfa).len() > 20 && ends(Method::Dfa) == ends(Method::Nfa), "{pattern}");
        }
    }
}

#[test]
fn words_that_reach_past_the_full_rows_are_found() {
    let letters: Vec<String> = ('а'..='я').chain('a'..='z').chain('一'..'仿').map(String::from).collect();
    let letters: Vec<&str> = letters.iter().map(String::as_str).collect();
    let word = |seed: u64| String::from_utf8(random_text(seed, &letters, 2 + seed as usize % 5)).unwrap();
    let list: String = (0..3000).map(word).collect();
    let text: String = (2000..22_000).map(|seed| word(seed % 3500).replace(letters[seed as usize % 99], " ")).collect();
    for extent in [Extent::Any, Extent::Word] {
        assert!(check(list.trim_end(), Query { extent, ..GNU }, text.as_bytes()) > 1000);
    }
}

#[test]
fn the_words_of_a_huge_list_are_matched_to_the_ends_of_their_tails() {
    let word =
        |seed: u64| String::from_utf8(random_text(seed, &["a", "b", "é", "-"], 12 + seed as usize % 90)).unwrap();
    let list: String = (0..30_000).map(word).collect();
    let query = Query { spans: true, ..GNU };
    let matchers =
        [Extent::Any, Extent::Word, Extent::Line].map(|extent| matcher(list.trim_end(), Query { extent, ..query }));
    for word in list.lines().filter(|word| word.len() > 50).step_by(97) {
        let (cut, length) = (word.trim_end_matches(['a', 'b', '-']).trim_end_matches('é'), word.len());
        let cases = [
            (word.to_owned(), [true; 3]),
            (format!("{word} x"), [true, true, false]),
            (format!("{word}x"), [true, false, false]),
        ];
        for (line, expected) in cases.into_iter().chain([(format!("{cut}x{}", &word[cut.len()..]), [false; 3])]) {
            for (matcher, expected) in matchers.iter().zip(expected) {
                let mut is_found = false;
                matcher
                    .searcher()
                    .matches(format!("{line}\n").as_bytes(), |start, end| is_found |= start == 0 && end >= length);
                assert_eq!(is_found, expected, "{line}");
            }
        }
    }
}

#[test]
fn a_cache_that_is_always_full_changes_no_answer() {
    let text = random_text(0, &[&["a", "b"].repeat(9)[..], &["c", "é", "\n"]].concat(), 20_000);
    let matcher = matcher("a[ab]{6}c|é$", Query { method: Method::Dfa, ..GNU });
    let mut cramped = matcher.searcher();
    cramped.automaton.as_mut().unwrap().dfa.cache = Cache::new(Capacity::of(0));
    let expected = selected(&mut matcher.searcher(), &text);
    assert!(expected.len() > 100 && selected(&mut cramped, &text) == expected);
}

#[test]
fn unicode_s_classes_wait_for_a_text_that_needs_them() {
    let matcher = matcher(r"^\w+$", GNU);
    let (mut searcher, unicode) = (matcher.searcher(), &matcher.deferred.as_ref().unwrap().automaton);
    assert_eq!((selected(&mut searcher, b"a b\nab\n"), unicode.get().is_some()), (vec![7], false));
    assert_eq!((selected(&mut searcher, "é\né b\n".as_bytes()), unicode.get().is_some()), (vec![3], true));
}

#[test]
fn the_shortest_patterns_with_the_most_classes_are_within_the_limits() {
    let classes: String = ('a'..='z').map(|letter| format!("[{letter}[:graph:]]")).collect();
    for pattern in [&classes[..SHORT_PATTERNS / 12 * 12], &r"\w\W\S".repeat(SHORT_PATTERNS / 6)] {
        let matcher = matcher(pattern, Query { ignore_case: true, ..GNU });
        assert!(matcher.deferred.is_some() && selected(&mut matcher.searcher(), "é\n".as_bytes()).is_empty());
    }
}

/// Patterns whose literals lie at different depths, with a text that each matches.
fn rules(rng: &mut Rng, count: usize) -> (String, Vec<String>) {
    let shapes = [
        ("W=[0-9]+", "W=42"),
        ("[a-z]+_W", "some_W"),
        ("[0-9]{2}.{0,9}W", "42 é W"),
        ("^W|W$", "W"),
        (r"\<W\>", "W"),
        ("(é|ж)+W[^ ]", "жéWé"),
        ("[A-Z].*W", "X then W"),
    ];
    let rule = |_| {
        let (word, (pattern, text)) = ((0..7).map(|_| rng.lowercase()).collect::<String>(), shapes[rng.usize(..7)]);
        (pattern.replace('W', &word), [text.replace('W', &word), word])
    };
    let (patterns, texts): (Vec<String>, Vec<[String; 2]>) = (0..count).map(rule).unzip();
    (patterns.join("\n"), texts.concat())
}

/// A matcher that has seen enough text to plan, and whether it goes by branches.
fn seasoned(patterns: &str, query: Query) -> (LineMatcher, bool) {
    let (matcher, text) = (matcher(patterns, query), b"-\n".repeat(5 << 20));
    selected(&mut matcher.searcher(), &text);
    let is_split = matcher.automaton.as_ref().unwrap().branches(&text).is_some();
    (matcher, is_split)
}

#[test]
fn a_list_of_patterns_goes_by_a_factor_of_each() {
    for seed in 0..12 {
        let (list, texts) = rules(&mut Rng::with_seed(seed), 20 + 5 * seed as usize);
        // With few other words, hits come so often that the DFA takes over in places.
        let others = [" ", "other words ", "Z", "7", "é", "\n"].repeat(if seed % 3 == 0 { 5 } else { 400 });
        let text = random_text(seed, &Vec::from_iter(texts.iter().map(String::as_str).chain(others)), 500_000);
        let extent = [Extent::Any, Extent::Word][seed as usize % 2];
        let query = Query { extent, ignore_case: seed % 4 > 1, ..GNU };
        let expected = selected(&mut matcher(&list, Query { method: Method::Dfa, ..query }).searcher(), &text);
        let (matcher, is_split) = seasoned(&list, query);
        assert!(is_split && expected.len() > 100, "{seed}");
        assert!(selected(&mut matcher.searcher(), &text) == expected, "{seed}");
    }
}

#[test]
fn a_pattern_with_one_good_factor_or_none_is_not_split() {
    for pattern in ["Sargon", "Sargon|Akkad", "[a-z]+ing", "a.b|[0-9]+e|. ", "(one|two)*"] {
        assert!(!seasoned(pattern, GNU).1, "{pattern}");
    }
}
