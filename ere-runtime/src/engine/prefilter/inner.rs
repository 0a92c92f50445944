//! Finds starts by scanning for a factor inside or at the end of the pattern, then backwards.
//!
//! # Why no start is lost
//!
//! The pattern is a head followed by the factor. If a match starts at `s`, the factor has a hit
//! `h` such that the text from `s` to `h` has only the head's bytes and a length that the head
//! allows. So each hit yields a range of starts, and both ends of that range rise with `h`.
//! Trying the ranges in turn therefore tries every start, leftmost first. The forward automaton
//! alone decides what matches, so a factor that also occurs in the head cannot cause a wrong span.

use super::filter::{Cursor, Prefilter, Scan};
use super::meter;
use super::utf8;

/// Flags a byte that can occur in the head.
pub const IN_HEAD: u8 = 1;
/// Flags a byte that can start a match.
pub const STARTS: u8 = 2;

/// A head, and what finds the factor after it.
#[derive(Clone, Copy, Debug)]
pub struct Inner<'a, S>(pub &'a Head, pub S);

/// What may come before the factor.
#[derive(Clone, Debug)]
pub struct Head {
    /// The flags of each byte.
    pub bytes: [u8; 256],
    /// The fewest characters in the head.
    pub least: usize,
    /// The most, or `usize::MAX`.
    pub most: usize,
    /// Whether a character of the head can take several bytes.
    pub wide: bool,
}

impl Head {
    /// A position before which no match starts, if the first hit is at `hit`.
    #[inline]
    pub fn earliest_start(&self, text: &[u8], hit: usize) -> usize {
        let from = self.back(text, 0, hit, self.most).0;
        from + text[from..hit].iter().take_while(|&&byte| self.bytes[byte as usize] & STARTS == 0).count()
    }

    /// Goes back from `at` over up to `count` characters of the head, but not below `floor`.
    /// Also says whether there were that many.
    #[inline(always)]
    fn back(&self, text: &[u8], floor: usize, mut at: usize, mut count: usize) -> (usize, bool) {
        let (from, bytes) = (at, &text[..at]);
        if count == usize::MAX {
            while at > floor && self.bytes[bytes[at - 1] as usize] & IN_HEAD != 0 {
                at -= 1;
            }
        } else {
            while count > 0 && at > floor && self.bytes[bytes[at - 1] as usize] & IN_HEAD != 0 {
                at -= 1;
                count -= usize::from(!(self.wide && utf8::is_continuation(bytes[at])));
            }
        }
        meter::count(from - at);
        (at, count == 0)
    }
}

impl<S: Scan> Prefilter for Inner<'_, S> {
    #[inline(always)]
    fn next_start(&self, text: &[u8], mut at: usize, cursor: &mut Cursor) -> Option<usize> {
        let Inner(head, factor) = self;
        loop {
            while at < cursor.allowed {
                if head.bytes[text[at] as usize] & STARTS != 0 {
                    return Some(at);
                }
                at += 1;
            }
            let hit = cursor.next_hit(factor, text, at.max(cursor.factor))?;
            cursor.factor = hit + 1;
            let floor = at;
            let (latest, enough) = head.back(text, floor, hit, head.least);
            at = latest;
            if enough {
                let optional = if head.most == usize::MAX { head.most } else { head.most - head.least };
                at = head.back(text, floor, latest, optional).0;
                cursor.allowed = latest + 1;
            }
        }
    }
}
