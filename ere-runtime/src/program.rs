//! What `regex!` makes of a pattern, and the parts of the API that do not care what text is.

use crate::Tier;
use crate::engine::captures::slots::{NARROW_GROUPS, Narrow, Out, WriteRemembering, WriteSlots};
use crate::engine::prefilter::any::AnyFilter;
use crate::engine::search::guard::{Guard, SLOW_FALLBACK};
use crate::engine::search::matches::{FindBlock, on_a_copy};
use crate::engine::search::searcher::{SearchState, Searcher};
use crate::engine::span::{NONE, Span};
use crate::shared::Search;
use core::panic::RefUnwindSafe;

/// Finds the next match of an iteration: the shared search, or a function of the pattern's own.
pub trait NextMatch: Sync + RefUnwindSafe {
    fn next_match(&self, text: &[u8], state: &mut SearchState) -> Option<Span>;
}

impl NextMatch for Search {
    fn next_match(&self, text: &[u8], state: &mut SearchState) -> Option<Span> {
        self.advance(text, state, false)
    }
}

impl<F: Fn(&[u8], &mut SearchState) -> Option<Span> + Sync + RefUnwindSafe> NextMatch for F {
    #[inline(always)]
    fn next_match(&self, text: &[u8], state: &mut SearchState) -> Option<Span> {
        self(text, state)
    }
}

/// Gives a position in a text before which no match starts, unless none does at all.
pub type FirstStart = fn(&[u8]) -> Option<usize>;

/// A compiled pattern.
///
/// Each method of `Regex` only reads some fields and makes a call or two. rustc then inlines it
/// early, and drops the functions in the other fields before it has optimised them.
pub struct Program {
    pub pattern: &'static str,
    pub tier: Tier,
    pub search: &'static Search,
    /// Says whether there is a match. It may be the search for a shorter pattern.
    pub any_match: &'static Search,
    /// Whether a search for any match never ends after the leftmost match does.
    pub ends_soonest_for_any: bool,
    pub is_full_match: fn(&[u8]) -> bool,
    /// This is `is_full_match` again, if every match is the whole text.
    pub is_whole_match: Option<fn(&[u8]) -> bool>,
    pub next_match: &'static dyn NextMatch,
    pub find_block: Option<FindBlock>,
    pub groups: &'static Groups,
}

/// A compiled set.
pub struct SetProgram {
    pub patterns: &'static [&'static str],
    /// Works like the engine's `Set::mark`.
    pub mark: fn(&[u8], &mut [u64]) -> bool,
}

/// A compiled pattern's groups.
#[derive(Debug)]
pub struct Groups {
    /// How many groups there are, group 0 included.
    pub count: usize,
    /// How many of them every match sets, if that is one number.
    pub static_count: Option<usize>,
    /// Whether templates are read as the `regex` crate reads them.
    pub is_perl: bool,
    /// The name and the number of each named group, in order.
    pub names: &'static [(&'static str, usize)],
    pub write: WriteSlots,
    /// Takes the place of `write` in an iteration, if that would decide the same conditions again for each match.
    pub write_remembering: Option<WriteRemembering>,
    /// Whether a match has more groups than [`Out::Narrow`] holds.
    pub spill: bool,
    /// Whether `write` finds the end of the match itself.
    pub finds_end: bool,
    /// Takes the place of the filter for a first guess, where it is quicker.
    pub first_start: Option<FirstStart>,
}

impl Groups {
    /// Whether to try the tagged DFA at the first start that is proposed. That mostly has a match, and
    /// then the text is read only once.
    #[inline(always)]
    pub(crate) fn guesses(&self) -> bool {
        self.finds_end && !self.spill
    }

    /// A position before which no match starts, unless none does at all.
    #[inline(always)]
    pub(crate) fn first_start(&self, search: &Search, text: &[u8]) -> Option<usize> {
        match self.first_start {
            Some(_) if text.len() < search.shortest => None,
            Some(first_start) => first_start(text),
            None => search.first_start(text),
        }
    }
}

/// The groups after group 0 that need no heap.
pub const INLINE: usize = NARROW_GROUPS;
/// The patterns of a set whose matches need no heap.
pub const INLINE_PATTERNS: usize = 1024;
/// Marks a slot of 32 bits as unset.
const UNSET: u32 = NONE as u32;

/// Slots that are all unset. As a constant, they would be copied by a call.
#[inline(always)]
fn no_slots() -> Narrow {
    Narrow { slots: [UNSET; 2 * INLINE], first: 1, end: u32::MAX }
}

/// A copy of the slots that a pattern with `count` groups can have written. Reading them all at once would wait for
/// those writes to reach the cache.
#[inline(always)]
fn used_slots(narrow: &Narrow, count: usize) -> [u32; 2 * INLINE] {
    let (mut slots, mut slot) = ([UNSET; 2 * INLINE], 0);
    while slot < 2 * INLINE && slot + 2 < 2 * count {
        slots[slot] = narrow.slots[slot];
        slot += 1;
    }
    slots
}

/// The groups of one match. Callers move it about, so it is kept small.
#[derive(Clone, Debug)]
pub(crate) struct Slots {
    pub groups: &'static Groups,
    pub span: Span,
    /// The slots of the first groups after group 0, which hold only if the text ends before [`UNSET`].
    first: Narrow,
    /// Every group, if there are more.
    #[cfg(feature = "alloc")]
    all: Option<alloc::boxed::Box<[[usize; 2]]>>,
}

impl Slots {
    /// The groups of the first match.
    #[inline(always)]
    pub fn first(groups: &'static Groups, search: &Search, text: &[u8]) -> Option<Slots> {
        if !groups.guesses() {
            return Slots::at(groups, text, search.find(text, 0, false)?);
        }
        Slots::guessing(groups, search, text, groups.first_start(search, text)?)
    }

    /// The groups of the first match, given that none starts before `start`.
    #[inline(always)]
    pub fn guessing(groups: &'static Groups, search: &Search, text: &[u8], start: usize) -> Option<Slots> {
        let mut first = no_slots();
        let span = match (groups.write)(text, Span::new(start, text.len()), Out::Narrow(&mut first)) {
            NONE if matches!(search.searcher.filter, AnyFilter::TextStart) => return None,
            NONE => write_later(groups.write, search, text, start + 1, &mut first)?,
            end => Span { start, end },
        };
        Some(Slots::new(groups, text, span, first))
    }

    /// The groups of the match at `span`.
    #[inline(always)]
    pub fn at(groups: &'static Groups, text: &[u8], span: Span) -> Option<Slots> {
        let mut first = no_slots();
        if groups.count > 1 && (groups.write)(text, span, Out::Narrow(&mut first)) == NONE {
            return None;
        }
        Some(Slots::new(groups, text, span, first))
    }

    /// Like `at`, for one match of an iteration with this `guard`.
    #[inline(always)]
    pub fn in_iteration(groups: &'static Groups, text: &[u8], span: Span, guard: &mut Guard) -> Option<Slots> {
        match groups.write_remembering {
            Some(write) => {
                Some(on_a_copy(guard, Guard::new(0), |guard| Slots::remembering(groups, write, text, span, guard)))
            }
            None => Slots::at(groups, text, span),
        }
    }

    fn remembering(
        groups: &'static Groups,
        write: WriteRemembering,
        text: &[u8],
        span: Span,
        guard: &mut Guard,
    ) -> Slots {
        let (mut first, memo) = (no_slots(), &mut guard.scratch().memo);
        write(text, span, Out::Narrow(&mut first), memo);
        Slots {
            groups,
            span,
            first,
            #[cfg(feature = "alloc")]
            all: groups.spill.then(|| write_all(groups, |out| write(text, span, out, memo))),
        }
    }

    #[inline(always)]
    fn new(groups: &'static Groups, #[allow(unused)] text: &[u8], span: Span, first: Narrow) -> Slots {
        Slots {
            groups,
            span,
            first: Narrow { slots: used_slots(&first, groups.count), first: first.first, end: first.end },
            #[cfg(feature = "alloc")]
            all: if groups.spill { Some(write_all(groups, |out| (groups.write)(text, span, out))) } else { None },
        }
    }

    #[inline(always)]
    pub fn get(&self, text: &[u8], group: usize) -> Option<Span> {
        if group >= self.groups.count {
            return None;
        }
        if group == 0 {
            return Some(self.span);
        }
        let (index, fits) = (group.wrapping_sub(self.first.first as usize), text.len() < UNSET as usize);
        if index < INLINE && fits {
            let (start, end) = (self.first.slots[2 * index], self.first.slots[2 * index + 1]);
            return if end == UNSET { None } else { Some(Span::new(start as usize, end as usize)) };
        }
        if !self.groups.spill && fits {
            return None;
        }
        #[cfg(feature = "alloc")]
        if let Some(all) = &self.all {
            return if_set(all[group]);
        }
        find_again(self.groups.write, text, self.span, group)
    }

    /// Besides group 0, only the groups from the first of these numbers up to the second can be set.
    #[inline(always)]
    pub fn may_be_set(&self) -> [usize; 2] {
        [self.first.first as usize, self.first.end as usize]
    }

    #[inline]
    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.groups.names.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }
}

/// Finds the first match from `from` on, and writes its groups.
fn write_later(write: WriteSlots, search: &Search, text: &[u8], from: usize, first: &mut Narrow) -> Option<Span> {
    search.find(text, from, false).filter(|&span| write(text, span, Out::Narrow(first)) != NONE)
}

/// Every group of the match whose slots `write` gives.
#[cfg(feature = "alloc")]
fn write_all(groups: &Groups, write: impl FnOnce(Out) -> usize) -> alloc::boxed::Box<[[usize; 2]]> {
    let mut all = alloc::vec![[NONE; 2]; groups.count].into_boxed_slice();
    write(Out::From(0, all.as_flattened_mut()));
    all
}

/// Finds a group that did not fit into the slots.
#[cold]
fn find_again(write: WriteSlots, text: &[u8], span: Span, group: usize) -> Option<Span> {
    let mut slots = [NONE; 2];
    write(text, span, Out::From(2 * group, &mut slots));
    if_set(slots)
}

/// The span of a group that has these slots, unless it is unset.
#[inline(always)]
fn if_set([start, end]: [usize; 2]) -> Option<Span> {
    (end != NONE).then_some(Span { start, end })
}

const NO_SEARCH: &Search = &Search {
    searcher: Searcher {
        filter: AnyFilter::TextStart,
        automaton: None,
        fallback: None,
        prices: SLOW_FALLBACK,
        leading: None,
        resumes: false,
        boundary_from: None,
    },
    shortest: 0,
    longest_text: NONE,
    reverse: None,
};

/// What a macro with an error expands to, so that the code around it still compiles.
pub const STUB: Program = Program {
    pattern: "",
    tier: Tier::Direct,
    search: NO_SEARCH,
    any_match: NO_SEARCH,
    ends_soonest_for_any: true,
    is_full_match: |_| false,
    is_whole_match: None,
    next_match: NO_SEARCH,
    find_block: None,
    groups: &Groups {
        count: 1,
        static_count: Some(1),
        is_perl: false,
        names: &[],
        write: |_, _, _| NONE,
        write_remembering: None,
        spill: false,
        finds_end: false,
        first_start: None,
    },
};

/// The empty set, which is also what a set's macro with an error expands to.
pub const SET_STUB: SetProgram = SetProgram { patterns: &[], mark: |_, _| false };

/// No type has this, which makes `replace` a compile error that names the missing feature.
#[diagnostic::on_unimplemented(
    message = "replacing needs feature `alloc` of `ere-aot`",
    label = "this builds a new text on the heap",
    note = "add `features = [\"alloc\"]` to the dependency"
)]
pub trait NeedsAlloc {}
