//! Direct code: an automaton whose state is the program counter.
//!
//! A [`Machine`] is a graph of states with snippets of Rust attached. Its code reads `text: &[u8]`
//! at `at`, a mutable `usize`, and leaves only through those snippets. `layout` decides where each
//! state stands, `reads` or `plain` how it looks at a character, and `writer` puts the two together.

mod fields;
mod layout;
mod literals;
mod members;
pub(crate) mod plain;
mod reads;
mod writer;

use crate::unit::Unit;
use ere_core::automata::alphabet::{Alphabet, ClassId};
use ere_core::automata::dfa::Starts;
use ere_core::byteset::ByteSet;
use ere_core::groups::detours::Detour;
use ere_core::hir::ByKind;
use ere_runtime::engine::automata::alphabet::{EDGE, OTHER};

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
    /// Diverging statements for any other character. They may be written twice.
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

impl Entry {
    /// An entry that always leads to `next`.
    pub fn only(next: Next) -> Entry {
        Entry { selector: String::new(), arms: vec![(String::new(), next)] }
    }

    /// An entry that chooses by the kind of the character before `at`. Where there is no start, `failure` runs.
    pub fn by_kind_before(starts: Starts, failure: &str, alphabet: &Alphabet, unit: &mut Unit) -> Entry {
        let next = starts.map(|start| start.map_or(Next::Leave(failure.into()), |state| Next::State(state.index())));
        let other = next[usize::from(OTHER)].clone();
        if next[1..].iter().all(|next| *next == other) {
            let arms = vec![("0".into(), next[0].clone()), ("_".into(), other)];
            return if arms[0].1 == arms[1].1 {
                Entry::only(next[0].clone())
            } else {
                Entry { selector: "at".into(), arms }
            };
        }
        if let Some(entry) = unit.is_plain.then(|| Entry::by_byte_before(&next, alphabet)).flatten() {
            return entry;
        }
        let mut arms: Vec<(String, Next)> = Vec::new();
        for (kind, next) in alphabet
            .seen_kinds()
            .into_iter()
            .map(|kind| (kind, next[usize::from(kind)].clone()))
            .filter(|arm| arm.1 != other)
        {
            match arms.iter_mut().find(|arm| arm.1 == next) {
                Some(arm) => arm.0 = format!("{} | {}", arm.0, kind_name(kind)),
                None => arms.push((kind_name(kind).into(), next)),
            }
        }
        arms.push(("_".into(), other));
        Entry { selector: format!("{}.kind_before(text, at)", unit.alphabet(alphabet)), arms }
    }

    /// An entry that chooses by the byte before `at`, if all that is not a one-byte character leads to one place.
    fn by_byte_before(next: &ByKind<Next>, alphabet: &Alphabet) -> Option<Entry> {
        let (other, mut sets) = (&next[usize::from(OTHER)], Vec::<(ByteSet, &Next)>::new());
        let classes = alphabet.classes.iter().zip(&alphabet.kinds).map(|(set, &kind)| (set, &next[usize::from(kind)]));
        for (set, next) in classes.filter(|class| class.1 != other) {
            if alphabet.utf8 && set.bounds().is_none_or(|bounds| bounds.high >= 0x80) {
                return None;
            }
            let bytes = ByteSet::narrow(set, alphabet.utf8);
            match sets.iter_mut().find(|known| known.1 == next) {
                Some(known) => known.0 = known.0.union(&bytes),
                None => sets.extend(Some((bytes, next)).filter(|_| !bytes.is_empty())),
            }
        }
        let bytes = sets.into_iter().map(|(set, next)| (format!("Some({})", plain::byte_pattern(&set)), next));
        let edge = Some(("None".to_owned(), &next[usize::from(EDGE)])).filter(|arm| arm.1 != other);
        let mut arms: Vec<(String, Next)> = Vec::new();
        for (pattern, next) in edge.into_iter().chain(bytes).chain([("_".into(), other)]) {
            match arms.iter_mut().find(|arm| arm.1 == *next) {
                Some(arm) => arm.0 = format!("{} | {pattern}", arm.0),
                None => arms.push((pattern, next.clone())),
            }
        }
        Some(Entry { selector: "text[..at].last()".into(), arms })
    }
}

/// The engine's constant for a kind of character.
pub fn kind_name(kind: u8) -> &'static str {
    [
        "alphabet::EDGE",
        "alphabet::NEWLINE",
        "alphabet::WORD",
        "alphabet::OTHER",
        "alphabet::RETURN",
        "alphabet::WIDE_WORD",
        "alphabet::INVALID",
    ][usize::from(kind)]
}

/// The attribute for a function that holds a machine of so many states. A small one is worth a
/// copy in each caller; an unoptimised build keeps its stack frames apart.
pub fn inlining(states: usize) -> &'static str {
    if states <= 48 { "#[cfg_attr(not(debug_assertions), inline(always))]" } else { "#[inline(never)]" }
}

/// What code is written for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Style<'a> {
    /// The code is to be fast on long texts.
    Search,
    /// The code is to be fast on the fields of one record.
    Fields,
    /// The code is to be read. The hints in a [`MachineState`] are ignored, and `passes_over` must be empty.
    Plain { next_char: &'a str },
}

const PLAIN: Style = Style::Plain { next_char: "utf8::char_at(text, at)" };

impl Machine<'_> {
    /// The statements, which never finish. Their tables go to `unit`.
    pub fn to_code(&self, unit: &mut Unit) -> String {
        writer::write(self, if unit.is_plain { PLAIN } else { Style::Search }, unit)
    }

    /// Like [`Machine::to_code`], but tuned for reading the fields of one record. Neither `text` nor
    /// `at` may be changed by a snippet.
    pub fn to_code_for_fields(&self, unit: &mut Unit) -> String {
        writer::write(self, if unit.is_plain { PLAIN } else { Style::Fields }, unit)
    }

    /// Like [`Machine::to_code`] in a plain unit, where `next_char` gives the `Option<char>` at `at`.
    pub fn to_plain_code(&self, next_char: &str, unit: &mut Unit) -> String {
        writer::write(self, Style::Plain { next_char }, unit)
    }
}
