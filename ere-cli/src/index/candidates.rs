//! Walks a pattern's DFA down the tree, to find the blocks that may hold a match.
//!
//! Under `-w`, no word character touches a match. So a match that starts with a word character starts with a whole word
//! of the text, and then ends or goes on with some other character. The walk finds every word that can start a match in
//! this way. It may find more, which does no harm, because grep then searches the blocks.

use super::format::{Error, Postings, Reader, Visitor};
use super::words::{CUT_MARK, WordChars};
use ere_core::Options;
use ere_core::automata::alphabet::Alphabet;
use ere_core::automata::dfa::{Dfa, StateId};
use ere_core::automata::subset::{Budget, SubsetDfa, determinize};
use ere_core::automata::thompson;
use ere_core::hir::Hir;
use std::fs::File;
use std::io::{Read, Seek};

/// Costs are counted in the bytes that a scan covers in the same time. A step is one label of the tree.
const STEP_COST: u64 = 200;
const POSTING_BYTE_COST: u64 = 16;
const DFA_STEP_COST: u64 = 50;
/// Any search may spend this much, which is about a millisecond.
const MIN_BUDGET: u64 = 4 << 20;

/// The blocks that may hold a match.
pub struct Candidates(Vec<u64>);

impl Candidates {
    /// Returns `None` if the tree cannot answer, or if a scan of the files' `bytes` would answer sooner.
    pub fn find(hir: &Hir, words: &WordChars, reader: &mut Reader<File>, bytes: u64) -> Result<Option<Self>, Error> {
        let budget = MIN_BUDGET.saturating_add(bytes);
        let Some(mut walker) = Walker::new(hir, words, budget) else { return Ok(None) };
        let start = Reached::State(walker.start);
        reader.walk(&mut walker, start)?;
        walker.blocks.sort_unstable();
        walker.blocks.dedup();
        Ok(walker.budget.map(|_| Candidates(walker.blocks)))
    }

    /// Returns the candidates among `blocks`, in order.
    pub fn within(&self, blocks: &std::ops::Range<u64>) -> &[u64] {
        let below = |limit: u64| self.0.partition_point(|&block| block < limit);
        &self.0[below(blocks.start)..below(blocks.end)]
    }
}

struct Walker {
    alphabet: Alphabet,
    dfa: Dfa,
    start: StateId,
    /// For each state, whether the first word of a match can end there.
    ends_word: Vec<bool>,
    blocks: Vec<u64>,
    /// This becomes `None` once the budget is spent.
    budget: Option<u64>,
}

/// Where the DFA is after a part of a word. Past the mark of a word that was cut short, anything may follow.
#[derive(Clone, Copy)]
enum Reached {
    State(StateId),
    Cut,
}

impl Walker {
    fn new(hir: &Hir, word_chars: &WordChars, budget: u64) -> Option<Walker> {
        // The tree knows nothing of a word's neighbours, so every assertion is taken to hold.
        let hir = hir.without(&|node| matches!(node, Hir::Look(_)));
        let alphabet = Alphabet::new([&hir], &Options::default()).ok()?;
        let nfa = thompson::build([&hir], &alphabet);
        let most = Budget::for_nfa(&nfa);
        let work = usize::try_from(budget / DFA_STEP_COST).map_or(most.work, |work| work.min(most.work));
        let SubsetDfa { dfa, .. } =
            determinize(&nfa, &alphabet, std::slice::from_ref(&nfa.starts), Budget { work, ..most })?;

        let others = alphabet.classes_in(&word_chars.all.complement(char::MAX.into()));
        let ends_word = dfa.states.iter().map(|state| {
            state.may_accept() || state.edges.iter().any(|edge| others.binary_search(&edge.class).is_ok())
        });
        let (ends_word, start): (Vec<bool>, StateId) = (ends_word.collect(), dfa.entries[0][0]?);
        let starts_with_word = !ends_word[start.index()];
        starts_with_word.then(|| Walker { alphabet, dfa, start, ends_word, blocks: Vec::new(), budget: Some(budget) })
    }

    fn spend(&mut self, cost: u64) -> Option<u64> {
        self.budget = self.budget?.checked_sub(cost);
        self.budget
    }
}

impl Visitor for Walker {
    type Position = Reached;

    fn descend(&mut self, state: Reached, label: &str) -> Option<Reached> {
        self.spend(STEP_COST)?;
        label.chars().try_fold(state, |reached, c| match reached {
            Reached::State(state) if c != CUT_MARK => {
                self.dfa.states[state.index()].next(self.alphabet.class_of(c.into())).map(Reached::State)
            }
            _ => Some(Reached::Cut),
        })
    }

    fn visit<R: Read + Seek>(&mut self, _: &str, reached: Reached, postings: Postings<R>) -> Result<(), Error> {
        match reached {
            Reached::State(state) if !self.ends_word[state.index()] => Ok(()),
            _ if self.spend(postings.size().saturating_mul(POSTING_BYTE_COST)).is_none() => Ok(()),
            _ => postings.read(|block, _| self.blocks.push(block)),
        }
    }
}
