//! Finds out whether a pattern's preferred match can differ from its longest.
//!
//! In most patterns of the `perl` dialect it cannot. Those are compiled exactly as in POSIX, with
//! every tier and strategy open to them. For the others, filters still hold, because they ask
//! only where some match starts. The strategy `runs` does not, because bit masks keep no order.

use crate::Options;
use crate::automata::alphabet::Alphabet;
use crate::automata::dfa::Dfa;
use crate::charset::CharSet;
use crate::hir::{self, Hir};
use crate::simplify::concat;

/// An alternation with fewer branches than this is not worth factoring.
const FEWEST_FACTORED: usize = 4;
/// How many levels factoring may add to a tree, which later passes recurse over.
const FACTORING_DEPTH: usize = 12;

/// Returns whether the preferred match of `lowered` may differ from its longest, as far as the tree
/// shows.
pub fn may_differ(lowered: &Hir, options: &Options) -> bool {
    options.is_leftmost_first() && !lowered.ends_with(hir::text_end()) && greedy_choices(lowered) > 1
}

/// Drops the groups of `lowered` and joins branches that begin alike, without changing which match
/// is preferred.
pub fn simplify(lowered: &Hir) -> Hir {
    rewrite(lowered, FACTORING_DEPTH)
}

fn rewrite(hir: &Hir, depth: usize) -> Hir {
    match hir {
        Hir::Group { sub, .. } | Hir::Repeat { sub, min: 1, max: Some(1), .. } => rewrite(sub, depth),
        Hir::Concat(parts) => concat(parts.iter().map(|part| rewrite(part, depth)).collect()),
        Hir::Alternation(branches) => factor(branches.iter().map(|one| rewrite(one, depth / 2)).collect(), depth),
        Hir::Test(test) => test.reduced(),
        _ => match hir.map(&|sub| rewrite(sub, depth)) {
            // This is all that is left of a group that stands for one inside a look.
            Hir::Repeat { sub, min: 0, .. } if matches!(*sub, Hir::Empty | Hir::Test(_)) => Hir::Empty,
            rewritten => rewritten,
        },
    }
}

/// Joins the branches that begin with the same set. A branch may move ahead only of branches that
/// cannot begin with the same character.
fn factor(branches: Vec<Hir>, depth: usize) -> Hir {
    if branches.len() < FEWEST_FACTORED || depth == 0 {
        return Hir::Alternation(branches);
    }
    let mut families: Vec<Vec<Hir>> = Vec::new();
    for branch in branches {
        let may_pass = |family: &&mut Vec<Hir>| {
            first_set(&family[0]).zip(first_set(&branch)).is_some_and(|(one, other)| !one.intersects(other))
        };
        // A list of words has few families. The bound keeps any other alternation from taking
        // quadratic time.
        match families.iter_mut().rev().take(256).find(|family| !may_pass(family)) {
            Some(family) if first_set(&branch).is_some() && first_set(&family[0]) == first_set(&branch) => {
                family.push(branch)
            }
            _ => families.push(vec![branch]),
        }
    }
    let join = |mut family: Vec<Hir>| match family.len() {
        1 => family.remove(0),
        _ => {
            let rests = family.iter().map(|member| concat(member.sequence()[1..].to_vec())).collect();
            concat(vec![family[0].sequence()[0].clone(), factor(rests, depth - 1)])
        }
    };
    Hir::Alternation(families.into_iter().map(join).collect())
}

fn first_set(branch: &Hir) -> Option<&CharSet> {
    if let [Hir::Set(set), ..] = branch.sequence() { Some(set) } else { None }
}

/// Counts the greedy repeats of something of fixed length that decide the length of a match. Any
/// other choice of length counts as two. If there is only one, more rounds are both preferred and
/// longer.
fn greedy_choices(hir: &Hir) -> usize {
    let is_fixed = |hir: &Hir| hir.chars().fixed().is_some();
    match hir {
        Hir::Concat(_) | Hir::Group { .. } | Hir::Repeat { min: 1, max: Some(1), .. } => {
            hir.children().iter().map(greedy_choices).sum()
        }
        _ if is_fixed(hir) => 0,
        Hir::Repeat { sub, lazy: false, .. } if is_fixed(sub) => 1,
        _ => 2,
    }
}

/// Returns whether two minimal DFAs are the same. Minimisation numbers states canonically, so they
/// can be compared in order. Each class of `fine` must lie within one class of `coarse`.
pub fn are_same(first: &Dfa, fine: &Alphabet, second: &Dfa, coarse: &Alphabet) -> bool {
    let coarser: Vec<_> = fine.classes.iter().map(|class| Some(coarse.class_of(class.bounds()?.low))).collect();
    let mut parts = vec![0; coarse.count()];
    coarser.iter().flatten().for_each(|class| parts[class.index()] += 1);
    first.entries == second.entries
        && first.states.len() == second.states.len()
        && first.states.iter().zip(&second.states).all(|(a, b)| {
            a.accepts == b.accepts
                && a.edges.len() == b.edges.iter().map(|edge| parts[edge.class.index()]).sum()
                && a.edges
                    .iter()
                    .all(|edge| coarser[edge.class.index()].and_then(|class| b.next(class)) == Some(edge.target))
        })
}
