//! Gathers a machine's self-loops for the engine's `fields`, which runs them all on one block.

use crate::classes;
use crate::unit::Unit;
use ere_core::plan::byteset::ByteSet;
use ere_runtime::engine::simd::classes::MOST_CLASSES;

/// Each block is tested for the ranges of all the loops, at about a cycle each.
const MOST_RANGES: usize = 32;

/// The loops of one machine.
#[derive(Debug, Default)]
pub struct Fields {
    /// The distinct sets of bytes that end them, each with whether its loop takes all longer characters.
    delimiters: Vec<(ByteSet, bool)>,
    /// The ranges in those sets.
    ranges: usize,
}

impl Fields {
    /// The statement that passes over `set`, unless there is no room for it. If `wide`, it also
    /// passes over most characters of several bytes.
    pub fn skip(&mut self, set: &ByteSet, wide: bool) -> Option<String> {
        let new = (set.complement(), wide);
        let index = self.delimiters.iter().position(|known| *known == new).unwrap_or(self.delimiters.len());
        if index == self.delimiters.len() {
            let ranges = self.ranges + classes::listing(&new.0).0.ranges().len();
            (ranges <= MOST_RANGES && index < MOST_CLASSES && !new.0.is_empty()).then(|| self.delimiters.push(new))?;
            self.ranges = ranges;
        }
        Some(format!("at = fields.skip({index}, at);"))
    }

    /// The statements that declare `fields`, if any loop uses it.
    pub fn declare(self, unit: &mut Unit) -> String {
        if self.delimiters.is_empty() {
            return String::new();
        }
        let wide: u64 = self.delimiters.iter().enumerate().map(|(index, one)| u64::from(one.1) << index).sum();
        let sets: Vec<ByteSet> = self.delimiters.iter().map(|one| one.0).collect();
        let value = format!("&fields::Delimiters {{\nclasses: &{},\nwide: {wide:#b},\n}}", classes::array(&sets, 0));
        let delimiters = unit.constant("DELIMITERS", "&fields::Delimiters<'static>", &value);
        format!(
            "let mut stops = [0; {}];
            let mut fields = fields::Fields::new({delimiters}, text, at, &mut stops);",
            sets.len()
        )
    }
}
