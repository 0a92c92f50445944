//! The subset construction for an NFA with tests.
//!
//! A step over a class can depend on conditions. It then *asks* about them, one at a time, and only about those that
//! make a difference for that class. The class itself decides a look at one character, so `\s+(?!\S)` asks nothing.
//! Whether a match ends before the character is part of the step, since that can depend on the answers too.

use super::alphabet::{Alphabet, ClassId};
use super::dfa::{Dfa, DfaState, Edge, Starts, StateId};
use super::lookup::AlphabetTables;
use super::minimize::minimize;
use super::nfa::{Nfa, Node};
use super::subset::Budget;
use crate::hir::{KINDS, Look, Side};
use crate::{limits, sort};
use ere_runtime::engine::automata::alphabet::{EDGE, Kind, OTHER};
use ere_runtime::engine::automata::asking::{self as engine, ACCEPTS, ASKS, DEAD, FLAG_BITS};
use rustc_hash::FxHashMap;

/// The most questions in one step. This bounds the recursion.
const MOST_ANSWERS: usize = 64;

/// What a state does with one class of characters, or at the end of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// It reads the character. If it `accepts`, a match ends just before that.
    Read { accepts: bool, next: Option<StateId> },
    /// It asks the question with this index.
    Ask(usize),
}

const FAILURE: Step = Step::Read { accepts: false, next: None };

/// A choice between two steps. The condition is an index in [`Alphabet::conditions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Question {
    pub condition: usize,
    pub no: Step,
    pub yes: Step,
}

/// A minimal DFA that asks.
#[derive(Clone, Debug)]
pub struct AskingDfa {
    /// For each state, the step for each class and then that for the end of the text.
    pub states: Vec<Vec<Step>>,
    /// Each comes after those that it leads to.
    pub questions: Vec<Question>,
    pub starts: Starts,
    /// The cells of an [`engine::AskingTable`].
    pub cells: Vec<u8>,
}

/// What an automaton that asks is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// It finds the end of a match.
    Match,
    /// It reads towards this side, and stops as soon as it knows that there is a match.
    Truth(Side),
}

impl AskingDfa {
    /// Builds the automaton for the first pattern of `nfa`, unless it is over `budget`.
    pub fn new(nfa: &Nfa, alphabet: &Alphabet, goal: Goal, budget: Budget) -> Option<AskingDfa> {
        u16::try_from(alphabet.count() + 2 * alphabet.conditions.len() + 1).ok()?;
        let (keys, numbers, marks) = (Vec::new(), FxHashMap::default(), vec![0; nfa.nodes.len()]);
        let builder = AskingBuilder { nfa, alphabet, goal, keys, numbers, marks, mark: 0, work: 0, budget };
        let dfa = minimize(&builder.build()?).dfa;
        (dfa.states.len() * alphabet.count() <= 2 * limits::TABLE_TRANSITIONS)
            .then(|| from_delayed(&dfa, alphabet.count() + 1))
    }

    /// Returns true if rustc compiles this DFA as direct code in good time.
    pub fn fits_direct_code(&self) -> bool {
        let branches = self.states.iter().map(|steps| rustc_hash::FxHashSet::from_iter(steps).len());
        self.states.len() + self.questions.len() <= limits::DIRECT_STATES
            && branches.sum::<usize>() + 2 * self.questions.len() <= limits::DIRECT_EDGES + self.states.len()
    }

    /// The first row of the table after each kind of character.
    pub fn start_rows(&self) -> [usize; KINDS.len()] {
        self.starts.map(|start| self.row(start))
    }

    fn row(&self, state: Option<StateId>) -> usize {
        state.map_or(DEAD, |state| 1 + state.index() * self.states[0].len())
    }

    fn pack(&self) -> Vec<u8> {
        let first_question = 1 + self.states.iter().map(Vec::len).sum::<usize>();
        let cell = |step: &Step| match *step {
            Step::Read { accepts, next } => (self.row(next) as u32) << FLAG_BITS | if accepts { ACCEPTS } else { 0 },
            Step::Ask(question) => ((first_question + 3 * question) as u32) << FLAG_BITS | ASKS,
        };
        let questions = self.questions.iter().flat_map(|one| [one.condition as u32, cell(&one.no), cell(&one.yes)]);
        [0].into_iter()
            .chain(self.states.iter().flatten().map(cell))
            .chain(questions)
            .flat_map(u32::to_le_bytes)
            .collect()
    }

    /// Lends the tables to the engine.
    #[inline]
    pub fn view<'a>(&'a self, alphabet: &'a AlphabetTables) -> engine::AskingTable<'a> {
        engine::AskingTable {
            alphabet: alphabet.view(),
            cells: &self.cells,
            starts: self.start_rows(),
            states: self.states.len(),
        }
    }
}

/// Converts a *delayed* DFA, which is the form that [`minimize`] takes.
///
/// There a state accepts if a match ended before the character that led to it. A question is a state too, whose two edges
/// have classes from `columns` on. States that differ only in accepting become one.
fn from_delayed(dfa: &Dfa, columns: usize) -> AskingDfa {
    let (mut numbers, mut rows) = (FxHashMap::<Vec<(ClassId, StateId)>, StateId>::default(), Vec::new());
    let is_question = |state: &DfaState| state.edges.first().is_some_and(|edge| edge.class.index() >= columns);
    let mut steps: Vec<Option<Step>> = Vec::new();
    for state in &dfa.states {
        let next = (!is_question(state) && !state.edges.is_empty()).then(|| {
            *numbers.entry(state.edges.iter().map(|edge| (edge.class, edge.target)).collect()).or_insert_with(|| {
                rows.push(state);
                StateId(rows.len() as u32 - 1)
            })
        });
        steps.push((!is_question(state)).then_some(Step::Read { accepts: state.may_accept(), next }));
    }
    let mut converter = StepConverter { dfa, columns, steps, questions: Vec::new() };
    let mut states = vec![vec![FAILURE; columns]; rows.len()];
    for (steps, row) in states.iter_mut().zip(rows) {
        row.edges.iter().for_each(|edge| steps[edge.class.index()] = converter.step(edge.target));
    }
    let starts =
        dfa.entries[0].map(|start| if let Step::Read { next, .. } = converter.step(start?) { next } else { None });
    let dfa = AskingDfa { states, questions: converter.questions, starts, cells: Vec::new() };
    AskingDfa { cells: dfa.pack(), ..dfa }
}

struct StepConverter<'a> {
    dfa: &'a Dfa,
    columns: usize,
    /// The step that leads to each state, once it is known.
    steps: Vec<Option<Step>>,
    questions: Vec<Question>,
}

impl StepConverter<'_> {
    fn step(&mut self, target: StateId) -> Step {
        if let Some(step) = self.steps[target.index()] {
            return step;
        }
        let (mut condition, mut answers) = (0, [FAILURE; 2]);
        for edge in &self.dfa.states[target.index()].edges {
            let answer = edge.class.index() - self.columns;
            (condition, answers[answer % 2]) = (answer / 2, self.step(edge.target));
        }
        let [no, yes] = answers;
        self.questions.extend((no != yes).then_some(Question { condition, no, yes }));
        *self.steps[target.index()].insert(if no == yes { no } else { Step::Ask(self.questions.len() - 1) })
    }
}

/// A state of the delayed DFA.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Subset { nodes: Vec<u32>, before: Kind, has_accepted: bool },
    Question { condition: usize, answers: [Option<StateId>; 2] },
}

/// Where the ε-moves of a state lead. Tests without an answer are passed, and the first of them on a path is its *doubt*.
#[derive(Default)]
struct Reached {
    /// The set, the next node and the doubt of each `Char` node, in order of priority.
    chars: Vec<(usize, usize, Option<usize>)>,
    /// The doubt of the path that accepts, if one does.
    accept: Option<Option<usize>>,
}

/// The nodes of a state, between characters of two kinds.
#[derive(Clone, Copy)]
struct Position<'a> {
    nodes: &'a [u32],
    before: Kind,
    after: Kind,
}

struct AskingBuilder<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    goal: Goal,
    keys: Vec<Key>,
    numbers: FxHashMap<Key, StateId>,
    /// For each node, the last `mark` under which it was seen.
    marks: Vec<usize>,
    mark: usize,
    work: usize,
    budget: Budget,
}

impl AskingBuilder<'_> {
    fn build(mut self) -> Option<Dfa> {
        let (alphabet, has_looks) = (self.alphabet, self.nfa.has_looks());
        let start = |before: Kind| Key::Subset { nodes: vec![self.nfa.starts[0] as u32], before, has_accepted: false };
        let starts = KINDS.map(|before| start(if has_looks { alphabet.seen_as(before) } else { OTHER }));
        let mut dfa = Dfa { entries: vec![starts.map(|key| Some(self.number(key)))], states: Vec::new() };
        let kinds = alphabet.kinds.iter().copied().chain([EDGE]).map(|kind| if has_looks { kind } else { OTHER });
        let columns_of =
            |after: Kind| Vec::from_iter(kinds.clone().enumerate().filter(|one| one.1 == after).map(|one| one.0));
        let by_kind: Vec<(Kind, Vec<usize>)> = KINDS.into_iter().map(|after| (after, columns_of(after))).collect();
        while let Some(key) = self.keys.get(dfa.states.len()).cloned() {
            let (mut targets, mut accepts) = (Vec::new(), false);
            match key {
                Key::Question { condition, answers } => {
                    targets.extend((alphabet.count() + 1 + 2 * condition..).zip(answers))
                }
                Key::Subset { ref nodes, before, has_accepted } => {
                    accepts = has_accepted;
                    for (after, columns) in by_kind.iter().filter(|kind| !kind.1.is_empty()) {
                        let found = self.decide(Position { nodes, before, after: *after }, columns, &mut Vec::new())?;
                        targets.extend(columns.iter().copied().zip(found));
                    }
                }
            }
            sort::by(&mut targets, |a, b| a.0.cmp(&b.0));
            let edges = targets
                .into_iter()
                .filter_map(|(column, target)| Some(Edge { class: ClassId(column as u16), target: target? }));
            dfa.states.push(DfaState { edges: edges.collect(), accepts: KINDS.map(|_| accepts.then_some(0)) });
        }
        Some(dfa)
    }

    fn number(&mut self, key: Key) -> StateId {
        let keys = &mut self.keys;
        self.work += 3;
        *self.numbers.entry(key).or_insert_with_key(|key| {
            keys.push(key.clone());
            StateId(keys.len() as u32 - 1)
        })
    }

    /// The target for each of `columns`, given these `answers`. It gives up once it is over budget.
    fn decide(
        &mut self,
        position: Position,
        columns: &[usize],
        answers: &mut Vec<(usize, bool)>,
    ) -> Option<Vec<Option<StateId>>> {
        let reached = self.follow(position, answers);
        self.work += columns.len() * (1 + reached.chars.len() / 2);
        if self.work > self.budget.work || self.keys.len() > 2 * self.budget.states || answers.len() > MOST_ANSWERS {
            return None;
        }
        let (mut targets, mut in_doubt) = (vec![None; columns.len()], Vec::<(usize, usize)>::new());
        for (index, &column) in columns.iter().enumerate() {
            let sets = &self.alphabet.sets;
            let taken = reached.chars.iter().filter(|char| sets[char.0].binary_search(&ClassId(column as u16)).is_ok());
            let (nodes, doubts): (Vec<u32>, Vec<Option<usize>>) = taken.map(|char| (char.1 as u32, char.2)).unzip();
            let is_settled = self.goal != Goal::Match && reached.accept == Some(None);
            match reached.accept.flatten().or(doubts.into_iter().flatten().next()).filter(|_| !is_settled) {
                Some(condition) => in_doubt.push((condition, index)),
                None => targets[index] = self.subset(nodes, position.after, reached.accept.is_some()),
            }
        }
        sort::distinct(&mut in_doubt);
        for same in in_doubt.chunk_by(|a, b| a.0 == b.0) {
            let (condition, alphabet) = (same[0].0, self.alphabet);
            let side = if let Goal::Truth(side) = self.goal { side } else { Side::Ahead };
            let verdicts = Vec::from_iter(same.iter().map(|one| alphabet.verdict(condition, columns[one.1], side)));
            let mut under = |answer: bool| {
                let open = same.iter().zip(&verdicts).filter(|one| *one.1 != Some(!answer));
                let columns: Vec<usize> = open.map(|(one, _)| columns[one.1]).collect();
                answers.push((condition, answer));
                let found =
                    if columns.is_empty() { Some(Vec::new()) } else { self.decide(position, &columns, answers) };
                answers.pop();
                found.map(Vec::into_iter)
            };
            let mut found = [under(false)?, under(true)?];
            for (&(_, index), verdict) in same.iter().zip(verdicts) {
                targets[index] = match verdict {
                    Some(answer) => found[usize::from(answer)].next()?,
                    None => match [found[0].next()?, found[1].next()?] {
                        [no, yes] if no == yes => no,
                        answers => Some(self.number(Key::Question { condition, answers })),
                    },
                };
            }
        }
        Some(targets)
    }

    fn subset(&mut self, mut nodes: Vec<u32>, mut before: Kind, mut has_accepted: bool) -> Option<StateId> {
        if self.goal != Goal::Match {
            has_accepted |= nodes.iter().any(|&node| matches!(self.nfa.nodes[node as usize], Node::Accept { .. }));
            nodes.retain(|_| !has_accepted);
        }
        if nodes.is_empty() {
            has_accepted.then_some(())?;
            before = OTHER;
        }
        self.mark += 1;
        nodes.retain(|&node| std::mem::replace(&mut self.marks[node as usize], self.mark) != self.mark);
        if !self.nfa.is_leftmost_first {
            nodes.sort();
        }
        Some(self.number(Key::Subset { nodes, before, has_accepted }))
    }

    fn follow(&mut self, Position { nodes, before, after }: Position, answers: &[(usize, bool)]) -> Reached {
        let (mut reached, mut pending) =
            (Reached::default(), Vec::from_iter(nodes.iter().rev().map(|&node| (node as usize, None))));
        self.mark += 1;
        while let Some((index, doubt)) = pending.pop() {
            self.work += 1;
            if std::mem::replace(&mut self.marks[index], self.mark) == self.mark {
                continue;
            }
            match self.nfa.nodes[index] {
                Node::Char { set, next } => reached.chars.push((set, next, doubt)),
                Node::Split { first, second } => pending.extend([(second, doubt), (first, doubt)]),
                Node::Look { contexts, next } if Look(contexts).holds(before, after) => pending.push((next, doubt)),
                Node::Test { condition, holds, next } => match answers.iter().find(|answer| answer.0 == condition) {
                    Some(answer) => pending.extend((answer.1 == holds).then_some((next, doubt))),
                    None => pending.push((next, doubt.or(Some(condition)))),
                },
                Node::Accept { .. } => {
                    reached.accept = Some(doubt);
                    pending.retain(|_| !self.nfa.is_leftmost_first);
                }
                _ => {}
            }
        }
        reached
    }
}
