//! The hard patterns, with their texts.

use crate::{Result, Setup};
use fastrand::Rng;
use std::iter::repeat_with;

/// About how many bytes of near misses a pattern has.
const NEAR_MISSES: usize = 200_000;

pub struct Hard {
    pub name: &'static str,
    pub pattern: String,
    /// The pattern, rewritten so that a leftmost-first engine finds the longest match.
    pub peer: String,
    /// A text that it matches.
    pub example: String,
    /// A text in which matches keep starting, and few are completed.
    pub near_misses: String,
}

pub fn nested(depth: usize) -> String {
    "(".repeat(depth) + "a" + &")".repeat(depth)
}

pub fn patterns(setup: &Setup) -> Result<Vec<Hard>> {
    let literal: String = setup.read("babylon.txt")?.chars().filter(char::is_ascii_alphabetic).take(5_000).collect();
    let words = setup.read("long-words.txt")?;
    let mut words: Vec<&str> = words.lines().collect();
    let stems: Vec<String> = words.iter().map(|word| without_last(word) + " ").collect();
    let mut dictionary = hard("dictionary", &words.join("|"), words[0], &stems);
    words.sort_by_key(|word| std::cmp::Reverse(word.len()));
    dictionary.peer = words.join("|");
    let runs = |unit: &str, longest, end| Vec::from_iter((1..=longest).map(|length| unit.repeat(length) + end));
    Ok(vec![
        hard("exponential", "(a|b)*a(a|b){24}c", &("ab".repeat(20) + "bc"), &["a", "b"]),
        hard("gaps", "a.{40}b.{40}c", &format!("a{0}b{0}c", "é".repeat(40)), &["a", "b", "é"]),
        hard("long-count", "[ab]{1,500}c", "abc", &runs("ab", 500, " c")),
        hard("counted-class", r"\w{60}!", &("ж".repeat(60) + "!"), &runs("ж", 59, "!")),
        hard("nested-counts", "(a{1,100}){1,100}b", "aab", &runs("a", 200, " b")),
        hard("literal-5000", &literal, &literal, &[without_last(&literal)]),
        hard("groups-200", &nested(200), "a", &["b"]),
        dictionary,
    ])
}

/// The near misses are `pieces` in an order that is random, and the same every time.
fn hard(name: &'static str, pattern: &str, example: &str, pieces: &[impl AsRef<str>]) -> Hard {
    let (mut random, mut near_misses) = (Rng::with_seed(1), String::new());
    for piece in repeat_with(|| pieces[random.usize(..pieces.len())].as_ref()) {
        near_misses += piece;
        if near_misses.len() >= NEAR_MISSES {
            break;
        }
    }
    Hard { name, pattern: pattern.into(), peer: pattern.into(), example: example.into(), near_misses }
}

fn without_last(text: &str) -> String {
    let mut shorter = text.to_owned();
    shorter.pop();
    shorter
}
