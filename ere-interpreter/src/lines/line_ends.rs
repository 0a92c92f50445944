//! Finds and counts line ends. Counting looks for NULs in the same pass.

use ere_runtime::engine::simd::cpu;
use ere_runtime::engine::simd::probe::Byte;
use ere_runtime::engine::simd::vector::{BLOCK, Kernel, Simd, Test, low_bits};

/// Returns the position just past the line that holds `at`.
#[inline]
pub fn line_end(text: &[u8], at: usize) -> usize {
    memchr::memchr(b'\n', &text[at..]).map_or(text.len(), |length| at + length + 1)
}

/// The number of line ends in a text, and whether it has a NUL.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineCount {
    pub lines: u64,
    pub has_nul: bool,
}

/// Counts the line ends of `text`.
#[inline]
pub fn count_lines(text: &[u8]) -> u64 {
    count_lines_and_find_nul(text).lines
}

/// Counts the line ends of `text`, and looks for a NUL.
#[inline]
pub fn count_lines_and_find_nul(text: &[u8]) -> LineCount {
    if text.len() < BLOCK {
        let lines = memchr::memchr_iter(b'\n', text).count() as u64;
        return LineCount { lines, has_nul: memchr::memchr(0, text).is_some() };
    }
    cpu::dispatch(Count { text })
}

struct Count<'a> {
    /// The text is at least a block long.
    text: &'a [u8],
}

impl Kernel for Count<'_> {
    type Output = LineCount;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> LineCount {
        let (wanted, nul) = (simd.splat(b'\n'), simd.splat(0));
        // The last vector overlaps those before it, so that no byte is left for a slow loop.
        let last = simd.load(&self.text[self.text.len() - S::WIDTH..]);
        let overlap = low_bits(S::WIDTH - self.text.len() % S::WIDTH);
        let (mut count, mut nuls) =
            (u64::from((simd.bits(simd.equal(last, wanted)) & !overlap).count_ones()), simd.equal(last, nul));
        let mut rest = self.text;
        // On a processor with no move-mask instruction, a whole block's bits cost little more than one vector's.
        while let Some(window) = rest.first_chunk() {
            count += u64::from(Byte { offset: 0, value: b'\n' }.block(simd, window).count_ones());
            for lane in (0..BLOCK).step_by(S::WIDTH) {
                nuls = simd.either(nuls, Byte { offset: 0, value: 0 }.test(simd, window, lane));
            }
            rest = &rest[BLOCK..];
        }
        for vector in rest.chunks_exact(S::WIDTH) {
            let vector = simd.load(vector);
            count += u64::from(simd.bits(simd.equal(vector, wanted)).count_ones());
            nuls = simd.either(nuls, simd.equal(vector, nul));
        }
        LineCount { lines: count, has_nul: simd.any(nuls) }
    }
}
