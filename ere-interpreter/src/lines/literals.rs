//! Searches for literals in one pass, with Knuth-Morris-Pratt for one or a trie for many.
//!
//! Both run over classes of characters, so folding case costs nothing during the search.

use super::lanes::{FEWEST_LANE_BYTES, LaneTable, Lanes};
use super::line_ends::line_end;
use super::patterns::{self, SplitPatterns};
use super::prefilter::{FILTER, Starts, false_start_cost};
use super::query::{Extent, Query};
use super::trie::{Trie, WORD_ENDS};
use super::word_filter::{FEWEST_WORDS, WordFilter};
use super::words::{Ending, WordAutomaton};
use crate::amortized::Amortized;
use crate::kmp::Kmp;
use ere_core::automata::alphabet::Alphabet;
use ere_core::automata::lookup::AlphabetTables;
use ere_core::charset::CharSet;
use ere_core::diagnostic::Diagnostic;
use ere_core::filter::{self, offer::Filter};
use ere_core::hir::{Hir, Look};
use ere_core::{simplify, unicode};
use ere_runtime::engine::automata::alphabet::{Classified, EDGE, Kind, Place};
use ere_runtime::engine::prefilter::backoff::Backoff;
use ere_runtime::engine::prefilter::filter::{FilterState, Prefilter as _};
use ere_runtime::engine::span::NONE;
use rustc_hash::FxHashSet;

/// The planner is shown this many characters of each word.
const PLANNED_LENGTH: usize = 24;

#[derive(Debug)]
enum LiteralEngine {
    One(Kmp<u16>),
    Many(Trie),
}

/// The part of the engine that threads share.
#[derive(Debug)]
pub struct Literals {
    engine: LiteralEngine,
    query: Query,
    tables: AlphabetTables,
    longest: usize,
    filters: Option<ListFilters>,
}

#[derive(Debug)]
struct ListFilters {
    /// Each word ends in `\n`.
    words: String,
    direct: Amortized<Option<WordFilter>>,
    /// Only a list of few words gets one of the planner's filters.
    planned: Option<Amortized<Filter>>,
    /// Where no filter skips much, lanes read the trie's table.
    table: Amortized<Vec<u32>>,
}

impl Literals {
    /// Compiles `patterns`, which must be one literal. Returns `None` if that is empty or they match nothing.
    pub fn single(patterns: &str, query: &Query) -> Result<Option<Literals>, Diagnostic> {
        let SplitPatterns { words: mut word, others } = patterns::split_off_literals(patterns, query);
        if !others.is_empty() || word.matches('\n').count() != 1 {
            let hir = patterns::parse(patterns, &Query { ignore_case: false, ..*query })?.hir;
            if hir == Hir::Empty || hir == Hir::nothing() {
                return Ok(None);
            }
            let kmp = Kmp::for_hir(&hir, true).ok_or_else(|| {
                Diagnostic::whole(
                    "the `kmp` engine searches for one literal string, and this pattern has a choice, a repeat, a class or an anchor",
                    "use `--engine auto`, or -F to take every character as itself",
                )
            })?;
            word = String::from_utf8_lossy(kmp.literal()).into_owned() + "\n";
        }
        Literals::new(&word, query, |words, _| LiteralEngine::One(Kmp::new(words[0].to_vec()))).map(Some)
    }

    /// Compiles `words`, each of which must end in `\n` and not be empty.
    pub fn many(words: String, query: &Query) -> Result<Literals, Diagnostic> {
        let literals = Literals::new(&words, query, |words, classes| LiteralEngine::Many(Trie::new(words, classes)))?;
        let count = memchr::memchr_iter(b'\n', words.as_bytes()).count();
        let parts = words.len().min(count * PLANNED_LENGTH);
        let planned = (count < FEWEST_WORDS).then(|| Amortized::new(parts));
        let table = Amortized::new(count.min(2048));
        let filters = ListFilters { words, direct: Amortized::new(count / 4), planned, table };
        Ok(Literals { filters: Some(filters), ..literals })
    }

    fn new(words: &str, query: &Query, build: fn(Vec<&[u16]>, usize) -> LiteralEngine) -> Result<Literals, Diagnostic> {
        let mut ascii = [false; 128];
        let mut used = FxHashSet::default();
        for c in words.chars() {
            match ascii.get_mut(c as usize) {
                Some(seen) => *seen = true,
                None => _ = used.insert(c),
            }
        }
        used.extend(('\0'..='\x7F').filter(|&c| ascii[c as usize]));
        let letters = Hir::Alternation(used.into_iter().map(|c| letter(c, query)).collect());
        let alphabet = Alphabet::new([&query.within_extent(letters)], &query.options())?;
        let tables = alphabet.tables();

        let class =
            |c: char| tables.narrow.get(c as usize).map_or_else(|| alphabet.class_of(c.into()).0, |&id| id.into());
        let (spelled, separator) = (words.chars().map(class).collect::<Vec<u16>>(), class('\n'));
        let words: Vec<&[u16]> = spelled.split(|&class| class == separator).filter(|word| !word.is_empty()).collect();
        let longest = words.iter().map(|word| word.len()).max().unwrap_or(0);
        Ok(Literals { engine: build(words, alphabet.count()), query: *query, tables, longest, filters: None })
    }

    pub fn searcher(&self) -> LiteralSearcher<'_> {
        LiteralSearcher { scanner: WordScanner { literals: self, recent: Vec::new() }, lanes: Lanes::new(&self.tables) }
    }

    /// Returns the table for lanes, if they are quicker on `text` than a scan from `starts`.
    pub(super) fn table(&self, text: &[u8], starts: &Starts) -> Option<&[u32]> {
        let (LiteralEngine::Many(trie), Some(filters)) = (&self.engine, &self.filters) else { return None };
        // Under `-x`, a scan leaves most lines after a few characters.
        let suits = !starts.skips_much && self.query.extent != Extent::Line && text.len() >= FEWEST_LANE_BYTES;
        suits.then(|| filters.table.get(text.len(), || trie.table()))?.map(Vec::as_slice)
    }

    /// Returns the filter of sampled n-grams, once it is due, if it finds every match in `text`.
    pub(super) fn word_filter(&self, text: &[u8]) -> Option<&WordFilter> {
        let ListFilters { words, direct, .. } = self.filters.as_ref()?;
        direct.get(text.len(), || WordFilter::new(words, &self.query))?.as_ref().filter(|filter| filter.suits(text))
    }

    pub(super) fn starts(&self, text: &[u8]) -> Starts<'_> {
        let Some(ListFilters { words, planned, .. }) = &self.filters else { return Starts::new(None) };
        if let Some(filter) = self.word_filter(text) {
            return filter.starts();
        }
        let plan = || {
            let mut letters = rustc_hash::FxHashMap::default();
            let mut letter = |c: char| letters.entry(c).or_insert_with(|| letter(c, &self.query)).clone();
            let starts = words.split_terminator('\n').map(|word| word.chars().take(PLANNED_LENGTH));
            let hir = Hir::Alternation(starts.map(|start| Hir::Concat(start.map(&mut letter).collect())).collect());
            filter::best_native(&simplify::simplify(&hir), !self.query.bytes).filter
        };
        Starts::new(planned.as_ref().and_then(|filter| filter.get(text.len(), plan)))
    }
}

fn letter(c: char, query: &Query) -> Hir {
    let set = CharSet::single(c.into());
    Hir::Set(if query.ignore_case { unicode::fold(&set, query.bytes) } else { set })
}

/// One of the last characters read.
#[derive(Clone, Copy, Debug, Default)]
struct RecentChar {
    start: usize,
    /// The end of the longest match so far that starts with this character, or 0.
    match_end: usize,
}

/// The part of the engine that each thread has.
#[derive(Debug)]
pub struct LiteralSearcher<'a> {
    scanner: WordScanner<'a>,
    lanes: Lanes<'a>,
}

impl LiteralSearcher<'_> {
    /// Adds the ends of the lines that match, until `ends` has at least `most`.
    pub fn select(&mut self, text: &[u8], most: usize, ends: &mut Vec<usize>) {
        let (literals, scanner) = (self.scanner.literals, &mut self.scanner);
        let starts = literals.starts(text);
        if let Some(cells) = literals.table(text, &starts) {
            let (mut table, mut at) = (TrieTable { cells, scanner }, 0);
            while at < text.len() && ends.len() < most {
                let end = line_end(text, text.len().min(at + FILTER.pause));
                self.lanes.select(&mut table, text, at..end, ends);
                at = end;
            }
            return;
        }
        scanner.search::<true>(&starts, text, &mut |_, line_end| {
            ends.push(line_end);
            ends.len() < most
        });
    }

    /// Works like [`super::LineSearcher::matches`].
    pub fn matches(&mut self, text: &[u8], mut each: impl FnMut(usize, usize)) {
        self.scanner.search::<false>(&self.scanner.literals.starts(text), text, &mut |start, end| {
            each(start, end);
            true
        });
    }
}

/// The full rows of a trie. A line that they cannot decide is scanned.
struct TrieTable<'s, 'a> {
    cells: &'a [u32],
    scanner: &'s mut WordScanner<'a>,
}

impl LaneTable for TrieTable<'_, '_> {
    fn cells(&self) -> &[u32] {
        self.cells
    }

    fn start(&mut self, _: Kind) -> u32 {
        0
    }

    fn cell(&mut self, live: &mut [u32], lane: usize, class: usize) -> u32 {
        self.cells[live[lane] as usize + class]
    }

    fn confirms(&mut self, cell: u32, text: &[u8], at: usize) -> bool {
        let mut matches = cell == WORD_ENDS && self.scanner.literals.query.extent == Extent::Any;
        if !matches {
            let line = &text[memchr::memrchr(b'\n', &text[..at]).map_or(0, |end| end + 1)..line_end(text, at)];
            self.scanner.search::<true>(&Starts::new(None), line, &mut |_, _| {
                matches = true;
                false
            });
        }
        matches
    }
}

/// Reads a text one character at a time, from the starts that a filter proposes.
#[derive(Debug)]
struct WordScanner<'a> {
    literals: &'a Literals,
    /// This ring buffer reaches back as far as the longest word.
    recent: Vec<RecentChar>,
}

impl WordScanner<'_> {
    /// Calls `found` with each leftmost-longest match, until it returns `false`. With `LINES`, it gets one match for
    /// each line instead, extended to the end of that line.
    fn search<const LINES: bool>(
        &mut self,
        starts: &Starts,
        text: &[u8],
        found: &mut impl FnMut(usize, usize) -> bool,
    ) {
        match &self.literals.engine {
            LiteralEngine::One(kmp) => self.scan::<LINES>(kmp, starts, text, found),
            LiteralEngine::Many(trie) => self.scan::<LINES>(trie, starts, text, found),
        }
    }

    fn scan<const LINES: bool>(
        &mut self,
        words: &impl WordAutomaton,
        starts: &Starts,
        text: &[u8],
        found: &mut impl FnMut(usize, usize) -> bool,
    ) {
        let Literals { query, tables, longest, .. } = self.literals;
        let alphabet = tables.view();
        let size = (text.len().min(*longest) + 2).next_power_of_two().max(self.recent.len());
        self.recent.resize(size, RecentChar::default());
        let (recent, mask) = (&mut self.recent[..], size - 1);
        let [left, right] = query.extent.looks(false).map_or([None; 2], |looks| looks.map(Some));
        let holds = |look: Option<Look>, at: usize| {
            look.is_none_or(|look| {
                let place = alphabet.place(text, at, alphabet.kind_before(text, at));
                look.holds(place.before, place.after)
            })
        };
        let past = |at: usize, &wanted: &u16| {
            let place @ Place { length, .. } = alphabet.place(text, at, EDGE);
            (place.class == usize::from(wanted)).then_some(at + length)
        };

        let (mut filter_state, mut backoff, mut last_start) = (FilterState::default(), Backoff::default(), 0);
        // The filter is asked again once every live word starts at or after this.
        let mut ask_from = if starts.is_everywhere() || query.extent == Extent::Line { NONE } else { 0 };
        // `read` counts the characters read, and `settled` those from which no match can grow longer.
        let (mut read, mut settled) = (0, 0);
        let (mut at, mut state, mut last_end) = (0, 0, 0);
        while at < text.len() {
            recent[read & mask] = RecentChar { start: at, match_end: 0 };
            let earliest = recent[(read - words.depth(state)) & mask].start;
            if earliest >= ask_from {
                let Some(start) = starts.filter.next_start(text, earliest, &mut filter_state) else { return };
                backoff.skipped(start - std::mem::replace(&mut last_start, start));
                backoff.false_alarm(start, false_start_cost(2), FILTER);
                ask_from = backoff.paused_until.max(start + 1);
                if start > at {
                    (at, state, settled) = (start, 0, read);
                    continue;
                }
            }
            let Classified { class, length } = alphabet.class_at(text, at);
            let depth = words.depth(state);
            (state, at, read) = (words.step(state, class as u16), at + length, read + 1);
            if query.extent == Extent::Line && words.depth(state) <= depth {
                (at, state) = (line_end(text, at - 1), 0);
            }
            for Ending { length, tail } in words.endings(state) {
                let first = &mut recent[(read - length) & mask];
                let Some(end) = tail.iter().try_fold(at, past) else { continue };
                match holds(right, end) {
                    // Without tails, every shorter word ends at the same place and fails too.
                    false if !words.has_tails() => break,
                    true if holds(left, first.start) => {}
                    _ => continue,
                }
                if LINES {
                    (at, state) = (line_end(text, at), 0);
                    if !found(first.start, at) {
                        return;
                    }
                    break;
                }
                first.match_end = end;
            }
            while !LINES && settled < read - words.depth(state) {
                let RecentChar { start, match_end } = recent[settled & mask];
                if match_end != 0 && start >= last_end {
                    found(start, match_end);
                    last_end = match_end;
                }
                settled += 1;
            }
        }
    }
}
