//! Drops the tests that cannot change the groups of a match that has been found.

use crate::hir::{Hir, Side};

/// Returns `hir` without the tests that every match passes at a fixed distance from its start or from its end.
pub fn without_known(hir: &Hir) -> Hir {
    let mut hir = reduced(hir);
    drop_near(&mut hir, Side::Behind);
    drop_near(&mut hir, Side::Ahead);
    hir
}

fn reduced(hir: &Hir) -> Hir {
    if let Hir::Test(test) = hir { test.reduced() } else { hir.map(&reduced) }
}

/// Drops such tests near the end of `hir` on `side`, and returns whether the length of `hir` is fixed.
fn drop_near(hir: &mut Hir, side: Side) -> bool {
    match hir {
        Hir::Test(_) => {
            *hir = Hir::Empty;
            true
        }
        Hir::Group { sub, .. } | Hir::Repeat { sub, min: 1, max: Some(1), .. } => drop_near(sub, side),
        Hir::Concat(parts) if side == Side::Behind => parts.iter_mut().all(|part| drop_near(part, side)),
        Hir::Concat(parts) => parts.iter_mut().rev().all(|part| drop_near(part, side)),
        _ => hir.chars().fixed().is_some(),
    }
}
