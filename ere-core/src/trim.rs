//! Cuts from the ends of a pattern whatever cannot change whether a text has a match, so that
//! `.*ab+` becomes `ab`.

use crate::hir::{Hir, Side};
use crate::simplify::{concat, repeat};

/// Returns a tree that matches in the same texts as `hir`, and whose matches are no longer.
pub fn trim(hir: &Hir) -> Hir {
    trim_end(&trim_end(hir, Side::Behind), Side::Ahead)
}

/// Like [`trim`], at one end only.
pub fn trim_end(hir: &Hir, side: Side) -> Hir {
    match hir {
        Hir::Repeat { sub, min: 1, .. } => trim_end(sub, side),
        Hir::Repeat { sub, min, .. } => repeat((**sub).clone(), *min, Some(*min)),
        Hir::Alternation(branches) => {
            let branches: Vec<Hir> = branches.iter().map(|branch| trim_end(branch, side)).collect();
            if branches.contains(&Hir::Empty) { Hir::Empty } else { Hir::Alternation(branches) }
        }
        Hir::Concat(parts) => {
            let mut parts = &parts[..];
            while let Some((outer, rest)) = if side == Side::Behind { parts.split_first() } else { parts.split_last() }
            {
                match (trim_end(outer, side), side) {
                    (Hir::Empty, _) => parts = rest,
                    (outer, Side::Behind) => {
                        return concat([outer].into_iter().chain(rest.iter().cloned()).collect());
                    }
                    (outer, Side::Ahead) => return concat(rest.iter().cloned().chain([outer]).collect()),
                }
            }
            Hir::Empty
        }
        _ => hir.clone(),
    }
}
