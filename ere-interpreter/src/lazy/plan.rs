//! A pattern's search, with its filter in the form that the engine runs.

use crate::filters::{self, BoxedScan, RunningFilter};
use ere_core::hir::Hir;
use ere_core::lazy::LazySearch;
use ere_runtime::engine::automata::anchored::ReadBack;
use ere_runtime::engine::prefilter::inner::{ENDS, Head, STARTS};
use ere_runtime::shared::screen::Screen;

/// Larger trees take longer to plan than a filter for them saves.
const MOST_PLANNED_NODES: usize = 1 << 20;
/// A repeat of characters of several lengths, such as `\w+`, takes as long to plan as this many parts.
const PARTS_PER_UNEVEN_REPEAT: usize = 256;
/// The planner gives up after about this many uneven repeats, so more of them cost nothing.
const MOST_UNEVEN_REPEATS: usize = 32;

self_cell::self_cell! {
    /// How the matches of a pattern are found.
    pub struct Plan {
        owner: LazySearch,
        #[covariant]
        dependent: RunningFilter,
    }
}

impl Plan {
    pub(super) fn of(search: LazySearch) -> Plan {
        Plan::new(search, |search| filters::running(&search.filter))
    }

    #[inline(always)]
    pub fn search(&self) -> &LazySearch {
        self.borrow_owner()
    }

    #[inline(always)]
    pub fn filter(&self) -> &RunningFilter<'_> {
        self.borrow_dependent()
    }

    /// Whether the first and the last byte of `text` allow a match. This is much quicker than starting the DFA.
    #[inline(always)]
    pub(super) fn admits_ends(&self, text: &[u8]) -> bool {
        match (&self.search().ends, text.first().zip(text.last())) {
            (Some(flags), Some((&first, &last))) => {
                flags[first as usize] & STARTS | flags[last as usize] & ENDS == STARTS | ENDS
            }
            _ => true,
        }
    }

    #[inline(always)]
    pub(super) fn screen(&self) -> Screen<'_, Box<Head<'_>>, BoxedScan<'_>> {
        let LazySearch { shortest, longest_text, ref reverse, .. } = *self.search();
        let reverse = reverse.as_deref().map(|reverse| reverse as &dyn ReadBack);
        Screen { filter: self.filter(), shortest, longest_text, reverse }
    }
}

/// How long planning `tree` takes, as a number of parts, unless it is not worth it.
pub(super) fn planning_parts(tree: &Hir, utf8: bool) -> Option<usize> {
    let (mut nodes, mut uneven) = (0, 0);
    for node in tree.nodes() {
        let is_uneven = |sub: &Hir| matches!(sub, Hir::Set(_)) && sub.bytes(utf8).fixed().is_none();
        (nodes, uneven) = (nodes + 1, uneven + usize::from(matches!(node, Hir::Repeat { sub, .. } if is_uneven(sub))));
    }
    (nodes <= MOST_PLANNED_NODES).then_some(nodes + uneven.min(MOST_UNEVEN_REPEATS) * PARTS_PER_UNEVEN_REPEAT)
}
