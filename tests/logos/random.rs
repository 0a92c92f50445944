//! Random grammars give logos's tokens, errors and spans.

use ere_core::lexer::{Automaton, Rule};
use ere_core::syntax::{Definitions, logos_priority};
use ere_core::{Options, Span};
use ere_testkit::rules::{Vocabulary, pick};
use ere_testkit::rustc::{Package, stdout};
use fastrand::Rng;
use std::fmt::Write;

const GRAMMARS: usize = 48;
const TEXTS: usize = 60;

const LETTERS: [&str; 12] = ["a", "a", "b", "b", "s", "k", "A", "0", "é", "€", " ", ";"];
const CLASSES: [&str; 9] = [".", "[ab]", "[^a]", "[a-z]", r"\d", r"[ \n]", "[^b€]", "[α-ω]", "(?i:[a-k])"];
const REPEATS: [&str; 8] = ["*", "*", "+", "+", "?", "{2}", "{1,3}", "+?"];
const RULES: Vocabulary = Vocabulary { letters: &LETTERS, classes: &CLASSES, repeats: &REPEATS };
const NAMES: [&str; 3] = ["[a-z]+", "[a-zA-Z][a-zA-Z0-9]*", "(?i)[a-zé]+"];
const PIECES: [&str; 20] =
    ["a", "a", "a", "b", "b", "ab", "s", "k", "K", "ſ", "\u{212A}", "A", "0", "é", "è", "€", "β", " ", ";", "\n"];

const DRIVER: &str = r#"
macro_rules! items {
    ($lexer:expr) => {{
        let mut items = $lexer.spanned();
        let all: Vec<_> = items.by_ref().collect();
        format!("{all:?} {:?}", items.span())
    }};
}

macro_rules! compare {
    ($name:ident, $texts:expr) => {
        for text in $texts {
            let ours = [ere::logos::Lexer::<$name::ours::T>::new, ere::logos::Lexer::new_partial].map(|new| items!(new(text.as_ref())));
            let theirs = [logos::Lexer::<$name::theirs::T>::new, logos::Lexer::new_partial].map(|new| items!(new(text.as_ref())));
            println!("{} {text:?}\t{ours:?}\t{theirs:?}", stringify!($name));
        }
    };
}
"#;

/// An enum, unless a pattern is empty or two tie. If we are wrong about that, logos refuses it.
fn grammar(rng: &mut Rng, is_bytes: bool) -> Option<String> {
    let (mut skips, mut variants, mut rules) = (String::new(), String::new(), Vec::new());
    let (options, has_words) = (Options { perl: true, longest: true, ..Options::default() }, rng.bool());
    for number in 0..rng.usize(2..9) {
        let (is_token, is_folded) = (has_words && number < 4 && number != 1, rng.u8(..3) == 0);
        let text = match rng.u8(..8) {
            _ if is_token => (0..rng.usize(1..4)).map(|_| pick(rng, &LETTERS)).collect(),
            _ if has_words && number == 1 => pick(rng, &NAMES).into(),
            0 => pick(rng, &[r"[ \n]+", " ", "a*b", r"\s+"]).into(),
            _ => RULES.pattern(rng, 3),
        };
        let (is_skip, given) = (!is_token && rng.u8(..4) == 0, (rng.u8(..4) == 0).then(|| rng.usize(..9)));
        let mut arguments = format!("{text:?}, allow_greedy = true");
        arguments.extend(given.map(|priority| format!(", priority = {priority}")));
        arguments.extend((is_folded && !is_skip).then_some(", ignore(case)"));
        _ = match is_skip {
            true => writeln!(skips, "#[logos(skip({arguments}))]"),
            false => writeln!(variants, "#[{}({arguments})] R{number},", if is_token { "token" } else { "regex" }),
        };
        let options = Options { ignore_case: is_folded && !is_skip, ..options.clone() };
        let syntax = Definitions::default().parse_rule(&text, Span::new(0, text.len()), &options).unwrap();
        let priority = given.unwrap_or(if is_token { 2 * text.len() } else { logos_priority(&text) });
        rules.push((priority, Rule::new(String::new(), &syntax, vec![0], &options).unwrap()));
    }
    rules.sort_by_key(|rule| std::cmp::Reverse(rule.0));
    let (priorities, rules): (Vec<usize>, Vec<Rule>) = rules.into_iter().unzip();
    let automaton = Automaton::new(rules, 1, &options).unwrap();
    let is_valid =
        automaton.rules.iter().all(|rule| rule.token.chars().min > 0) && automaton.tie(&priorities).is_none();
    (is_valid && automaton.dfa.states.len() < 40)
        .then(|| format!("#[derive(Logos, Debug)]\n#[logos(utf8 = {})]\n{skips}pub enum T {{\n{variants}}}", !is_bytes))
}

fn text(rng: &mut Rng) -> String {
    // A long run is remembered.
    (0..rng.usize(..14)).map(|_| pick(rng, &PIECES).repeat(if rng.u8(..25) == 0 { 40 } else { 1 })).collect()
}

#[test]
#[ignore = "slow, so left to .ci/run"]
fn random_grammars_scan_as_logos_does() {
    let seed = std::env::var("ERE_SEED").map_or(1, |seed| seed.parse().unwrap());
    let (mut rng, mut program, mut calls) = (Rng::with_seed(seed), DRIVER.to_owned(), String::new());
    let mut grammars = Vec::new();
    for number in 0..GRAMMARS {
        let grammar = std::iter::repeat_with(|| grammar(&mut rng, number % 4 == 0)).flatten().next().unwrap();
        let modules = [("ours", "ere::logos"), ("theirs", "logos")];
        let modules = modules.map(|(name, path)| format!("pub mod {name} {{\nuse {path}::Logos;\n{grammar}\n}}\n"));
        _ = writeln!(program, "mod g{number} {{\n{}}}", modules.concat());
        _ = writeln!(calls, "compare!(g{number}, {:?});", Vec::from_iter((0..TEXTS).map(|_| text(&mut rng))));
        grammars.push(grammar);
    }
    let source = &format!("{program}fn main() {{\n{calls}}}");
    let package =
        Package { name: "grammars", edition: "2024", file: "main.rs", source, dependencies: "logos = \"0.16\"" };
    let printed = stdout(&mut package.cargo("run", env!("CARGO_TARGET_TMPDIR").as_ref()));
    assert_eq!(printed.lines().count(), GRAMMARS * TEXTS);
    for (index, line) in printed.lines().enumerate() {
        let [text, ours, theirs] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
        assert_eq!(ours, theirs, "seed {seed}, {text}:\n{}", grammars[index / TEXTS]);
    }
}
