//! Takes keywords out of the automaton.
//!
//! A word that another rule (its *host*) also matches changes no token's length, only its rule. So
//! the automaton finds the host, in one tight loop, and a look-up then tells the word. That saves a
//! state for each letter, and a branch on each that the processor cannot predict.

use super::Automaton;
use crate::automata::alphabet::Alphabet;
use crate::automata::dfa::{Dfa, StateId};
use crate::charset::CharSet;
use crate::diagnostic::Diagnostic;
use crate::hir::Hir;
use crate::sort;
use crate::unicode;
use ere_runtime::engine::lexer::keywords::{Folding, LONGEST, hash, key};
use rustc_hash::FxHashMap;

/// The most words that are taken from one rule, or put in one table.
const MOST_WORDS: usize = 8_192;
/// Putting a rule back can change the hosts of others. After so many tries, all stay.
const ROUNDS: usize = 4;
/// So few words can each have a slot to themselves without being moved.
const MOST_UNMOVED: usize = 48;

/// Owns what the engine's `Keywords` borrows.
#[derive(Clone, Debug)]
pub struct KeywordTable {
    /// The rule that the automaton finds for these words.
    pub host: usize,
    pub folding: Folding,
    pub multiplier: u64,
    pub moves: Vec<u8>,
    pub keys: Vec<u8>,
    pub rules: Vec<u8>,
}

/// A keyword: the characters that each of its places admits.
type Word<'h> = Vec<&'h CharSet>;

/// For each host and way of folding, the keys of its words with their rules.
type Hosted = FxHashMap<(usize, Folding), FxHashMap<u128, usize>>;

/// The automaton that `build` makes without the rules that can be looked up, and their tables.
pub(super) fn extract(
    automaton: &Automaton,
    build: impl Fn(&[bool]) -> Result<(Alphabet, Dfa), Diagnostic>,
) -> Result<(Alphabet, Dfa, Vec<KeywordTable>), Diagnostic> {
    let is_plain = |rule: &&super::Rule| rule.context.is_none() && !rule.line_start;
    let words: Vec<Option<Vec<Word>>> =
        automaton.rules.iter().map(|rule| words(&Some(rule).filter(is_plain)?.token)).collect();
    let mut left_out: Vec<bool> = words.iter().map(Option::is_some).collect();
    for _ in 0..ROUNDS {
        let (alphabet, dfa) = build(&left_out)?;
        let (mut hosted, mut is_settled) = (Hosted::default(), true);
        for (rule, words) in words.iter().enumerate() {
            let mut place = |word: &Word| place(automaton, &alphabet, &dfa, rule, word, &mut hosted).is_some();
            if left_out[rule] && !words.iter().flatten().all(&mut place) {
                (left_out[rule], is_settled) = (false, false);
            }
        }
        if is_settled {
            let tables = hosted.iter().map(|(&(host, folding), words)| table(host, folding, words));
            let Some(mut tables) = tables.collect::<Option<Vec<KeywordTable>>>() else { break };
            sort::by(&mut tables, |a, b| (a.host, a.folding).cmp(&(b.host, b.folding)));
            return Ok((alphabet, dfa, tables));
        }
    }
    build(&vec![false; words.len()]).map(|(alphabet, dfa)| (alphabet, dfa, Vec::new()))
}

/// The words that `hir` matches, if they are few and short.
fn words(hir: &Hir) -> Option<Vec<Word<'_>>> {
    fn joined<'h>(firsts: Vec<Word<'h>>, seconds: &[Word<'h>]) -> Option<Vec<Word<'h>>> {
        let longest = |words: &[Word]| words.iter().map(Vec::len).max().unwrap_or(0);
        let fits = firsts.len() * seconds.len() <= MOST_WORDS && longest(&firsts) + longest(seconds) <= LONGEST;
        let pairs = firsts.iter().flat_map(|first| seconds.iter().map(move |second| [&first[..], second].concat()));
        fits.then(|| pairs.collect())
    }
    match hir {
        Hir::Set(set) => Some(vec![vec![set]]),
        Hir::Empty | Hir::Concat(_) | Hir::Group { .. } => {
            hir.children().iter().try_fold(vec![Word::new()], |firsts, part| joined(firsts, &words(part)?))
        }
        Hir::Alternation(branches) => branches.iter().try_fold(Vec::new(), |mut all, branch| {
            all.extend(words(branch)?);
            (all.len() <= MOST_WORDS).then_some(all)
        }),
        Hir::Repeat { sub, min: 0, max: Some(1), .. } => Some([vec![Word::new()], words(sub)?].concat()),
        Hir::Repeat { .. } | Hir::Look(_) => None,
    }
}

/// The bytes of `word` in lower case, and the one way of folding that admits just its spellings.
fn spell(word: &Word, automaton: &Automaton) -> Option<(Vec<u8>, Folding)> {
    let options = &automaton.options;
    let usual = if options.is_ascii() { Folding::Ascii } else { Folding::Unicode };
    let foldings = if options.ignore_case {
        [usual, Folding::Exact, Folding::Ascii]
    } else {
        [Folding::Exact, Folding::Ascii, usual]
    };
    foldings.into_iter().find_map(|folding| {
        let mut bytes = Vec::new();
        for &set in word {
            let first = char::from_u32(set.bounds()?.0)?;
            let alone = CharSet::single(first.into());
            let folds = folding != Folding::Exact && first.is_ascii_alphabetic();
            if *set != if folds { unicode::fold(&alone, folding == Folding::Ascii) } else { alone } {
                return None;
            }
            let letter = if folds { first.to_ascii_lowercase() } else { first };
            if options.bytes { bytes.push(letter as u8) } else { bytes.extend(letter.to_string().bytes()) }
        }
        (1..=LONGEST).contains(&bytes.len()).then_some((bytes, folding))
    })
}

/// Adds a word of `rule` under its host in each condition, unless it lacks one somewhere.
fn place(
    automaton: &Automaton,
    alphabet: &Alphabet,
    dfa: &Dfa,
    rule: usize,
    word: &Word,
    hosted: &mut Hosted,
) -> Option<()> {
    let (bytes, folding) = spell(word, automaton)?;
    let conditions = &automaton.rules[rule].conditions;
    let starts = conditions.iter().flat_map(|&condition| dfa.entries[condition]);
    let mut states: Vec<StateId> = starts.collect::<Option<_>>()?;
    for set in word {
        let classes = alphabet.classes_in(set);
        let steps = states.iter().flat_map(|state| classes.iter().map(|&class| dfa.states[state.index()].next(class)));
        states = steps.collect::<Option<_>>()?;
        sort::distinct(&mut states);
    }
    for host in states.iter().flat_map(|state| dfa.states[state.index()].accepts) {
        let (number, host) = (host? as usize, &automaton.rules[host? as usize]);
        // The look-up knows no condition. It would also slow a host of one character, such as `.`.
        let is_covered = host.conditions.iter().all(|condition| conditions.binary_search(condition).is_ok());
        if !is_covered || host.context.is_some() || host.token.chars().max == Some(1) {
            return None;
        }
        if rule < number {
            hosted.entry((number, folding)).or_default().entry(key(&bytes, 0, bytes.len())).or_insert(rule);
        }
    }
    Some(())
}

/// A perfect hash, by "hash and displace".
fn table(host: usize, folding: Folding, words: &FxHashMap<u128, usize>) -> Option<KeywordTable> {
    let is_small = words.len() <= MOST_UNMOVED;
    let slots = (words.len() * if is_small { 4 } else { 2 }).next_power_of_two();
    let buckets = if is_small { 1 } else { slots / 4 };
    let tries = if words.len() > MOST_WORDS { 0 } else { 2_000 };
    let multipliers = std::iter::successors(Some(1_u64), |last| Some(last.wrapping_mul(0x9E37_79B9_7F4A_7C15)));
    multipliers.skip(1).take(tries).find_map(|multiplier| {
        let mut members = vec![Vec::new(); buckets];
        for (&key, &rule) in words {
            let (bucket, slot) = hash(key, multiplier);
            members[bucket & (buckets - 1)].push((slot & (slots - 1), key, rule));
        }
        let mut order: Vec<usize> = (0..buckets).collect();
        sort::by(&mut order, |&a, &b| members[b].len().cmp(&members[a].len()));
        let (mut moves, mut placed) = (vec![0; buckets], vec![None; slots]);
        for bucket in order {
            moves[bucket] =
                (0..slots).find(|moved| members[bucket].iter().all(|word| placed[word.0 ^ moved].is_none()))?;
            for &(slot, key, rule) in &members[bucket] {
                if placed[slot ^ moves[bucket]].replace((key, rule)).is_some() {
                    return None;
                }
            }
        }
        let entries = || placed.iter().map(|entry| entry.unwrap_or((u128::MAX, 0)));
        Some(KeywordTable {
            host,
            folding,
            multiplier,
            moves: moves.iter().filter(|_| !is_small).flat_map(|&moved| (moved as u16).to_le_bytes()).collect(),
            keys: entries().flat_map(|entry| entry.0.to_le_bytes()).collect(),
            rules: entries().flat_map(|entry| (entry.1 as u16).to_le_bytes()).collect(),
        })
    })
}
