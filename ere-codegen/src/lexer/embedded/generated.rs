//! Stands in for the items that `file` writes for each specification. These are for the one rule `a+`.

use ere_runtime::engine::lexer::rule_table::NOTHING;
use ere_runtime::engine::lexer::rules::{RuleSet, Run, TokenBounds, Transitions, UNDECIDED};

pub type Text = str;
pub type Char = char;
pub type Window = String;
pub type SuspendedList<T> = Vec<T>;
pub type ChoiceList<T> = Vec<T>;

pub const APPEND: fn(&mut Window, &Text) = Window::push_str;
pub const HELD_BYTES: usize = 128;
pub const MAX_TOKEN: usize = 64 << 20;
pub const CONDITIONS: &[&str] = &["INITIAL"];
pub const FIRST_ACCEPTED: &[u8] = &[0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0];
pub const ACCEPTED_RULES: &[u8] = &[0, 0];

#[derive(Clone, Default)]
pub struct Rules;

impl Transitions for Rules {
    fn first_state(_: u16, _: Option<char>) -> usize {
        0
    }

    fn step(state: usize, character: char) -> usize {
        if state != NOTHING && character == 'a' { 1 } else { NOTHING }
    }

    fn accepted(state: usize, _: Option<char>) -> usize {
        if state == 1 { 0 } else { NOTHING }
    }

    fn is_open(state: usize) -> bool {
        state != NOTHING
    }

    fn is_endless(_: usize) -> bool {
        false
    }
}

impl RuleSet for Rules {
    type Text = Text;
    type Stack = Vec<u16>;
    type Runs = Vec<Run>;
    type Conditions = Vec<u16>;

    fn keyword(rule: usize, _: &[u8], _: usize, _: usize) -> usize {
        rule
    }

    fn scan(_: &[u8], _: usize, _: &mut TokenBounds, _: usize, _: bool) -> usize {
        UNDECIDED
    }
}
