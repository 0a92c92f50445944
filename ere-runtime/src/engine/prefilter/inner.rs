//! Finds starts by going back from a factor inside the pattern, or from the end of the text.
//!
//! # Why no start is lost
//!
//! The pattern is a head followed by the factor. If a match starts at `s`, the factor has a hit
//! `h` such that the head matches from `s` to `h`. So at each hit from `s` to `h`, the text since
//! `s` is the beginning of a head. Going back from a hit finds the earliest position of which that
//! can be true, and no match that is still to come starts before it. The starts from there up to the
//! head's least length before the hit are tried in turn, so every start is tried, leftmost first. The
//! forward automaton alone decides what matches, so a factor that also occurs in the head cannot
//! cause a wrong span.

use super::automata::anchored::ReadBack;
use super::filter::{FilterState, Prefilter, Scan};
use super::meter;
use super::simd::skip::Skip;
use super::span::Span;
use super::utf8;

/// Flags a byte that can occur in the head.
pub const IN_HEAD: u8 = 1;
/// Flags a byte that can start a match.
pub const STARTS: u8 = 2;
/// Flags a byte that can end a text with a match, where the head is the whole pattern.
pub const ENDS: u8 = 4;
/// Looking through so many bytes for a factor takes as long as reading a short match backwards.
pub const SHORT_TEXT: usize = 256;

/// The most bytes and the most starts that are tried at the end of a text without a look at what is in them.
const LONGEST_TRIED: usize = 64;
const MOST_TRIED: usize = 8;

/// What may come before the factor.
#[derive(Clone, Copy, Debug)]
pub struct Head<'a> {
    /// The flags of each byte.
    pub bytes: &'a [u8; 256],
    /// The fewest characters in the head.
    pub least: usize,
    /// The most characters in the head, or `usize::MAX`.
    pub most: usize,
    /// Whether a character of the head can take several bytes.
    pub wide: bool,
    /// Goes back in place of the flags, where those admit much that the head does not.
    pub reverse: Option<&'a dyn ReadBack>,
    /// The bytes that cannot start a match, where the head can span long runs of them.
    pub leap: Option<Skip<'a>>,
}

/// The starts that one hit of a factor allows.
#[derive(Clone, Copy, Debug)]
pub struct Allowed {
    pub starts: Span,
    /// How many bytes were read to find them.
    pub read: usize,
}

/// Where a scan backwards stopped.
struct WentBack {
    at: usize,
    /// Whether it passed as many characters as it was asked to.
    is_enough: bool,
}

impl Head<'_> {
    /// The starts from `lowest` on that a hit allows. Even if there are none, no match with this hit
    /// or a later one starts between `lowest` and their range.
    #[inline(always)]
    pub fn allowed(&self, text: &[u8], lowest: usize, hit: usize) -> Allowed {
        if let Some(reverse) = self.reverse {
            // A false hit may lie inside a character.
            let end = if self.wide && hit < text.len() { utf8::start_of(text, hit).max(lowest) } else { hit };
            // The DFA may have looser counts than the head. No character has more than four bytes.
            let run = reverse.run_back(text, lowest.max(end.saturating_sub(self.most.saturating_mul(4))), end, false);
            return Allowed { starts: Span::new(run.end, (hit + 1).saturating_sub(self.least)), read: hit - run.stop };
        }
        let WentBack { at: latest, is_enough } = self.back(text, lowest, hit, self.least);
        let optional = if self.most == usize::MAX { self.most } else { self.most - self.least };
        let earliest = if is_enough { self.back(text, lowest, latest, optional).at } else { latest };
        Allowed { starts: Span::new(earliest, latest + usize::from(is_enough)), read: hit - earliest }
    }

    /// The first position from `at` on, and before `end`, at which a match can start.
    #[inline(always)]
    pub fn first_start(&self, text: &[u8], at: usize, end: usize) -> Option<usize> {
        (at..end).find(|&at| text.get(at).is_none_or(|&byte| self.bytes[byte as usize] & STARTS != 0))
    }

    /// Whether trying its few starts is quicker than going back over it.
    #[inline(always)]
    pub fn is_short(&self) -> bool {
        !self.wide && self.most <= LONGEST_TRIED && self.most - self.least <= MOST_TRIED
    }

    /// Whether `text` ends as a match can, where the head is the whole pattern.
    #[inline]
    pub fn may_end(&self, text: &[u8]) -> bool {
        text.last().is_none_or(|&last| self.bytes[last as usize] & ENDS != 0)
    }

    /// Goes back from `at` over up to `count` characters of the head, but not below `lowest`.
    #[inline(always)]
    fn back(&self, text: &[u8], lowest: usize, mut at: usize, mut count: usize) -> WentBack {
        let (from, bytes) = (at, &text[..at]);
        if count == usize::MAX {
            while at > lowest && self.bytes[bytes[at - 1] as usize] & IN_HEAD != 0 {
                at -= 1;
            }
        } else {
            while count > 0 && at > lowest && self.bytes[bytes[at - 1] as usize] & IN_HEAD != 0 {
                at -= 1;
                count -= usize::from(!(self.wide && utf8::is_continuation(bytes[at])));
            }
        }
        meter::count(from - at);
        WentBack { at, is_enough: count == 0 }
    }
}

/// Goes back over a head from each hit of the factor that follows it.
#[derive(Clone, Copy, Debug)]
pub struct Inner<'a, S>(pub &'a Head<'a>, pub S);

impl<S: Scan> Prefilter for Inner<'_, S> {
    #[inline(always)]
    fn next_start(&self, text: &[u8], at: usize, state: &mut FilterState) -> Option<usize> {
        next_start_before_hit(self.0, text, at, state, |state, from| state.next_hit(&self.1, text, from))
    }
}

/// Works like [`Prefilter::next_start`], for a factor whose first hit from a position on `next_hit` gives.
#[inline(always)]
pub fn next_start_before_hit(
    head: &Head,
    text: &[u8],
    mut at: usize,
    state: &mut FilterState,
    next_hit: impl Fn(&mut FilterState, usize) -> Option<usize>,
) -> Option<usize> {
    loop {
        if let Some(start) = head.first_start(text, at, state.allowed) {
            return Some(start);
        }
        at = at.max(state.allowed);
        // A hit has led to nothing, so the starts may be rarer than the factor.
        if let (Some(others), true) = (head.leap, state.factor > 0 && at < text.len()) {
            let start = others.end(text, at);
            meter::count(start - at);
            at = start;
        }
        let hit = next_hit(state, at.max(state.factor))?;
        state.factor = hit + 1;
        Span { start: at, end: state.allowed } = head.allowed(text, at, hit).starts;
    }
}

/// Goes back from the end of the text, with the whole pattern as the head. A factor may rule a short text out first.
#[derive(Clone, Copy, Debug)]
pub struct TextEnd<'a, S>(pub &'a Head<'a>, pub Option<S>);

impl<S: Scan> Prefilter for TextEnd<'_, S> {
    #[inline(always)]
    fn next_start(&self, text: &[u8], mut at: usize, state: &mut FilterState) -> Option<usize> {
        let TextEnd(head, factor) = self;
        if state.allowed == 0 {
            if !head.may_end(text) {
                return None;
            }
            if let (Some(factor), true) = (factor, text.len() - at <= SHORT_TEXT) {
                state.next_hit(factor, text, at)?;
            }
            Span { start: at, end: state.allowed } = match head.is_short() {
                true => {
                    Span::new(text.len().saturating_sub(head.most).max(at), (text.len() + 1).saturating_sub(head.least))
                }
                false => head.allowed(text, at, text.len()).starts,
            };
        }
        head.first_start(text, at, state.allowed)
    }
}
