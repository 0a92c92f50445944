//! Rewrites an atomic group with look-aheads, so that no later pass needs to know of it.
//!
//! # Committing
//!
//! An atomic group takes the first path through it that reaches its end. A path is that one exactly if, at each choice
//! on it, no earlier option could have reached the end. So each option gets a negative look-ahead for the earlier ones,
//! followed by the *rest* of the group. `(?>ab|a)` becomes `ab|(?!ab)a`, and `a++` becomes `a+(?!a)`.

use super::conditions::ConditionTable;
use crate::diagnostic::Diagnostic;
use crate::hir::{Hir, Side};
use crate::simplify::{concat, simplify};
use crate::{limits, sort};

/// What follows a part, up to the end of the atomic group.
#[derive(Clone, Copy, Default)]
struct Rest<'a> {
    parts: &'a [Hir],
    then: Option<&'a Rest<'a>>,
}

impl<'a> Rest<'a> {
    fn after(&'a self, parts: &'a [Hir]) -> Rest<'a> {
        Rest { parts, then: Some(self) }
    }

    /// The sequence of `first` and all the rest.
    fn following(&self, first: &Hir) -> Hir {
        let parts = std::iter::successors(Some(self), |rest| rest.then).flat_map(|rest| rest.parts);
        Hir::Concat([first].into_iter().chain(parts).cloned().collect())
    }
}

/// One way through the body of a loop. Either all its matches are empty, or none is.
struct Way {
    tree: Hir,
    is_empty: bool,
}

impl Way {
    const EMPTY: Way = Way { tree: Hir::Empty, is_empty: true };
}

pub(super) struct Committer<'a> {
    pub conditions: &'a mut ConditionTable,
    /// Whether paths that end alike, and differ only in their groups, must be told apart too.
    pub is_exact: bool,
}

impl Committer<'_> {
    /// Returns the tree that has only the match which `hir` prefers.
    pub fn commit(&mut self, hir: &Hir) -> Result<Hir, Diagnostic> {
        Ok(sealed(self.part(hir, &Rest::default())?))
    }

    fn has_no_choice(&self, hir: &Hir) -> bool {
        (is_sealed(hir) || hir.chars().fixed().is_some()) && !self.tells_groups_apart(hir)
    }

    fn tells_groups_apart(&self, hir: &Hir) -> bool {
        self.is_exact && hir.group_numbers().next().is_some()
    }

    /// The test that `option` cannot reach the end of the group.
    fn fails(&mut self, option: &Hir, rest: &Rest) -> Result<Hir, Diagnostic> {
        self.conditions.test(Side::Ahead, &rest.following(option), false)
    }

    fn part(&mut self, hir: &Hir, rest: &Rest) -> Result<Hir, Diagnostic> {
        self.conditions.charge(1)?;
        Ok(match hir {
            _ if self.has_no_choice(hir) => {
                self.conditions.charge(hir.expanded_size())?;
                hir.clone()
            }
            Hir::Group { index, sub } => Hir::Group { index: *index, sub: Box::new(self.part(sub, rest)?) },
            Hir::Concat(parts) => {
                let each =
                    parts.iter().enumerate().map(|(index, part)| self.part(part, &rest.after(&parts[index + 1..])));
                Hir::Concat(each.collect::<Result<_, _>>()?)
            }
            Hir::Alternation(branches) => self.choice(branches, rest)?,
            &Hir::Repeat { ref sub, min, max, lazy } => self.repeat(sub, min, max, lazy, rest)?,
            _ => hir.clone(),
        })
    }

    fn choice(&mut self, branches: &[Hir], rest: &Rest) -> Result<Hir, Diagnostic> {
        let (simplified, mut committed) = (Vec::from_iter(branches.iter().map(simplify)), Vec::new());
        for (index, branch) in branches.iter().enumerate() {
            // Comparing two branches takes about a sixteenth of the time that a node does.
            self.conditions.charge(index / 16)?;
            let rivals = simplified[..index].iter().filter(|earlier| may_overlap(earlier, &simplified[index]));
            let rivals: Vec<Hir> = rivals.cloned().collect();
            let guard = if rivals.is_empty() { Hir::Empty } else { self.fails(&Hir::Alternation(rivals), rest)? };
            committed.push(concat(vec![guard, self.part(branch, rest)?]));
        }
        Ok(Hir::Alternation(committed))
    }

    fn repeat(&mut self, sub: &Hir, min: u32, max: Option<u32>, lazy: bool, rest: &Rest) -> Result<Hir, Diagnostic> {
        // A second round that reads nothing does just what the first did.
        let (min, max) =
            if sub.chars().max == Some(0) { (min.min(1), Some(max.unwrap_or(1).min(1))) } else { (min, max) };
        let (rounds, may_be_empty) =
            (|min: u32, max: Option<u32>| repeated(sub.clone(), min, max, lazy), sub.chars().min == 0);
        if self.has_no_choice(sub) && sub.chars().fixed().is_some() && !lazy && !may_be_empty {
            self.conditions.charge(rounds(min, max).expanded_size())?;
            let Some(max) = max else {
                return Ok(concat(vec![rounds(min, None), self.fails(&rounds(1, None), rest)?]));
            };
            if self.fails(&Hir::Empty, rest)? == Hir::nothing() {
                let fewer = concat(vec![rounds(min, Some(max - 1)), self.fails(sub, &Rest::default())?]);
                return Ok(Hir::Alternation(vec![rounds(max, Some(max)), fewer]));
            }
        }
        // The last required round of a loop belongs to the loop, since it ends that if it is empty.
        let enters_loop = max.is_none() && min > 0 && may_be_empty;
        let mut parts = Vec::new();
        for done in 1..=max.unwrap_or(min - u32::from(enters_loop)) {
            let later = [rounds(min.saturating_sub(done), max.map(|max| max - done))];
            let round = self.part(sub, &rest.after(&later))?;
            if done <= min {
                parts.push(round);
                continue;
            }
            let (taken, skipped) = match lazy {
                true => (
                    self.fails(&Hir::Empty, rest)?,
                    self.conditions.test(Side::Ahead, &rest.following(&Hir::Empty), true)?,
                ),
                false => (Hir::Empty, self.fails(sub, &rest.after(&later))?),
            };
            parts.push(Hir::Alternation(vec![concat(vec![taken, round]), skipped]));
        }
        if enters_loop {
            let ways = Vec::from_iter(self.ways(&rounds(1, None), 0, false)?.into_iter().map(|way| way.tree));
            parts.push(self.choice(&ways, rest)?);
        } else if max.is_none() {
            parts.push(self.star(sub, lazy, rest)?);
        }
        Ok(concat(parts))
    }

    /// Commits `sub*`. A way through `sub` that consumes leads to another round, and an empty one out of the loop.
    fn star(&mut self, sub: &Hir, lazy: bool, rest: &Rest) -> Result<Hir, Diagnostic> {
        let (mut ways, again) = (self.ways(sub, 0, false)?, [repeated(sub.clone(), 0, None, lazy)]);
        ways.insert(if lazy { 0 } else { ways.len() }, Way::EMPTY);
        let (mut guards, mut rounds, mut exits) = (Vec::new(), Vec::new(), Vec::new());
        for (index, Way { tree, is_empty }) in ways.iter().enumerate() {
            let (rest, options) = if *is_empty { (*rest, &mut exits) } else { (rest.after(&again), &mut rounds) };
            self.conditions.charge(guards.len())?;
            options.push(concat([&guards[..], &[self.part(tree, &rest)?]].concat()));
            if index + 1 < ways.len() {
                guards.push(self.fails(tree, &rest)?);
            }
        }
        let rounds = (!rounds.is_empty()).then(|| repeated(Hir::Alternation(rounds), 0, None, false));
        Ok(concat(rounds.into_iter().chain([Hir::Alternation(exits)]).collect()))
    }

    /// Divides the paths through `hir` into ways, in order of preference. If `hir` `is_committed`, that order means nothing.
    fn ways(&mut self, hir: &Hir, depth: usize, is_committed: bool) -> Result<Vec<Way>, Diagnostic> {
        if depth > 2 * limits::NESTING {
            return Err(self.conditions.over("250 rounds that may each be empty"));
        }
        let (lengths, depth) = (hir.chars(), depth + 1);
        let ways = match hir {
            _ if lengths.min > 0 || lengths.max == Some(0) => {
                vec![Way { tree: hir.clone(), is_empty: lengths.min == 0 }]
            }
            Hir::Group { index, sub } => {
                let grouped = |way: Way| Way { tree: Hir::Group { index: *index, sub: Box::new(way.tree) }, ..way };
                self.ways(sub, depth, is_committed)?.into_iter().map(grouped).collect()
            }
            Hir::Repeat { sub, .. } if is_sealed(hir) && !self.tells_groups_apart(hir) => {
                self.ways(sub, depth, true)?.into_iter().map(|way| Way { tree: sealed(way.tree), ..way }).collect()
            }
            Hir::Concat(parts) => self.ways_of_sequence(parts, depth, is_committed)?,
            &Hir::Repeat { ref sub, min, max, lazy } => {
                let later = repeated((**sub).clone(), min.saturating_sub(1), max.map(|max| max - 1), lazy);
                let mut ways = if max.is_none() && min <= 1 {
                    let go_on = |way: Way| {
                        if way.is_empty { way } else { Way { tree: concat(vec![way.tree, later.clone()]), ..way } }
                    };
                    self.ways(sub, depth, is_committed)?.into_iter().map(go_on).collect()
                } else {
                    self.ways_of_sequence(&[(**sub).clone(), later], depth, is_committed)?
                };
                if min == 0 {
                    ways.insert(if lazy { 0 } else { ways.len() }, Way::EMPTY);
                }
                ways
            }
            _ => {
                let each = hir.children().iter().map(|branch| self.ways(branch, depth, is_committed));
                each.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect()
            }
        };
        self.conditions.charge(ways.iter().map(|way| way.tree.nodes().count()).sum())?;
        Ok(joined(ways, is_committed))
    }

    fn ways_of_sequence(&mut self, parts: &[Hir], depth: usize, is_committed: bool) -> Result<Vec<Way>, Diagnostic> {
        let mut ways = vec![Way::EMPTY];
        for (index, part) in parts.iter().enumerate() {
            let own = self.ways(part, depth, is_committed)?;
            self.conditions.charge(ways.len())?;
            for way in std::mem::take(&mut ways) {
                if !way.is_empty {
                    ways.push(way);
                    continue;
                }
                for Way { tree, is_empty } in &own {
                    let later = if *is_empty { &[] } else { &parts[index + 1..] };
                    let tree = concat([&[way.tree.clone(), tree.clone()], later].concat());
                    self.conditions.charge(tree.nodes().count())?;
                    ways.push(Way { tree, is_empty: *is_empty });
                }
            }
            ways = joined(ways, is_committed);
        }
        Ok(ways)
    }
}

/// Makes `ways` fewer, since their number multiplies in a sequence.
fn joined(mut ways: Vec<Way>, is_committed: bool) -> Vec<Way> {
    if is_committed {
        sort::by(&mut ways, |a, b| a.is_empty.cmp(&b.is_empty));
    }
    // After an empty way that always passes, no other empty way is ever taken.
    let always_passes =
        |way: &Way| !way.tree.nodes().any(|node| node.is_zero_width_leaf() || matches!(node, Hir::Set(_)));
    if let Some(first) = ways.iter().position(always_passes) {
        ways.extract_if(first + 1.., |way| way.is_empty).for_each(drop);
    }
    let join = |same: &mut [Way]| match same {
        [only] => std::mem::replace(only, Way::EMPTY),
        _ => Way {
            tree: Hir::Alternation(same.iter().map(|way| way.tree.clone()).collect()),
            is_empty: same[0].is_empty,
        },
    };
    ways.chunk_by_mut(|a, b| a.is_empty == b.is_empty).map(join).collect()
}

/// Marks a tree as committed, by a lazy repeat of exactly one round. Lowering makes no other such repeat.
///
/// An enclosing atomic group then leaves the tree as it is. Nor is a group that was written out twice in it taken for one
/// that stands at a fixed place.
fn sealed(hir: Hir) -> Hir {
    Hir::Repeat { sub: Box::new(hir), min: 1, max: Some(1), lazy: true }
}

fn is_sealed(hir: &Hir) -> bool {
    matches!(hir, Hir::Repeat { min: 1, max: Some(1), lazy: true, .. })
}

fn repeated(sub: Hir, min: u32, max: Option<u32>, lazy: bool) -> Hir {
    Hir::Repeat { sub: Box::new(sub), min, max, lazy: lazy && max != Some(min) }
}

/// Whether two simplified trees may match at the same position, as far as their first characters show.
fn may_overlap(one: &Hir, other: &Hir) -> bool {
    let pairs = one.sequence().iter().zip(other.sequence());
    pairs
        .map_while(|pair| if let (Hir::Set(one), Hir::Set(other)) = pair { Some(one.intersects(other)) } else { None })
        .all(|may_agree| may_agree)
}
