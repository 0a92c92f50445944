//! What is generated for one lexer.

use super::characters::Characters;
use super::list::List;
use super::rule_table::RuleTable;

// A step of the scanner gives the number of a rule, or one of these.
pub const UNDECIDED: usize = 0xFFFE;
pub const AT_END: usize = 0xFFFD;
pub const TERMINATED: usize = 0xFFFC;
pub const FAILED: usize = 0xFFFB;
/// Stands for the rule of a token that is too long.
pub const TOO_LONG: usize = 0xFFFA;

/// A lexer's DFA. The number `NOTHING` stands for no state, and for no rule.
pub trait Transitions {
    /// The state in which a token begins after the character `before`.
    fn first_state(condition: u16, before: Option<char>) -> usize;
    fn step(state: usize, character: char) -> usize;
    /// How many bytes at the start of `text` are sure to lead from `state` back to it.
    #[inline(always)]
    fn loop_length(_state: usize, _text: &[u8]) -> usize {
        0
    }
    /// The rule that `state` accepts in front of the character `next`.
    fn accepted(state: usize, next: Option<char>) -> usize;
    /// Whether another character could change the match of a run in `state`.
    fn is_open(state: usize) -> bool;
    /// Whether a run from `state` can read on for ever past its token.
    fn is_endless(state: usize) -> bool;
}

/// All that the scanner knows of one lexer.
pub trait RuleSet: Transitions + Clone + Default {
    type Text: Characters + ?Sized;
    type Stack: List<u16> + Clone;
    type Runs: List<Run> + Clone;
    /// A list that can hold each start condition once.
    #[cfg(not(omit = "turns"))]
    type Conditions: List<u16> + Clone;

    /// Cuts any trailing context off the match of `rule` at `start..end`.
    #[cfg(not(omit = "context"))]
    fn token_end(_rule: usize, _window: &[u8], _start: usize, end: usize) -> usize {
        end
    }

    /// The keyword's rule if the token at `start..end` is a keyword, and otherwise the `rule` that the DFA found.
    #[cfg(not(omit = "direct"))]
    fn keyword(rule: usize, text: &[u8], start: usize, end: usize) -> usize;

    /// The DFA as direct code, which decides the common token at once: it moves `bounds` to the token after `at`,
    /// and gives its rule. It gives [`UNDECIDED`] for an error, an empty match, a long look ahead or the end of the
    /// window, and has then at most passed over text that is skipped. More may follow `text` unless it `is_whole`.
    #[cfg(not(omit = "direct"))]
    fn scan(text: &[u8], at: usize, bounds: &mut TokenBounds, condition: usize, is_whole: bool) -> usize;
}

/// A lexer whose DFA is a table.
#[cfg(not(omit = "direct"))]
pub trait Tabled {
    const TABLE: &'static RuleTable<'static>;
}

#[cfg(not(omit = "direct"))]
impl<R: Tabled> Transitions for R {
    #[inline]
    fn first_state(condition: u16, before: Option<char>) -> usize {
        R::TABLE.start(condition.into(), R::TABLE.kind_of(before))
    }

    #[inline(always)]
    fn step(state: usize, character: char) -> usize {
        R::TABLE.follow(state, R::TABLE.alphabet.class_of(character))
    }

    #[inline(always)]
    fn accepted(state: usize, next: Option<char>) -> usize {
        R::TABLE.rule(state, R::TABLE.kind_of(next))
    }

    fn is_open(state: usize) -> bool {
        R::TABLE.is_open(state)
    }

    fn is_endless(state: usize) -> bool {
        R::TABLE.is_endless(state)
    }
}

/// One run of the DFA, with the rule and the end of its longest match so far.
#[derive(Clone, Copy, Default)]
pub struct Run {
    /// Its state at the start of the current token.
    pub state: usize,
    /// Its state at the position that is being read.
    pub ahead: usize,
    pub rule: usize,
    pub end: usize,
}

/// Where the token starts, and where scanning goes on.
#[derive(Clone, Copy, Default)]
pub struct TokenBounds {
    pub start: usize,
    pub at: usize,
}

#[cfg(not(omit = "direct"))]
impl TokenBounds {
    /// Moves to a token, and gives its `rule`. Each place in direct code that finds a token has its own copy of this,
    /// so that the compiler can jump from there straight to the action.
    #[inline(always)]
    pub fn take(&mut self, rule: usize, start: usize, end: usize) -> usize {
        *self = TokenBounds { start, at: end };
        rule
    }
}
