//! One ordinary DFA for patterns together with their conditions. It serves whatever sees each character only once, and so
//! cannot ask: `dfa!`, lexers and `ere compare`.
//!
//! A thread passes a look-ahead on credit. It carries a formula that says what the rest of the text must be like. A
//! variable of that formula is a node of a condition's NFA, and is true if the rest of the text leads from there to a
//! match. Each character rewrites the formulas, until they are true or false. The pattern of a look-behind simply runs
//! alongside, from every position.

use super::alphabet::{Alphabet, ClassId};
use super::conditions::Conditions;
use super::dfa::{Accepts, Dfa, DfaState, Edge, StateId};
use super::formula::{Decision, FALSE, Formula, Formulas, TRUE};
use super::minimize::minimize;
use super::nfa::{Nfa, Node};
use super::subset::Budget;
use super::thompson;
use crate::charset::CharSet;
use crate::hir::{Hir, KINDS, Look, Side, utf8_length};
use crate::{Diagnostic, Options, sort};
use ere_runtime::engine::automata::alphabet::{EDGE, INVALID, Kind};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Where the DFA accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Acceptance {
    /// At the end of a text that the pattern matches as a whole.
    Whole,
    /// At the end of a text that contains a match.
    Anywhere,
    /// As soon as it knows of a match from its start that is not empty, and is the longest so far.
    Token,
}

/// A match of `pattern` that ended so many `bytes` before the position at which the DFA accepts it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Delayed {
    pub pattern: usize,
    pub bytes: usize,
}

/// The automata that go into the product.
pub struct Factors {
    pub alphabet: Alphabet,
    /// It has the patterns, and then the conditions.
    pub nfa: Nfa,
    patterns: usize,
    /// For each condition of the alphabet, its side and its pattern in `nfa`. Inner conditions have lower patterns.
    conditions: Vec<(Side, usize)>,
}

/// A minimal DFA. Where it accepts the number of patterns plus `n`, that stands for `delayed[n]`.
pub struct Product {
    pub dfa: Dfa,
    pub delayed: Vec<Delayed>,
}

impl Factors {
    pub fn new(patterns: &[&Hir], acceptance: Acceptance, options: &Options) -> Result<Factors, Diagnostic> {
        let all = Conditions::new(patterns.iter().copied(), options)?;
        let trees = || patterns.iter().copied().chain(all.deciders.iter().map(|decider| &decider.condition.tree));
        // A delay is counted in bytes, and an invalid byte settles every look, so the classes must show both.
        let mut apart = Vec::new();
        if acceptance == Acceptance::Token && !options.bytes {
            apart.extend([0x7F, 0x7FF, 0xFFFF].map(|last| Hir::Set(CharSet::range(0, last))));
            apart.push(Hir::Look(Look::new(|_, after| after == INVALID)));
        }
        let alphabet = Alphabet::new(Vec::from_iter(trees()).into_iter().chain(&apart), options)?;
        let conditions = alphabet.conditions.iter().map(|one| (one.side, patterns.len() + all.number(one))).collect();
        Ok(Factors { nfa: thompson::build(trees(), &alphabet), alphabet, patterns: patterns.len(), conditions })
    }

    /// Builds the product, unless it is over `budget`. Each of `entries` lists the nodes that one entry starts from.
    pub fn product(&self, entries: &[Vec<usize>], acceptance: Acceptance, budget: Budget) -> Option<Product> {
        let (keys, numbers, delayed, truths, rewritten) = Default::default();
        let formulas = Formulas::with_budget(budget.work);
        let mut builder =
            ProductBuilder { factors: self, acceptance, formulas, keys, numbers, delayed, truths, rewritten };
        let entries = entries.iter().map(|nodes| {
            let threads = Vec::from_iter(nodes.iter().map(|&node| (node, TRUE)));
            KINDS.map(|before| {
                let before = self.alphabet.seen_as(before);
                Some(builder.number(Key {
                    before,
                    is_first: true,
                    threads: threads.clone(),
                    behind: Vec::new(),
                    matches: Vec::new(),
                }))
            })
        });
        let mut dfa = Dfa { entries: entries.collect(), states: Vec::new() };
        while let Some(key) = builder.keys.get(dfa.states.len()).cloned() {
            dfa.states.push(builder.state(&key));
            if builder.formulas.budget == 0 || builder.keys.len() > budget.states {
                return None;
            }
        }
        Some(Product { dfa: minimize(&dfa).dfa, delayed: builder.delayed })
    }
}

/// Nodes of the NFA in order, each with the formula under which a thread is there.
type Threads = Vec<(usize, Formula)>;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    before: Kind,
    /// Whether nothing has been read.
    is_first: bool,
    threads: Threads,
    /// The threads of each look-behind, in the order of their patterns.
    behind: Vec<Threads>,
    /// The matches that have not been accepted, each with the formula under which it is one. The best comes first.
    matches: Vec<(Delayed, Formula)>,
}

/// A position, with the class of the character after it unless the text ends.
#[derive(Clone, Copy)]
struct Crossing {
    before: Kind,
    after: Kind,
    class: Option<ClassId>,
}

/// Where some threads are after a character, and which patterns they match before it.
#[derive(Default)]
struct Moved {
    threads: BTreeMap<usize, Formula>,
    accepted: BTreeMap<usize, Formula>,
}

struct ProductBuilder<'a> {
    factors: &'a Factors,
    acceptance: Acceptance,
    formulas: Formulas,
    keys: Vec<Key>,
    numbers: FxHashMap<Key, StateId>,
    delayed: Vec<Delayed>,
    /// In the step at hand, the truth of each condition by its pattern, as a formula about the text after the character.
    truths: FxHashMap<usize, Formula>,
    /// In the step at hand, what each formula about the text from the character on has become.
    rewritten: FxHashMap<Formula, Formula>,
}

impl ProductBuilder<'_> {
    fn number(&mut self, key: Key) -> StateId {
        let keys = &mut self.keys;
        *self.numbers.entry(key).or_insert_with_key(|key| {
            keys.push(key.clone());
            StateId(keys.len() as u32 - 1)
        })
    }

    fn state(&mut self, key: &Key) -> DfaState {
        let Factors { alphabet, .. } = self.factors;
        let at_end = self.step(key, Crossing { before: key.before, after: EDGE, class: None });
        let crossing =
            |class: ClassId| Crossing { before: key.before, after: alphabet.kinds[class.index()], class: Some(class) };
        let mut steps: Vec<(ClassId, Key)> =
            alphabet.ids().map(|class| (class, self.step(key, crossing(class)))).collect();
        let certain = |next: &Key| next.matches.last().filter(|last| last.1 == TRUE).map(|last| last.0);
        let mut accepts = Accepts::default();
        accepts[usize::from(EDGE)] = certain(&at_end).map(|found| self.accepted_number(found));
        for kind in if self.acceptance == Acceptance::Token { alphabet.seen_kinds() } else { Vec::new() } {
            // A match that only some classes of a kind make certain is left to the next state, which must not put it off
            // again, or its delay would grow without end.
            let mut of_kind =
                Vec::from_iter(steps.iter_mut().map(|step| &mut step.1).filter(|next| next.before == kind));
            let first = of_kind.first().and_then(|next| certain(next));
            let agreed = first.filter(|_| of_kind.iter().all(|next| certain(next) == first));
            if let Some(found) = agreed.or(certain(key)).filter(|_| !of_kind.is_empty()) {
                of_kind.iter_mut().filter(|next| certain(next) == Some(found)).for_each(|next| _ = next.matches.pop());
                accepts[usize::from(kind)] = Some(self.accepted_number(found));
            }
        }
        let mut edges = Vec::new();
        for (class, mut next) in steps {
            let first = alphabet.classes[class.index()].bounds().map(|bounds| bounds.low);
            let is_over = next.threads.is_empty() && next.matches.is_empty() || first.is_none();
            if self.acceptance == Acceptance::Token {
                let length = first.filter(|_| alphabet.utf8).map_or(1, utf8_length);
                next.matches.iter_mut().for_each(|found| found.0.bytes += length);
            }
            if !is_over || self.acceptance == Acceptance::Anywhere && (alphabet.utf8 || first.is_some()) {
                edges.push(Edge { class, target: self.number(next) });
            }
        }
        DfaState { edges, accepts: KINDS.map(|kind| accepts[usize::from(alphabet.seen_as(kind))]) }
    }

    fn accepted_number(&mut self, found: Delayed) -> u32 {
        if found.bytes == 0 {
            return found.pattern as u32;
        }
        let known = self.delayed.iter().position(|&other| other == found);
        self.delayed.extend(known.is_none().then_some(found));
        (self.factors.patterns + known.unwrap_or(self.delayed.len() - 1)) as u32
    }

    /// The state after a character. Its matches have not been delayed by that character yet.
    fn step(&mut self, key: &Key, crossing: Crossing) -> Key {
        self.truths.clear();
        self.rewritten.clear();
        let Factors { nfa, conditions, .. } = self.factors;
        let mut patterns = Vec::from_iter(conditions.iter().filter(|one| one.0 == Side::Behind).map(|one| one.1));
        sort::distinct(&mut patterns);
        let mut behind = Vec::new();
        for (index, pattern) in patterns.into_iter().enumerate() {
            let threads = key.behind.get(index).map_or(&[][..], Vec::as_slice);
            let Moved { threads, accepted } = self.advance(threads, Some(nfa.starts[pattern]), crossing);
            self.truths.insert(pattern, accepted.into_values().next().unwrap_or(FALSE));
            behind.push(threads.into_iter().collect());
        }

        let restart = (self.acceptance == Acceptance::Anywhere).then(|| nfa.starts[0]);
        let Moved { threads, accepted } = self.advance(&key.threads, restart, crossing);
        let counts = match self.acceptance {
            Acceptance::Whole => crossing.class.is_none(),
            Acceptance::Anywhere => true,
            Acceptance::Token => !key.is_first,
        };
        let new =
            accepted.into_iter().filter(|_| counts).map(|(pattern, formula)| (Delayed { pattern, bytes: 0 }, formula));
        let mut matches: Vec<(Delayed, Formula)> = new.collect();
        for &(found, formula) in &key.matches {
            let formula = self.rewrite(formula, crossing);
            match matches.last_mut().filter(|last| last.0 == found) {
                Some(last) => last.1 = self.formulas.or(last.1, formula),
                None => matches.push((found, formula)),
            }
        }
        matches.retain(|found| found.1 != FALSE);
        let certain = matches.iter().position(|found| found.1 == TRUE);
        matches.truncate(certain.map_or(usize::MAX, |last| last + 1));
        let (before, threads) = (crossing.after, threads.into_iter().collect());
        if self.acceptance == Acceptance::Anywhere && certain.is_some() {
            return Key { before, is_first: false, threads: Vec::new(), behind: Vec::new(), matches };
        }
        Key { before, is_first: false, threads, behind, matches }
    }

    /// Moves `threads`, and a new one at `start`, over the character.
    fn advance(&mut self, threads: &[(usize, Formula)], start: Option<usize>, crossing: Crossing) -> Moved {
        let Factors { nfa, alphabet, .. } = self.factors;
        let mut pending: Threads =
            threads.iter().map(|&(node, formula)| (node, self.rewrite(formula, crossing))).collect();
        pending.extend(start.map(|node| (node, TRUE)));
        let (mut reached, mut moved) = (BTreeMap::new(), Moved::default());
        while let Some((node, formula)) = pending.pop().filter(|_| self.formulas.budget > 0) {
            self.formulas.budget -= 1;
            if !self.add(&mut reached, node, formula) {
                continue;
            }
            match nfa.nodes[node] {
                Node::Char { set, next }
                    if crossing.class.is_some_and(|class| alphabet.sets[set].binary_search(&class).is_ok()) =>
                {
                    self.add(&mut moved.threads, next, formula);
                }
                Node::Split { first, second } => pending.extend([(first, formula), (second, formula)]),
                Node::Look { contexts, next } if Look(contexts).holds(crossing.before, crossing.after) => {
                    pending.push((next, formula))
                }
                Node::Test { condition, holds, next } => {
                    let truth = self.truth(condition, crossing);
                    let passes = if holds { truth } else { self.formulas.not(truth) };
                    pending.push((next, self.formulas.and(formula, passes)));
                }
                Node::Accept { pattern } => _ = self.add(&mut moved.accepted, pattern, formula),
                _ => {}
            }
        }
        moved
    }

    /// Adds `formula` to those under which `entry` is in `map`, and returns whether that changed anything.
    fn add(&mut self, map: &mut BTreeMap<usize, Formula>, entry: usize, formula: Formula) -> bool {
        let known = map.get(&entry).copied().unwrap_or(FALSE);
        let either = self.formulas.or(known, formula);
        if either != known {
            map.insert(entry, either);
        }
        either != known
    }

    fn truth(&mut self, condition: usize, crossing: Crossing) -> Formula {
        let pattern = self.factors.conditions[condition].1;
        if let Some(&known) = self.truths.get(&pattern) {
            return known;
        }
        let truth = self.leads_to_match(self.factors.nfa.starts[pattern], crossing);
        *self.truths.entry(pattern).or_insert(truth)
    }

    /// The formula under which the text from the character on leads from `node` of a look-ahead to a match.
    fn leads_to_match(&mut self, node: usize, crossing: Crossing) -> Formula {
        let Moved { threads, accepted } = self.advance(&[], Some(node), crossing);
        threads.into_iter().fold(accepted.into_values().next().unwrap_or(FALSE), |others, (next, formula)| {
            let is_done = matches!(self.factors.nfa.nodes[next], Node::Accept { .. });
            let rest = if is_done { TRUE } else { self.formulas.variable(next as u32) };
            let own = self.formulas.and(formula, rest);
            self.formulas.or(others, own)
        })
    }

    fn rewrite(&mut self, formula: Formula, crossing: Crossing) -> Formula {
        let mut pending = vec![formula];
        let known = |builder: &Self, formula: Formula| {
            if formula == FALSE || formula == TRUE { Some(formula) } else { builder.rewritten.get(&formula).copied() }
        };
        while let Some(part) = pending.pop() {
            let Some(Decision { variable, no, yes }) =
                self.formulas.decision(part).filter(|_| known(self, part).is_none())
            else {
                continue;
            };
            let (Some(new_no), Some(new_yes)) = (known(self, no), known(self, yes)) else {
                pending.extend([part, no, yes]);
                continue;
            };
            let test = self.leads_to_match(variable as usize, crossing);
            let rewritten = self.formulas.choose(test, new_yes, new_no);
            self.rewritten.insert(part, rewritten);
        }
        known(self, formula).unwrap_or(FALSE)
    }
}
