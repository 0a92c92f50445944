//! The forms that a compiled pattern can take.

use core::fmt;

/// The form that a pattern was compiled into. All give the same answers in linear time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tier {
    /// The minimal DFA as straight-line code. This is the fastest.
    Direct,
    /// The minimal DFA as a compact table.
    Table,
    /// An NFA whose live states are the bits of a few words.
    BitParallel,
    /// An NFA, simulated one state at a time. This is the slowest, and every pattern fits.
    Nfa,
    /// One automaton of another tier for each branch of an alternation, all behind one filter.
    Split,
}

impl Tier {
    #[doc(hidden)]
    pub const ALL: &[Tier] = &[Tier::Direct, Tier::Table, Tier::Split, Tier::BitParallel, Tier::Nfa];

    #[doc(hidden)]
    pub const fn name(self) -> &'static str {
        match self {
            Tier::Direct => "direct",
            Tier::Table => "table",
            Tier::BitParallel => "bit_parallel",
            Tier::Nfa => "nfa",
            Tier::Split => "split",
        }
    }

    #[doc(hidden)]
    pub fn from_name(name: &str) -> Option<Tier> {
        Tier::ALL.iter().copied().find(|tier| tier.name() == name)
    }
}

impl fmt::Display for Tier {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(self.name())
    }
}
