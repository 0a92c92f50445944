//! What `regex!` makes of a pattern, and the parts of the API that do not care what text is.

use crate::Tier;
use crate::engine::captures::finder::{GroupFinder, WriteSlots};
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
}

/// The groups after group 0 that need no heap.
pub const INLINE: usize = 16;
/// [`NONE`], cut short.
const UNSET: u32 = NONE as u32;

/// The groups of one match. Callers move it about, so it is kept small.
#[derive(Clone, Debug)]
pub(crate) struct Slots {
    pub groups: &'static Groups,
    pub span: Span,
    /// The first groups after group 0. One that is unset, absent or too far into the text ends at [`UNSET`].
    first: [[u32; 2]; INLINE],
    /// Every group, if there are more.
    #[cfg(feature = "alloc")]
    all: Option<alloc::boxed::Box<[[usize; 2]]>>,
}

impl Slots {
    /// The groups of the first match.
    #[inline(always)]
    pub fn first(groups: &'static Groups, searcher: &Searcher, text: &[u8]) -> Option<Slots> {
        let span = groups.finder.first_guess(searcher, text)?;
        Slots::written_by(groups, |slots| groups.finder.write_from_guess(searcher, text, span, slots))
    }

    /// The groups of the match at `span`.
    #[inline(always)]
    pub fn at(groups: &'static Groups, text: &[u8], span: Span) -> Option<Slots> {
        Slots::written_by(groups, |slots| (groups.finder.write)(text, span, 0, slots))
    }

    #[inline(always)]
    fn written_by(groups: &'static Groups, write: impl Fn(&mut [usize]) -> bool) -> Option<Slots> {
        let mut found = [[0; 2]; 1 + INLINE];
        #[cfg(feature = "alloc")]
        let all = if groups.count > found.len() { Some(write_all(groups.count, &write, &mut found)?) } else { None };
        if (groups.count <= found.len() || !cfg!(feature = "alloc")) && !write(found.as_flattened_mut()) {
            return None;
        }
        // Written out, so that the compiler drops the groups that a constant pattern lacks.
        let is_near = found[0][1] < UNSET as usize;
        macro_rules! narrowed {
            ($($group:literal)*) => {
                [$(if $group < groups.count { [found[$group][0] as u32, found[$group][1] as u32] } else { [UNSET; 2] }),*]
            };
        }
        Some(Slots {
            groups,
            span: found[0].into(),
            first: if is_near { narrowed!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16) } else { [[UNSET; 2]; INLINE] },
            #[cfg(feature = "alloc")]
            all,
        })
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

    #[inline(always)]
    fn other(&self, text: &[u8], group: usize) -> Option<Span> {
        if group >= self.groups.count {
            return None;
        }
        #[cfg(feature = "alloc")]
        if let Some(all) = &self.all {
            return Some(all[group].into()).filter(|span: &Span| span.1 != NONE);
        }
        find_again(self.groups.finder.write, text, self.span, group)
    }

    #[inline]
    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.groups.names.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }
}

/// Has `write` fill a new list of `count` groups, and copies the first of them.
#[cfg(feature = "alloc")]
#[inline(never)]
fn write_all(
    count: usize,
    write: &dyn Fn(&mut [usize]) -> bool,
    first: &mut [[usize; 2]],
) -> Option<alloc::boxed::Box<[[usize; 2]]>> {
    let mut all = alloc::vec![[NONE; 2]; count].into_boxed_slice();
    write(all.as_flattened_mut()).then(|| first.copy_from_slice(&all[..first.len()]))?;
    Some(all)
}

/// Finds a group that there was no room to keep.
#[cold]
fn find_again(write: WriteSlots, text: &[u8], span: Span, group: usize) -> Option<Span> {
    let mut slots = [NONE; 2];
    write(text, span, 2 * group, &mut slots);
    (slots[1] != NONE).then_some(slots.into())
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
    },
};

/// No type has this, which makes `replace` a compile error that names the missing feature.
#[diagnostic::on_unimplemented(
    message = "replacing needs feature `alloc` of `ere-aot`",
    label = "this builds a new text on the heap",
    note = "add `features = [\"alloc\"]` to the dependency"
)]
pub trait NeedsAlloc {}
