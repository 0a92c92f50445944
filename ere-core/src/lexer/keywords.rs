//! Takes keywords out of the automaton.
//!
//! A word that another rule (its *host*) also matches changes no token's length, only its rule. So
//! the automaton finds the host in one tight loop, and a hash look-up then recognises the word.
//! That saves a state for each letter, and a branch on each letter that the processor cannot
//! predict.
//!
//! # Odd letters
//!
//! With case folded, `s` and `k` also stand for the long s and the Kelvin sign. We call those two
//! the *odd letters*. A host such as `[a-zA-Z]+` does not take them, so the word is looked up in
//! its ASCII spellings only. Where an odd letter could continue the word, the automaton *defers* to
//! a table that has all the rules.

use super::automaton::{Automaton, Rule};
use super::perfect_hash::{self, KeywordTable, MOST_WORDS};
use crate::automata::alphabet::Alphabet;
use crate::automata::dfa::{Dfa, StateId};
use crate::charset::{CharRange, CharSet};
use crate::diagnostic::Diagnostic;
use crate::hir::Hir;
use crate::sort;
use crate::unicode;
use ere_runtime::engine::lexer::keywords::{Folding, LONGEST, key};
use rustc_hash::FxHashMap;

/// Putting a rule back into the automaton can change the hosts of other words. If that has not
/// settled after this many rounds, no keyword is taken out.
const ROUNDS: usize = 4;
/// The ways to fold a word before it is looked up, the quickest first.
const FOLDINGS: [Folding; 3] = [Folding::Exact, Folding::Ascii, Folding::Unicode];
const ODD_LETTERS: [char; 2] = ['\u{17F}', '\u{212A}'];

/// The keywords that were taken out of an automaton.
#[derive(Clone, Debug, Default)]
pub struct Keywords {
    /// The hash tables of the words, sorted by host.
    pub tables: Vec<KeywordTable>,
    /// The states that defer to the table before one of [`odd_letters`], in rising order.
    pub deferring: Vec<StateId>,
}

/// A minimal DFA for a lexer's rules, and the keywords that were left out of it.
pub(super) struct RuleDfa {
    pub alphabet: Alphabet,
    pub dfa: Dfa,
    pub keywords: Keywords,
}

/// A keyword, as the set of characters that may stand at each position.
type Keyword = Vec<CharSet>;

/// A word, filed under one of its hosts.
struct HostedWord {
    host: usize,
    rule: usize,
    key: u128,
    /// Which of [`FOLDINGS`] admit exactly the word's spellings.
    foldings: [bool; 3],
}

/// Returns the non-ASCII characters that fold to ASCII letters. Without `utf8`, it returns the
/// first byte of each.
pub fn odd_letters(utf8: bool) -> CharSet {
    let first = |letter: char| if utf8 { letter.into() } else { letter.to_string().as_bytes()[0].into() };
    CharSet::new(ODD_LETTERS.map(|letter| CharRange::single(first(letter))).into())
}

/// Takes out the rules that can be looked up. `build` makes the automaton, given which rules to
/// leave out and a set of characters that its alphabet must tell from all others.
pub(super) fn extract(
    automaton: &Automaton,
    build: impl Fn(&[bool], CharSet) -> Result<RuleDfa, Diagnostic>,
) -> Result<RuleDfa, Diagnostic> {
    let is_plain = |rule: &&Rule| rule.context.is_none() && !rule.line_start;
    let words: Vec<Option<Vec<Keyword>>> =
        automaton.rules.iter().map(|rule| words(&Some(rule).filter(is_plain)?.token)).collect();
    let utf8 = automaton.alphabet.utf8;
    let (odd, mut left_out) = (odd_letters(utf8), words.iter().map(Option::is_some).collect::<Vec<bool>>());
    let has_odd = words.iter().flatten().flatten().flatten().any(|set| set.count() <= 3 && set.intersects(&odd));
    for _ in 0..ROUNDS {
        let RuleDfa { alphabet, dfa, .. } = build(&left_out, if has_odd { odd.clone() } else { CharSet::default() })?;
        let (entries, deferring, mut is_settled) = (Vec::new(), Vec::new(), true);
        let mut hosts = Hosts { automaton, alphabet: &alphabet, dfa: &dfa, odd: &odd, entries, deferring };
        for (rule, words) in words.iter().enumerate() {
            let mut place =
                |word: &Keyword| hosts.place(rule, word).or_else(|| hosts.place_ascii(rule, word)).is_some();
            if left_out[rule] && !words.iter().flatten().all(&mut place) {
                (left_out[rule], is_settled) = (false, false);
            }
        }
        if is_settled {
            let Hosts { entries, mut deferring, .. } = hosts;
            let Some(tables) = tables(entries) else { break };
            sort::distinct(&mut deferring);
            return Ok(RuleDfa { alphabet, dfa, keywords: Keywords { tables, deferring } });
        }
    }
    build(&vec![false; words.len()], CharSet::default())
}

/// Returns the words that `hir` matches, if they are few and short.
fn words(hir: &Hir) -> Option<Vec<Keyword>> {
    fn joined(firsts: Vec<Keyword>, seconds: &[Keyword]) -> Option<Vec<Keyword>> {
        let longest = |words: &[Keyword]| words.iter().map(Vec::len).max().unwrap_or(0);
        let fits = firsts.len() * seconds.len() <= MOST_WORDS && longest(&firsts) + longest(seconds) <= LONGEST;
        let pairs = firsts.iter().flat_map(|first| seconds.iter().map(move |second| [&first[..], second].concat()));
        fits.then(|| pairs.collect())
    }
    match hir {
        Hir::Set(set) => Some(vec![vec![set.clone()]]),
        Hir::Empty | Hir::Concat(_) | Hir::Group { .. } => {
            hir.children().iter().try_fold(vec![Keyword::new()], |firsts, part| joined(firsts, &words(part)?))
        }
        Hir::Alternation(branches) => branches.iter().try_fold(Vec::new(), |mut all, branch| {
            all.extend(words(branch)?);
            (all.len() <= MOST_WORDS).then_some(all)
        }),
        Hir::Repeat { sub, min: 0, max: Some(1), .. } => Some([vec![Keyword::new()], words(sub)?].concat()),
        Hir::Repeat { .. } | Hir::Look(_) | Hir::Test(_) => None,
    }
}

/// Returns the bytes of `word` in lower case, if `folding` admits exactly the word's spellings.
fn spell(word: &[CharSet], folding: Folding, utf8: bool) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    for set in word {
        let first = char::from_u32(set.bounds()?.low)?;
        let folds = folding != Folding::Exact && first.is_ascii_alphabetic();
        let is_right = if folds {
            *set == unicode::fold(&CharSet::single(first.into()), folding == Folding::Ascii)
        } else {
            set.count() == 1 && !(folding == Folding::Unicode && ODD_LETTERS.contains(&first))
        };
        if !is_right {
            return None;
        }
        let letter = if folds { first.to_ascii_lowercase() } else { first };
        if utf8 { bytes.extend(letter.encode_utf8(&mut [0; 4]).bytes()) } else { bytes.push(letter as u8) }
    }
    (1..=LONGEST).contains(&bytes.len()).then_some(bytes)
}

/// Finds the hosts of words, in an automaton from which the words were left out.
struct Hosts<'a> {
    automaton: &'a Automaton,
    alphabet: &'a Alphabet,
    dfa: &'a Dfa,
    odd: &'a CharSet,
    entries: Vec<HostedWord>,
    deferring: Vec<StateId>,
}

impl Hosts<'_> {
    fn starts(&self, rule: usize) -> Option<Vec<StateId>> {
        let starts = self.automaton.rules[rule].conditions.iter().flat_map(|&condition| self.dfa.entries[condition]);
        let mut states = starts.collect::<Option<_>>()?;
        sort::distinct(&mut states);
        Some(states)
    }

    /// Returns the states that the characters of `set` lead to from `states`, unless one of them
    /// fails.
    fn step(&self, states: &[StateId], set: &CharSet) -> Option<Vec<StateId>> {
        let mut targets = Vec::new();
        for class in self.alphabet.classes_in(set) {
            for state in states {
                targets.push(self.dfa.states[state.index()].next(class)?);
            }
        }
        sort::distinct(&mut targets);
        Some(targets)
    }

    /// Files a word of `rule` under its host in each start condition. Fails if it lacks a host in
    /// one.
    fn place(&mut self, rule: usize, word: &[CharSet]) -> Option<()> {
        let states = word.iter().try_fold(self.starts(rule)?, |states, set| self.step(&states, set))?;
        let (rules, mut hosts) = (&self.automaton.rules, Vec::new());
        for host in states.iter().flat_map(|state| self.dfa.states[state.index()].accepts) {
            hosts.push(host? as usize);
        }
        sort::distinct(&mut hosts);
        // The look-up does not know the start condition, so the word must be active wherever its
        // host is. It would also slow down a host of one character, such as `.`.
        let can_host = |host: &Rule| {
            host.conditions.iter().all(|condition| rules[rule].conditions.binary_search(condition).is_ok())
                && host.context.is_none()
                && host.token.chars().max != Some(1)
        };
        hosts.iter().all(|&host| can_host(&rules[host])).then_some(())?;
        let spellings = FOLDINGS.map(|folding| spell(word, folding, self.alphabet.utf8));
        let bytes = spellings.iter().flatten().next()?;
        let (key, foldings) = (key(bytes, 0, bytes.len()), spellings.each_ref().map(Option::is_some));
        let later = hosts.into_iter().filter(|&host| rule < host);
        self.entries.extend(later.map(|host| HostedWord { host, rule, key, foldings }));
        Some(())
    }

    /// Like `place`, but defers the spellings that have an odd letter.
    fn place_ascii(&mut self, rule: usize, word: &[CharSet]) -> Option<()> {
        let (mut states, mut narrowed) = (self.starts(rule)?, Keyword::new());
        for (index, set) in word.iter().enumerate() {
            let rest = if self.begins_oddly(&word[index..]) { set.difference(self.odd) } else { set.clone() };
            if rest != *set {
                self.deferring.extend(&states);
            }
            if rest.is_empty() && !self.alphabet.utf8 {
                return Some(());
            }
            states = self.step(&states, &rest)?;
            narrowed.push(rest);
        }
        self.place(rule, &narrowed)
    }

    /// Returns whether `word` can begin with an odd letter. Over bytes, each spelling with an odd
    /// letter is a word of its own.
    fn begins_oddly(&self, word: &[CharSet]) -> bool {
        let is_spelled = |letter: &char| {
            word.starts_with(&letter.to_string().bytes().map(|byte| CharSet::single(byte.into())).collect::<Keyword>())
        };
        word[0].count() <= 3
            && word[0].intersects(self.odd)
            && (self.alphabet.utf8 || ODD_LETTERS.iter().any(is_spelled))
    }
}

/// Builds as few tables as possible for each host, because its tokens are looked up in all of them.
fn tables(mut entries: Vec<HostedWord>) -> Option<Vec<KeywordTable>> {
    let mut tables = Vec::new();
    sort::by(&mut entries, |a, b| a.host.cmp(&b.host));
    for hosted in entries.chunk_by(|a, b| a.host == b.host) {
        let mut left: Vec<&HostedWord> = hosted.iter().collect();
        while !left.is_empty() {
            let admitted = |&folding: &usize| left.iter().filter(|entry| entry.foldings[folding]).count();
            let (folding, mut words) = ((0..FOLDINGS.len()).rev().max_by_key(admitted)?, FxHashMap::default());
            for entry in left.extract_if(.., |entry| entry.foldings[folding]) {
                words.entry(entry.key).or_insert(entry.rule);
            }
            tables.push(perfect_hash::table(hosted[0].host, FOLDINGS[folding], &words)?);
        }
    }
    Some(tables)
}
