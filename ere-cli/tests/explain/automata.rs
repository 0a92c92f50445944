//! Runs the automata that the JSON describes, and holds them against the reference.

use crate::{explain_case, explain_json, numbers};
use ere_testkit::Case;
use ere_testkit::random::{Generator, Shape};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

/// The ranges, or none for an ε-move, and the target.
type Edge = (Option<Vec<(u32, u32)>>, usize);

struct Automaton {
    start: Option<usize>,
    accepts: Vec<bool>,
    edges: Vec<Vec<Edge>>,
}

impl Automaton {
    fn new(json: &Value) -> Automaton {
        let states = json["states"].as_array().unwrap();
        let edge = |edge: &Value| serde_json::from_value(json!([edge["ranges"], edge["to"]])).unwrap();
        Automaton {
            start: serde_json::from_value(json["start"].clone()).unwrap(),
            accepts: states.iter().map(|state| state["accept"].as_bool().unwrap()).collect(),
            edges: states.iter().map(|state| state["edges"].as_array().unwrap().iter().map(edge).collect()).collect(),
        }
    }

    fn targets(&self, state: usize, read: Option<u32>) -> Vec<usize> {
        let taken = self.edges[state].iter().filter(|edge| match (&edge.0, read) {
            (Some(ranges), Some(point)) => ranges.iter().any(|&(low, high)| (low..=high).contains(&point)),
            (ranges, read) => ranges.is_none() && read.is_none(),
        });
        taken.map(|edge| edge.1).collect()
    }

    fn closure(&self, mut pending: Vec<usize>) -> BTreeSet<usize> {
        let mut reached = BTreeSet::new();
        while let Some(state) = pending.pop() {
            if reached.insert(state) {
                pending.extend(self.targets(state, None));
            }
        }
        reached
    }

    fn accepts(&self, text: &[u32]) -> bool {
        let live = text.iter().fold(self.closure(self.start.into_iter().collect()), |live, &point| {
            self.closure(live.into_iter().flat_map(|state| self.targets(state, Some(point))).collect())
        });
        live.into_iter().any(|state| self.accepts[state])
    }

    /// Moore's algorithm, with the dead state added as the last.
    fn distinct_states(&self) -> usize {
        let ranges = self.edges.iter().flatten().flat_map(|edge| edge.0.as_ref().unwrap());
        let cuts: BTreeSet<u32> = ranges.flat_map(|&(low, high)| [low, high + 1]).collect();
        let dead = self.accepts.len();
        let column = |&point: &u32| {
            let next = |state: usize| match self.targets(state, Some(point))[..] {
                [] => dead,
                [only] => only,
                _ => panic!("state {state} has two edges for {point}"),
            };
            (0..dead).map(next).chain([dead]).collect()
        };
        let columns: BTreeSet<Vec<usize>> = cuts.iter().map(column).collect();
        let mut blocks: Vec<usize> = self.accepts.iter().map(|&accepts| accepts.into()).chain([0]).collect();
        let mut count = 0;
        loop {
            let mut numbers = BTreeMap::new();
            let refined = (0..=dead).map(|state| {
                let leads_to: Vec<usize> = columns.iter().map(|column| blocks[column[state]]).collect();
                let next = numbers.len();
                *numbers.entry((blocks[state], leads_to)).or_insert(next)
            });
            blocks = refined.collect();
            if std::mem::replace(&mut count, numbers.len()) == numbers.len() {
                return count;
            }
        }
    }
}

/// Holds the automaton against the reference, and says how many texts it accepted.
fn check_language(case: &Case, automaton: &Automaton) -> usize {
    let mut accepted = 0;
    for (text, expected) in case.texts.iter().zip(case.expected()) {
        let points: Vec<u32> = match str::from_utf8(text) {
            _ if case.options.bytes => text.iter().map(|&byte| byte.into()).collect(),
            Ok(text) => text.chars().map(u32::from).collect(),
            Err(_) => continue,
        };
        assert_eq!(automaton.accepts(&points), expected.is_full_match, "{case:?} on {text:?}");
        accepted += usize::from(expected.is_full_match);
    }
    accepted
}

/// Random cases, whose texts include each match on its own.
fn cases(seed: u64, count: usize) -> impl Iterator<Item = Case> {
    let mut generator = Generator::new(seed);
    (0..count).map(move |index| {
        let mut case = generator.case([Shape::Any, Shape::Any, Shape::Groups][index % 3], 10);
        for (text, answer) in case.texts.clone().iter().zip(case.expected()) {
            case.texts.extend(answer.matches.iter().take(3).map(|&(start, end)| text[start..end].to_vec()));
        }
        case
    })
}

#[test]
fn the_minimal_dfa_accepts_the_language_and_has_no_equivalent_states() {
    let mut accepted = 0;
    for case in cases(1, 200) {
        let automaton = Automaton::new(&explain_case(&case, &["--stage", "min"]));
        accepted += check_language(&case, &automaton);
        assert_eq!(automaton.distinct_states(), automaton.accepts.len() + 1, "{case:?}");
    }
    assert!(accepted > 1_000, "only {accepted} texts were accepted");
}

#[test]
fn the_earlier_stages_accept_the_language() {
    let mut accepted = 0;
    for case in cases(2, 60) {
        for stage in ["nfa", "epsilon-free", "dfa"] {
            let json = explain_case(&case, &["--stage", stage]);
            // An NFA with assertions needs more than ranges to run.
            if stage == "dfa" || !json.to_string().contains(r#""when""#) {
                accepted += check_language(&case, &Automaton::new(&json));
            }
        }
    }
    assert!(accepted > 600, "only {accepted} texts were accepted");
}

fn members(pattern: &str, stage: &str, key: &str) -> Vec<Vec<usize>> {
    let json = explain_json(&[pattern, "--stage", stage]);
    json["states"].as_array().unwrap().iter().map(|state| numbers(&state[key])).collect()
}

#[test]
fn states_name_what_they_stand_for() {
    assert_eq!(members("(a|b)*abb", "dfa", "nfa_states"), [&[0][..], &[0, 3], &[0, 4], &[0, 5]]);
    assert_eq!(members("ax|bx", "min", "dfa_states"), [&[0][..], &[1, 2], &[3]]);
}

#[test]
fn a_dfa_that_accepts_nothing_has_no_start() {
    let json = explain_json(&["a^b", "--stage", "min"]);
    assert_eq!((&json["start"], &json["states"]), (&Value::Null, &json!([])));
}

#[test]
fn assertions_are_kept_beside_the_dfa_for_whole_texts() {
    let json = explain_json(&[r"\Ba\b", "--stage", "min"]);
    assert_eq!(json["states"], json!([]));
    assert_eq!(json["in_context"]["starts"], json!([{"state": 0, "when": r"after \w"}]));
    assert_eq!(json["in_context"]["states"][1]["accepts"], json!([{"rule": null, "when": r"not before \w"}]));
}

#[test]
fn removing_epsilon_moves_carries_assertions_over_to_the_edges() {
    let json = explain_json(&[r"(^|\bx?)a$", "--stage", "epsilon-free"]);
    let labels: Vec<&Value> =
        json["states"][0]["edges"].as_array().unwrap().iter().map(|edge| &edge["label"]).collect();
    assert_eq!(labels, [r"\b x", r"\b a"]);
    assert_eq!(json["states"][2]["accepts"][0]["when"], "if $");
}
