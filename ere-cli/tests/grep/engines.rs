//! Every engine against the reference matcher, on texts long enough for every filter and lane.

use ere_core::Options;
use ere_core::options::Dialect;
use ere_interpreter::lines::{Extent, LineMatcher, Method, Query};
use ere_testkit::random::{Generator, Shape};
use ere_testkit::{Case, Span};
use fastrand::Rng;

/// A filter is planned after about this many bytes.
const LONG: usize = 48 << 10;

/// The ends of the lines that match, and the matches.
type Results = (Vec<usize>, Vec<Span>);

fn search(matcher: &LineMatcher, text: &[u8], spans: bool) -> Results {
    let (mut searcher, mut results, mut first) = (matcher.searcher(), Results::default(), Vec::new());
    searcher.select(text, usize::MAX, &mut results.0);
    searcher.select(text, 3, &mut first);
    assert_eq!(first, results.0[..results.0.len().min(3)]);
    if spans {
        searcher.matches(text, |start, end| results.1.push((start, end)));
    }
    results
}

/// A random sequence of the case's texts as lines, with the reference's answers. If `sparse`, lines that match are rare.
fn long_text(case: &Case, sparse: bool, rng: &mut Rng) -> (Vec<u8>, Results) {
    let (answers, mut text, mut expected) = (case.expected(), Vec::new(), Results::default());
    let sparse = sparse && answers.iter().any(|answer| !answer.is_match);
    while text.len() < LONG {
        let (index, at) = (rng.usize(..answers.len()), text.len());
        if answers[index].is_match && sparse && rng.u8(..32) > 0 {
            continue;
        }
        text.extend(case.texts[index].iter().chain(b"\n"));
        expected.0.extend(answers[index].is_match.then_some(text.len()));
        expected.1.extend(answers[index].matches.iter().map(|(start, end)| (at + start, at + end)));
    }
    (text, expected)
}

#[test]
fn each_engine_agrees_with_the_reference() {
    for seed in 0..crate::gnu::rounds(420) {
        let (mut rng, shape) = (Rng::with_seed(seed), Shape::ALL[seed as usize % Shape::ALL.len()]);
        let case = Generator::new(seed).case(shape, 8);
        let Options { ignore_case, bytes, .. } = case.options;
        let texts = case.texts.iter().flat_map(|text| text.split(|&byte| byte == b'\n')).map(Vec::from).collect();
        let case = Case { options: Options { ignore_case, bytes, ..Options::default() }, texts, ..case };
        let (text, expected) = long_text(&case, rng.bool(), &mut rng);
        for method in [Method::Auto, if seed % 4 == 0 { Method::Nfa } else { Method::Dfa }] {
            let query = Query { ignore_case, bytes, method, spans: true, ..Query::default() };
            let matcher = LineMatcher::new(&format!("{}\n", case.pattern), &query).unwrap();
            assert!(search(&matcher, &text, true) == expected, "seed {seed}: {:?} {query:?}", case.pattern);
        }
    }
}

#[test]
fn the_engines_for_literals_agree_with_the_dfa() {
    for seed in 0..crate::gnu::rounds(72) {
        let mut rng = Rng::with_seed(seed);
        let letters =
            [&["a", "b"][..], &["a", "b", "-", "é", "É", "k", "\u{212A}", " "], &["c", "D", "e", "f", "g", "h", "中"]];
        let (letters, shortest) = (letters[rng.usize(..3)], [1, 3, 9][rng.usize(..3)]);
        let word = |rng: &mut Rng| {
            String::from_iter((0..rng.usize(shortest..shortest + 9)).map(|_| letters[rng.usize(..letters.len())]))
        };
        let (method, count) = if seed % 3 == 0 { (Method::Kmp, 1) } else { (Method::Auto, 500) };
        let words: Vec<String> = (0..count).map(|_| word(&mut rng)).collect();
        let mut text = Vec::new();
        while text.len() < if count == 1 { 4 << 10 } else { 8 * LONG } {
            text.extend(if rng.u8(..4) == 0 { words[rng.usize(..count)].clone() } else { word(&mut rng) }.bytes());
            text.extend([&b""[..], b" ", b"\n", b"\n", b"\xFF", b". Some words of no list, "][rng.usize(..6)]);
        }
        text.push(b'\n');

        // One pattern that is no literal splits the work between two engines.
        let is_mixed = method == Method::Auto && seed % 4 == 0;
        let list = words.join("\n") + if is_mixed { "\nli?st, [ac]\n" } else { "\n" };
        let extent = [Extent::Any, Extent::Word, Extent::Line][rng.usize(..3)];
        let (ignore_case, spans) = (rng.bool(), !is_mixed);
        let query = Query { dialect: Dialect::GnuExtended, ignore_case, extent, method, spans, ..Query::default() };
        let results = |method| search(&LineMatcher::new(&list, &Query { method, ..query }).unwrap(), &text, spans);
        assert!(results(method) == results(Method::Dfa), "seed {seed}: {query:?}");
    }
}
