//! Finds and counts line ends. Counting looks for NULs in the same pass.

use ere_runtime::engine::simd::cpu;
use ere_runtime::engine::simd::probe::Byte;
use ere_runtime::engine::simd::vector::{BLOCK, Kernel, Simd, Test, low_bits};

/// The position just past the line that holds `at`.
#[inline]
pub fn line_end(text: &[u8], at: usize) -> usize {
    memchr::memchr(b'\n', &text[at..]).map_or(text.len(), |length| at + length + 1)
}

/// How many line ends `text` has.
#[inline]
pub fn count(text: &[u8]) -> u64 {
    count_and_find_nul(text).0
}

/// As [`count`], and whether `text` has a NUL.
#[inline]
pub fn count_and_find_nul(text: &[u8]) -> (u64, bool) {
    if text.len() < BLOCK {
        return (memchr::memchr_iter(b'\n', text).count() as u64, memchr::memchr(0, text).is_some());
    }
    cpu::dispatch(Count { text })
}

struct Count<'a> {
    /// At least a block.
    text: &'a [u8],
}

impl Kernel for Count<'_> {
    type Output = (u64, bool);

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> (u64, bool) {
        let (wanted, nul) = (simd.splat(b'\n'), simd.splat(0));
        // The last vector overlaps those before it, so that no byte is left for a slow loop.
        let last = simd.load(&self.text[self.text.len() - S::WIDTH..]);
        let overlap = low_bits(S::WIDTH - self.text.len() % S::WIDTH);
        let (mut count, mut nuls) =
            (u64::from((simd.bits(simd.equal(last, wanted)) & !overlap).count_ones()), simd.equal(last, nul));
        let mut rest = self.text;
        // Without a move-mask, the bits of a block cost little more than those of a vector.
        while let Some(window) = rest.first_chunk() {
            count += u64::from(Byte(0, b'\n').block(simd, window).count_ones());
            for lane in (0..BLOCK).step_by(S::WIDTH) {
                nuls = simd.either(nuls, Byte(0, 0).test(simd, window, lane));
            }
            rest = &rest[BLOCK..];
        }
        for vector in rest.chunks_exact(S::WIDTH) {
            let vector = simd.load(vector);
            count += u64::from(simd.bits(simd.equal(vector, wanted)).count_ones());
            nuls = simd.either(nuls, simd.equal(vector, nul));
        }
        (count, simd.any(nuls))
    }
}
