//! A list of facts, each in words and as JSON.

use super::text;
use serde_json::{Map, Value};
use std::io::{self, Write};

#[derive(Default)]
pub struct Facts {
    rows: Vec<Vec<String>>,
    object: Map<String, Value>,
}

impl Facts {
    /// Adds a fact under `heading` in the text, and under `key` in JSON. With no `words`, the text leaves it out.
    pub fn add(&mut self, heading: &str, words: impl AsRef<str>, key: &str, value: Value) {
        for (index, line) in words.as_ref().lines().enumerate() {
            self.rows.push(vec![if index == 0 { heading.into() } else { String::new() }, line.into()]);
        }
        self.object.insert(key.into(), value);
    }

    /// Sets the facts that follow apart in the text.
    pub fn new_paragraph(&mut self) {
        self.rows.push(Vec::new());
    }

    pub fn text(&self, out: &mut dyn Write) -> io::Result<()> {
        text::columns(out, &self.rows)
    }

    pub fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        serde_json::to_writer_pretty(&mut *out, &self.object)?;
        writeln!(out)
    }
}
