//! How far from its position a look can read.

use crate::hir::{Hir, Side, Test};

/// The most characters that something reads on each side of a position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reach {
    pub behind: usize,
    pub ahead: usize,
}

impl Reach {
    /// How far the assertions and the tests of `hir` read from where they stand, unless there is no bound.
    pub fn of_looks(hir: &Hir) -> Option<Reach> {
        hir.nodes().try_fold(Reach::default(), |all, node| match node {
            Hir::Look(_) => Some(all.or(Reach { behind: 1, ahead: 1 })),
            Hir::Test(test) => Some(all.or(Reach::of_test(test)?)),
            _ => Some(all),
        })
    }

    /// The same for one test, with the search for the groups inside it.
    pub fn of_test(Test { condition, inside, .. }: &Test) -> Option<Reach> {
        // The cost also bounds the time that this takes.
        condition.cost?;
        let own = Reach::of_match(&condition.tree, condition.side)?;
        inside.as_ref().map_or(Some(own), |inside| Some(own.or(Reach::of_match(inside, condition.side)?)))
    }

    /// The same for a match of `hir` on `side` of the position.
    pub fn of_match(hir: &Hir, side: Side) -> Option<Reach> {
        let (Reach { behind, ahead }, length) = (Reach::of_looks(hir)?, hir.chars().max?);
        Some(if side == Side::Ahead {
            Reach { behind, ahead: ahead + length }
        } else {
            Reach { behind: behind + length, ahead }
        })
    }

    fn or(self, other: Reach) -> Reach {
        Reach { behind: self.behind.max(other.behind), ahead: self.ahead.max(other.ahead) }
    }
}
