//! A DFA that keeps the candidates for each tag in registers, after Laurikari, and Borsotti and
//! Trofimovich ("A closer look at TDFA").
//!
//! A state is a list of threads in the engine's "POSIX order", with the register in which each
//! thread keeps each tag. A tag's registers are numbered in order of first use, so states that
//! differ only by a renaming are the same state. A one-pass pattern gets one register for each tag.

use crate::automata::alphabet::{Alphabet, ClassId};
use crate::automata::dfa::{Starts, StateId};
use crate::automata::lookup::AlphabetTables;
use crate::automata::nfa::{Closure, Nfa, Node, TaggedNfa};
use crate::hir::{ByKind, KINDS};
use ere_runtime::engine::automata::alphabet::{Kind, OTHER, Place};
use ere_runtime::engine::automata::nfa as engine;
use ere_runtime::engine::captures::groups::replay;
use ere_runtime::engine::captures::priority::{Outcome, Stepper, Thread};
use rustc_hash::FxHashMap;

const MOST_STATES: usize = 2_000;
/// The most nodes that may be visited and registers that may be copied.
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

/// The setting of one register to a new value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Assignment {
    pub register: usize,
    pub value: Value,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TaggedEdge {
    pub class: ClassId,
    /// These all happen at once, so each reads the registers as they were before the step.
    pub assignments: Vec<Assignment>,
    pub target: StateId,
}

#[derive(Clone, Debug)]
pub struct TaggedState {
    /// The transitions, sorted by class.
    pub edges: Vec<TaggedEdge>,
    /// For each kind of character ahead, the values of the tags if the match may end here.
    pub results: ByKind<Option<Vec<Value>>>,
    /// The condition that it asks about, in place of reading. The classes of its edges are then 0 for no and 1 for yes.
    pub question: Option<usize>,
}

impl TaggedState {
    /// Returns whether the result depends on the character ahead.
    pub fn looks_ahead(&self) -> bool {
        self.results.iter().any(|result| *result != self.results[0])
    }
}

/// A DFA with registers, which all start unset.
#[derive(Clone, Debug)]
pub struct TaggedDfa {
    pub states: Vec<TaggedState>,
    pub starts: Starts,
    /// How many tags a result has.
    pub tags: usize,
}

impl TaggedDfa {
    /// Returns the registers that are read or written, in order.
    pub fn registers(&self) -> Vec<usize> {
        let assignments = self.states.iter().flat_map(|state| &state.edges).flat_map(|edge| &edge.assignments);
        let results = self.states.iter().flat_map(|state| state.results.iter().flatten().flatten().copied());
        let values =
            assignments.flat_map(|&Assignment { register, value }| [Value::Register(register), value]).chain(results);
        let mut registers: Vec<usize> = values
            .filter_map(|value| if let Value::Register(register) = value { Some(register) } else { None })
            .collect();
        crate::sort::distinct(&mut registers);
        registers
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct ThreadList {
    before: Kind,
    threads: Vec<Thread>,
    /// For each thread, the register of each tag.
    registers: Vec<usize>,
    /// The truth of each condition at this position, where it has been asked for.
    truths: Vec<Option<bool>>,
}

/// Builds the tagged DFA, unless it is over budget.
pub fn determinize(tagged: &TaggedNfa, alphabet: &Alphabet, tags: usize) -> Option<TaggedDfa> {
    if tagged.nfa.nodes.len() > MOST_WORK / 20 {
        return None;
    }
    // The stepper is given classes and never looks a character up, so empty tables will do.
    let (alphabet_tables, tables) = (AlphabetTables::default(), tagged.nfa.tables(alphabet));
    let nfa = tables.view(&alphabet_tables);
    let mut scratch = vec![0; Stepper::words(tagged.nfa.nodes.len(), tagged.depth)];
    let mut stepper = Stepper::new(&nfa, tagged.depth, &mut &mut scratch[..]);

    let (mut keys, mut numbers) = (Vec::<ThreadList>::new(), FxHashMap::default());
    let mut number = |key: ThreadList, keys: &mut Vec<ThreadList>| {
        *numbers.entry(key).or_insert_with_key(|key| {
            keys.push(key.clone());
            StateId(keys.len() as u32 - 1)
        })
    };
    let has_looks = tagged.nfa.has_looks();
    let seen_as = KINDS.map(|kind| if has_looks { alphabet.seen_as(kind) } else { OTHER });
    let seen_kinds = if has_looks { alphabet.seen_kinds() } else { vec![OTHER] };
    let unasked = || vec![None; alphabet.conditions.len()];
    let starts = seen_as.map(|before| {
        let threads = vec![Thread { node: nfa.start, depth: 0, shared: 0 }];
        Some(number(ThreadList { before, threads, registers: (0..tags).collect(), truths: unasked() }, &mut keys))
    });

    let (mut states, mut work, mut closure) = (Vec::new(), 0, Closure::new(&tagged.nfa));
    // The latest state in which a thread can reach each set, and each class.
    let (mut set_read_in, mut class_read_in) =
        (vec![usize::MAX; alphabet.sets.len()], vec![usize::MAX; alphabet.count()]);
    while let Some(key) = keys.get(states.len()).cloned() {
        let step = |stepper: &mut Stepper, after: Kind, class: usize| {
            let mut step =
                StepResult { nfa: &nfa, from: &key, tags, threads: Vec::new(), values: Vec::new(), result: None };
            let place = Place { at: 0, before: key.before, after, class, length: 0 };
            (stepper.step(key.threads.iter().copied(), place, &mut step) + step.values.len() + 8, step)
        };
        let nodes: Vec<u32> = key.threads.iter().map(|thread| thread.node as u32).collect();
        closure.truths.clone_from(&key.truths);
        if let Some(condition) = open_question(&tagged.nfa, &mut closure, &nodes, key.before, &seen_kinds) {
            let edges = [false, true].map(|answer| {
                let mut answered = key.clone();
                answered.truths[condition] = Some(answer);
                TaggedEdge {
                    class: ClassId(answer.into()),
                    assignments: Vec::new(),
                    target: number(answered, &mut keys),
                }
            });
            states.push(TaggedState { edges: edges.into(), results: Default::default(), question: Some(condition) });
            if keys.len() > MOST_STATES {
                return None;
            }
            continue;
        }
        let (mut results, mut idle_work): (ByKind<Option<Vec<Value>>>, ByKind<usize>) = Default::default();
        for &after in &seen_kinds {
            let (cost, StepResult { result, .. }) = step(&mut stepper, after, alphabet.count() - 1);
            (results[after as usize], idle_work[after as usize], work) = (result, cost, work + cost);
            closure.follow(&tagged.nfa, &nodes, key.before, after);
            for &node in &closure.chars {
                let Node::Char { set, .. } = tagged.nfa.nodes[node as usize] else { continue };
                if std::mem::replace(&mut set_read_in[set], states.len()) != states.len() {
                    alphabet.sets[set].iter().for_each(|class| class_read_in[class.index()] = states.len());
                }
            }
        }
        let results = seen_as.map(|after| results[after as usize].clone());
        let mut edges = Vec::new();
        for class in alphabet.ids() {
            let before = alphabet.kinds[class.index()];
            // Most classes lead nowhere. They count towards the budget as if they had been tried.
            if class_read_in[class.index()] != states.len() {
                work += idle_work[seen_as[before as usize] as usize];
                continue;
            }
            let (cost, StepResult { threads, values, .. }) = step(&mut stepper, before, class.index());
            work += cost;
            if work > MOST_WORK {
                return None;
            }
            if !threads.is_empty() {
                let mut assignments = Vec::new();
                let registers = allocate(&values, tags, &mut assignments);
                edges.push(TaggedEdge {
                    class,
                    assignments,
                    target: number(ThreadList { before, threads, registers, truths: unasked() }, &mut keys),
                });
            }
        }
        states.push(TaggedState { edges, results, question: None });
        if keys.len() > MOST_STATES || work > MOST_WORK {
            return None;
        }
    }
    Some(TaggedDfa { states, starts, tags })
}

/// The first condition without an answer that the ε-moves from `nodes` can come to.
fn open_question(nfa: &Nfa, closure: &mut Closure, nodes: &[u32], before: Kind, afters: &[Kind]) -> Option<usize> {
    closure.truths.first()?;
    afters.iter().find_map(|&after| {
        closure.follow(nfa, nodes, before, after);
        let mut reached = closure.chars.iter().map(|&node| nfa.nodes[node as usize]);
        reached.find_map(|node| if let Node::Test { condition, .. } = node { Some(condition) } else { None })
    })
}

/// Gives each distinct value of each tag a register, and adds the `assignments` that fill the registers.
fn allocate(values: &[Value], tags: usize, assignments: &mut Vec<Assignment>) -> Vec<usize> {
    let mut registers = Vec::with_capacity(values.len());
    // The first thread's values take the first register of each tag. Mostly there are no other
    // values.
    let mut later = vec![Vec::new(); if values.len() > tags { tags } else { 0 }];
    for &value in values {
        let (index, tag) = (registers.len(), registers.len() % tags);
        let (mut register, mut is_new) = (tag, index < tags);
        if !is_new && value != values[tag] {
            let known: &mut Vec<Value> = &mut later[tag];
            let version = known.iter().position(|&other| other == value).unwrap_or(known.len());
            (register, is_new) = ((version + 1) * tags + tag, version == known.len());
            known.extend(is_new.then_some(value));
        }
        if is_new && value != Value::Register(register) {
            assignments.push(Assignment { register, value });
        }
        registers.push(register);
    }
    registers
}

/// Collects the results of one step, with registers in place of positions.
struct StepResult<'a> {
    nfa: &'a engine::Nfa<'a>,
    from: &'a ThreadList,
    tags: usize,
    threads: Vec<Thread>,
    values: Vec<Value>,
    result: Option<Vec<Value>>,
}

impl StepResult<'_> {
    fn values_after(&self, source: usize, path: &[usize]) -> Vec<Value> {
        let registers = &self.from.registers[source * self.tags..][..self.tags];
        let mut values: Vec<Value> = registers.iter().map(|&register| Value::Register(register)).collect();
        replay(self.nfa, path, Value::Here, Value::Unset, &mut values);
        values
    }
}

impl Outcome for StepResult<'_> {
    fn holds(&mut self, condition: usize) -> bool {
        self.from.truths[condition] == Some(true)
    }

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
