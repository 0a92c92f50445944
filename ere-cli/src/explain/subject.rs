//! What is being explained: a pattern, or a lexer.

use super::facts::Facts;
use super::stages::{Stages, SubsetDfa};
use super::trace::Mark;
use super::tree::Tree;

/// The parts that differ between a pattern and a lexer. An error is a message for the user.
pub trait Subject {
    /// What a picture is a picture of.
    fn name(&self) -> String;
    fn stages(&self) -> &Stages<'_>;
    /// `None` if it is over the compiler's budget.
    fn subset_dfa(&self) -> Option<SubsetDfa>;
    fn syntax_tree(&self) -> Tree;
    fn simplified_tree(&self) -> Tree;
    /// Rows that explain the notes of a table.
    fn legend(&self) -> Vec<Vec<String>> {
        Vec::new()
    }
    fn summary(&self) -> Result<Facts, String>;
    fn plan(&self) -> Result<Facts, String>;
    /// The first match in `text`, and its groups.
    fn marks(&self, text: &[u8]) -> Result<Vec<Mark>, String>;
}
