//! Gathers a machine's self-loops for the engine's `fields`, which runs them all on one block.

use crate::classes;
use crate::unit::Unit;
use ere_core::plan::byteset::ByteSet;

/// Each block is tested for the ranges of all the loops, at about a cycle each.
const MOST_RANGES: usize = 32;

/// The distinct sets of bytes that end loops.
#[derive(Debug, Default)]
pub struct Fields(Vec<ByteSet>);

impl Fields {
    /// The statement that passes over `set`, unless there is no room for it.
    pub fn skip(&mut self, set: &ByteSet) -> Option<String> {
        let stops = set.complement();
        let index = self.0.iter().position(|known| *known == stops).unwrap_or(self.0.len());
        if index == self.0.len() {
            let ranges: usize = self.0.iter().chain([&stops]).map(|set| classes::listing(set).0.ranges().len()).sum();
            (ranges <= MOST_RANGES && !stops.is_empty()).then(|| self.0.push(stops))?;
        }
        Some(format!("at = fields.skip::<{index}>(at);"))
    }

    /// The statement that declares `fields`, if any loop uses it.
    pub fn declare(self, unit: &mut Unit) -> String {
        if self.0.is_empty() {
            return String::new();
        }
        format!(
            "let mut block = fields::Block {{ text, stops: [0; {}] }};
            let mut fields = fields::Fields::new({}, &mut block, at);",
            self.0.len(),
            classes::write("Stops", &self.0, unit)
        )
    }
}
