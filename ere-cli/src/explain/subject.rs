//! What is being explained: a pattern, or a lexer.

use super::facts::Facts;
use super::stages::{Stages, SubsetDfa};
use super::trace::{Mark, Truths};
use super::tree::Tree;
use ere_core::automata::asking::AskingDfa;

/// The parts that differ between a pattern and a lexer. An error is a message for the user.
pub trait Subject {
    /// Returns the name that a picture's caption gives.
    fn name(&self) -> String;
    fn stages(&self) -> &Stages<'_>;
    /// Returns `None` if the DFA is over the compiler's budget.
    fn subset_dfa(&self) -> Option<SubsetDfa>;
    /// Returns the DFA of a pattern with tests, unless it is over the budget.
    fn asking_dfa(&self) -> Option<AskingDfa> {
        None
    }
    /// Returns a function that gives the truth of each of the alphabet's conditions at a position of `text`.
    fn truths<'a>(&'a self, _text: &'a [u8]) -> Box<Truths<'a>> {
        Box::new(|_| Vec::new())
    }
    fn syntax_tree(&self) -> Tree;
    fn simplified_tree(&self) -> Tree;
    /// Returns rows that explain the notes in a table of transitions.
    fn legend(&self) -> Vec<Vec<String>> {
        Vec::new()
    }
    fn summary(&self) -> Result<Facts, String>;
    fn plan(&self) -> Result<Facts, String>;
    /// Returns the first match in `text`, and its groups.
    fn marks(&self, text: &[u8]) -> Result<Vec<Mark>, String>;
}
