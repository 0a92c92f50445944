//! Patterns with look-around from real programs, beside PCRE2 with JIT and `fancy-regex`.

use harness::everyday::{self, Background};
use harness::{RATIO_CAP, Race, Result, Row, Setup, Table, Unit};
use std::hint::black_box;

const PEERS: [&str; 3] = ["PCRE2", "PCRE2 on bytes", "fancy-regex"];
const TOKENIZED: [&str; 4] = ["subtitles-en.txt", "subtitles-ru.txt", "subtitles-zh.txt", "python-source"];

/// The number of matches that are not empty, and their total length. Engines differ in which empty ones they skip. It is
/// `None` if a search gave up.
type Answer = Option<[usize; 2]>;

struct Pattern {
    name: &'static str,
    source: &'static str,
    is_tokenizer: bool,
    /// Some match and some nearly do.
    texts: &'static [&'static str],
    ours: fn(&[&str]) -> Answer,
}

// A warning about a pattern arrives as a deprecation, and these patterns are not ours to mend.
#[allow(deprecated)]
static PATTERNS: &[Pattern] = include!(concat!(env!("OUT_DIR"), "/patterns.rs"));

/// `lengths` gives those of the matches in one line.
#[inline(always)]
fn tally<'a, I: Iterator<Item = Option<usize>>>(lines: &[&'a str], lengths: impl Fn(&'a str) -> I) -> Answer {
    let (mut count, mut total) = (0, 0);
    for line in black_box(lines) {
        for length in lengths(line) {
            (count, total) = (count + usize::from(length? > 0), total + length?);
        }
    }
    Some([count, total])
}

pub fn looks(setup: &Setup) -> Result<Vec<Table>> {
    if PATTERNS.is_empty() {
        eprintln!("looks: there is no conformance/lookaround/patterns.json two folders above the haystacks");
    }
    let table =
        |title: &str| Table::new(title, Unit::Throughput).ratio("Ratio", "ere", &PEERS).capped(RATIO_CAP).with_spread();
    let (mut tokenizers, mut others) =
        (table("Tokenizers' patterns"), table("Other patterns with look-around, on lines"));
    let background = Background::new(setup)?;
    for pattern in PATTERNS.iter().filter(|pattern| setup.wants(pattern.name)) {
        if pattern.is_tokenizer {
            for name in TOKENIZED {
                tokenizers.rows.extend(row(format!("{}/{name}", pattern.name), pattern, &[&setup.read(name)?])?);
            }
        } else {
            let texts = pattern.texts.iter().map(|text| text.to_string()).collect();
            let own = everyday::Pattern { name: String::new(), pattern: String::new(), texts };
            others.rows.extend(row(pattern.name.into(), pattern, &background.lines(&own))?);
        }
    }
    Ok(vec![tokenizers, others])
}

/// Times the engines that give our answer. It is an error if the peers agree on another one.
fn row(workload: String, pattern: &Pattern, lines: &[&str]) -> Result<Option<Row>> {
    let mut race = Race::brief();
    race.add("ere", || (pattern.ours)(lines));
    for (name, utf) in [(PEERS[0], true), (PEERS[1], false)] {
        let mut builder = pcre2::bytes::RegexBuilder::new();
        if let Ok(regex) = builder.utf(utf).ucp(utf).jit(true).max_jit_stack_size(Some(1 << 24)).build(pattern.source) {
            let length = |found: std::result::Result<pcre2::bytes::Match, _>| Some(found.ok()?.as_bytes().len());
            race.add(name, move || tally(lines, |line| regex.find_iter(line.as_bytes()).map(length)));
        }
    }
    if let Ok(regex) = fancy_regex::Regex::new(pattern.source) {
        race.add(PEERS[2], move || {
            tally(lines, |line| regex.find_iter(line).map(|found| Some(found.ok()?.as_str().len())))
        });
    }
    let (ours, by_pcre2) = ((pattern.ours)(lines), race.answer_of(PEERS[0]).flatten());
    if by_pcre2.is_some() && by_pcre2 != ours && race.answer_of(PEERS[2]).flatten() == by_pcre2 {
        return Err(format!("{workload}: ere gives {ours:?}, and the peers {by_pcre2:?}").into());
    }
    let costs = race.run_judging(&ours, |_, _| Ok(()))?;
    if costs.len() == 1 {
        eprintln!("{workload}: the peers differ from each other and from ere, so it is left out");
    }
    Ok((costs.len() > 1).then(|| Row { workload, bytes: lines.iter().map(|line| line.len()).sum(), costs }))
}
