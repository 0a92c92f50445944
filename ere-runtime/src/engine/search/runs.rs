//! Finds all matches of one repeated class, such as `[a-z]{3,8}` or `\b\w+\b`, on bit masks.
//!
//! Each window starts where a match may start. Its members become one bit a character, the
//! matches that end inside it fall out by shifts and carries, and the next window starts at the
//! run that is still open. A run that fills a whole window is counted window by window if a count
//! bears on it, and otherwise left to the ordinary search.

use super::automata::alphabet::{Alphabet, Classified};
use super::matches::MatchBlock;
use super::meter;
use super::simd::cpu;
use super::simd::packing::Packing;
use super::simd::probe::{Between, Both, Buckets, Byte, LookUp};
use super::simd::vector::{BLOCK, Kernel, Nibbles, Simd, Test, Window, low_bits, ones_in_a_row, window_at};
use super::span::{NONE, Span};

/// A character that starts before this byte of a window ends before its last.
const USABLE: usize = BLOCK - 4;
/// The most characters in a window, and the largest count for a whole word.
pub const MAX_COUNT: usize = 60;

/// The bytes of a window that belong to the members of a class.
#[derive(Clone, Copy, Debug)]
pub struct MemberBits {
    /// One bit at the first byte of each member.
    pub firsts: u64,
    /// One bit at each of their other bytes.
    pub others: u64,
}

/// A set of characters that can be tested a window at a time.
pub trait CharClass {
    fn members<S: Simd>(&self, simd: S, window: &Window) -> MemberBits;

    /// Passes over text without a member from `at` on, as far as that is quicker than by `members`.
    #[inline(always)]
    fn pass_others<S: Simd>(&self, _: S, _text: &[u8], at: usize) -> usize {
        at
    }
}

/// A class of one-byte characters.
#[derive(Clone, Copy, Debug)]
pub struct Narrow<T>(pub T);

impl<T: Test> CharClass for Narrow<T> {
    #[inline(always)]
    fn members<S: Simd>(&self, simd: S, window: &Window) -> MemberBits {
        MemberBits { firsts: self.0.block(simd, window), others: 0 }
    }

    #[inline(always)]
    fn pass_others<S: Simd>(&self, simd: S, text: &[u8], mut at: usize) -> usize {
        // The loop's own upkeep would take as long as one block.
        while let Some(stretch) = text.get(at..at + 3 * BLOCK + size_of::<Window>()) {
            for block in 0..4 {
                match stretch[block * BLOCK..].first_chunk() {
                    Some(window) if !simd.block_any(&self.0, window) => {}
                    _ => return at + block * BLOCK,
                }
            }
            at += 4 * BLOCK;
        }
        at
    }
}

/// A class with characters of several bytes.
#[derive(Clone, Copy, Debug)]
pub struct Wide<'a, T> {
    /// Its one-byte members.
    pub narrow: &'a T,
    /// For each lead of a two-byte character, the second bytes that make a member, as the low
    /// half of a [`Nibbles`] whose high half is [`SECOND_BYTES`].
    pub pairs: &'a [[u8; 16]; 32],
    /// A range of leads of three-byte characters that are all members.
    pub whole_leads: Option<(u8, u8)>,
    /// A range that holds the leads of all members of three and four bytes.
    pub long_leads: (u8, u8),
    /// Classifies the other characters.
    pub alphabet: &'a Alphabet<'a>,
    /// Not zero for the classes of `alphabet` that are members.
    pub classes: &'a [u8],
}

/// Gives each of the four rows of continuation bytes a set of its own.
pub const SECOND_BYTES: [u8; 16] = [0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 4, 8, 0, 0, 0, 0];

impl<T: Test> CharClass for Wide<'_, T> {
    #[inline(always)]
    fn members<S: Simd>(&self, simd: S, window: &Window) -> MemberBits {
        let (mut firsts, mut others) = (self.narrow.block(simd, window), 0);
        let leads = Between::at(0, 0xC2, 0xF4).block(simd, window);
        if leads == 0 {
            return MemberBits { firsts, others };
        }
        // A script has few leads, so a round for each lead settles many characters.
        let mut short = Between::at(0, 0xC2, 0xDF).block(simd, window);
        let mut long = leads & Between::at(0, self.long_leads.0, self.long_leads.1).block(simd, window);
        while short != 0 {
            let lead = window[short.trailing_zeros() as usize];
            let same = Byte { offset: 0, value: lead }.block(simd, window);
            let seconds = Nibbles { low: self.pairs[lead as usize % 32], high: SECOND_BYTES };
            let found = same & Buckets([LookUp { offset: 1, table: seconds }]).block(simd, window);
            (firsts, others, short) = (firsts | found, others | found << 1, short & !same);
        }
        if let (true, Some((low, high))) = (long != 0, self.whole_leads) {
            let tail = Both(Between::at(1, 0x80, 0xBF), Between::at(2, 0x80, 0xBF));
            let found = Both(Between::at(0, low, high), tail).block(simd, window);
            (firsts, others, long) = (firsts | found, others | found << 1 | found << 2, long & !found);
        }
        while long != 0 {
            let at = long.trailing_zeros() as usize;
            let Classified { class, length } = self.alphabet.wide_class_at(window, at);
            if self.classes[class] != 0 {
                (firsts, others) = (firsts | 1 << at, others | (low_bits(length) - 1) << at);
            }
            long &= long - 1;
        }
        MemberBits { firsts, others }
    }
}

/// What must lie on each side of a match.
pub trait Bounds {
    /// Whether a match must be a whole word.
    const WHOLE: bool;
    /// As [`CharClass::members`], for the characters that hold a run together.
    fn extent<S: Simd>(&self, simd: S, window: &Window, members: MemberBits) -> MemberBits;
}

/// Anything may lie beside a match.
#[derive(Clone, Copy, Debug)]
pub struct Free;

impl Bounds for Free {
    const WHOLE: bool = false;

    #[inline(always)]
    fn extent<S: Simd>(&self, _: S, _: &Window, members: MemberBits) -> MemberBits {
        members
    }
}

/// No word character may lie beside a match. This holds the word characters, unless they are exactly the members.
#[derive(Clone, Copy, Debug)]
pub struct Words<C>(pub Option<C>);

impl<C: CharClass> Bounds for Words<C> {
    const WHOLE: bool = true;

    #[inline(always)]
    fn extent<S: Simd>(&self, simd: S, window: &Window, members: MemberBits) -> MemberBits {
        match &self.0 {
            Some(class) => class.members(simd, window),
            None => members,
        }
    }
}

/// A pattern that is one repeated class.
#[derive(Clone, Copy, Debug)]
pub struct RunFinder<C, B, N> {
    /// The class that is repeated.
    pub class: C,
    /// What must lie on each side.
    pub bounds: B,
    /// How often it is repeated.
    pub counts: N,
}

/// The bounds of a repeat.
#[derive(Clone, Copy, Debug)]
pub struct Count {
    /// This is at least 1.
    pub least: usize,
    /// This is [`NONE`] if there is no bound.
    pub most: usize,
}

/// Gives a [`Count`], which may be a constant.
pub trait Counts {
    fn get(&self) -> Count;
}

/// Counts that the compiler can fold into the shifts.
#[derive(Clone, Copy, Debug)]
pub struct Fixed<const LEAST: usize, const MOST: usize>;

impl<const LEAST: usize, const MOST: usize> Counts for Fixed<LEAST, MOST> {
    #[inline(always)]
    fn get(&self) -> Count {
        Count { least: LEAST, most: MOST }
    }
}

impl Counts for Count {
    #[inline(always)]
    fn get(&self) -> Count {
        *self
    }
}

/// The matches in a window, with one bit or one position for each character.
struct Decided {
    starts: u64,
    ends: u64,
    /// Where the part of the window begins that is not decided.
    until: usize,
}

/// The first clear bit of `runs` above each bit of `starts`.
#[inline(always)]
fn run_ends(runs: u64, starts: u64) -> u64 {
    runs.wrapping_add(starts) & !runs
}

impl<C: CharClass, B: Bounds, N: Counts> RunFinder<C, B, N> {
    /// As a [`FindBlock`](super::matches::FindBlock).
    #[inline(always)]
    pub fn find_block(&self, text: &[u8], at: usize, found: &mut MatchBlock) -> usize {
        let next = cpu::dispatch(RunScan { runs: self, text, at, found });
        meter::count(next.min(text.len()) - at + BLOCK);
        next
    }

    /// The matches among `members`. The runs of `extent` from `open` on may go on past the window.
    #[inline(always)]
    fn matches(&self, members: u64, extent: u64, open: usize) -> Decided {
        let Count { least, most } = self.counts.get();
        if least > MAX_COUNT {
            return Decided { starts: 0, ends: 0, until: open };
        }
        let most = if most > MAX_COUNT { NONE } else { most };
        let closed = low_bits(open);
        let long_enough = ones_in_a_row(members, least);
        let mut starts = long_enough & !(extent << 1);
        if B::WHOLE {
            starts &= closed;
            if most != NONE {
                starts &= !ones_in_a_row(members, most + 1);
            }
            let mut ends = run_ends(members, starts);
            // A run that stops at another word character is no whole word.
            let mut cut_short = ends & extent;
            ends &= !extent;
            while cut_short != 0 {
                let below = starts & (cut_short - 1) & !cut_short;
                starts ^= 1 << (63 - below.leading_zeros());
                cut_short &= cut_short - 1;
            }
            return Decided { starts, ends, until: open };
        }
        if most == NONE {
            return Decided { starts: starts & closed, ends: run_ends(members, starts & closed), until: open };
        }
        if most == 1 {
            return Decided { starts: members, ends: members << 1, until: NONE };
        }
        // Longer runs are cut into pieces, all runs at once.
        let full = ones_in_a_row(members, most);
        let mut newest = starts;
        while newest & full != 0 {
            newest = (newest & full) << most & long_enough;
            starts |= newest;
        }
        let (full_starts, short_starts) = (starts & full, starts & !full & closed);
        let ends = full_starts << most | run_ends(members, short_starts);
        let last_end = 63 - (ends | 1).leading_zeros() as usize;
        Decided { starts: full_starts | short_starts, ends, until: open.max(last_end) }
    }

    /// Follows the run at `at` through several windows. If it is too short for a match, `Err` holds its end.
    #[inline(always)]
    fn long_run<S: Simd>(&self, simd: S, text: &[u8], mut at: usize) -> Result<usize, usize> {
        let (Count { least, most }, mut count, mut spare) = (self.counts.get(), 0, None);
        loop {
            let MemberBits { firsts, others } = self.class.members(simd, window_at(simd, text, at, &mut spare));
            let size = (text.len() - at).min(USABLE + (!others >> USABLE).trailing_zeros() as usize);
            let length = size.min((firsts | others).trailing_ones() as usize);
            let characters = (firsts & low_bits(length)).count_ones() as usize;
            if characters >= most - count {
                let end = if others == 0 {
                    1 << (most - count)
                } else {
                    Packing::new(simd, !others).spread(1 << (most - count))
                };
                return Ok(at + end.trailing_zeros() as usize);
            }
            (at, count) = (at + length, count + characters);
            if length < USABLE {
                return if count >= least { Ok(at) } else { Err(at) };
            }
        }
    }
}

/// Finds the first window with matches from `at` on, and returns where to go on.
#[derive(Debug)]
pub struct RunScan<'a, C, B, N> {
    pub runs: &'a RunFinder<C, B, N>,
    pub text: &'a [u8],
    pub at: usize,
    /// Takes the matches.
    pub found: &'a mut MatchBlock,
}

impl<C: CharClass, B: Bounds, N: Counts> Kernel for RunScan<'_, C, B, N> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> usize {
        let RunScan { runs, text, mut at, found } = self;
        let mut spare = None;
        while at < text.len() {
            let window = window_at(simd, text, at, &mut spare);
            let left = text.len() - at;
            let members = runs.class.members(simd, window);
            let MemberBits { firsts: extent, others: inner } = runs.bounds.extent(simd, window, members);
            if extent == 0 {
                // A load that spans two cache lines takes twice as long.
                at += BLOCK - text[at..].as_ptr().addr() % BLOCK;
                at = if B::WHOLE { at } else { runs.class.pass_others(simd, text, at) };
                continue;
            }
            let size = left.min(USABLE + (!inner >> USABLE).trailing_zeros() as usize);
            let (boundaries, inside) = (!inner, low_bits(size));
            let (mut members, mut extent, mut characters) = (members.firsts & inside, extent & inside, size);
            let packing = if inner == 0 { None } else { Some(Packing::new(simd, boundaries)) };
            if let Some(packing) = &packing {
                (members, extent) = (packing.pack(members), packing.pack(extent));
                characters = (boundaries & inside).count_ones() as usize;
            }
            let gaps = !extent & low_bits(characters);
            let open = if size == left { characters } else { 64 - gaps.leading_zeros() as usize };
            let Decided { mut starts, mut ends, until } = runs.matches(members, extent, open);
            let mut advance = until.min(characters);
            if let Some(packing) = &packing {
                (starts, ends) = (packing.spread(starts), packing.spread(ends));
                advance = packing.spread(1 << advance).trailing_zeros() as usize;
            }
            *found = MatchBlock { bases: Span::new(at, at), starts, ends };
            let Count { least, most } = runs.counts.get();
            if advance == 0 && !B::WHOLE && (least > MAX_COUNT || most != NONE) {
                let (Ok(end) | Err(end)) =
                    runs.long_run(simd, text, at).inspect(|&end| *found = MatchBlock::only(Span::new(at, end)));
                advance = end - at;
            }
            at += advance;
            if found.starts != 0 || advance == 0 {
                break;
            }
        }
        if at >= text.len() { NONE } else { at }
    }
}
