//! What `regex!` makes of a pattern, and the parts of the API that do not care what text is.

use crate::Tier;
use crate::engine::captures::finder::GroupFinder;
use crate::engine::prefilter::filter::Filter;
use crate::engine::search::matches::FindBlock;
use crate::engine::search::searcher::{Progress, Searcher};
use crate::engine::span::{NONE, Span};

/// Finds the next match of an iteration.
pub type NextMatch = fn(&[u8], &mut Progress) -> Option<Span>;

/// A compiled pattern. Methods read one field at a time from a constant, so that the linker drops
/// the functions that a program never calls.
#[derive(Debug)]
pub struct Program {
    pub pattern: &'static str,
    pub tier: Tier,
    pub searcher: &'static Searcher<'static>,
    pub is_full_match: fn(&[u8]) -> bool,
    /// Whether every match is the whole text.
    pub is_whole: bool,
    pub next_match: NextMatch,
    pub find_block: Option<FindBlock>,
    pub groups: &'static Groups,
}

/// A compiled pattern's groups.
#[derive(Debug)]
pub struct Groups {
    /// How many there are, group 0 included.
    pub count: usize,
    /// How many of them every match sets, if that is one number.
    pub static_count: Option<usize>,
    /// Whether templates are read as the `regex` crate reads them.
    pub is_perl: bool,
    /// The named ones, in order.
    pub names: &'static [(&'static str, usize)],
    pub finder: GroupFinder,
    /// [`slots`] for so many groups.
    pub slots: fn(&'static Groups, Option<&Searcher>, &[u8], Span) -> Option<Slots>,
}

/// The groups after group 0 that need no heap.
pub const INLINE: usize = 16;
/// [`NONE`], cut short.
const UNSET: u32 = NONE as u32;

/// The groups of one match. Callers move it about, so it is kept small.
#[derive(Clone, Debug)]
pub struct Slots {
    pub groups: &'static Groups,
    pub span: Span,
    /// The first groups after group 0. One that is unset, absent or too far into the text ends at [`UNSET`].
    first: [[u32; 2]; INLINE],
    /// Every group, if there are more.
    #[cfg(feature = "alloc")]
    all: Option<alloc::boxed::Box<[[usize; 2]]>>,
}

impl Groups {
    /// The groups of the match at `span`.
    #[inline(always)]
    pub(crate) fn at(&'static self, text: &[u8], span: Span) -> Option<Slots> {
        (self.slots)(self, None, text, span)
    }

    /// The groups of the first match.
    #[inline(always)]
    pub(crate) fn first(&'static self, searcher: &Searcher, text: &[u8]) -> Option<Slots> {
        (self.slots)(self, Some(searcher), text, (0, 0))
    }

    #[inline(always)]
    fn write(&self, searcher: Option<&Searcher>, text: &[u8], span: Span, slots: &mut [[usize; 2]]) -> bool {
        match searcher {
            Some(searcher) => self.finder.write_first(searcher, text, slots.as_flattened_mut()),
            None => (self.finder.write)(text, span, 0, slots.as_flattened_mut()),
        }
    }
}

/// The most groups, group 0 included, that [`slots`] need be compiled for. It stands for any more.
pub const MANY: usize = 2 + INLINE;

/// The groups of the first match of `searcher`, or else those at `span`. Patterns with `COUNT`
/// groups share one copy of this, which handles no more slots than they have.
pub fn slots<const COUNT: usize>(
    groups: &'static Groups,
    searcher: Option<&Searcher>,
    text: &[u8],
    span: Span,
) -> Option<Slots> {
    #[cfg(feature = "alloc")]
    if COUNT == MANY {
        let mut all = alloc::vec![[NONE; 2]; groups.count].into_boxed_slice();
        let slots = groups.write(searcher, text, span, &mut all).then(|| Slots::inline(groups, &all))?;
        return Some(Slots { all: Some(all), ..slots });
    }
    let mut found = [[NONE; 2]; COUNT];
    if groups.write(searcher, text, span, &mut found) { Some(Slots::inline(groups, &found)) } else { None }
}

impl Slots {
    #[inline(always)]
    fn inline(groups: &'static Groups, found: &[[usize; 2]]) -> Slots {
        // Written out, so that the compiler builds the result in its place.
        macro_rules! narrowed {
            ($($group:literal)*) => {
                [$(if $group < found.len() { [found[$group][0] as u32, found[$group][1] as u32] } else { [UNSET; 2] }),*]
            };
        }
        let is_near = found[0][1] < UNSET as usize;
        Slots {
            groups,
            span: found[0].into(),
            first: if is_near { narrowed!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16) } else { [[UNSET; 2]; INLINE] },
            #[cfg(feature = "alloc")]
            all: None,
        }
    }

    #[inline(always)]
    pub fn get(&self, text: &[u8], group: usize) -> Option<Span> {
        match self.first.get(group.wrapping_sub(1)) {
            Some(&[start, end]) if end != UNSET => Some((start as usize, end as usize)),
            Some(_) if self.span.1 < UNSET as usize => None,
            _ if group == 0 => Some(self.span),
            _ => self.other(text, group),
        }
    }

    /// Finds a group that there was no room for among the first.
    #[cold]
    fn other(&self, text: &[u8], group: usize) -> Option<Span> {
        if group >= self.groups.count {
            return None;
        }
        #[cfg(feature = "alloc")]
        if let Some(all) = &self.all {
            return Some(all[group].into()).filter(|span: &Span| span.1 != NONE);
        }
        let mut slots = [NONE; 2];
        (self.groups.finder.write)(text, self.span, 2 * group, &mut slots);
        (slots[1] != NONE).then_some(slots.into())
    }

    #[inline]
    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.groups.names.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }
}

/// What a macro with an error expands to, so that the code around it still compiles.
pub const STUB: Program = Program {
    pattern: "",
    tier: Tier::Direct,
    searcher: &Searcher {
        filter: Filter::TextStart,
        automaton: None,
        fallback: None,
        leading: &[],
        shortest: 0,
        utf8: true,
    },
    is_full_match: |_| false,
    is_whole: false,
    next_match: |_, _| None,
    find_block: None,
    groups: &Groups {
        count: 1,
        static_count: Some(1),
        is_perl: false,
        names: &[],
        finder: GroupFinder { write: |_, _, _, _| false, finds_end: false, first_start: None },
        slots: |_, _, _, _| None,
    },
};

/// No type has this, which makes `replace` a compile error that names the missing feature.
#[diagnostic::on_unimplemented(
    message = "replacing needs feature `alloc` of `ere-aot`",
    label = "this builds a new text on the heap",
    note = "add `features = [\"alloc\"]` to the dependency"
)]
pub trait NeedsAlloc {}
