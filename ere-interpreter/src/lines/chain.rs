//! Selects lines on bit masks alone, where the pattern is a few classes in a row, such as `^#` or
//! `[0-9]{3}`. Such a pattern often matches most lines, and then trying each is what takes the time.
//!
//! Adding the hits to the mask of all bytes but line ends carries each hit to the end of its line.

use ere_core::byteset::ByteSet;
use ere_core::charset::CharSet;
use ere_core::filter::probes::{self, Probe};
use ere_core::hir::{self, Hir};
use ere_core::limits;
use ere_runtime::engine::simd::cpu;
use ere_runtime::engine::simd::probe::{All, Between, Byte};
use ere_runtime::engine::simd::vector::{BLOCK, Kernel, Simd, Test, low_bits, window_at};
use std::ops::Range;

/// The tests of such a pattern.
#[derive(Debug)]
pub struct Chain {
    /// Pass exactly where a match of one-byte characters starts.
    probes: Vec<Probe>,
    starts_line: bool,
    /// Whether a match can have longer characters too.
    is_wide: bool,
}

impl Chain {
    /// The chain for a trimmed tree of that form.
    pub fn new(hir: &Hir, utf8: bool) -> Option<Chain> {
        let (mut starts_line, parts) = match hir.sequence() {
            [Hir::Look(look), rest @ ..] if *look == hir::line_start() => (true, rest),
            parts => (false, parts),
        };
        let (mut sets, newline) = (Vec::new(), CharSet::single('\n'.into()));
        for (index, part) in parts.iter().enumerate() {
            match part {
                Hir::Set(set) => sets.push(set),
                Hir::Repeat { sub, min, max, .. }
                    if *max == Some(*min) && *min as usize <= limits::grep::CHAIN_CLASSES =>
                {
                    let Hir::Set(set) = &**sub else { return None };
                    sets.extend(std::iter::repeat_n(set, *min as usize));
                }
                Hir::Look(look) if index + 1 == parts.len() && *look == hir::line_end() => sets.push(&newline),
                Hir::Look(look) if parts.len() == 1 && look.0 == hir::line_start().0 & hir::line_end().0 => {
                    sets.push(&newline);
                    starts_line = true;
                }
                _ => return None,
            }
            if sets.len() > limits::grep::CHAIN_CLASSES {
                return None;
            }
        }
        let exact = |(offset, set): (usize, &&CharSet)| {
            let bytes = ByteSet::narrow(set, utf8);
            probes::exactly(&bytes).filter(|_| !bytes.is_empty()).map(|_| probes::for_set(offset as u8, &bytes))
        };
        let probes: Vec<Probe> = sets.iter().enumerate().map(exact).collect::<Option<_>>()?;
        let is_wide = utf8 && sets.iter().any(|set| !set.is_ascii());
        (!probes.is_empty()).then_some(Chain { probes, starts_line, is_wide })
    }

    /// As [`super::lanes::Lanes::select`]. `by_dfa` decides the lines that could match through a
    /// character of several bytes. Says whether those were few enough for the chain to have paid.
    pub fn select(
        &self,
        text: &[u8],
        range: Range<usize>,
        mut by_dfa: impl FnMut(Range<usize>, &mut Vec<usize>),
        ends: &mut Vec<usize>,
    ) -> bool {
        let (first, mut doubtful) = (ends.len(), Vec::new());
        cpu::dispatch(Select {
            chain: self,
            text: &text[..range.end],
            from: range.start,
            ends,
            doubtful: &mut doubtful,
        });
        let (sure, mut reread) = (ends.len(), 0);
        let start_of =
            |end: usize| range.start + memchr::memrchr(b'\n', &text[range.start..end - 1]).map_or(0, |at| at + 1);
        for neighbours in doubtful.chunk_by(|&end, &next| start_of(next) == end) {
            let lines = start_of(neighbours[0])..neighbours[neighbours.len() - 1];
            reread += lines.len();
            by_dfa(lines, ends);
        }
        if ends.len() > sure {
            ends[first..].sort();
        }
        reread < range.len() / 4
    }
}

/// Adds to `ends` the end of each line that surely matches, and to `doubtful` that of each other line that still may.
struct Select<'a> {
    chain: &'a Chain,
    text: &'a [u8],
    from: usize,
    ends: &'a mut Vec<usize>,
    doubtful: &'a mut Vec<usize>,
}

/// The line ends of the lines that have a bit of `hits`. `carry` says whether the open line has one.
#[inline(always)]
fn lines_with(hits: u64, newlines: u64, carry: &mut bool) -> u64 {
    let (sum, first) = (!newlines).overflowing_add(hits & !newlines);
    let (sum, second) = sum.overflowing_add(u64::from(*carry));
    *carry = first | second;
    (sum | hits) & newlines
}

impl Kernel for Select<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Select { chain, text, from, ends, doubtful } = self;
        let (mut has_hit, mut has_wide, mut after_newline) =
            (false, false, u64::from(from == 0 || text[from - 1] == b'\n'));
        let (mut listed, mut count, mut spare) = ([0; 2 * BLOCK], 0, None);
        for at in (from..text.len()).step_by(BLOCK) {
            let window = window_at(simd, text, at, &mut spare);
            let newlines = Byte { offset: 0, value: b'\n' }.block(simd, window) & low_bits(text.len() - at);
            let starts = if chain.starts_line { newlines << 1 | after_newline } else { !0 };
            after_newline = newlines >> 63;
            let mut sure = lines_with(All(&chain.probes).block(simd, window) & starts, newlines, &mut has_hit);
            if chain.is_wide {
                let wide = Between::at(0, 0x80, 0xFF).block(simd, window);
                let mut unsure = lines_with(wide, newlines, &mut has_wide) & !sure;
                while unsure != 0 {
                    doubtful.push(at + 1 + unsure.trailing_zeros() as usize);
                    unsure &= unsure - 1;
                }
            }
            // Writing a few entries too many costs less than a mispredicted branch.
            loop {
                for _ in 0..3 {
                    listed[count % listed.len()] = at + 1 + sure.trailing_zeros() as usize;
                    (count, sure) = (count + usize::from(sure != 0), sure & sure.wrapping_sub(1));
                }
                if sure == 0 {
                    break;
                }
            }
            if count >= BLOCK - 3 {
                ends.extend_from_slice(&listed[..std::mem::take(&mut count)]);
            }
        }
        ends.extend_from_slice(&listed[..count]);
    }
}
