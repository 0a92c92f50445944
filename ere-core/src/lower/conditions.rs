//! Makes the conditions of one pattern, each distinct one once and all within the limits.

use crate::charset::CharSet;
use crate::diagnostic::{Diagnostic, Span};
use crate::hir::{Condition, Hir, Look, Shared, Side, Test};
use crate::limits;
use crate::simplify::simplify;
use crate::trim::trim_end;
use rustc_hash::FxHashMap;

/// A condition is compiled by itself, which for each so many ranges of its classes costs as much as for one node.
const RANGES_PER_NODE: usize = 4;

pub(super) struct ConditionTable {
    /// Whether the pattern reads characters of UTF-8.
    utf8: bool,
    known: FxHashMap<(Side, bool, Hir), Shared<Condition>>,
    /// The size of all that has been made for looks and atomic groups.
    size: usize,
    /// The construct that is being lowered.
    pub span: Span,
}

impl ConditionTable {
    pub fn new(utf8: bool) -> Self {
        ConditionTable { utf8, known: FxHashMap::default(), size: 0, span: Span::default() }
    }

    /// The error for the construct at hand, which is over `limit`.
    pub fn over(&self, limit: &str) -> Diagnostic {
        let message = format!("the looks and atomic groups are over the limit of {limit}");
        Diagnostic::at(self.span, message, "use fewer of them, or smaller counts inside them")
    }

    /// Counts `size` towards the limit.
    pub fn charge(&mut self, size: usize) -> Result<(), Diagnostic> {
        self.size = self.size.saturating_add(size);
        if self.size > limits::EXPANDED_SIZE { Err(self.over("1,000,000 items, once written out")) } else { Ok(()) }
    }

    /// The tree that passes where `pattern` matches on `side`, or unless it `holds`, where it does not.
    pub fn test(&mut self, side: Side, pattern: &Hir, holds: bool) -> Result<Hir, Diagnostic> {
        let condition = self.condition(side, pattern)?;
        Ok(match condition.tree {
            Hir::Look(look) => Hir::Look(if holds { look } else { Look(Look::ALWAYS.0 & !look.0) }),
            _ => Test { condition, holds, inside: None }.reduced(),
        })
    }

    pub fn condition(&mut self, side: Side, pattern: &Hir) -> Result<Shared<Condition>, Diagnostic> {
        self.charge(pattern.nodes().count())?;
        self.intern(side, self.utf8, simplify(&trim_end(&simplify(pattern), side)))
    }

    /// A test of `look` that reads whole characters, in a pattern that reads bytes.
    pub fn test_of_characters(&mut self, look: Look) -> Result<Hir, Diagnostic> {
        Ok(Hir::Test(Test { condition: self.intern(Side::Ahead, true, Hir::Look(look))?, holds: true, inside: None }))
    }

    fn intern(&mut self, side: Side, utf8: bool, tree: Hir) -> Result<Shared<Condition>, Diagnostic> {
        let key = (side, utf8, tree);
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let tree = key.2.clone();
        let ranges: usize = tree.nodes().filter_map(Hir::repeated_set).map(|set| set.ranges().len()).sum();
        self.charge(tree.expanded_size().saturating_add(ranges / RANGES_PER_NODE))?;
        let depth = 1 + tree.tests().map(|test| test.condition.depth).max().unwrap_or(0);
        if depth > limits::LOOK_NESTING {
            return Err(self.over("32 levels"));
        } else if self.known.len() >= limits::CONDITIONS {
            return Err(self.over("2,000 conditions"));
        }
        let inner = tree.tests().try_fold(1, |sum: usize, test| Some(sum.saturating_add(test.condition.cost?)));
        let cost = tree.chars().max.zip(inner).map(|(length, inner)| inner.saturating_mul(length + 1));
        let condition = Shared::new(Condition {
            side,
            utf8,
            nearest: (tree.chars().min > 0).then(|| nearest(&tree, side)),
            sufficient: sufficient(&tree),
            cost: cost.filter(|&cost| cost <= limits::CHECK_STEPS),
            depth,
            tree,
        });
        self.known.insert(key, condition.clone());
        Ok(condition)
    }
}

/// The characters that a match of `hir` can have first, if it is read towards `side`.
fn nearest(hir: &Hir, side: Side) -> CharSet {
    let (mut ranges, mut pending) = (Vec::new(), vec![hir]);
    while let Some(node) = pending.pop() {
        let is_required = |part: &Hir| part.chars().min > 0;
        match (node, side) {
            (Hir::Set(set), _) => ranges.extend_from_slice(set.ranges()),
            (Hir::Concat(parts), Side::Ahead) => {
                pending.extend(&parts[..parts.iter().position(is_required).map_or(parts.len(), |last| last + 1)]);
            }
            (Hir::Concat(parts), Side::Behind) => {
                pending.extend(&parts[parts.iter().rposition(is_required).unwrap_or(0)..])
            }
            _ => pending.extend(node.children()),
        }
    }
    CharSet::new(ranges)
}

/// Characters that are each a whole match of `hir`.
fn sufficient(hir: &Hir) -> CharSet {
    let branches = if let Hir::Alternation(branches) = hir { branches } else { std::slice::from_ref(hir) };
    let sets = branches.iter().filter_map(|branch| if let Hir::Set(set) = branch { Some(set.ranges()) } else { None });
    CharSet::new(sets.flatten().copied().collect())
}
