//! What the strategies know about the text. It keeps the answers that they ask for over and over.

use crate::byteset::ByteSet;
use crate::charset::CharSet;
use crate::frequency::Frequencies;
use crate::hir::Hir;
use crate::{Mechanism, Vectors};
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// The shares that are kept number 2 to this power. Few patterns ask for more than a few hundred.
const SHARE_BITS: u32 = 10;

pub(super) struct TextModel {
    pub utf8: bool,
    pub frequencies: Frequencies,
    /// What will read it.
    pub vectors: Vectors,
    pub without: Option<Mechanism>,
    pub line_terminator: u8,
    encodings: RefCell<FxHashMap<CharSet, Rc<[Vec<ByteSet>]>>>,
    /// The latest product with each hash, and its share. At first that is the empty one.
    shares: [Cell<(u32, f64)>; 1 << SHARE_BITS],
}

impl TextModel {
    pub fn for_pattern(hir: &Hir, utf8: bool) -> TextModel {
        let shares = [const { Cell::new((0, 0.0)) }; 1 << SHARE_BITS];
        let frequencies = Frequencies::for_pattern(hir, utf8);
        TextModel {
            utf8,
            frequencies,
            vectors: Vectors::default(),
            without: None,
            line_terminator: b'\n',
            encodings: RefCell::default(),
            shares,
        }
    }

    pub fn uses(&self, mechanism: Mechanism) -> bool {
        self.without != Some(mechanism)
    }

    /// As [`ByteSet::encodings`].
    pub fn encodings(&self, set: &CharSet) -> Rc<[Vec<ByteSet>]> {
        let mut known = self.encodings.borrow_mut();
        if let Some(encodings) = known.get(set) {
            return encodings.clone();
        }
        let encodings: Rc<[_]> = ByteSet::encodings(set, self.utf8).into();
        known.insert(set.clone(), encodings.clone());
        encodings
    }

    /// The share of the text's bytes that are in a [`ByteSet::product`].
    pub fn share_of_product(&self, lows: u16, highs: u16) -> f64 {
        let key = (highs as u32) << 16 | lows as u32;
        // Fibonacci hashing.
        let slot = &self.shares[(key.wrapping_mul(0x9E37_79B9) >> (32 - SHARE_BITS)) as usize];
        let (known, mut share) = slot.get();
        if known != key {
            share = self.frequencies.of(&ByteSet::product(lows, highs));
            slot.set((key, share));
        }
        share
    }
}
