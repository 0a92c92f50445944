//! A workload in the syntax of the `regex` crate, as rebar and the everyday patterns have them.

use serde::Deserialize;

/// The work that is timed. Each gives one number.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "kebab-case")]
pub enum Model {
    /// The matches in the text.
    Count,
    /// Their total length.
    CountSpans,
    /// The groups that are set, over all matches in the text.
    CountCaptures,
    /// The lines that match.
    Grep,
    /// The groups that are set, over all matches in each line.
    GrepCaptures,
}

impl Model {
    /// The name of its function in `models::ours`.
    pub fn function(self) -> &'static str {
        match self {
            Model::Count => "count",
            Model::CountSpans => "count_spans",
            Model::CountCaptures => "count_captures",
            Model::Grep => "grep",
            Model::GrepCaptures => "grep_captures",
        }
    }

    pub fn has_groups(self) -> bool {
        matches!(self, Model::CountCaptures | Model::GrepCaptures)
    }
}

/// What to search for, and how.
pub struct Case {
    pub name: String,
    pub model: Model,
    /// The branches of one alternation, which an engine for sets may take one by one.
    pub patterns: Vec<String>,
    /// If not, each byte is a character.
    pub unicode: bool,
}

impl Case {
    /// The patterns as one.
    pub fn pattern(&self) -> String {
        match &self.patterns[..] {
            [pattern] => pattern.clone(),
            // A group keeps each branch's flags to itself.
            patterns => patterns.iter().map(|pattern| format!("(?:{pattern})")).collect::<Vec<_>>().join("|"),
        }
    }
}
