//! Derives texts from a pattern's automaton, since random ones rarely end or go invalid in just the right state.
//!
//! The texts reach every state, and there take every transition, end, or have a byte that is not UTF-8. They only
//! choose the inputs: the answers still come from the reference.

use crate::Case;
use crate::random::CHARACTERS;
use ere_core::automata::alphabet::Alphabet;
use ere_core::automata::dfa::Dfa;
use ere_core::automata::subset::{Budget, minimal_dfa};
use ere_core::{Options, compile};
use std::collections::BTreeSet;

const STRAY_BYTES: [&[u8]; 2] = [b"\xFF", b"\xC3"];
/// With more states, the texts would take too long for the reference.
const MOST_STATES: usize = 64;

/// `case` with the texts of its automaton in place of its own, unless that is large.
pub fn case(case: &Case) -> Option<Case> {
    let compiled = compile(&case.pattern, &Options { tier: None, nosub: true, ..case.options.clone() }).ok()?;
    let (nfa, alphabet) = (&compiled.automaton().nfa, &compiled.automaton().alphabet);
    let dfa = minimal_dfa(nfa, alphabet, Budget::modest(nfa)).filter(|dfa| dfa.states.len() <= MOST_STATES)?;
    Some(Case { texts: texts(&dfa, alphabet, &case.pattern), ..case.clone() })
}

/// For each class, a narrow and a wide member that the reference knows, where it has them.
fn samples(alphabet: &Alphabet, pattern: &str) -> Vec<Vec<Vec<u8>>> {
    let mut samples = vec![Vec::<Vec<u8>>::new(); alphabet.count()];
    for character in CHARACTERS.chars().chain(pattern.chars()).chain('\0'..='\x7F') {
        let text = character.to_string().into_bytes();
        let mut add = |point: u32, text: &[u8]| {
            let own = &mut samples[alphabet.class_of(point).index()];
            if own.iter().all(|known| known.is_ascii() != text.is_ascii()) {
                own.push(text.into());
            }
        };
        if alphabet.utf8 {
            add(character.into(), &text);
        } else {
            text.iter().for_each(|&byte| add(byte.into(), &[byte]));
        }
    }
    samples[alphabet.count() - 1] = STRAY_BYTES.map(Vec::from).into();
    samples
}

fn texts(dfa: &Dfa, alphabet: &Alphabet, pattern: &str) -> Vec<Vec<u8>> {
    let samples = samples(alphabet, pattern);
    let sample = |class: usize| samples[class].first().map(Vec::as_slice);
    let edges = |state: usize| {
        dfa.states[state].edges.iter().filter_map(|edge| Some((sample(edge.class.index())?, edge.target.index())))
    };

    // A shortest text that leads to each state. A start state is entered after a character of some kind, or none.
    let (mut ways_in, mut queue) = (vec![None::<Vec<u8>>; dfa.states.len()], Vec::new());
    let befores = (0..alphabet.count()).filter_map(|class| Some((sample(class)?, alphabet.kinds[class])));
    let mut texts = BTreeSet::from([Vec::new()]);
    for (before, kind) in [(&[][..], 0)].into_iter().chain(befores) {
        queue.extend(dfa.entries[0][usize::from(kind)].map(|start| (before.to_vec(), start.index())));
        texts.insert(before.to_vec());
    }
    let mut index = 0;
    while let Some((text, state)) = queue.get(index).cloned() {
        if ways_in[state].is_none() {
            queue.extend(edges(state).map(|(step, target)| ([&text, step].concat(), target)));
            ways_in[state] = Some(text);
        }
        index += 1;
    }

    // A short text that leads from each state to a match.
    let mut ways_out: Vec<Option<Vec<u8>>> = dfa.states.iter().map(|state| state.may_accept().then(Vec::new)).collect();
    for state in (0..dfa.states.len()).cycle().take(dfa.states.len().pow(2)) {
        if ways_out[state].is_none() {
            ways_out[state] = edges(state).find_map(|(step, target)| Some([step, ways_out[target].as_ref()?].concat()));
        }
    }

    for (state, way_in) in ways_in.iter().enumerate().filter_map(|(state, text)| Some((state, text.as_deref()?))) {
        texts.insert(way_in.into());
        for (class, members) in alphabet.ids().zip(&samples) {
            // After a character that leads nowhere, the text goes on as if it had not been there.
            let next = dfa.states[state].next(class).map_or(state, |target| target.index());
            let way_out = ways_out[next].as_deref().unwrap_or_default();
            texts.extend(members.iter().map(|member| [way_in, member, way_out].concat()));
        }
    }
    texts.into_iter().collect()
}
