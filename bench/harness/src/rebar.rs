//! The entries of `rebar/benchmarks.json`, which lies beside the folder of haystacks.

use crate::{Case, Model, Result, Setup, read, texts};
use serde::Deserialize;
use std::path::{Path, PathBuf};

const UNICODE_OFF: &str = "(?-u)";

#[derive(Deserialize)]
pub struct Benchmark {
    name: String,
    model: Model,
    patterns: Vec<String>,
    haystack: Haystack,
}

#[derive(Deserialize)]
struct Haystack {
    #[serde(flatten)]
    source: Source,
    bytes: Option<usize>,
    repeat: Option<usize>,
    #[serde(default)]
    prepend: String,
    #[serde(default)]
    append: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Source {
    /// A path from the folder above the haystacks.
    File(PathBuf),
    Text(String),
    /// A name that [`Setup::read`] knows.
    Made(String),
}

/// Where the list is.
pub fn path(haystacks: &Path) -> PathBuf {
    haystacks.join("../rebar/benchmarks.json")
}

pub fn benchmarks(haystacks: &Path) -> Result<Vec<Benchmark>> {
    Ok(serde_json::from_str(&read(&path(haystacks))?)?)
}

impl Benchmark {
    /// Its workload. The flag that turns Unicode off becomes an option, since not every peer reads it.
    pub fn case(&self) -> Case {
        let is_bytes = |pattern: &String| pattern.trim_start_matches("(?i)").starts_with(UNICODE_OFF);
        let unicode = !self.patterns.iter().all(is_bytes);
        let bare = |pattern: &String| if unicode { pattern.clone() } else { pattern.replacen(UNICODE_OFF, "", 1) };
        Case { name: self.name.clone(), model: self.model, patterns: self.patterns.iter().map(bare).collect(), unicode }
    }

    /// Whether it counts matches or their lengths, in a text of over 100 kB.
    pub fn suits_streams(&self, haystacks: &Path) -> bool {
        let Haystack { source, bytes, repeat, .. } = &self.haystack;
        let whole = match source {
            Source::File(path) => haystacks.join("..").join(path).metadata().map_or(0, |file| file.len() as usize),
            Source::Text(text) => text.len(),
            // Each of the texts that are made has megabytes.
            Source::Made(_) => usize::MAX,
        };
        let length = whole.min(bytes.unwrap_or(whole)).saturating_mul(repeat.unwrap_or(1));
        matches!(self.model, Model::Count | Model::CountSpans) && length > 100_000
    }

    pub fn text(&self, setup: &Setup) -> Result<String> {
        let Haystack { source, bytes, repeat, prepend, append } = &self.haystack;
        let whole = match source {
            Source::File(path) => read(&setup.haystacks.join("..").join(path))?,
            Source::Text(text) => text.clone(),
            Source::Made(name) => setup.read(name)?,
        };
        let middle = texts::first_bytes(&whole, bytes.unwrap_or(whole.len())).repeat(repeat.unwrap_or(1));
        Ok(format!("{prepend}{middle}{append}"))
    }
}
