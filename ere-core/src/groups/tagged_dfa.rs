//! A DFA that keeps the candidates for each tag in registers, after Laurikari, and Borsotti and
//! Trofimovich ("A closer look at TDFA").
//!
//! A state is a list of threads in the engine's "POSIX order", with the register in which each
//! thread has each tag. A tag's registers are numbered in order of first use, so that states which
//! differ only by a renaming are the same state. A one-pass pattern gets one register a tag.

use super::TaggedNfa;
use crate::automata::alphabet::{Alphabet, AlphabetTables, ClassId};
use crate::automata::dfa::{Starts, StateId};
use crate::hir::{ByKind, KINDS};
use ere_runtime::engine::automata::alphabet::{Kind, OTHER, Place};
use ere_runtime::engine::automata::nfa as engine;
use ere_runtime::engine::captures::groups::replay;
use ere_runtime::engine::captures::priority::{Outcome, Stepper, Thread};
use rustc_hash::FxHashMap;

const MOST_STATES: usize = 2_000;
/// Nodes visited and registers copied.
const MOST_WORK: usize = 1_000_000;

/// What goes into a register or a tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// What a register held before the step.
    Register(usize),
    /// The position before the character.
    Here,
    /// No position.
    Unset,
}

/// A transition.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    /// What it reads.
    pub class: ClassId,
    /// Registers and their new values, all assigned at once.
    pub assignments: Vec<(usize, Value)>,
    /// Where it leads.
    pub target: StateId,
}

/// A state.
#[derive(Clone, Debug)]
pub struct State {
    /// The transitions, sorted by class.
    pub edges: Vec<Edge>,
    /// The tags, if the match may end here before each kind of character.
    pub results: ByKind<Option<Vec<Value>>>,
}

impl State {
    /// Whether its result depends on the character ahead.
    pub fn looks_ahead(&self) -> bool {
        self.results.iter().any(|result| *result != self.results[0])
    }
}

/// The automaton. Its registers start unset.
#[derive(Clone, Debug)]
pub struct TaggedDfa {
    /// The states.
    pub states: Vec<State>,
    /// Where to begin.
    pub starts: Starts,
    /// How many tags a result has.
    pub tags: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    before: Kind,
    threads: Vec<Thread>,
    /// For each thread, the register of each tag.
    registers: Vec<usize>,
}

/// The tagged DFA, unless it is over budget.
pub fn determinize(tagged: &TaggedNfa, alphabet: &Alphabet, tags: usize) -> Option<TaggedDfa> {
    if tagged.nfa.nodes.len() > MOST_WORK / 20 {
        return None;
    }
    // A step is given its class, and looks no character up.
    let (alphabet_tables, tables) = (AlphabetTables::default(), tagged.nfa.tables(alphabet));
    let nfa = tables.view(&alphabet_tables);
    let mut scratch = vec![0; Stepper::words(tagged.nfa.nodes.len(), tagged.depth)];
    let mut stepper = Stepper::new(&nfa, tagged.depth, &mut &mut scratch[..]);

    let (mut keys, mut numbers) = (Vec::<Key>::new(), FxHashMap::default());
    let mut number = |key: Key, keys: &mut Vec<Key>| {
        *numbers.entry(key).or_insert_with_key(|key| {
            keys.push(key.clone());
            StateId(keys.len() as u32 - 1)
        })
    };
    let has_looks = tagged.nfa.has_looks();
    let seen_as = |kind: Kind| if has_looks { alphabet.seen_as(kind) } else { OTHER };
    let starts = KINDS.map(|before| {
        let threads = vec![Thread { node: nfa.start, depth: 0, shared: 0 }];
        Some(number(Key { before: seen_as(before), threads, registers: (0..tags).collect() }, &mut keys))
    });

    let (mut states, mut work) = (Vec::new(), 0);
    while let Some(key) = keys.get(states.len()).cloned() {
        let mut step = |after: Kind, class: usize| {
            let mut step = Step { nfa: &nfa, from: &key, tags, threads: Vec::new(), values: Vec::new(), result: None };
            work += stepper.step(key.threads.iter().copied(), Place { before: key.before, after, class }, &mut step);
            work += step.values.len() + 8;
            (work <= MOST_WORK).then_some(step)
        };
        let mut results: ByKind<Option<Vec<Value>>> = Default::default();
        for after in KINDS.into_iter().filter(|&kind| seen_as(kind) == kind) {
            results[after as usize] = step(after, alphabet.count() - 1)?.result;
        }
        let results = KINDS.map(|after| results[seen_as(after) as usize].clone());
        let mut edges = Vec::new();
        for class in alphabet.ids() {
            let before = alphabet.kinds[class.index()];
            let Step { threads, values, .. } = step(before, class.index())?;
            if !threads.is_empty() {
                let (registers, assignments) = allocate(&values, tags);
                edges.push(Edge { class, assignments, target: number(Key { before, threads, registers }, &mut keys) });
            }
        }
        states.push(State { edges, results });
        if keys.len() > MOST_STATES {
            return None;
        }
    }
    Some(TaggedDfa { states, starts, tags })
}

/// Gives each distinct value of each tag a register, and lists the assignments that fill them.
fn allocate(values: &[Value], tags: usize) -> (Vec<usize>, Vec<(usize, Value)>) {
    let (mut distinct, mut assignments) = (vec![Vec::new(); tags], Vec::new());
    let registers = values.iter().enumerate().map(|(index, &value)| {
        let known: &mut Vec<Value> = &mut distinct[index % tags];
        let version = known.iter().position(|&other| other == value).unwrap_or(known.len());
        let register = version * tags + index % tags;
        if version == known.len() {
            known.push(value);
            if value != Value::Register(register) {
                assignments.push((register, value));
            }
        }
        register
    });
    (registers.collect(), assignments)
}

/// Collects one step, with registers in place of positions.
struct Step<'a> {
    nfa: &'a engine::Nfa<'a>,
    from: &'a Key,
    tags: usize,
    threads: Vec<Thread>,
    values: Vec<Value>,
    result: Option<Vec<Value>>,
}

impl Step<'_> {
    fn values_after(&self, source: usize, path: &[usize]) -> Vec<Value> {
        let registers = &self.from.registers[source * self.tags..][..self.tags];
        let mut values: Vec<Value> = registers.iter().map(|&register| Value::Register(register)).collect();
        replay(self.nfa, path, 0, (Value::Here, Value::Unset), &mut values);
        values
    }
}

impl Outcome for Step<'_> {
    fn thread(&mut self, thread: Thread, source: usize, path: &[usize]) {
        self.threads.push(thread);
        // Past the budget the step is thrown away, so its memory need not grow any further.
        if self.values.len() <= MOST_WORK {
            self.values.extend(self.values_after(source, path));
        }
    }

    fn accept(&mut self, source: usize, path: &[usize]) {
        self.result = Some(self.values_after(source, path));
    }
}
