//! The entries of `everyday.json`, and the lines that they search.

use crate::{Case, Model, Result, Setup};
use fastrand::Rng;
use serde::Deserialize;

const LINES: usize = 4_000;
/// One line in this many is a text of the pattern's own.
const OWN_TEXT_EVERY: usize = 10;

/// A model-written pattern, of a kind that programs often have.
#[derive(Clone, Deserialize)]
pub struct Pattern {
    pub name: String,
    pub pattern: String,
    /// Some match and some nearly do.
    pub texts: Vec<String>,
}

pub fn patterns() -> Vec<Pattern> {
    serde_json::from_str(include_str!("../../everyday.json")).expect("valid patterns")
}

impl Pattern {
    /// Whether it has the anchor `^`. It is then meant for a line, and does not search a whole text.
    pub fn is_for_lines(&self) -> bool {
        self.pattern.replace("[^", "").contains('^')
    }

    /// Its workloads.
    pub fn cases(&self) -> Vec<Case> {
        let mut models = vec![("grep", Model::Grep), ("grep-captures", Model::GrepCaptures)];
        if !self.is_for_lines() {
            models.push(("count-spans", Model::CountSpans));
        }
        let case = |(prefix, model)| Case {
            name: format!("{prefix}/{}", self.name),
            model,
            patterns: vec![self.pattern.clone()],
            unicode: true,
        };
        models.into_iter().map(case).collect()
    }
}

/// Lines of code, of a log and of a book in equal parts. They are the same every time.
pub struct Background(Vec<String>);

impl Background {
    pub fn new(setup: &Setup) -> Result<Background> {
        let texts = [setup.read("python-source")?, setup.read("service.log")?, setup.read("babylon.txt")?];
        let sources = texts.each_ref().map(|text| Vec::from_iter(text.lines()));
        let mut random = Rng::with_seed(1);
        let line = |_| {
            let source = &sources[random.usize(..sources.len())];
            Ok(random.choice(source).ok_or("a haystack is empty")?.to_string())
        };
        Ok(Background((0..LINES).map(line).collect::<Result<_>>()?))
    }

    /// The lines for `pattern`. Each of its own texts is one of them, even if it holds a newline.
    pub fn lines<'a>(&'a self, pattern: &'a Pattern) -> Vec<&'a str> {
        let mut lines: Vec<&str> = self.0.iter().map(String::as_str).collect();
        for (line, text) in lines.iter_mut().step_by(OWN_TEXT_EVERY).zip(pattern.texts.iter().cycle()) {
            *line = text;
        }
        lines
    }
}
