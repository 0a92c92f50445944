//! The shortest match of a pattern. The search runs on the NFA, so it serves every tier.

use super::example::{Example, PathEnd, Setting, Speller, Trail};
use crate::automata::alphabet::{Alphabet, ClassId};
use crate::automata::nfa::{Nfa, Node};
use crate::hir::{ByKind, KINDS, Look};
use ere_runtime::engine::automata::alphabet::{Kind, context};

/// Returns whether the pattern matches somewhere in some text.
pub fn can_match(nfa: &Nfa, alphabet: &Alphabet) -> bool {
    let has_no_obstacle = !nfa.has_looks() && alphabet.sets.iter().all(|set| !set.is_empty());
    has_no_obstacle || shortest_match(nfa, alphabet, Setting::Anywhere).is_some()
}

/// Returns a match with the fewest characters, if every test is taken to pass.
///
/// The search guesses the kind of the next character on arriving at a node, which decides every
/// assertion up to that character. So it visits each node at most once for each pair of kinds.
pub fn shortest_match(nfa: &Nfa, alphabet: &Alphabet, setting: Setting) -> Option<Example> {
    let (speller, mut trail) = (Speller::new(alphabet), Trail::default());
    let (neighbours, guesses) = (setting.neighbours(alphabet), Setting::Anywhere.neighbours(alphabet));
    let picks: Vec<ByKind<Option<ClassId>>> =
        alphabet.sets.iter().map(|set| KINDS.map(|kind| speller.pick(set.iter().copied(), kind))).collect();

    let mut visited = vec![0u64; nfa.nodes.len()];
    let mut arrivals: Vec<(usize, Kind, PathEnd)> = Vec::new();
    for &before in &neighbours {
        arrivals.extend(nfa.starts.iter().map(|&start| (start, before, PathEnd::Start(before))));
    }
    let mut pending = Vec::new();
    while !arrivals.is_empty() {
        for (arrival, before, step) in std::mem::take(&mut arrivals) {
            for &after in &guesses {
                let context = 1 << context(before, after);
                pending.push(arrival);
                while let Some(node) = pending.pop() {
                    if visited[node] & context != 0 {
                        continue;
                    }
                    visited[node] |= context;
                    match nfa.nodes[node] {
                        Node::Accept { .. } if neighbours.contains(&after) => {
                            return Some(trail.example(step, after, &speller));
                        }
                        Node::Char { set, next } => {
                            let class = picks[set][after as usize];
                            arrivals.extend(class.map(|class| (next, after, trail.extend(step, class))));
                        }
                        Node::Split { first, second } => pending.extend([second, first]),
                        Node::Look { contexts, next } if Look(contexts).holds(before, after) => pending.push(next),
                        Node::Test { next, .. } => pending.push(next),
                        _ => {}
                    }
                }
            }
        }
    }
    None
}
