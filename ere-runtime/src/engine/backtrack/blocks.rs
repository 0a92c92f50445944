//! Tests a block of positions at once, for a class or for the opening of a path.

use super::meter;
use super::nodes::Opening;
use super::prefilter::filter::{FilterState, Hits, Scan};
use super::simd::cpu;
use super::simd::vector::{BLOCK, Kernel, Nibbles, PAYS, Simd, low_bits};

/// A bit for each byte of the block at `at` that `set` admits. The bits past the text are clear.
#[inline(always)]
pub fn members(set: &Nibbles, text: &[u8], at: usize) -> u64 {
    let block = Members(set, &text[at..]);
    if PAYS { cpu::dispatch(block) } else { block.by_bytes() }
}

/// The kernel of [`members`].
#[derive(Clone, Copy, Debug)]
pub struct Members<'a>(pub &'a Nibbles, pub &'a [u8]);

impl Members<'_> {
    /// Does the kernel's work without vectors.
    pub fn by_bytes(self) -> u64 {
        let (Members(set, bytes), mut bits) = (self, 0);
        let mut lane = bytes.len().min(BLOCK);
        while lane > 0 {
            lane -= 1;
            bits = bits << 1 | (set.of(bytes[lane]) != 0) as u64;
        }
        bits
    }
}

impl Kernel for Members<'_> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> u64 {
        let (Members(set, bytes), mut bits, mut lane) = (self, 0, 0);
        if !S::SHUFFLES {
            return self.by_bytes();
        }
        while lane < BLOCK && lane < bytes.len() {
            bits |= simd.bits(simd.nonzero(simd.look_up(set, simd.load_up_to(&bytes[lane..])))) << lane;
            lane += S::WIDTH;
        }
        bits & low_bits(bytes.len())
    }
}

impl Opening {
    /// Whether a path may begin at `at`.
    #[inline(always)]
    pub fn admits(&self, text: &[u8], at: usize) -> bool {
        let passes = |set: &Nibbles, at: usize| text.get(at).is_none_or(|&byte| set.of(byte) != 0);
        passes(&self.first, at) & passes(&self.later.table, at + self.later.offset as usize)
    }

    /// A bit for each position of the block at `at` that it [`admits`](Self::admits).
    #[inline(always)]
    pub fn block(&self, text: &[u8], at: usize) -> u64 {
        let block = Admitted(self, &text[at..]);
        if PAYS { cpu::dispatch(block) } else { block.by(|members| members.by_bytes()) }
    }
}

impl Scan for Opening {
    #[inline(always)]
    fn scan(&self, text: &[u8], from: usize, state: &mut FilterState) {
        meter::count(1);
        state.hits = Hits::block(from, self.block(text, from));
    }
}

/// The kernel of [`Opening::block`].
struct Admitted<'a>(&'a Opening, &'a [u8]);

impl Admitted<'_> {
    #[inline(always)]
    fn by(self, members: impl Fn(Members) -> u64) -> u64 {
        let Admitted(Opening { first, later }, bytes) = self;
        let rest = &bytes[bytes.len().min(later.offset as usize)..];
        (members(Members(first, bytes)) | !low_bits(bytes.len()))
            & (members(Members(&later.table, rest)) | !low_bits(rest.len()))
    }
}

impl Kernel for Admitted<'_> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> u64 {
        self.by(
            #[inline(always)]
            |members| members.run(simd),
        )
    }
}
