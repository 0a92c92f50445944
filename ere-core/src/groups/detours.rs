//! Finds the self-loops that a common byte interrupts to no effect.
//!
//! In `(.*) \{`, each space leads to another state, and almost any byte leads back and undoes what
//! the space did. Such a loop can run on over the spaces and stop at `{` instead. It then goes back
//! one byte if that is a space, which is all that the automaton would have remembered.

use super::optimize::live_registers;
use super::tagged_dfa::{Assignment, TaggedDfa, TaggedEdge, TaggedState, Value};
use crate::automata::alphabet::Alphabet;
use crate::byteset::ByteSet;
use crate::frequency::Frequencies;
use rustc_hash::FxHashSet;
use std::cell::OnceCell;

/// How many times more common the byte must be than those at which the loop stops instead.
const GAIN: f64 = 3.0;

/// A path that leaves a state's self-loop and comes straight back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Detour {
    /// The byte that leaves the loop. Several in a row have the same effect as the last one alone.
    pub byte: u8,
    /// The bytes of the self-loop that lead back.
    pub returning: ByteSet,
    /// Whether all the loop's multi-byte characters lead back too.
    pub wide_returns: bool,
}

/// Returns the detour of each state that has one.
pub fn detours(dfa: &TaggedDfa, alphabet: &Alphabet) -> Vec<Option<Detour>> {
    let bytes = alphabet.classes.iter().map(|class| ByteSet::narrow(class, alphabet.utf8)).collect();
    let finder = DetourFinder { dfa, alphabet, bytes, live: OnceCell::new(), frequencies: Frequencies::ordinary() };
    (0..dfa.states.len()).map(|state| finder.detour(state)).collect()
}

struct DetourFinder<'a> {
    dfa: &'a TaggedDfa,
    alphabet: &'a Alphabet,
    /// The one-byte members of each class.
    bytes: Vec<ByteSet>,
    /// The live registers, computed on demand because few loops get far enough to need them.
    live: OnceCell<FxHashSet<(usize, usize)>>,
    frequencies: Frequencies,
}

impl DetourFinder<'_> {
    fn detour(&self, home: usize) -> Option<Detour> {
        let (state, bytes) = (&self.dfa.states[home], |edge: &TaggedEdge| self.bytes[edge.class.index()]);
        let share = |edge: &TaggedEdge| self.frequencies.of(&bytes(edge));
        let loops = || state.edges.iter().filter(|edge| edge.target.index() == home && edge.assignments.is_empty());
        loops().next()?;
        let exits = state.edges.iter().filter(|edge| edge.target.index() != home && bytes(edge).len() == 1);
        let out = exits.max_by(|a, b| share(a).total_cmp(&share(b)))?;
        let away = &self.dfa.states[out.target.index()];
        let from_away = |like: &TaggedEdge| away.edges.iter().find(|edge| edge.class == like.class);

        let again = from_away(out).filter(|edge| edge.target == out.target)?;
        let is_repeatable = || self.agree(out.target.index(), &out.assignments, &again.assignments, &out.assignments);
        if may_stop_early(state) || may_stop_early(away) || !is_repeatable() {
            return None;
        }
        let (returning, others): (Vec<&TaggedEdge>, Vec<&TaggedEdge>) = loops().partition(|edge| {
            let back = from_away(edge).filter(|back| back.target.index() == home);
            back.is_some_and(|back| self.agree(home, &out.assignments, &back.assignments, &[]))
        });
        let returning = returning.into_iter().fold(ByteSet::default(), |all, edge| all.union(&bytes(edge)));
        let is_narrow = |edge: &&TaggedEdge| self.alphabet.classes[edge.class.index()].is_ascii();
        let wide_returns = others.iter().all(is_narrow);
        let pays = others.into_iter().map(share).sum::<f64>() * GAIN < share(out) && !returning.is_empty();
        pays.then_some(Detour { byte: bytes(out).iter().next()?, returning, wide_returns })
    }

    /// Returns whether making the assignments `first` and then `second` has the same effect as
    /// making only `alone` in the second step. Only the registers that are live in `state` count.
    fn agree(&self, state: usize, first: &[Assignment], second: &[Assignment], alone: &[Assignment]) -> bool {
        let registers = first.iter().chain(second).map(|assignment| assignment.register);
        let live = || self.live.get_or_init(|| live_registers(self.dfa));
        registers.filter(|&register| live().contains(&(state, register))).all(|register| {
            let value = match value_after(second, register) {
                // `Here` in the first step is not the same position as `Here` in the second.
                Value::Register(source) => Some(value_after(first, source)).filter(|&value| value != Value::Here),
                value => Some(value),
            };
            value == Some(value_after(alone, register))
        })
    }
}

fn value_after(assignments: &[Assignment], register: usize) -> Value {
    assignments
        .iter()
        .find(|assignment| assignment.register == register)
        .map_or(Value::Register(register), |found| found.value)
}

/// Returns whether a match can end in `state` before the end of the text.
fn may_stop_early(state: &TaggedState) -> bool {
    state.results[1..].iter().any(Option::is_some)
}

#[cfg(test)]
mod tests {
    use crate::groups::{GroupEngine, Groups};
    use crate::{Options, compile};

    fn detour_bytes(pattern: &str) -> Vec<u8> {
        let compiled = compile(pattern, &Options::default()).unwrap();
        let groups = Groups::new(&compiled.lowered, compiled.syntax.groups.len(), &compiled.options).unwrap();
        let GroupEngine::Dfa(alphabet, dfa) = groups.engine else { panic!("{pattern} has no tagged DFA") };
        super::detours(&dfa, &alphabet).into_iter().flatten().map(|detour| detour.byte).collect()
    }

    #[test]
    fn a_common_byte_before_a_rare_one_is_a_detour() {
        assert!(detour_bytes(r"(.*) \{([^}]*)\}$").contains(&b' '));
    }

    #[test]
    fn there_is_none_before_a_commoner_byte_or_where_a_match_may_end() {
        for pattern in [r"(.*)\{ ([a-z]*)$", "([^ ]*) (.*)", "(.*) ( *)!?"] {
            assert_eq!(detour_bytes(pattern), [], "{pattern}");
        }
    }
}
