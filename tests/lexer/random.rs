//! Random rule sets, against a lexer that tries every rule with the reference matcher.

use ere_codegen::lexer::rules::{self, Effect, Storage};
use ere_codegen::lexer::settings::Settings;
use ere_codegen::lexer::spec::Spec;
use ere_codegen::unit::Unit;
use ere_core::lexer::Plan;
use ere_core::syntax::ast::Syntax;
use ere_testkit::reference::Reference;
use ere_testkit::rules::{Vocabulary, pick};
use ere_testkit::rustc::{Scratch, stdout};
use ere_testkit::seed;
use fastrand::Rng;
use std::fmt::Write;
use std::process::Command;

const RULE_SETS: usize = 60;
const FILES: usize = 32;
const TEXTS: usize = 24;

const LETTERS: [&str; 12] = ["a", "a", "a", "b", "b", "k", "A", "0", "é", "€", r#"" ""#, r"\n"];
const CLASSES: [&str; 9] = [".", "[ab]", "[^a]", "[a-z]", "[0-9]", r"[ \n]", "[^b€]", "[[:alpha:]]", "[a-z0-9é]"];
const REPEATS: [&str; 7] = ["*", "*", "+", "+", "?", "{2}", "{1,3}"];
const RULES: Vocabulary = Vocabulary { letters: &LETTERS, classes: &CLASSES, repeats: &REPEATS };
const WORD_RULES: [&str; 3] = ["[a-z]+", "[a-zA-Zé0-9]+", "[[:alpha:]]+"];
const PIECES: [&str; 16] = ["a", "a", "a", "b", "b", "ab", "k", "K", "\u{212A}", "A", "0", "é", "€", " ", " ", "\n"];

/// An action stands for what the driver does: `;` is skipped, `A` switches between the conditions.
fn specification(rng: &mut Rng) -> String {
    let mut text = format!("{}\n%{} A\n%%\n", pick(rng, &["", "", "%option caseless"]), pick(rng, &["s", "x"]));
    let (has_words, has_conditions) = (rng.bool(), rng.bool());
    for number in 0..rng.usize(2..9) {
        let conditions = if has_conditions { pick(rng, &["", "", "<A>", "<*>", "<*>"]) } else { "" };
        let rule = match rng.u8(..16) {
            _ if has_words && number < 3 => (0..rng.usize(1..4)).map(|_| pick(rng, &LETTERS[..9])).collect(),
            _ if has_words && number == 3 => pick(rng, &WORD_RULES).into(),
            0 => format!("^{}", RULES.pattern(rng, 2)),
            1 => format!("{}$", RULES.pattern(rng, 2)),
            2..6 => format!("{}/{}", RULES.pattern(rng, 2), RULES.pattern(rng, 2)),
            6 | 7 => pick(rng, &[r"[ \n]+", r#"" ""#, "a", "a*b", "a/a*b"]).into(),
            _ => RULES.pattern(rng, 3),
        };
        let action = pick(rng, if has_conditions { &["T", "T", ";", "A"] } else { &["T", "T", ";"] });
        _ = writeln!(text, "{conditions}{rule} {action}");
    }
    text
}

fn text(rng: &mut Rng, may_be_invalid: bool) -> Vec<u8> {
    let mut text = Vec::new();
    for _ in 0..rng.usize(..14) {
        match rng.u8(..20) {
            0 if may_be_invalid => text.extend([&b"\xFF"[..], b"\xE2\x82", b"\x80"][rng.usize(..3)]),
            // Long enough for a run to be remembered.
            1 if text.len() < 60 => text.extend(pick(rng, &PIECES).repeat(rng.usize(30..50)).bytes()),
            _ => text.extend(pick(rng, &PIECES).bytes()),
        }
    }
    text
}

/// The tokens of `text`, as `driver.rs.txt` prints them.
fn expected(spec: &Spec, text: &[u8]) -> String {
    let options = &spec.settings.options;
    let context = |syntax: &ere_core::syntax::RuleSyntax| {
        syntax.context.clone().map(|ast| Syntax { ast, ..syntax.token.clone() })
    };
    let contexts: Vec<Option<Syntax>> = spec.rules.iter().map(|rule| context(&rule.syntax)).collect();
    let reference = |syntax| Reference::new(syntax, options, text);
    let references: Vec<_> = spec
        .rules
        .iter()
        .zip(&contexts)
        .map(|(rule, context)| (reference(&rule.syntax.token), context.as_ref().map(reference)))
        .collect();

    let (mut printed, mut at, mut condition, mut spent) = (String::new(), 0, 0, Vec::new());
    while at < text.len() {
        // The longest whole match, then the earliest rule, then the longest token.
        let mut best = None;
        for (number, (rule, (token, context))) in spec.rules.iter().zip(&references).enumerate() {
            if rule.conditions.contains(&condition) && (!rule.syntax.line_start || at == 0 || text[at - 1] == b'\n') {
                for end in token.ends_from(at) {
                    let whole = context.as_ref().map_or(Some(end), |context| context.ends_from(end).pop());
                    best = best.max(whole.map(|whole| (whole, std::cmp::Reverse(number), end)));
                }
            }
        }
        let first = text[at..].utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
        let (what, end) = match (best, first) {
            (_, None) => ("InvalidUtf8".into(), at + 1),
            (None, Some(c)) => ("Unmatched".into(), at + c.len_utf8()),
            (Some((.., end)), Some(c)) if end == at && spent.contains(&(at, condition)) => {
                ("EmptyMatch".into(), at + c.len_utf8())
            }
            (Some((_, rule, end)), _) => {
                spent.push((at, condition));
                let action = &spec.actions[spec.rules[rule.0].action];
                condition ^= usize::from(action.mentions("A"));
                (if action.is_empty() { String::new() } else { rule.0.to_string() }, end)
            }
        };
        if !what.is_empty() {
            let lines: Vec<&[u8]> = text[..at].split(|&byte| byte == b'\n').collect();
            let chunks = lines[lines.len() - 1].utf8_chunks();
            let column = 1 + chunks.map(|chunk| chunk.valid().chars().count() + chunk.invalid().len()).sum::<usize>();
            _ = write!(printed, "{what}@{at}..{end},{}:{column} ", lines.len());
        }
        at = end;
    }
    printed
}

/// A module with the `Rules` of `spec`. Some are forced into the table, and some do without a heap.
fn module(spec: &Spec, number: usize) -> String {
    let (automaton, mut unit) = (spec.compile().unwrap().automaton, Unit::default());
    let mut plan = Plan::new(&automaton).unwrap();
    plan.is_direct &= !number.is_multiple_of(7);
    let actions = || spec.rules.iter().map(|rule| &spec.actions[rule.action]);
    let is_skipped: Vec<bool> = actions().map(|action| action.is_empty()).collect();
    let storage = Storage { stack: "Vec<u16>", uses_heap: number.is_multiple_of(2) };
    let given = if number.is_multiple_of(3) { Effect::Action } else { Effect::LookUp };
    let effects: Vec<Effect> =
        is_skipped.iter().map(|&is_skipped| if is_skipped { Effect::Skip } else { given }).collect();
    rules::write(&automaton, &plan, &effects, storage, &mut unit);
    let switches: Vec<bool> = actions().map(|action| action.mentions("A")).collect();
    format!(
        "mod set_{number} {{\nuse crate::engine::prelude::*;\n{}\n\
         pub fn run(text: &[u8]) {{ crate::run::<Rules>(text, &{is_skipped:?}, &{switches:?}) }}\n}}\n",
        unit.finish()
    )
}

#[test]
fn random_rule_sets_tokenise_as_the_reference_does() {
    let mut rng = Rng::with_seed(seed());
    let engine = ere_testkit::checkout().join("ere-runtime/src/engine/mod.rs");
    let mut program = include_str!("driver.rs.txt").replace("$ENGINE", &format!("{engine:?}"));
    let (mut cases, mut calls) = (Vec::new(), String::new());
    for number in 0..RULE_SETS {
        let source = specification(&mut rng);
        let spec = Spec::read(&source, Settings::default()).unwrap();
        program += &module(&spec, number);
        for text in (0..TEXTS).map(|_| text(&mut rng, false)) {
            _ = writeln!(calls, "set_{number}::run(b\"{}\");", text.escape_ascii());
            cases.push((source.clone(), expected(&spec, &text), text));
        }
    }
    check(&format!("{program}fn main() {{\n{calls}}}"), &cases);
}

/// Runs a program that prints a line for each case: a specification, its tokens and its text.
fn check(program: &str, cases: &[(String, String, Vec<u8>)]) {
    let (scratch, seed) = (Scratch::default(), seed());
    // With debug assertions, as the other tests have them, a self-loop uses no vectors.
    let flags = ["--edition=2024", r#"--cfg=feature="alloc""#, "-Cdebug-assertions=off", "-Coverflow-checks=on"];
    let printed = stdout(&mut Command::new(scratch.compile("random", program, &flags)));
    assert_eq!(printed.lines().count(), cases.len());
    for (line, (source, expected, text)) in printed.lines().zip(cases) {
        for (input, found) in line.split('|').enumerate() {
            assert_eq!(
                found,
                expected,
                "input {input}, seed {seed}, on {:?}:\n{source}",
                String::from_utf8_lossy(text)
            );
        }
    }
}

/// Prints the tokens as `driver.rs.txt` does, through the public items of a file.
const FILE_DRIVER: &str = r#"
fn tokens<I: LexInput>(mut lexer: Lexer<I>) -> String {
    let mut printed = String::new();
    while let Some(item) = lexer.next() {
        printed += &shown(item, &lexer);
    }
    printed
}

fn shown<I: LexInput>(item: Result<u8, LexError>, lexer: &Lexer<I>) -> String {
    match item {
        Ok(rule) => format!("{rule}@{:?},{}:{} ", lexer.span(), lexer.line(), lexer.column()),
        Err(error) => format!("{:?}@{:?},{}:{} ", error.kind(), error.span(), error.line(), error.column()),
    }
}

fn fed(mut lexer: StreamingLexer, text: &[u8], size: usize) -> String {
    let mut printed = String::new();
    for mut rest in text.chunks(size) {
        while let Some(item) = lexer.next_from(&mut rest) {
            printed += &shown(item, &lexer);
        }
    }
    while let Some(item) = lexer.next_at_end() {
        printed += &shown(item, &lexer);
    }
    printed
}

pub fn run(text: &[u8]) {
    let mut results = [1, 5, 1000].map(|size| tokens(Lexer::from_reader(crate::Pieces(text, size)))).to_vec();
    results.extend([1, 5, 1000].map(|size| fed(Lexer::streaming(), text, size)));
    results.push(fed(Lexer::streaming_in(&mut vec![0; text.len()]), text, 3));
    results.extend(std::str::from_utf8(text).map(|text| tokens(Lexer::new(text))));
    println!("{}", results.join("|"));
}"#;

/// A reader that gives so many bytes at a time.
const PIECES_READER: &str = "#![allow(unused)]
struct Pieces<'a>(&'a [u8], usize);

impl std::io::Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(&mut buffer[..self.1])
    }
}
";

/// The file for a random specification, with real actions.
fn file(specification: &str, plain: bool) -> String {
    let (definitions, rules) = specification.split_once("%%\n").unwrap();
    let rule = |(number, line): (usize, &str)| match line.rsplit_once(' ').unwrap() {
        (pattern, "T") => format!("{pattern} return {number};\n"),
        (pattern, "A") => {
            format!("{pattern} {{ yy.begin(if yy.condition() == A {{ INITIAL }} else {{ A }}); return {number}; }}\n")
        }
        _ => format!("{line}\n"),
    };
    let rules: String = rules.lines().enumerate().map(rule).collect();
    crate::generate_as(&format!("%option token=\"u8\"\n{definitions}%%\n{rules}%%{FILE_DRIVER}"), plain)
}

#[test]
fn so_do_their_files_from_a_reader_and_in_chunks_and_on_bytes_that_are_not_utf8() {
    let (mut rng, mut cases, mut calls) = (Rng::with_seed(seed()), Vec::new(), String::new());
    let mut program = PIECES_READER.to_owned();
    for number in 0..FILES {
        // Most are plain, and most of those have their DFA as one `match`.
        let (plain, is_short) = (number % 4 != 0, number % 4 != 0 && number % 8 != 1);
        let mut files = (0..1_000).map(|_| specification(&mut rng)).map(|source| (file(&source, plain), source));
        let (file, source) = files.find(|(file, _)| crate::is_short(file) == is_short).unwrap();
        let spec = Spec::read(&source, Settings::default()).unwrap();
        _ = writeln!(program, "mod set_{number} {{\n{file}}}");
        for text in (0..2 * TEXTS).map(|index| text(&mut rng, index % 3 == 0)) {
            _ = writeln!(calls, "set_{number}::run(b\"{}\");", text.escape_ascii());
            cases.push((source.clone(), expected(&spec, &text), text));
        }
    }
    check(&format!("{program}fn main() {{\n{calls}}}"), &cases);
}
