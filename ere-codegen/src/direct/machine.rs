//! An automaton with snippets of Rust attached.

use ere_core::automata::alphabet::{Alphabet, ClassId};
use ere_core::groups::detours::Detour;

/// An automaton with actions.
#[derive(Clone, Debug)]
pub struct Machine<'a> {
    pub alphabet: &'a Alphabet,
    /// Whether the text is known to be valid UTF-8, so that a loop over every character of
    /// several bytes need not decode them.
    pub is_valid_utf8: bool,
    /// Where to begin.
    pub entry: Entry,
    /// The states. Those that the entry does not reach get no code.
    pub states: Vec<MachineState>,
}

/// A `match` that picks the first state.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The expression that is matched, unless there is one arm only.
    pub selector: String,
    /// Patterns and where they lead. The last one takes all that is left.
    pub arms: Vec<(String, Next)>,
}

/// Where control goes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Next {
    /// It goes past the character, to a state.
    State(usize),
    /// It leaves through statements that diverge, with `at` still before the character.
    Leave(String),
}

/// A state. One without branches, whose two ways out are the same, reads nothing.
#[derive(Clone, Debug, Default)]
pub struct MachineState {
    /// An expression that takes the first branch if it is true, and else the second. Such a state reads nothing.
    pub question: Option<String>,
    /// Statements that run on arrival.
    pub on_arrival: String,
    /// Classes whose one-byte characters are passed over next, as by a self-loop whose runs are
    /// mostly empty. Their branches still take the longer characters.
    pub passes_over: Vec<ClassId>,
    /// Whether its self-loop often ends within a few bytes, as the digits of a number do.
    pub has_short_runs: bool,
    /// Whether the run of its self-loop mostly begins with ASCII, but is too often empty for a test of that to pay.
    pub expects_ascii: bool,
    /// A byte that its self-loop can pass over too.
    pub detour: Option<Detour>,
    /// Whether it is passed so often that it should jump on the byte itself, whatever that costs in code.
    pub is_busy: bool,
    /// Statements that run before a character is decided. They are left out while the state
    /// loops on itself, so each run of them must override the one before.
    pub on_reading: String,
    /// What each class does.
    pub branches: Vec<Branch>,
    /// Diverging statements for any other character. They may be written twice. A byte that is not UTF-8 takes no
    /// branch, so they must be right for `Alphabet::stray_kind`.
    pub otherwise: String,
    /// Whether they only give up, so that they may as well run a little earlier.
    pub otherwise_fails: bool,
    /// Diverging statements for the end of the text.
    pub at_end: String,
}

/// What some classes of characters do in a state.
#[derive(Clone, Debug)]
pub struct Branch {
    pub classes: Vec<ClassId>,
    /// What happens first.
    pub action: Action,
    /// What happens then.
    pub next: Next,
}

/// Statements that run with `at` before the character.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Action {
    pub code: String,
    /// Whether, of several runs in a row, the last alone decides the result.
    pub overrides: bool,
}

impl MachineState {
    /// Adds `class` to the branch that does this.
    pub fn add(&mut self, class: ClassId, action: Action, next: Next) {
        match self.branches.iter_mut().find(|branch| branch.next == next && branch.action == action) {
            Some(branch) => branch.classes.push(class),
            None => self.branches.push(Branch { classes: vec![class], action, next }),
        }
    }
}
