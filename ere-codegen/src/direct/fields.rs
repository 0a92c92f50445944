//! Gathers a machine's self-loops for the engine's `fields`, which runs them all on one block.

use crate::classes;
use crate::unit::Unit;
use ere_core::plan::byteset::ByteSet;

/// Each block is tested for the ranges of all the loops, at about a cycle each.
const MOST_RANGES: usize = 32;

/// The distinct sets of bytes that end loops, each with whether its loop takes all longer characters.
#[derive(Debug, Default)]
pub struct Fields(Vec<(ByteSet, bool)>);

impl Fields {
    /// The statement that passes over `set`, unless there is no room for it. If `wide`, it also
    /// passes over most characters of several bytes.
    pub fn skip(&mut self, set: &ByteSet, wide: bool) -> Option<String> {
        let new = (set.complement(), wide);
        let index = self.0.iter().position(|known| *known == new).unwrap_or(self.0.len());
        if index == self.0.len() {
            let ranges: usize = self.0.iter().chain([&new]).map(|one| classes::listing(&one.0).0.ranges().len()).sum();
            (ranges <= MOST_RANGES && !new.0.is_empty()).then(|| self.0.push(new))?;
        }
        Some(format!("at = fields.skip::<{index}>(at);"))
    }

    /// The statements that declare `fields`, if any loop uses it.
    pub fn declare(self, unit: &mut Unit) -> String {
        if self.0.is_empty() {
            return String::new();
        }
        let wide: u64 = self.0.iter().enumerate().map(|(index, one)| u64::from(one.1) << index).sum();
        let sets: Vec<ByteSet> =
            self.0.iter().map(|one| one.0).chain((wide != 0).then(|| ByteSet::range(0x80, 0xFF))).collect();
        let (name, count) = (classes::write("Stops", &sets, unit), sets.len());
        emit!(unit.code, "\nimpl fields::Delimiters<{count}> for {name} {{\nconst WIDE: u64 = {wide:#b};\n}}");
        format!(
            "let mut block = fields::Block {{ text, stops: [0; {count}] }};
            let mut fields = fields::Fields::new({name}, &mut block, at);"
        )
    }
}
