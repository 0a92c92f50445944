//! Finds which patterns of a set match.
//!
//! A hit of a pattern's factor leads to a few tries of its automaton. Once tries have wasted too
//! much, the pattern at hand is settled by a search of its own, and never tried again. So the waste
//! is at most a few readings of the text for each pattern.

use super::automata::anchored::{Run, RunFn};
use super::guard::{Fallback, Guard};
use super::joint::Joint;
use super::searcher::{SearchState, Searcher};
use super::span::Span;
use super::split::{Branch, Factors};

/// Readings of the text that may be wasted before a pattern is settled, which takes about as long.
const TOLERANCE: usize = 4;
/// Bytes that may be wasted besides, so that on a short text none is.
const GRACE: usize = 1024;

/// In so many bytes, a quick search takes no longer than going back over a long head a few times.
const SHORT_TEXT: usize = 512;
/// A search for any match first tries the start of a long text, so that no pattern reads far past another's match. Each
/// part is so many times longer than the one before, and the first has its cube in bytes.
const GROWTH: usize = 8;

/// Finds some match of a pattern.
pub type FindAny = fn(&[u8]) -> Option<Span>;

/// The patterns. One may have several branches.
#[derive(Clone, Copy, Debug)]
pub struct Set<'a, A = RunFn, G = Fallback, M = FindAny> {
    /// How many there are.
    pub count: usize,
    /// The DFAs of those that are anchored, or that have no factor.
    pub joint: &'a [Joint<'a>],
    /// Those that are searched for one by one, with their indices.
    pub alone: &'a [(usize, M)],
    /// How many of those come before the branches. The others are slow, and a search for any match may do without them.
    pub early: usize,
    /// The branches of the others, with their indices.
    pub branches: &'a [(usize, Branch<'a, A, G>)],
    /// Their filter, if there are any.
    pub factors: Option<&'a Factors<'a>>,
    /// Whether a match can depend on more than the one character after it.
    pub looks_ahead: bool,
}

impl<A, G, M> Set<'_, A, G, M>
where
    A: Fn(&[u8], usize, bool) -> Run,
    G: Fn(&[u8], usize, bool, &mut Guard) -> Result<Span, usize>,
    M: Fn(&[u8]) -> Option<Span>,
{
    /// Sets the bit in `matched` of each pattern that matches. If that is empty, it only says whether
    /// one does. `settled` has a clear bit for each branch.
    #[inline]
    pub fn mark(&self, text: &[u8], matched: &mut [u64], settled: &mut [u64]) -> bool {
        let has_parts = matched.is_empty() && !self.looks_ahead;
        let (mut length, mut unmatched) = (if has_parts { GROWTH.pow(3) } else { text.len() }, self.count);
        loop {
            let part = if length <= text.len() / GROWTH { &text[..length] } else { text };
            // Where a part is cut off, its last character and its end are not those of the text.
            let last_sure = if part.len() < text.len() { length - char::MAX.len_utf8() } else { text.len() };
            let is_done = self.find_each(part, settled, &mut |pattern, end| {
                let Some(word) = matched.get_mut(pattern / 64) else { return end <= last_sure };
                unmatched -= (!*word >> (pattern % 64) & 1) as usize;
                *word |= 1 << (pattern % 64);
                unmatched == 0
            });
            if is_done || part.len() == text.len() {
                return is_done;
            }
            settled.fill(0);
            length *= GROWTH;
        }
    }

    /// Works like [`Joint::find_each`].
    #[inline(always)]
    fn find_each(&self, text: &[u8], settled: &mut [u64], found: &mut impl FnMut(usize, usize) -> bool) -> bool {
        let (early, late) = self.alone.split_at(self.early);
        self.joint.iter().any(|joint| joint.find_each(text, found))
            || find_alone(early, text, found)
            || self.find_branches(text, settled, found)
            || find_alone(late, text, found)
    }

    #[inline(always)]
    fn find_branches(&self, text: &[u8], settled: &mut [u64], found: &mut impl FnMut(usize, usize) -> bool) -> bool {
        let Some(factors) = self.factors else { return false };
        let (mut wasted, budget) = (0, text.len().saturating_mul(TOLERANCE).saturating_add(GRACE));
        let stop = factors.find_map(text, 0, |hit, index| {
            let ((pattern, branch), word, bit) = (&self.branches[index], &mut settled[index / 64], 1 << (index % 64));
            if *word & bit != 0 {
                return None;
            }
            let mut first;
            if branch.searches_quickly && text.len() <= SHORT_TEXT {
                first = settle(branch, text, 0);
            } else {
                let starts = branch.starts(text, 0, hit, &mut wasted);
                first = branch.first_match(text, starts, &mut wasted, budget, |_, _| ());
                if first.is_none() && wasted > budget {
                    (first, wasted) = (settle(branch, text, starts.start), 0);
                } else if first.is_none() && !branch.is_anchored {
                    return None;
                }
            }
            *word |= bit;
            first.filter(|span| found(*pattern, span.end))
        });
        stop.is_some()
    }
}

#[inline(always)]
fn find_alone<M>(patterns: &[(usize, M)], text: &[u8], found: &mut impl FnMut(usize, usize) -> bool) -> bool
where
    M: Fn(&[u8]) -> Option<Span>,
{
    patterns.iter().any(|(pattern, find)| find(text).is_some_and(|span| found(*pattern, span.end)))
}

#[inline(never)]
fn settle<A, G>(branch: &Branch<A, G>, text: &[u8], from: usize) -> Option<Span>
where
    A: Fn(&[u8], usize, bool) -> Run,
    G: Fn(&[u8], usize, bool, &mut Guard) -> Result<Span, usize>,
{
    if branch.is_anchored {
        return branch.first_match(text, Span::new(0, 1), &mut 0, 0, |_, _| ());
    }
    let Searcher { filter, ref automaton, ref fallback, prices, leading, resumes, boundary_from } = branch.searcher;
    let (automaton, fallback) = (automaton.as_ref().filter(|_| !branch.searches_quickly), fallback.as_ref());
    Searcher { filter, automaton, fallback, prices, leading, resumes, boundary_from }.advance(
        text,
        &mut SearchState::new(from),
        true,
    )
}

/// The indices of the bits that are set in `words`, in order.
#[inline]
pub fn members<const N: usize>(words: [u64; N]) -> impl Iterator<Item = usize> {
    let mut from = 0;
    core::iter::from_fn(move || {
        let index = first_member(&words, from)?;
        from = index + 1;
        Some(index)
    })
}

/// The first bit from `from` on that is set in `words`.
#[inline]
pub fn first_member(words: &[u64], from: usize) -> Option<usize> {
    let (mut index, mut word) = (from / 64, words.get(from / 64)? >> (from % 64) << (from % 64));
    while word == 0 {
        index += 1;
        word = *words.get(index)?;
    }
    Some(64 * index + word.trailing_zeros() as usize)
}
