//! The entries of `workloads.toml`.

use serde::Deserialize;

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
