//! The step from one token to the next. It runs the direct code and the longest-match loop of any lexer. A grammar
//! has no modes, lines or empty tokens, so it leaves out the rest of `Scanner`, and its state fits in registers.

use ere_runtime::engine::automata::alphabet::Classified;
use ere_runtime::engine::lexer::characters::Characters;
use ere_runtime::engine::lexer::longest_match::LongestMatch;
use ere_runtime::engine::lexer::rule_table::{NOTHING, RuleTable};
use ere_runtime::engine::lexer::rules::{AT_END, FAILED, RuleSet, Run, Tabled, TokenBounds, Transitions, UNDECIDED};

#[cfg(feature = "alloc")]
extern crate alloc;

#[cfg(feature = "alloc")]
type Runs = alloc::vec::Vec<Run>;
#[cfg(not(feature = "alloc"))]
type Runs = ere_runtime::engine::lexer::list::Bounded<Run, { ere_runtime::lexer::GRAMMAR_THREADS }>;

#[cfg(feature = "alloc")]
type KnownRuns = alloc::boxed::Box<LongestMatch<Runs>>;
#[cfg(not(feature = "alloc"))]
type KnownRuns = LongestMatch<Runs>;

/// How far a lexer has come.
#[derive(Clone)]
pub(super) struct ScanState {
    pub bounds: TokenBounds,
    /// Whether the source is all of the input.
    is_whole: bool,
    /// Whether the last step found nothing left to scan. That tells the end from a match that was skipped.
    pub is_exhausted: bool,
    /// The runs that have read far in vain, while there are any.
    known: Option<KnownRuns>,
}

impl ScanState {
    #[inline]
    pub fn new(is_whole: bool) -> Self {
        ScanState { bounds: TokenBounds::default(), is_whole, is_exhausted: false, known: None }
    }

    #[inline]
    pub fn for_other_rules(self) -> Self {
        ScanState { known: None, ..self }
    }
}

/// Moves to the next token, and gives its rule. `leads` has, for each class of characters, a bit for each
/// byte from 0xC0 on that begins one of them.
#[inline(always)]
pub(super) fn advance<R: RuleSet + Tabled>(text: &R::Text, scan_state: &mut ScanState, leads: &[u64]) -> usize {
    let mut bounds = scan_state.bounds;
    if scan_state.known.is_none() {
        let rule = R::scan(text.as_ref(), bounds.at, &mut bounds, 0, scan_state.is_whole);
        if rule != UNDECIDED {
            scan_state.bounds = bounds;
            return rule;
        }
        if bounds.at == text.as_ref().len() && scan_state.is_whole {
            (scan_state.bounds, scan_state.is_exhausted) = (bounds, true);
            return AT_END;
        }
    }
    // The call gets no pointer to the lexer, which can therefore stay in registers.
    let start = scan_state.bounds.at;
    let step = advance_by_table::<R>(leads, text, start, scan_state.is_whole, scan_state.known.take());
    (scan_state.bounds, scan_state.known) = (TokenBounds { start, at: step.end }, step.known);
    scan_state.is_exhausted = step.rule == AT_END;
    step.rule
}

struct TableStep {
    rule: usize,
    end: usize,
    known: Option<KnownRuns>,
}

#[cold]
#[inline(never)]
fn advance_by_table<R: RuleSet + Tabled>(
    leads: &[u64],
    text: &R::Text,
    start: usize,
    is_whole: bool,
    known: Option<KnownRuns>,
) -> TableStep {
    #[cfg(feature = "alloc")]
    let known = known.map(|known| *known);
    let (mut longest, bytes) = (known.unwrap_or_default(), text.as_ref());
    let first = <R as Transitions>::first_state(0, R::Text::character_before(bytes, start));
    let (rule, end) = match longest.find::<R>(bytes, start, first, is_whole).filter(|_| start < bytes.len()) {
        None => return TableStep { rule: AT_END, end: start, known: None },
        Some(Run { rule: NOTHING, .. }) => (FAILED, end_of_error(R::TABLE, leads, bytes, start, first)),
        Some(Run { rule, end, .. }) => (R::keyword(rule, bytes, start, end), end),
    };
    TableStep { rule, end, known: (!longest.known.is_empty()).then(|| KnownRuns::from(longest)) }
}

/// An error covers what the automaton read, and at least one character. The automaton of logos reads bytes, so an
/// error also covers a character whose first byte could have gone on.
fn end_of_error(table: &RuleTable, leads: &[u64], text: &[u8], start: usize, mut state: usize) -> usize {
    let mut at = start;
    while at < text.len() {
        let Classified { class, length } = table.alphabet.class_at(text, at);
        let next = table.follow(state, class);
        if next == NOTHING {
            let goes_on = |(class, bytes): (usize, &u64)| {
                bytes >> (text[at] & 0x3F) & 1 == 1 && table.follow(state, class) != NOTHING
            };
            let is_covered = at == start || length > 1 && leads.iter().enumerate().any(goes_on);
            return if is_covered { at + length } else { at };
        }
        (state, at) = (next, at + length);
    }
    at
}
