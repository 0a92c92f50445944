//! Finds where the first match in a short text starts, without a branch on its bytes.
//!
//! A marker at every position is moved back over the whole pattern, as in `markers`, and those that
//! survive are the starts. Carries only run upwards, so the text is read backwards: bit `i` is the
//! position `SHORT - i`, and in a class the byte before that position.

use super::automata::markers::Classes;
use super::meter;
use super::simd::classes;
use super::simd::cpu;
use super::simd::vector::{BLOCK, Kernel, REACH, Simd};
use super::span::NONE;

/// A text is short if it has fewer bytes than this.
pub const SHORT: usize = BLOCK + REACH;
/// What [`StartScan`] gives for a text that it cannot decide.
pub const UNDECIDED: usize = SHORT;

/// The first start of a pattern that cannot match the empty text. `moves` goes from its end to its
/// start, and `filter` serves the texts that markers cannot. See "Constants in kernels".
#[inline(always)]
pub fn first_start<const N: usize>(
    classes: impl Fn() -> &'static Classes<N>,
    moves: impl Fn(u128, &[u128; N]) -> u128,
    filter: impl Fn(&[u8]) -> Option<usize>,
    text: &[u8],
) -> Option<usize> {
    match if text.len() < SHORT { cpu::dispatch(StartScan((classes, moves), text)) } else { UNDECIDED } {
        NONE => None,
        UNDECIDED => filter(text),
        start => Some(start),
    }
}

/// Gives the first start in a short text, or [`NONE`].
#[derive(Debug)]
pub struct StartScan<'a, C, M>(pub (C, M), pub &'a [u8]);

impl<const N: usize, C, M> Kernel for StartScan<'_, C, M>
where
    C: Fn() -> &'static Classes<N>,
    M: Fn(u128, &[u128; N]) -> u128,
{
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> usize {
        let StartScan((classes, moves), text) = self;
        let Some(masks) = classify(simd, classes(), text) else { return UNDECIDED };
        let starts = moves(!0 << (SHORT - text.len()), &masks) << (127 - SHORT);
        if starts == 0 { NONE } else { starts.leading_zeros() as usize }
    }
}

#[inline(always)]
fn classify<S: Simd, const N: usize>(simd: S, classes: &Classes<N>, text: &[u8]) -> Option<[u128; N]> {
    let [last, middle, first] = simd.load_backwards(text)?;
    meter::count(text.len());
    let high = simd.either(simd.within(last, 0x80, 0xFF), simd.within(middle, 0x80, 0xFF));
    if classes.is_wide && simd.any(simd.either(high, simd.within(first, 0x80, 0xFF))) {
        return None;
    }
    let mut masks = [0; N];
    let mut add = |members: [u64; N], lane: usize| {
        masks.iter_mut().zip(members).for_each(|(mask, members)| *mask |= (members as u128) << lane);
    };
    add(classes::members(simd, &classes.narrow, last), 0);
    add(classes::members(simd, &classes.narrow, middle), S::WIDTH);
    if 2 * S::WIDTH < SHORT {
        add(classes::members(simd, &classes.narrow, first), 2 * S::WIDTH);
    }
    Some(masks)
}
