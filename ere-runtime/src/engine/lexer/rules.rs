//! What is generated for a lexer, and what a step of scanning gives.

use super::list::List;
use super::rejection::{Accepted, Choice};
use super::rule_table::{RuleTable, Thread};

/// In place of a rule: the table must decide.
pub const UNDECIDED: usize = 0xFFFF;
/// In place of a rule: the input has ended, and the condition's rule for that is due.
pub const AT_END: usize = 0xFFFE;
/// In place of a rule: there is nothing more.
pub const FINISHED: usize = 0xFFFD;
/// In place of a rule: there is an error to take.
pub const FAILED: usize = 0xFFFC;
/// In place of a rule: an included text begins or ends.
pub const SWITCHING: usize = 0xFFFB;

/// Where a lexer stands in its window.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cursor {
    /// The start of the token.
    pub start: usize,
    /// Where scanning goes on.
    pub at: usize,
}

impl Cursor {
    /// Moves to a token of `rule`, and gives that. Each place in a scan that finds a token has its
    /// own copy, so that the compiler can jump from there straight to the action.
    #[inline(always)]
    pub fn take(&mut self, rule: usize, start: usize, end: usize) -> usize {
        *self = Cursor { start, at: end };
        rule
    }
}

/// The generated part of a lexer.
pub trait Rules {
    /// Holds the stack of start conditions.
    type Stack: List<u16> + Clone;
    /// Holds each start condition once.
    type Conditions: List<u16> + Clone;
    /// Holds the runs that the table needs at one time.
    type Threads: List<Thread> + Clone;
    /// Holds the matches that `reject` has yet to try. It has no room unless an action rejects.
    type Choices: List<Choice> + Clone;
    /// The automaton.
    const TABLE: &'static RuleTable<'static>;
    /// What `reject` chooses from.
    const ACCEPTED: Accepted<'static> = Accepted { firsts: &[], rules: &[] };

    /// Moves `cursor` to the next token from `at`, which is never empty, and gives its rule. With
    /// [`UNDECIDED`] it has at most passed over text that is skipped. More may follow `text`, unless it `is_whole`.
    fn scan(text: &[u8], at: usize, cursor: &mut Cursor, condition: usize, is_whole: bool) -> usize;

    /// The keyword's rule if the token is one, and otherwise the `rule` that the automaton found.
    fn keyword(rule: usize, text: &[u8], start: usize, end: usize) -> usize;
}
