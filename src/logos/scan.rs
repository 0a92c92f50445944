//! The step from one token to the next. The code and the table are those of any lexer, but a grammar has
//! no modes, lines or empty tokens, so its state is a few words.

use super::{Lexer, Logos, Source};
use ere_runtime::engine::lexer::memo::Memo;
use ere_runtime::engine::lexer::rule_table::{NOTHING, RuleTable, Thread};
use ere_runtime::engine::lexer::rules::{Cursor, FAILED, FINISHED, Rules, UNDECIDED};

#[cfg(feature = "alloc")]
extern crate alloc;

#[cfg(feature = "alloc")]
type KnownRuns = alloc::boxed::Box<Memo<alloc::vec::Vec<Thread>>>;
#[cfg(not(feature = "alloc"))]
type KnownRuns = Memo<ere_runtime::engine::lexer::list::Bounded<Thread, { ere_runtime::lexer::GRAMMAR_THREADS }>>;

/// How far a lexer has come.
#[derive(Clone)]
pub(super) struct Progress {
    pub cursor: Cursor,
    /// Whether the source is all of the input.
    is_whole: bool,
    /// The runs that have read far in vain, while there are any.
    known: Option<KnownRuns>,
}

impl Progress {
    #[inline]
    pub fn new(is_whole: bool) -> Self {
        Progress { cursor: Cursor::default(), is_whole, known: None }
    }

    #[inline]
    pub fn for_other_rules(self) -> Self {
        Progress { known: None, ..self }
    }
}

/// The next item. With this loop in the generated function, the compiler would load the constants of
/// all its states on every call.
#[inline(always)]
pub fn next<'source, Token: Logos<'source>>(lexer: &mut Lexer<'source, Token>) -> Option<Result<Token, Token::Error>> {
    loop {
        let item = Token::__step(lexer);
        if item.is_some() || lexer.span().is_empty() {
            return item;
        }
    }
}

/// Moves to the next token, and gives its rule. `leads` has, for each class of characters, a bit for each
/// byte from 0xC0 on that begins one of them.
#[inline(always)]
pub fn advance<'source, R: Rules, Token: Logos<'source>>(lexer: &mut Lexer<'source, Token>, leads: &[u64]) -> usize {
    let (text, progress) = (lexer.source.__bytes(), &mut lexer.progress);
    let mut cursor = progress.cursor;
    if progress.known.is_none() {
        let rule = R::scan(text, cursor.at, &mut cursor, 0, progress.is_whole);
        if rule != UNDECIDED {
            progress.cursor = cursor;
            return rule;
        }
        if cursor.at == text.len() && progress.is_whole {
            progress.cursor = cursor;
            return FINISHED;
        }
    }
    // The call gets no pointer to the lexer, which can therefore stay in registers.
    let start = progress.cursor.at;
    let (rule, end, known) = advance_by_table(R::TABLE, leads, text, start, progress.is_whole, progress.known.take());
    (progress.cursor, progress.known) = (Cursor { start, at: end }, known);
    if rule == FAILED || rule == FINISHED { rule } else { R::keyword(rule, text, start, end) }
}

#[cold]
#[inline(never)]
fn advance_by_table(
    table: &RuleTable,
    leads: &[u64],
    text: &[u8],
    start: usize,
    is_whole: bool,
    known: Option<KnownRuns>,
) -> (usize, usize, Option<KnownRuns>) {
    let (mut memo, state) = (unboxed(known), table.first_state(0, table.alphabet.kind_before(text, start)));
    memo.begin(table, (text, 0), start, state);
    if start == text.len() || !memo.resume(table, (text, 0), is_whole) {
        return (FINISHED, start, None);
    }
    let (rule, end) = match memo.finish(table, (text, 0)) {
        (NOTHING, _) => (FAILED, end_of_error(table, leads, text, start, state)),
        found => found,
    };
    (rule, end, memo.has_runs().then(|| KnownRuns::from(memo)))
}

#[cfg(feature = "alloc")]
fn unboxed(known: Option<KnownRuns>) -> Memo<alloc::vec::Vec<Thread>> {
    known.map_or_else(Memo::default, |known| *known)
}

#[cfg(not(feature = "alloc"))]
fn unboxed(known: Option<KnownRuns>) -> KnownRuns {
    known.unwrap_or_default()
}

/// An error covers what the automaton read, and at least one character. That of logos reads bytes, so it
/// also covers a character whose first byte could have gone on.
fn end_of_error(table: &RuleTable, leads: &[u64], text: &[u8], start: usize, mut state: usize) -> usize {
    let mut at = start;
    while at < text.len() {
        let (class, length) = table.alphabet.class_at(text, at);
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
