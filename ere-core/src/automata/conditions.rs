//! The automata that decide a program's conditions. Each is built when it is first wanted.

use super::alphabet::Alphabet;
use super::asking::{AskingDfa, Goal};
use super::lookup::AlphabetTables;
use super::nfa::{Nfa, NfaTables};
use super::subset::Budget;
use super::thompson;
use crate::hir::{Condition, Hir, Shared, Side};
use crate::{Diagnostic, Options, Tier, leftmost_first};
use ere_runtime::engine::automata::conditions::Remembered;
use ere_runtime::engine::automata::nfa as engine;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::{Arc, OnceLock};

/// In a program with so few conditions, each gets the budget of a whole pattern. Together that takes at most seconds.
const FEW_CONDITIONS: usize = 8;

/// An automaton that runs from the position of a look.
#[derive(Clone, Debug)]
pub struct Checker {
    pub side: Side,
    pub alphabet: Alphabet,
    /// It reads towards `side`.
    pub nfa: Nfa,
    /// The same as a DFA, if that is small.
    pub dfa: Option<AskingDfa>,
    /// Only the interpreter needs these tables.
    packed: OnceLock<(AlphabetTables, NfaTables)>,
}

impl Checker {
    /// The automaton that finds the preferred match of a look's pattern, from its start.
    pub fn for_preferred(inside: &Hir, options: &Options) -> Result<Checker, Diagnostic> {
        let (tree, options) = (leftmost_first::simplify(inside), &Options { longest: false, ..options.clone() });
        let alphabet = Alphabet::new([&tree], options)?;
        let nfa = thompson::build_ordered(&tree, &alphabet, &[], options).nfa;
        Ok(Checker::new(Side::Ahead, alphabet, nfa, Some(Goal::Match), Budget::modest, options))
    }

    fn new(
        side: Side,
        alphabet: Alphabet,
        nfa: Nfa,
        goal: Option<Goal>,
        budget: fn(&Nfa) -> Budget,
        options: &Options,
    ) -> Checker {
        let goal = goal.filter(|_| options.tier != Some(Tier::Nfa));
        let dfa = goal.and_then(|goal| AskingDfa::new(&nfa, &alphabet, goal, budget(&nfa)));
        Checker { side, alphabet, nfa, dfa, packed: OnceLock::new() }
    }

    /// The alphabet as the engine reads it.
    #[inline]
    pub fn packed_alphabet(&self) -> &AlphabetTables {
        &self.packed().0
    }

    /// The NFA as the engine reads it.
    pub fn packed_nfa(&self) -> engine::Nfa<'_> {
        self.packed().1.view(self.packed_alphabet())
    }

    #[inline]
    fn packed(&self) -> &(AlphabetTables, NfaTables) {
        self.packed.get_or_init(|| (self.alphabet.shared_tables(), self.nfa.tables(&self.alphabet)))
    }
}

/// How one condition is decided.
#[derive(Debug)]
pub struct Decider {
    pub condition: Shared<Condition>,
    /// Its place in the memo, if its checks can read far.
    pub remembered: Option<Remembered>,
    checker: OnceLock<Checker>,
    sweeper: OnceLock<Checker>,
}

/// All the conditions that some trees test, directly or not.
#[derive(Debug, Default)]
pub struct Conditions {
    /// Each comes after those that it tests.
    pub deciders: Vec<Decider>,
    numbers: FxHashMap<Shared<Condition>, usize>,
    /// The patterns with groups whose conditions have been added.
    insides: FxHashSet<Shared<Hir>>,
    options: Options,
}

impl Conditions {
    pub fn new<'a>(trees: impl IntoIterator<Item = &'a Hir>, options: &Options) -> Result<Arc<Conditions>, Diagnostic> {
        let (mut all, mut within) = (Conditions::default(), Vec::new());
        trees.into_iter().for_each(|tree| all.collect(tree, &mut within));
        if !within.is_empty() {
            // If one alphabet can serve them all, none of their own is over a limit.
            Alphabet::new(within, options)?;
            all.options = options.clone();
        }
        let mut remembered = Vec::from_iter(all.deciders.iter_mut().filter(|one| one.condition.cost.is_none()));
        let rows = remembered.len();
        for (row, Decider { condition, remembered, .. }) in remembered.iter_mut().enumerate() {
            *remembered =
                Some(Remembered { side: condition.side, row, rows, is_innermost: !condition.tree.needs_memo() });
        }
        Ok(Arc::new(all))
    }

    /// Adds the conditions of `tree`, and puts the trees that lie `within` its tests there.
    fn collect<'a>(&mut self, tree: &'a Hir, within: &mut Vec<&'a Hir>) {
        for test in tree.tests() {
            if let Some(inside) = test.inside.as_ref().filter(|&inside| self.insides.insert(inside.clone())) {
                self.collect(inside, within);
                within.push(inside);
            }
            if !self.numbers.contains_key(&test.condition) {
                self.collect(&test.condition.tree, within);
                within.push(&test.condition.tree);
                self.numbers.insert(test.condition.clone(), self.deciders.len());
                let (checker, sweeper) = Default::default();
                self.deciders.push(Decider { condition: test.condition.clone(), remembered: None, checker, sweeper });
            }
        }
    }

    /// The index of `condition` in `deciders`.
    #[inline]
    pub fn number(&self, condition: &Shared<Condition>) -> usize {
        self.numbers[condition]
    }

    #[inline]
    pub fn decider(&self, condition: &Shared<Condition>) -> &Decider {
        &self.deciders[self.number(condition)]
    }

    /// Whether some condition is remembered, so that a search needs memory in proportion to the text.
    pub fn needs_memo(&self) -> bool {
        self.deciders.iter().any(|decider| decider.remembered.is_some())
    }

    /// The automaton that checks a condition at one position.
    #[inline]
    pub fn checker<'a>(&self, decider: &'a Decider) -> &'a Checker {
        let side = decider.condition.side;
        decider.checker.get_or_init(|| self.build(&decider.condition, side, Some(Goal::Truth(side))))
    }

    /// The NFA that finds all the positions at which a condition holds, from the far end of the text.
    pub fn sweeper<'a>(&self, decider: &'a Decider) -> &'a Checker {
        decider.sweeper.get_or_init(|| self.build(&decider.condition, decider.condition.side.opposite(), None))
    }

    fn build(&self, Condition { tree, utf8, .. }: &Condition, side: Side, goal: Option<Goal>) -> Checker {
        let options = &Options { bytes: !utf8, ..self.options.clone() };
        let alphabet = Alphabet::new([tree], options).expect("the alphabet of all conditions is within the limits");
        let nfa = thompson::build([&if side == Side::Ahead { tree.clone() } else { tree.reversed() }], &alphabet);
        let is_generous = self.deciders.len() <= FEW_CONDITIONS && !options.is_interpreted;
        Checker::new(side, alphabet, nfa, goal, if is_generous { Budget::for_nfa } else { Budget::modest }, options)
    }
}
