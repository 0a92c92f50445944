//! Finds where the first match in a short text starts, without a branch on its bytes.
//!
//! A marker at every position is moved back over the whole pattern, as in `markers`, and those that
//! survive are the starts. Carries only run upwards, so the text is read backwards: bit `i` is the
//! position `SHORT - i`, and in a class the byte before that position.

use super::filter::Prefilter;
use super::meter;
use super::simd::classes::Classes;
use super::simd::cpu;
use super::simd::vector::{BLOCK, Kernel, REACH, Simd};
use super::span::NONE;

/// A text is short if it has fewer bytes than this.
pub const SHORT: usize = BLOCK + REACH;
/// What [`StartScan`] gives for a text that it cannot decide.
pub const UNDECIDED: usize = SHORT;

/// A pattern that cannot match the empty text, as moves from its end to its start over `N` classes.
pub trait BackMoves<const N: usize>: Classes<N> {
    /// Whether a character of several bytes can match. The last class is then the bytes from 0x80 on.
    const WIDE: bool;

    /// Where `markers` end up. Must be inlined in an optimised build.
    fn apply(self, markers: u128, classes: &[u128; N]) -> u128;

    /// As [`Prefilter::first_start`], to which it leaves the other texts.
    #[inline(always)]
    fn first_start(self, filter: &impl Prefilter, text: &[u8]) -> Result<usize, usize> {
        match if text.len() < SHORT { cpu::dispatch(StartScan(self, text)) } else { UNDECIDED } {
            NONE => Err(NONE),
            UNDECIDED => filter.first_start(text),
            start => Ok(start),
        }
    }
}

/// Gives the first start in a short text, or [`NONE`].
#[derive(Debug)]
pub struct StartScan<'a, M, const N: usize>(pub M, pub &'a [u8]);

impl<M: BackMoves<N>, const N: usize> Kernel for StartScan<'_, M, N> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> usize {
        let StartScan(moves, text) = self;
        let Some([last, middle, first]) = simd.load_backwards(text) else { return UNDECIDED };
        meter::count(text.len());
        let mut classes = [0; N];
        let mut add = |members: [u64; N], lane: usize| {
            classes.iter_mut().zip(members).for_each(|(class, members)| *class |= (members as u128) << lane);
        };
        add(moves.members(simd, last), 0);
        add(moves.members(simd, middle), S::WIDTH);
        if 2 * S::WIDTH < SHORT {
            add(moves.members(simd, first), 2 * S::WIDTH);
        }
        if M::WIDE && classes[N - 1] != 0 {
            return UNDECIDED;
        }
        let starts = moves.apply(!0 << (SHORT - text.len()), &classes) << (127 - SHORT);
        if starts == 0 { NONE } else { starts.leading_zeros() as usize }
    }
}
