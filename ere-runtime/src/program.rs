//! What `regex!` makes of a pattern, and the parts of the API that do not care what text is.

use crate::Tier;
use crate::engine::search::matches::Batch;
use crate::engine::search::searcher::Progress;
use crate::engine::span::{NONE, Span};

/// Adds the next matches to an empty batch.
pub type Fill = fn(&[u8], &mut Progress, &mut Batch);

/// Given a match, writes its slots from the one numbered by the third argument on, as many as
/// fit. A group has two slots, its start and its end.
pub type WriteSlots = fn(&[u8], Span, usize, &mut [usize]) -> bool;

/// A compiled pattern. Methods read one field at a time from a constant, so that the linker drops
/// the functions that a program never calls.
#[derive(Debug)]
pub struct Program {
    pub pattern: &'static str,
    pub tier: Tier,
    pub is_match: fn(&[u8]) -> bool,
    pub is_full_match: fn(&[u8]) -> bool,
    pub find_at: fn(&[u8], usize) -> Option<Span>,
    pub shortest_at: fn(&[u8], usize) -> Option<usize>,
    pub fill: Fill,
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
    pub write: WriteSlots,
    /// Finds the first match and writes its slots.
    pub write_first: fn(&[u8], &mut [usize]) -> bool,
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

impl Groups {
    #[inline(always)]
    fn write_all(&self, text: &[u8], span: Option<Span>, slots: &mut [[usize; 2]]) -> bool {
        match span {
            Some(span) => (self.write)(text, span, 0, slots.as_flattened_mut()),
            None => (self.write_first)(text, slots.as_flattened_mut()),
        }
    }
}

impl Slots {
    /// The groups of the match at `span`, or with no span those of the first match.
    #[inline(always)]
    pub fn of(groups: &'static Groups, text: &[u8], span: Option<Span>) -> Option<Slots> {
        #[cfg(feature = "alloc")]
        if groups.count > 1 + INLINE {
            let mut all = alloc::vec![[NONE; 2]; groups.count].into_boxed_slice();
            let slots = groups.write_all(text, span, &mut all).then(|| Slots::inline(groups, &all))?;
            return Some(Slots { all: Some(all), ..slots });
        }
        let mut found = [[NONE; 2]; 1 + INLINE];
        if groups.write_all(text, span, &mut found) { Some(Slots::inline(groups, &found)) } else { None }
    }

    #[inline(always)]
    fn inline(groups: &'static Groups, found: &[[usize; 2]]) -> Slots {
        // Written out, so that the compiler keeps no array of `usize` in memory.
        macro_rules! narrowed {
            ($($group:literal)*) => { [$([found[$group][0] as u32, found[$group][1] as u32]),*] };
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

    #[inline(always)]
    fn other(&self, text: &[u8], group: usize) -> Option<Span> {
        if group >= self.groups.count {
            return None;
        }
        #[cfg(feature = "alloc")]
        if let Some(all) = &self.all {
            return Some(all[group].into()).filter(|span: &Span| span.1 != NONE);
        }
        find_again(self.groups.write, text, self.span, group)
    }

    #[inline]
    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.groups.names.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }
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
    is_match: |_| false,
    is_full_match: |_| false,
    find_at: |_, _| None,
    shortest_at: |_, _| None,
    fill: |_, _, _| {},
    groups: &Groups {
        count: 1,
        static_count: Some(1),
        is_perl: false,
        names: &[],
        write: |_, _, _, _| false,
        write_first: |_, _| false,
    },
};

/// No type has this, which makes `replace` a compile error that names the missing feature.
#[diagnostic::on_unimplemented(
    message = "replacing needs feature `alloc` of `ere-aot`",
    label = "this builds a new text on the heap",
    note = "add `features = [\"alloc\"]` to the dependency"
)]
pub trait NeedsAlloc {}
