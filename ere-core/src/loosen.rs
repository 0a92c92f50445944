//! Makes trees that match all that a pattern does, and have smaller automata.

use crate::hir::Hir;
use ere_runtime::engine::span::NONE;

/// From so many optional rounds on, a bound is dropped, at first and then at last.
const LARGE_COUNTS: [u32; 2] = [16, 2];
/// At last, no more rounds than this are required.
const MOST_REQUIRED: u32 = 3;

/// A tree without tests that matches all that another does.
pub struct Loosened {
    pub tree: Hir,
    /// Its matches of fewer bytes than this are matches of the other.
    pub exact_within: usize,
}

/// Ever looser trees for `hir`. The first is `hir` itself, if that has no tests.
pub fn loosenings(hir: &Hir) -> impl Iterator<Item = Loosened> {
    let (plain, mut last) = (hir.without(&|node| matches!(node, Hir::Test(_))), None);
    let steps = [(u32::MAX, u32::MAX), (LARGE_COUNTS[0], u32::MAX), (LARGE_COUNTS[1], MOST_REQUIRED)];
    steps.into_iter().filter_map(move |(large, most_required)| {
        let tree = loosened(&plain, large, most_required);
        let exact_within = hir.nodes().map(|node| shortest_excess(node, large, most_required)).min()?;
        (last.replace(tree.clone()).as_ref() != Some(&tree)).then_some(Loosened { tree, exact_within })
    })
}

/// Returns `hir` without the bounds that make a DFA large.
pub fn without_large_counts(hir: &Hir) -> Hir {
    loosened(hir, LARGE_COUNTS[0], u32::MAX)
}

fn loosened(hir: &Hir, large: u32, most_required: u32) -> Hir {
    let mut result = hir.map(&|part| loosened(part, large, most_required));
    if let Hir::Repeat { min, max, .. } = &mut result {
        *max = max.filter(|max| max - *min < large && *min <= most_required);
        *min = most_required.min(*min);
    }
    result
}

/// The fewest bytes in which `node` can match something new once it is loosened.
fn shortest_excess(node: &Hir, large: u32, most_required: u32) -> usize {
    match *node {
        Hir::Test(_) => 0,
        Hir::Repeat { min, .. } if min > most_required => 0,
        Hir::Repeat { ref sub, min, max: Some(max), .. } if max - min >= large => sub.chars().min * (max as usize + 1),
        _ => NONE,
    }
}
