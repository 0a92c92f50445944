//! Decides whether a run that fails rules out all the starts that it has passed.
//!
//! That is so for `\w{50}`, `[a-z]+@` and `a.*b`. The search then goes on from where the run stopped, and retries nothing.

use super::alphabet::Alphabet;
use super::dfa::{Dfa, DfaState, Edge, StateId};
use rustc_hash::FxHashSet;

/// The most transitions of pairs that are followed. In an unoptimised build they take a few hundredths of a second.
const MOST_WORK: usize = 50_000;

/// Whether no run that starts within a failed one can accept, or outlive it.
///
/// It follows each pair of states that an earlier and a later run can be in, for as long as the earlier has not accepted.
pub fn failures_cover_later_starts(dfa: &Dfa, alphabet: &Alphabet) -> bool {
    let (starts, state) = (&dfa.entries[0], |id: StateId| &dfa.states[id.index()]);
    let kind = |edge: &Edge| usize::from(alphabet.kinds[edge.class.index()]);
    let mut pending: Vec<(StateId, Later)> = starts.iter().flatten().map(|&start| (start, Later::Unstarted)).collect();
    let (mut seen, mut work) = (FxHashSet::default(), 0);
    while let Some(pair @ (earlier, later)) = pending.pop() {
        if later == Later::Running(earlier) || !seen.insert(pair) {
            continue;
        }
        let DfaState { edges, accepts } = state(earlier);
        let goes_on = |edge: &&Edge| accepts[kind(edge)].is_none();
        let (Later::Starting(other) | Later::Running(other)) = later else {
            for edge in edges.iter().filter(goes_on) {
                pending.push((edge.target, Later::Unstarted));
                pending.extend(starts[kind(edge)].map(|start| (edge.target, Later::Starting(start))));
            }
            continue;
        };
        work += state(other).edges.len();
        if work > MOST_WORK
            || state(other).accepts.iter().zip(accepts).any(|(other, own)| other.is_some() && own.is_none())
        {
            return false;
        }
        for edge in state(other).edges.iter().filter(goes_on) {
            match state(earlier).next(edge.class) {
                Some(next) => pending.push((next, Later::Running(edge.target))),
                // The search tries the position at which the earlier run stopped.
                None if later == Later::Starting(other) => {}
                None => return false,
            }
        }
    }
    true
}

/// How far the later of two runs has come.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Later {
    Unstarted,
    /// It has read nothing yet.
    Starting(StateId),
    Running(StateId),
}
