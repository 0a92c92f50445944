//! Moves chosen bits together and apart again, as between one bit a byte and one bit a character.
//!
//! Without an instruction for it, each bit moves down by the count of gaps below it, one binary digit of
//! that count a round. The method is the parallel suffix of Warren's "Hacker's Delight", 7-4.

use super::vector::Simd;

/// The moves for one choice of bits.
#[derive(Clone, Copy, Debug)]
pub struct Packing<S> {
    simd: S,
    places: u64,
    /// The bits that move in each round, unless the processor does the work.
    rounds: Option<[u64; 6]>,
}

impl<S: Simd> Packing<S> {
    /// For the bits of `places`.
    #[inline(always)]
    pub fn new(simd: S, places: u64) -> Self {
        Packing { simd, places, rounds: if simd.packs_bits() { None } else { Some(rounds(places)) } }
    }

    /// The chosen bits of `value`, moved together.
    #[inline(always)]
    pub fn pack(&self, value: u64) -> u64 {
        let Some(rounds) = &self.rounds else { return self.simd.pack_bits(value, self.places) };
        let step = |value: u64, (round, movers): (usize, &u64)| value & !movers | (value & movers) >> (1 << round);
        rounds.iter().enumerate().fold(value & self.places, step)
    }

    /// The low bits of `value`, moved apart to the chosen places.
    #[inline(always)]
    pub fn spread(&self, value: u64) -> u64 {
        let Some(rounds) = &self.rounds else { return self.simd.spread_bits(value, self.places) };
        let step = |value: u64, (round, movers): (usize, &u64)| value & !movers | value << (1 << round) & movers;
        rounds.iter().enumerate().rfold(value, step) & self.places
    }
}

#[inline]
fn rounds(mut places: u64) -> [u64; 6] {
    let (mut rounds, mut gaps) = ([0; 6], !places << 1);
    for (round, movers) in rounds.iter_mut().enumerate() {
        let has_odd_gaps = (0..6).fold(gaps, |parity, step| parity ^ parity << (1 << step));
        *movers = places & has_odd_gaps;
        (places, gaps) = (places ^ *movers | *movers >> (1 << round), gaps & !has_odd_gaps);
    }
    rounds
}
