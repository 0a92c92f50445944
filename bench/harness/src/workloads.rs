//! The entries of `workloads.toml`.

use crate::{Result, read};
use serde::Deserialize;
use std::path::Path;

#[derive(Debug, Deserialize)]
pub struct Workloads {
    #[serde(rename = "match")]
    pub matches: Vec<Match>,
    #[serde(default)]
    pub lex: Vec<Lex>,
    #[serde(default)]
    pub grep: Vec<Grep>,
}

/// A pattern on a haystack.
#[derive(Debug, Deserialize)]
pub struct Match {
    pub name: String,
    /// `search`, `validate` or `captures`.
    pub model: String,
    pub pattern: Option<String>,
    /// A haystack with one branch a line, in place of a pattern.
    pub alternatives: Option<String>,
    #[serde(default)]
    pub options: Vec<String>,
    /// The same language in the peers' syntax, where that differs.
    pub peer: Option<String>,
    pub haystack: String,
    pub count: Option<usize>,
    pub bytes: Option<usize>,
}

impl Match {
    /// The pattern in our syntax.
    pub fn our_pattern(&self, haystacks: &Path) -> Result<String> {
        self.pattern.clone().map_or_else(|| Ok(self.branches(haystacks)?.join("|")), Ok)
    }

    /// The pattern in the peers' syntax, and whether it needs Unicode on.
    pub fn peer_pattern(&self, haystacks: &Path) -> Result<(String, bool)> {
        let Some(written) = self.peer.as_ref().or(self.pattern.as_ref()) else {
            // A leftmost-first engine then finds the longest.
            let mut words = self.branches(haystacks)?;
            words.sort_by_key(|word| std::cmp::Reverse(word.len()));
            return Ok((words.join("|"), true));
        };
        Ok(written.strip_prefix("(?-u)").map_or((written.clone(), true), |rest| (rest.into(), false)))
    }

    fn branches(&self, haystacks: &Path) -> Result<Vec<String>> {
        let file = self.alternatives.as_ref().ok_or("a workload has no pattern")?;
        Ok(read(&haystacks.join(file))?.lines().map(String::from).collect())
    }
}

/// A lexer on a haystack.
#[derive(Debug, Deserialize)]
pub struct Lex {
    pub name: String,
    pub spec: String,
    pub haystack: Option<String>,
    pub count: Option<usize>,
}

/// A command line.
#[derive(Debug, Deserialize)]
pub struct Grep {
    pub name: String,
    pub args: Vec<String>,
}

/// The workloads that the speed targets are about.
pub fn standard() -> Workloads {
    toml::from_str(include_str!("../../workloads.toml")).expect("valid workloads")
}

/// The workloads that show whether the gains are general.
pub fn further() -> Workloads {
    toml::from_str(include_str!("../../further.toml")).expect("valid workloads")
}
