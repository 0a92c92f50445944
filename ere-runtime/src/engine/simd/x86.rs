//! The SSE2, AVX2 and AVX-512 forms, and the choice among them at run time.

use super::vector::{BLOCK, Kernel, Nibbles, Simd, Window, low_bits};
use core::arch::x86_64::*;
use core::sync::atomic::{AtomicU8, Ordering};

/// The forms, slowest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum InstructionSet {
    /// Part of x86-64.
    Sse2 = 1,
    /// With BMI1, BMI2, LZCNT and POPCNT.
    Avx2,
    /// With VBMI2, which also marks the processors that keep their clock speed.
    Avx512,
}

/// A [`InstructionSet`] that this processor has, or 0 before the first search.
static CHOSEN: AtomicU8 = AtomicU8::new(0);

/// Uses no form above `limit` from now on, so that one machine can test them all.
pub fn limit_instruction_set(limit: InstructionSet) {
    CHOSEN.store(detect().min(limit) as u8, Ordering::Relaxed);
}

/// The best form that this processor has.
#[cold]
#[allow(unused_unsafe)]
pub fn detect() -> InstructionSet {
    #[target_feature(enable = "xsave")]
    fn saved_registers() -> u64 {
        // SAFETY: register 0 exists wherever the instruction does.
        unsafe { _xgetbv(0) }
    }
    // SAFETY: every x86-64 processor has CPUID.
    let leaf = |number| unsafe { __cpuid_count(number, 0) };
    let has = |register: u32, bits: &[u32]| bits.iter().all(|bit| register >> bit & 1 == 1);

    // FMA, POPCNT, XSAVE, OSXSAVE, AVX and F16C; then LZCNT.
    if leaf(0).eax < 7 || !has(leaf(1).ecx, &[12, 23, 26, 27, 28, 29]) || !has(leaf(0x8000_0001).ecx, &[5]) {
        return InstructionSet::Sse2;
    }
    // SAFETY: XSAVE and OSXSAVE were just seen.
    let saved = unsafe { saved_registers() } as u32;
    let extended = leaf(7);
    // The system saves XMM and YMM; BMI1, AVX2 and BMI2.
    if !has(saved, &[1, 2]) || !has(extended.ebx, &[3, 5, 8]) {
        return InstructionSet::Sse2;
    }
    // The system saves masks and ZMM; AVX-512 F, BW and VL; VBMI and VBMI2.
    if has(saved, &[5, 6, 7]) && has(extended.ebx, &[16, 30, 31]) && has(extended.ecx, &[1, 6]) {
        return InstructionSet::Avx512;
    }
    InstructionSet::Avx2
}

/// AMD's processors before Zen 3, which is family 0x19, take several cycles for each bit of PEXT and PDEP.
#[inline(always)]
#[allow(unused_unsafe)]
fn has_quick_pext() -> bool {
    static FAMILY: AtomicU8 = AtomicU8::new(0);
    if FAMILY.load(Ordering::Relaxed) == 0 {
        // SAFETY: every x86-64 processor has CPUID.
        let signature = unsafe { __cpuid_count(1, 0) }.eax;
        FAMILY.store((signature >> 8 & 0xF) as u8 + (signature >> 20 & 0x7F) as u8, Ordering::Relaxed);
    }
    !(0x15..0x19).contains(&FAMILY.load(Ordering::Relaxed))
}

/// Runs `kernel` in the best form that the processor has.
///
/// Each form is `#[inline]`, so that it is compiled with its caller, or dropped with it.
#[inline(always)]
pub fn dispatch<K: Kernel>(kernel: K) -> K::Output {
    #[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,lzcnt,popcnt")]
    #[inline]
    fn avx512<K: Kernel>(kernel: K) -> K::Output {
        kernel.run(Avx512(()))
    }
    #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
    #[inline]
    fn avx2<K: Kernel>(kernel: K) -> K::Output {
        kernel.run(Avx2(()))
    }
    #[inline(always)]
    fn widest<K: Kernel>(kernel: K, otherwise: impl FnOnce(K) -> K::Output) -> K::Output {
        let form = CHOSEN.load(Ordering::Relaxed);
        if form == InstructionSet::Avx512 as u8 {
            // SAFETY: `detect` saw every feature that the function enables.
            unsafe { avx512(kernel) }
        } else if form == InstructionSet::Avx2 as u8 {
            // SAFETY: as above.
            unsafe { avx2(kernel) }
        } else {
            otherwise(kernel)
        }
    }
    // A call of `dispatch` here would make a cycle, and the compiler drops unused cycles late.
    #[cold]
    #[inline]
    fn baseline<K: Kernel>(kernel: K) -> K::Output {
        if CHOSEN.load(Ordering::Relaxed) == 0 {
            limit_instruction_set(InstructionSet::Avx512);
        }
        widest(kernel, |kernel| kernel.run(BASELINE))
    }
    widest(kernel, baseline)
}

/// Defines methods whose bodies call intrinsics of the form `Self`.
macro_rules! intrinsics {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty $body:block)*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe)]
        fn $name(self, $($argument: $type),*) -> $result {
            // SAFETY: only `dispatch` makes a form, after seeing its features, and each pointer's slice was cut to length.
            unsafe { $body }
        }
    )*};
}

/// 16 bytes at a time.
#[derive(Clone, Copy, Debug)]
pub struct Sse2(());

/// The form that needs no check at run time.
pub const BASELINE: Sse2 = Sse2(());
/// The width that plans should assume.
pub const USUAL_WIDTH: usize = Avx2::WIDTH;

impl Simd for Sse2 {
    const WIDTH: usize = 16;
    type Vector = __m128i;
    type Mask = __m128i;

    intrinsics! {
        fn load(bytes: &[u8]) -> __m128i { _mm_loadu_si128(bytes[..16].as_ptr().cast()) }
        fn splat(byte: u8) -> __m128i { _mm_set1_epi8(byte as i8) }
        fn and(a: __m128i, b: __m128i) -> __m128i { _mm_and_si128(a, b) }
        fn equal(a: __m128i, b: __m128i) -> __m128i { _mm_cmpeq_epi8(a, b) }
        fn within(bytes: __m128i, low: u8, high: u8) -> __m128i {
            let rise = _mm_sub_epi8(bytes, _mm_set1_epi8(low as i8));
            _mm_cmpeq_epi8(_mm_min_epu8(rise, _mm_set1_epi8((high - low) as i8)), rise)
        }
        fn nonzero(bytes: __m128i) -> __m128i { _mm_cmpeq_epi8(_mm_max_epu8(bytes, _mm_set1_epi8(1)), bytes) }
        fn both(a: __m128i, b: __m128i) -> __m128i { _mm_and_si128(a, b) }
        fn either(a: __m128i, b: __m128i) -> __m128i { _mm_or_si128(a, b) }
        fn bits(mask: __m128i) -> u64 { _mm_movemask_epi8(mask) as u32 as u64 }
    }

    #[inline(always)]
    #[allow(unused_unsafe)]
    fn or_of_eight<'a>(self, row: impl Fn(usize) -> &'a [u8]) -> [u64; 2] {
        // SAFETY: every x86-64 processor has SSE2.
        unsafe {
            let mut all = _mm_setzero_si128();
            for index in 0..8 {
                all = _mm_or_si128(all, self.load(row(index)));
            }
            [_mm_cvtsi128_si64(all) as u64, _mm_cvtsi128_si64(_mm_unpackhi_epi64(all, all)) as u64]
        }
    }

    /// SSE2 has no byte shuffle, so this goes lane by lane, out of line to stay small.
    #[inline(never)]
    fn look_up(self, table: &Nibbles, bytes: __m128i) -> __m128i {
        // SAFETY: both types are 16 bytes that may hold any value.
        let lanes = unsafe { core::mem::transmute::<__m128i, [u8; 16]>(bytes) };
        self.load(&lanes.map(|byte| table.of(byte)))
    }
}

/// 32 bytes at a time.
#[derive(Clone, Copy, Debug)]
pub struct Avx2(());

impl Simd for Avx2 {
    const WIDTH: usize = 32;
    const SHUFFLES: bool = true;
    type Vector = __m256i;
    type Mask = __m256i;

    intrinsics! {
        fn load(bytes: &[u8]) -> __m256i { _mm256_loadu_si256(bytes[..32].as_ptr().cast()) }
        fn splat(byte: u8) -> __m256i { _mm256_set1_epi8(byte as i8) }
        fn and(a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn look_up(table: &Nibbles, bytes: __m256i) -> __m256i {
            let low = _mm256_broadcastsi128_si256(BASELINE.load(&table.low));
            let high = _mm256_broadcastsi128_si256(BASELINE.load(&table.high));
            let half = _mm256_set1_epi8(15);
            _mm256_and_si256(
                _mm256_shuffle_epi8(low, _mm256_and_si256(bytes, half)),
                _mm256_shuffle_epi8(high, _mm256_and_si256(_mm256_srli_epi16(bytes, 4), half)),
            )
        }
        fn equal(a: __m256i, b: __m256i) -> __m256i { _mm256_cmpeq_epi8(a, b) }
        fn within(bytes: __m256i, low: u8, high: u8) -> __m256i {
            let rise = _mm256_sub_epi8(bytes, _mm256_set1_epi8(low as i8));
            _mm256_cmpeq_epi8(_mm256_min_epu8(rise, _mm256_set1_epi8((high - low) as i8)), rise)
        }
        fn nonzero(bytes: __m256i) -> __m256i { _mm256_cmpeq_epi8(_mm256_max_epu8(bytes, _mm256_set1_epi8(1)), bytes) }
        fn both(a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn either(a: __m256i, b: __m256i) -> __m256i { _mm256_or_si256(a, b) }
        fn bits(mask: __m256i) -> u64 { _mm256_movemask_epi8(mask) as u32 as u64 }
        fn packs_bits() -> bool { has_quick_pext() }
        fn pack_bits(value: u64, places: u64) -> u64 { _pext_u64(value, places) }
        fn spread_bits(value: u64, places: u64) -> u64 { _pdep_u64(value, places) }
    }

    #[inline(always)]
    fn load_masked(self, bytes: &[u8]) -> Option<__m256i> {
        let bytes = &bytes[..bytes.len().min(32)];
        if ends_in_page_of(bytes, 32) { Some(self.load_part(bytes, odd_bytes(bytes), 0)) } else { None }
    }

    #[inline(always)]
    fn pad(self, bytes: &[u8], window: &mut Window) {
        let Some([a, b, c]) = self.load_window(bytes) else { return window[..bytes.len()].copy_from_slice(bytes) };
        self.store(a, window);
        self.store(b, &mut window[32..]);
        self.store(c, &mut window[64..]);
    }

    #[inline(always)]
    fn load_backwards(self, bytes: &[u8]) -> Option<[__m256i; 3]> {
        let [a, b, c] = self.load_window(bytes)?;
        Some([self.reverse(c), self.reverse(b), self.reverse(a)])
    }
}

impl Avx2 {
    /// `bytes`, which are fewer than a window, and then zeros. The length of a line is hard to
    /// predict, so this does the same work for all.
    #[inline(always)]
    fn load_window(self, bytes: &[u8]) -> Option<[__m256i; 3]> {
        if !ends_in_page_of(bytes, 96) {
            return None;
        }
        let odd = odd_bytes(bytes);
        Some([self.load_part(bytes, odd, 0), self.load_part(bytes, odd, 1), self.load_part(bytes, odd, 2)])
    }

    intrinsics! {
        fn store(bytes: __m256i, to: &mut [u8]) -> () { _mm256_storeu_si256(to[..32].as_mut_ptr().cast(), bytes) }
        fn reverse(bytes: __m256i) -> __m256i {
            let numbers = _mm256_broadcastsi128_si256(BASELINE.load(&LANE_NUMBERS));
            _mm256_permute4x64_epi64(_mm256_shuffle_epi8(bytes, _mm256_sub_epi8(_mm256_set1_epi8(15), numbers)), 0x4E)
        }
        fn load_part(bytes: &[u8], odd: u32, part: usize) -> __m256i {
            // A masked load reads whole words of four bytes, and none outside its mask.
            let words = _mm256_set1_epi32((bytes.len() / 4) as i32);
            let numbers = _mm256_add_epi32(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), _mm256_set1_epi32(part as i32 * 8));
            let start = bytes.as_ptr().wrapping_add(part * 32);
            let whole = _mm256_maskload_epi32(start.cast(), _mm256_cmpgt_epi32(words, numbers));
            _mm256_or_si256(whole, _mm256_and_si256(_mm256_set1_epi32(odd as i32), _mm256_cmpeq_epi32(words, numbers)))
        }
    }
}

/// Whether `length` bytes from the start of `bytes` lie in pages that `bytes` has a part of. AMD
/// does not promise that the words which a mask leaves out cannot fault, but these cannot.
#[inline(always)]
fn ends_in_page_of(bytes: &[u8], length: usize) -> bool {
    let last = |length: usize| bytes.as_ptr().addr().wrapping_add(length - 1);
    !bytes.is_empty() && last(bytes.len()) ^ last(length) < 4096
}

/// The bytes after the last whole word of four.
#[inline(always)]
fn odd_bytes(bytes: &[u8]) -> u32 {
    match *bytes {
        [.., a, b, c, d] => (u32::from_le_bytes([a, b, c, d]) as u64 >> (32 - bytes.len() % 4 * 8)) as u32,
        [] => 0,
        [first, ..] => {
            let (middle, last) = (bytes.len() / 2, bytes.len() - 1);
            first as u32 | (bytes[middle] as u32) << (middle * 8) | (bytes[last] as u32) << (last * 8)
        }
    }
}

/// 64 bytes at a time.
#[derive(Clone, Copy, Debug)]
pub struct Avx512(());

const LANE_NUMBERS: [u8; BLOCK] = {
    let (mut numbers, mut lane) = ([0; BLOCK], 0);
    while lane < BLOCK {
        numbers[lane] = lane as u8;
        lane += 1;
    }
    numbers
};

impl Simd for Avx512 {
    const WIDTH: usize = 64;
    const SHUFFLES: bool = true;
    type Vector = __m512i;
    type Mask = u64;

    intrinsics! {
        fn load(bytes: &[u8]) -> __m512i { _mm512_loadu_si512(bytes[..64].as_ptr().cast()) }
        fn splat(byte: u8) -> __m512i { _mm512_set1_epi8(byte as i8) }
        fn and(a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
        fn look_up(table: &Nibbles, bytes: __m512i) -> __m512i {
            // The permutation reads six bits; four copies of each table make two of them idle.
            let low = _mm512_broadcast_i32x4(BASELINE.load(&table.low));
            let high = _mm512_broadcast_i32x4(BASELINE.load(&table.high));
            _mm512_and_si512(
                _mm512_permutexvar_epi8(bytes, low),
                _mm512_permutexvar_epi8(_mm512_srli_epi16(bytes, 4), high),
            )
        }
        fn equal(a: __m512i, b: __m512i) -> u64 { _mm512_cmpeq_epi8_mask(a, b) }
        fn within(bytes: __m512i, low: u8, high: u8) -> u64 {
            let rise = _mm512_sub_epi8(bytes, _mm512_set1_epi8(low as i8));
            _mm512_cmple_epu8_mask(rise, _mm512_set1_epi8((high - low) as i8))
        }
        fn nonzero(bytes: __m512i) -> u64 { _mm512_test_epi8_mask(bytes, bytes) }
        fn both(a: u64, b: u64) -> u64 { a & b }
        fn either(a: u64, b: u64) -> u64 { a | b }
        fn bits(mask: u64) -> u64 { mask }
        fn packs_bits() -> bool { true }
        fn pack_bits(value: u64, places: u64) -> u64 { _pext_u64(value, places) }
        fn spread_bits(value: u64, places: u64) -> u64 { _pdep_u64(value, places) }
        fn load_masked(bytes: &[u8]) -> Option<__m512i> {
            // A masked load touches no byte outside its mask.
            Some(_mm512_maskz_loadu_epi8(low_bits(bytes.len()), bytes.as_ptr().cast()))
        }
        fn load_backwards(bytes: &[u8]) -> Option<[__m512i; 3]> {
            let (simd, rest) = (Avx512(()), &bytes[bytes.len().min(32)..]);
            // The permutation reads six bits, so an index below zero wraps.
            let numbers = simd.load(&LANE_NUMBERS);
            let last = _mm512_permutexvar_epi8(_mm512_sub_epi8(simd.splat(63), numbers), simd.load_up_to(rest));
            let first = _mm512_permutexvar_epi8(_mm512_sub_epi8(simd.splat(31), numbers), simd.load_up_to(bytes));
            Some([last, first, first])
        }
        fn pad(bytes: &[u8], window: &mut Window) -> () {
            let (head, tail) = bytes.split_at(bytes.len().min(64));
            let head = _mm512_maskz_loadu_epi8(low_bits(head.len()), head.as_ptr().cast());
            let tail = _mm256_maskz_loadu_epi8(low_bits(tail.len()) as u32, tail.as_ptr().cast());
            _mm512_storeu_si512(window[..64].as_mut_ptr().cast(), head);
            _mm256_storeu_si256(window[64..96].as_mut_ptr().cast(), tail);
        }
    }
}
