//! Strategy: try only the last few positions, and those only if the text ends as a match can.

use super::Text;
use super::byteset::ByteSet;
use super::columns::columns;
use crate::hir::Hir;
use ere_runtime::engine::prefilter::filter::TextEnd;

/// The filter for `hir`, which ends at the end of the text and has at most `longest` bytes.
pub(super) fn new(hir: &Hir, longest: usize, text: &Text) -> TextEnd {
    let any_first = if text.utf8 { ByteSet::range(0x80, 0xBF).complement() } else { ByteSet::ALL };
    let first = columns(hir.sequence(), 1, text).and_then(|sets| sets.first().copied()).unwrap_or(any_first);
    let last = if hir.chars().min == 0 { ByteSet::ALL } else { last_bytes(hir, text) };
    TextEnd { longest, first: first.words(), last: last.words() }
}

/// The bytes with which a match of `hir` can end.
fn last_bytes(hir: &Hir, text: &Text) -> ByteSet {
    let mut bytes = ByteSet::default();
    if let Hir::Set(set) = hir {
        return text
            .encodings(set)
            .iter()
            .filter_map(|encoding| encoding.last())
            .fold(bytes, |all, one| all.union(one));
    }
    for part in hir.children().iter().rev() {
        bytes = bytes.union(&last_bytes(part, text));
        if part.chars().min > 0 && !matches!(hir, Hir::Alternation(_)) {
            break;
        }
    }
    bytes
}
