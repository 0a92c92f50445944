//! What `regex!` makes of a pattern, and the parts of the API that do not care what text is.

use crate::Tier;
use crate::engine::matches::Batch;
use crate::engine::search::{NONE, Progress, Span};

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
    pub fill: Fill,
    pub groups: &'static Groups,
}

/// A compiled pattern's groups.
#[derive(Debug)]
pub struct Groups {
    /// How many there are, group 0 included.
    pub count: usize,
    /// The named ones.
    pub names: &'static [(&'static str, usize)],
    pub write: WriteSlots,
    /// Whether any match is the whole text, and `write` fails on a text that is none.
    pub decides_alone: bool,
}

/// The slots that need no heap: group 0 and 16 more.
const INLINE: usize = 2 * 17;

/// The groups of one match.
#[derive(Clone, Debug)]
pub(crate) struct Slots {
    pub groups: &'static Groups,
    inline: [usize; INLINE],
    #[cfg(feature = "alloc")]
    all: alloc::vec::Vec<usize>,
}

impl Slots {
    #[inline(always)]
    pub fn first(program: &Program, text: &[u8]) -> Option<Slots> {
        let span = if program.groups.decides_alone { (0, text.len()) } else { (program.find_at)(text, 0)? };
        Slots::of(program.groups, text, span)
    }

    #[inline(always)]
    pub fn of(groups: &'static Groups, text: &[u8], span: Span) -> Option<Slots> {
        let mut slots = Slots {
            groups,
            inline: [0; INLINE],
            #[cfg(feature = "alloc")]
            all: alloc::vec::Vec::new(),
        };
        #[cfg(feature = "alloc")]
        if 2 * groups.count > INLINE {
            slots.all.resize(2 * groups.count, NONE);
            return (groups.write)(text, span, 0, &mut slots.all).then_some(slots);
        }
        (groups.write)(text, span, 0, &mut slots.inline).then_some(slots)
    }

    #[inline(always)]
    pub fn get(&self, text: &[u8], group: usize) -> Option<Span> {
        if group >= self.groups.count {
            return None;
        }
        #[cfg(feature = "alloc")]
        if 2 * self.groups.count > INLINE {
            return set(self.all[2 * group], self.all[2 * group + 1]);
        }
        if 2 * group < INLINE {
            return set(self.inline[2 * group], self.inline[2 * group + 1]);
        }
        // With no heap to keep them in, the later groups are found again when asked for.
        let mut slots = [NONE; 2];
        (self.groups.write)(text, (self.inline[0], self.inline[1]), 2 * group, &mut slots);
        set(slots[0], slots[1])
    }

    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.groups.names.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }
}

#[inline(always)]
fn set(start: usize, end: usize) -> Option<Span> {
    (end != NONE).then_some((start, end))
}

/// What a macro with an error expands to, so that the code around it still compiles.
pub const STUB: Program = Program {
    pattern: "",
    tier: Tier::Direct,
    is_match: |_| false,
    is_full_match: |_| false,
    find_at: |_, _| None,
    fill: |_, _, _| {},
    groups: &Groups { count: 1, names: &[], write: |_, _, _, _| false, decides_alone: false },
};

/// No type has this, which makes `replace` a compile error that names the missing feature.
#[diagnostic::on_unimplemented(
    message = "replacing needs feature `alloc` of `ere-aot`",
    label = "this builds a new text on the heap",
    note = "add `features = [\"alloc\"]` to the dependency"
)]
pub trait NeedsAlloc {}
