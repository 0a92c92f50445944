//! Lowers a look-around to a test.
//!
//! # Groups inside a look
//!
//! After the test of a positive look stands an empty *marker* for each group in it, with that group's number. So the
//! pattern's own automaton says where the look was last passed, and the look's pattern then runs from there. In a loop,
//! a group keeps what an earlier round gave it. There, its marker is passed only where the look sets the group.

use super::atomic::Committer;
use super::conditions::ConditionTable;
use crate::diagnostic::Diagnostic;
use crate::hir::{Hir, Shared, Side, Test};
use crate::simplify::concat;
use crate::sort;

/// The tree for a positive look at `inside`, whose groups are wanted.
pub(super) fn with_groups(
    side: Side,
    inside: Hir,
    is_in_loop: bool,
    conditions: &mut ConditionTable,
) -> Result<Hir, Diagnostic> {
    let (mut groups, always_set) = (Vec::from_iter(inside.group_numbers()), inside.groups_always_set());
    sort::distinct(&mut groups);
    if groups.is_empty() {
        return conditions.test(side, &inside, true);
    } else if side == Side::Behind && inside.chars().fixed().is_none() {
        let message =
            "groups are not supported inside a look-behind of varying length, because its start is not unique";
        return Err(Diagnostic::at(conditions.span, message, "write `(?:…)`, or a look-behind for each length"));
    }
    let needs_paths = is_in_loop && groups.iter().any(|group| !always_set.contains(group));
    let preferred = needs_paths.then(|| Committer { conditions, is_exact: true }.commit(&inside)).transpose()?;
    let mut markers = Vec::new();
    for group in groups {
        let marker = Hir::Group { index: Some(group), sub: Box::new(Hir::Empty) };
        let is_set = match &preferred {
            _ if always_set.contains(&group) => {
                markers.push(marker);
                continue;
            }
            Some(preferred) => conditions.test(side, &through(preferred, group).unwrap_or_else(Hir::nothing), true)?,
            None => Hir::Empty,
        };
        markers.push(Hir::Repeat { sub: Box::new(concat(vec![is_set, marker])), min: 0, max: Some(1), lazy: false });
    }
    let test = Test { condition: conditions.condition(side, &inside)?, holds: true, inside: Some(Shared::new(inside)) };
    Ok(concat([vec![Hir::Test(test)], markers].concat()))
}

/// The paths of a committed tree that pass `group`. In such a tree, any repeat around a group is a star or has one round.
fn through(hir: &Hir, group: usize) -> Option<Hir> {
    let options: Vec<Hir> = match hir {
        Hir::Group { index, .. } if *index == Some(group) => return Some(hir.clone()),
        Hir::Repeat { sub, max: None, .. } => {
            return Some(Hir::Concat(vec![hir.clone(), through(sub, group)?, hir.clone()]));
        }
        Hir::Concat(parts) => {
            let by_part = |index: usize| {
                let passing = through(&parts[index], group)?;
                Some(Hir::Concat([&parts[..index], &[passing], &parts[index + 1..]].concat()))
            };
            (0..parts.len()).filter_map(by_part).collect()
        }
        _ => hir.children().iter().filter_map(|part| through(part, group)).collect(),
    };
    (!options.is_empty()).then_some(Hir::Alternation(options))
}
