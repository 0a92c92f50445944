//! Gathers a machine's self-loops for the engine's `fields`, which runs them all on one block.

use crate::code::{join, nibbles};
use crate::unit::Unit;
use ere_core::byteset::{ByteSet, Product};
use ere_runtime::engine::captures::fields::MOST_LOOPS;
use ere_runtime::engine::simd::vector::Nibbles;

/// The buckets of a machine once a further set has been added.
struct Extended {
    all: Vec<Product>,
    /// One bit for each bucket of that set.
    bits: u32,
}

#[derive(Debug)]
struct Loop {
    bytes: ByteSet,
    /// Whether it takes all longer characters.
    is_wide: bool,
    /// One bit for each of its buckets.
    buckets: u8,
    /// Whether those hold the bytes that end it, rather than its own.
    lists_ends: bool,
}

/// The loops of one machine.
#[derive(Debug, Default)]
pub struct Fields {
    loops: Vec<Loop>,
    /// There are at most eight.
    buckets: Vec<Product>,
}

impl Fields {
    /// The statement that passes over `bytes`, unless all buckets are taken. If `is_wide`, it
    /// also passes over most characters of several bytes.
    pub fn skip(&mut self, bytes: &ByteSet, is_wide: bool) -> Option<String> {
        let known = self.loops.iter().position(|known| known.bytes == *bytes && known.is_wide == is_wide);
        let index = known.or_else(|| self.add(bytes, is_wide))?;
        Some(format!("at = fields.skip({index}, at);"))
    }

    fn add(&mut self, bytes: &ByteSet, is_wide: bool) -> Option<usize> {
        let (own, ends) = (self.with(bytes), self.with(&bytes.complement()));
        let lists_ends = ends.all.len() < own.all.len();
        let Extended { all, bits } = if lists_ends { ends } else { own };
        self.buckets = Some(all).filter(|all| all.len() <= 8 && self.loops.len() < MOST_LOOPS)?;
        self.loops.push(Loop { bytes: *bytes, is_wide, buckets: bits as u8, lists_ends });
        Some(self.loops.len() - 1)
    }

    fn with(&self, set: &ByteSet) -> Extended {
        let (mut all, mut bits) = (self.buckets.clone(), 0);
        for row in (0..16).map(|high| set.row(high)).filter(|&row| row != 0) {
            let bucket =
                Product { lows: row, highs: (0..16).map(|high| u16::from(set.row(high) == row) << high).sum() };
            let index = all.iter().position(|&known| known == bucket).unwrap_or(all.len());
            all.extend((index == all.len()).then_some(bucket));
            bits |= 1 << index;
        }
        Extended { all, bits }
    }

    /// The statements that declare `fields`, if any loop uses it.
    pub fn declare(self, unit: &mut Unit) -> String {
        if self.loops.is_empty() {
            return String::new();
        }
        let mut table = Nibbles::default();
        for (index, Product { lows, highs }) in self.buckets.iter().enumerate() {
            for half in 0..16 {
                table.low[half] |= (lows >> half & 1) as u8 * (1 << index);
                table.high[half] |= (highs >> half & 1) as u8 * (1 << index);
            }
        }
        let each = |&Loop { buckets, lists_ends, is_wide, .. }: &Loop| {
            let [lists_ends, is_wide] = [lists_ends, is_wide].map(|flag| if flag { "!0" } else { "0" });
            format!("fields::Loop {{ buckets: {buckets:#b}, lists_ends: {lists_ends}, is_wide: {is_wide} }},\n")
        };
        let (table, loops) = (nibbles(&table), join(self.loops.iter().map(each), ""));
        let has_wide = self.loops.iter().any(|one| one.is_wide);
        let value = format!("&fields::Delimiters {{\ntable: {table},\nloops: &[\n{loops}],\nhas_wide: {has_wide},\n}}");
        let delimiters = unit.constant("DELIMITERS", "&fields::Delimiters<'static>", &value);
        format!("let mut block = fields::Block::new({delimiters}, text);\nlet mut fields = block.fields(at);")
    }
}
