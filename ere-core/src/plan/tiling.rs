//! Builds the DFA that goes on from match to match, where that is expected to pay.

use crate::automata::alphabet::{Alphabet, ClassId};
use crate::automata::asking::Step;
use crate::automata::dfa::Starts;
use crate::automata::table::ClassShares;
use crate::program::{Anchored, Automaton, Tiling};
use ere_runtime::engine::search::tiling::{ACCEPTS, BACKS_UP, ENDS, FLAG_BITS, GIVES_UP, SHORT_POINTS};

/// Each class takes 256 bytes of table.
const MOST_CLASSES: usize = 48;
/// The fewest matches for each byte of a typical text. The table takes five cycles for a byte, and direct code about fifty
/// for a match and one for a byte.
const FEWEST_MATCHES: f64 = 0.1;
/// The most times for each byte that the table may give up, which costs as much as several matches.
const MOST_FAILURES: f64 = 0.01;
/// The estimate follows the table over so many bytes.
const ESTIMATED_BYTES: usize = 32;

/// The tiling for an automaton that cannot match the empty text.
pub(super) fn new(Automaton { alphabet, anchored, .. }: &Automaton) -> Option<Tiling> {
    let step = |state: usize, class: ClassId| match anchored {
        Anchored::Asking { dfa, .. } => Some(dfa.states[state][class.index()]),
        _ => anchored.dfa().map(|dfa| &dfa.states[state]).map(|state| Step::Read {
            accepts: state.accepts[usize::from(alphabet.kinds[class.index()])].is_some(),
            next: state.next(class),
        }),
    };
    let (starts, states): (Starts, usize) = match anchored {
        Anchored::Asking { dfa, .. } => (dfa.starts, dfa.states.len()),
        _ => anchored.dfa().map(|dfa| (dfa.entries[0], dfa.states.len()))?,
    };
    let has_one_start = starts.iter().all(|start| start.is_some_and(|start| start.index() == 0));
    if !has_one_start || states > usize::from(BACKS_UP >> FLAG_BITS) || alphabet.count() > MOST_CLASSES {
        return None;
    }
    let cell = |state: usize, class: ClassId| match (step(state, class), step(0, class)) {
        (Some(Step::Read { accepts, next: Some(next) }), _) => {
            (next.0 as u8) << FLAG_BITS | if accepts { ACCEPTS } else { 0 }
        }
        (Some(Step::Read { accepts: true, .. }), Some(Step::Read { next: Some(next), .. })) => {
            (next.0 as u8) << FLAG_BITS | ENDS
        }
        (Some(Step::Read { accepts, .. }), _) => BACKS_UP | if accepts { ACCEPTS } else { 0 },
        _ => GIVES_UP,
    };
    pays(alphabet, states, &cell).then(|| {
        let column = |class: ClassId| (0..256).map(move |from: usize| (from >> FLAG_BITS, class));
        let cells = alphabet
            .ids()
            .flat_map(column)
            .map(|(state, class)| if state < states { cell(state, class) } else { GIVES_UP });
        let points = 0..if alphabet.utf8 { SHORT_POINTS as u32 } else { 0 };
        Tiling { columns: cells.collect(), short: points.map(|point| alphabet.class_of(point).0 as u8).collect() }
    })
}

/// Follows the chance of each state through a typical text, and counts how often matches end and runs fail.
fn pays(alphabet: &Alphabet, states: usize, cell: &dyn Fn(usize, ClassId) -> u8) -> bool {
    let shares = ClassShares::new(alphabet).of_one_byte_characters();
    let failing = alphabet.ids().filter(|&class| cell(0, class) >= BACKS_UP).map(|class| shares[class.index()]);
    if failing.sum::<f64>() > MOST_FAILURES {
        return false;
    }
    // A run that has accepted can back up. So each state has two chances: the second is for such runs.
    let (mut chances, mut matches, mut failures) = (vec![[0.0; 2]; states], 0.0, 0.0);
    chances[0][0] = 1.0;
    for _ in 0..ESTIMATED_BYTES {
        for (state, [fresh, accepted]) in
            std::mem::replace(&mut chances, vec![[0.0; 2]; states]).into_iter().enumerate()
        {
            for (class, share) in alphabet.ids().zip(&shares).filter(|_| fresh + accepted > 0.0) {
                let (cell, all) = (cell(state, class), (fresh + accepted) * share);
                let accepted = if cell & ACCEPTS != 0 {
                    all
                } else if cell & ENDS != 0 {
                    0.0
                } else {
                    accepted * share
                };
                if cell >= BACKS_UP {
                    (chances[0][0], failures) = (chances[0][0] + all, failures + all - accepted);
                    continue;
                }
                let next = &mut chances[usize::from(cell >> FLAG_BITS)];
                *next = [next[0] + all - accepted, next[1] + accepted];
                matches += if cell & ENDS != 0 { all } else { 0.0 };
            }
        }
    }
    matches >= FEWEST_MATCHES * ESTIMATED_BYTES as f64 && failures <= MOST_FAILURES * ESTIMATED_BYTES as f64
}
