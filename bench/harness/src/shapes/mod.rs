//! Patterns that are awkward for some engine, each with its texts.

pub mod random;

use crate::{Result, Setup, read, texts};
use serde::Deserialize;
use std::fmt;
use std::path::{Path, PathBuf};

/// The length of every text.
const TEXT_BYTES: usize = 200_000;

#[derive(Deserialize)]
pub struct Shape {
    #[serde(skip)]
    pub name: String,
    #[serde(flatten)]
    pub patterns: Patterns,
    pub texts: Vec<Text>,
}

/// What is searched for, in the syntax of the `regex` crate.
#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Patterns {
    Pattern(String),
    Set(Vec<String>),
}

#[derive(Clone, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Text {
    /// The start of a haystack.
    File(String),
    /// One string, again and again.
    Repeat(String),
}

impl Text {
    pub fn read(&self, setup: &Setup) -> Result<String> {
        let whole = match self {
            Text::File(name) => setup.read(name)?,
            Text::Repeat(part) => part.repeat(TEXT_BYTES.div_ceil(part.len())),
        };
        Ok(texts::first_bytes(&whole, TEXT_BYTES).into())
    }
}

impl fmt::Display for Text {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Text::File(name) => out.write_str(name),
            Text::Repeat(part) => write!(out, "{:?}…", texts::first_bytes(part, 24).replace('|', "¦")),
        }
    }
}

impl fmt::Display for Patterns {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Patterns::Pattern(pattern) => write!(out, "`{pattern}`"),
            Patterns::Set(patterns) => write!(out, "the set of `{}`", patterns.join("`, `")),
        }
    }
}

/// Where `shapes.json` is.
pub fn path(haystacks: &Path) -> PathBuf {
    haystacks.join("../shapes.json")
}

/// The entries of `shapes.json`, each named for its place there.
pub fn listed(haystacks: &Path) -> Result<Vec<Shape>> {
    let shapes: Vec<Shape> = serde_json::from_str(&read(&path(haystacks))?)?;
    Ok(shapes
        .into_iter()
        .enumerate()
        .map(|(index, shape)| Shape { name: format!("shape-{index:02}"), ..shape })
        .collect())
}
