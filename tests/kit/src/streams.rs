//! Cuts texts into chunks, and searches them as streams: on the interpreter, and in compiled code.

use crate::compiled::Build;
use crate::runner::Runner;
use crate::rustc::Scratch;
use crate::{Answer, Case};
use ere_codegen::search::program;
use ere_codegen::standalone::matcher::write_searches;
use ere_codegen::unit::Unit;
use ere_core::{Compiled, Options, Tier};
use ere_interpreter::Interpreter;
use ere_runtime::engine::stream::feeding::search;
use ere_runtime::engine::stream::kept::Kept;
use ere_runtime::engine::stream::window::StreamProgram;
use ere_runtime::stream::Piece;
use fastrand::Rng;
use std::fmt::Write;

/// A match, with the texts of its groups.
#[derive(Debug, PartialEq)]
struct Found {
    start: usize,
    end: usize,
    groups: Vec<Option<Vec<u8>>>,
}

/// What a search has handed on.
#[derive(Default)]
struct Handed {
    text: Vec<u8>,
    matches: Vec<Found>,
    /// The length of `text` after each chunk.
    lengths: Vec<usize>,
}

fn compile(case: &Case) -> Compiled {
    let options = Options { stream: true, ..case.options.clone() };
    ere_core::compile(&case.pattern, &options).unwrap_or_else(|fault| panic!("{}", fault.render(&case.pattern, None)))
}

/// Feeds `text` in chunks that end at `ends`.
fn feed(program: &StreamProgram, text: &[u8], ends: &[usize]) -> Handed {
    let (mut search, mut handed, mut start) = (search(program, Kept::on_heap()), Handed::default(), 0);
    let take = |handed: &mut Handed, piece: Piece| {
        match piece {
            Piece::Gap(bytes) => assert!(!bytes.is_empty()),
            Piece::Match(found) => {
                let groups = (0..program.groups.count).map(|group| found.group(group).map(Vec::from)).collect();
                let (start, end) = (found.range().start as usize, found.range().end as usize);
                handed.matches.push(Found { start, end, groups });
            }
        }
        handed.text.extend(piece.as_bytes());
    };
    for &end in ends {
        search.feed(&text[start..end], |piece| take(&mut handed, piece)).expect("a short text");
        assert_eq!(search.buffered(), &text[handed.text.len()..end]);
        handed.lengths.push(handed.text.len());
        start = end;
    }
    search.finish(|piece| take(&mut handed, piece));
    handed
}

/// Ways to cut a text of this length: in two at each place, and at random into chunks of several sizes, some empty.
fn cuts(length: usize, rng: &mut Rng) -> Vec<Vec<usize>> {
    let mut cuts: Vec<Vec<usize>> = match length {
        ..40 => (0..=length).map(|place| vec![place, length]).collect(),
        _ => (0..16).map(|_| vec![rng.usize(..=length), length]).collect(),
    };
    for largest in [2, 9, 150] {
        let ends =
            std::iter::successors(Some(0), |&end| (end < length).then(|| length.min(end + rng.usize(..=largest))));
        cuts.push(ends.collect());
    }
    cuts
}

/// Holds the pieces of each text, however it is cut, against the `expected` answers for the whole.
///
/// What has been handed on after a chunk must not depend on the earlier cuts either, or something came late. Only in a
/// split pattern with assertions may it: the DFA of a branch knows early that one cannot hold, and the NFA does not.
/// The same goes for a pattern with tests, where the NFA waits for all the text that a look could read.
pub fn check_interpreted(case: &Case, expected: &[Answer]) {
    let (compiled, mut rng) = (compile(case), Rng::with_seed(case.pattern.len() as u64));
    let check = |program: &StreamProgram| {
        let may_vary =
            compiled.automaton().anchored.tier() == Tier::Split && program.context > 0 || compiled.lowered.has_tests();
        for (text, answer) in case.texts.iter().zip(expected) {
            let found = answer.matches.iter().zip(&answer.groups).map(|(&(start, end), groups)| Found {
                start,
                end,
                groups: groups.iter().map(|group| group.map(|(start, end)| text[start..end].to_vec())).collect(),
            });
            let (expected, each_byte) = (Vec::from_iter(found), Vec::from_iter(0..=text.len()));
            let soonest = feed(program, text, &each_byte).lengths;
            for ends in cuts(text.len(), &mut rng).into_iter().chain([each_byte]) {
                let Handed { text: joined, matches, lengths } = feed(program, text, &ends);
                let is_prompt = may_vary || ends.iter().zip(&lengths).all(|(&end, &length)| soonest[end] == length);
                assert!(
                    joined == *text && matches == expected && is_prompt,
                    "{:?} {:?} tier {:?} on b\"{}\" cut at {ends:?}, handed on to {lengths:?}\n   found {matches:?}\nexpected {expected:?}",
                    case.pattern,
                    case.options.switched_on(),
                    case.options.tier,
                    text.escape_ascii(),
                );
            }
        }
    };
    Interpreter::new(&compiled).with_stream(check).expect("a plan for streams");
}

/// The sizes of chunk in which a compiled program is fed each text.
pub const CHUNK_SIZES: [usize; 5] = [1, 3, 50, 333, 1460];

/// Compiles the cases, half as macros and half as files. The program checks that a stream has the matches and the groups
/// of the whole text. Gives the steps for each case, text and size of chunk.
pub fn compiled_steps(cases: &[Case]) -> Vec<Vec<Vec<usize>>> {
    let (mut modules, mut entries) = (String::new(), String::new());
    for (index, case) in cases.iter().enumerate() {
        let (compiled, mut unit) = (compile(case), Unit::default());
        let whole = if index % 2 == 0 {
            program::write(&case.pattern, &compiled, &mut unit);
            format!("whole(case{index}::PROGRAM, text)")
        } else {
            write_searches(&compiled, true, &mut unit);
            format!("case{index}::find_iter(text).collect()")
        };
        _ = writeln!(modules, "mod case{index} {{\nuse crate::*;\n{}}}", unit.finish());
        _ = writeln!(
            entries,
            "Pattern {{ text: {:?}, stream: case{index}::STREAM, whole: |text| {whole} }},",
            case.pattern
        );
    }
    let runner = include_str!("stream_runner.rs.txt")
        .replace("$PATTERNS", &entries)
        .replace("$SIZES", &format!("{CHUNK_SIZES:?}"));
    let source = Build::default().with_engine(&runner, &modules, false);
    let (flags, texts) = (["--edition=2021", r#"--cfg=feature="alloc""#], cases.iter().map(|case| &case.texts[..]));
    Runner::new(Scratch::default(), &source, &flags, texts).run("best", <[usize]>::to_vec)
}
