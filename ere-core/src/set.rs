//! Compiles a set of patterns. A search reports only which of them match.

use crate::analysis::shortest::can_match;
use crate::automata::alphabet::Alphabet;
use crate::automata::conditions::Conditions;
use crate::automata::thompson;
use crate::compile::{Findings, warnings, warnings_for};
use crate::diagnostic::{Diagnostic, Warning};
use crate::filter::spelling::{self, Spelling};
use crate::front::{self, Parsed};
use crate::hir::{self, Hir};
use crate::plan::tiers::{Draft, Purpose};
use crate::plan::{self, fallback, split};
use crate::program::{Automaton, SetProgram};
use crate::simplify::simplify;
use crate::trim::trim;
use crate::{Options, Tier, limits};
use rustc_hash::FxHashSet;

/// Up to this many patterns are searched for one by one. The shared filter takes about as long as
/// that, and has 20 kB of tables.
const MOST_ALONE: usize = 8;
/// Up to this many anchored or vague patterns that fit no joint DFA are searched for one by one too.
const MOST_UNFILTERED: usize = 8;
/// The most hits for each byte of text that a pattern may have in the shared filter. With more, its
/// branches are tried there one by one, or else it is searched for alone.
const MOST_HITS: f64 = 0.01;

/// A compiled set.
#[derive(Clone, Debug)]
pub struct CompiledSet {
    pub program: SetProgram,
    /// The warnings that were not allowed, each with the index of its pattern.
    pub warnings: Vec<(usize, Warning)>,
}

/// What is wrong with one pattern of a set.
#[derive(Clone, Debug)]
pub struct SetError {
    pub index: usize,
    pub fault: Diagnostic,
}

/// A pattern or a branch of one that goes behind the shared filter.
struct Part {
    tree: Hir,
    spelling: Spelling,
}

/// Compiles `patterns`. The tier `split` forces the shared filter wherever it can be used, and any
/// other tier rules it out.
pub fn compile(patterns: &[&str], options: &Options) -> Result<CompiledSet, SetError> {
    let wants_filter = options.tier.map_or(patterns.len() > MOST_ALONE && !options.plain, |tier| tier == Tier::Split);
    let (is_forced, tier) = (options.tier.is_some(), options.tier.filter(|&tier| tier != Tier::Split));
    // No order of preference changes whether there is a match.
    let options = &Options { longest: true, nosub: true, list: false, tier, ..options.clone() };
    let parsed = parse(patterns, options)?;
    let trees: Vec<Hir> = parsed.iter().map(|one| trimmed(&one.lowered)).collect();
    let may_join = !is_forced && !options.plain && patterns.len() > 1;
    let whole = if wants_filter || may_join { spelling::choose(&trees, !options.bytes) } else { Vec::new() };
    let having = |has: &dyn Fn(usize) -> bool| {
        Vec::from_iter(
            (0..trees.len()).filter(|&index| may_join && parsed[index].options.bytes == options.bytes && has(index)),
        )
    };
    let is_anchored = |index: usize| trees[index].starts_with(hir::text_start());
    let (anchored, vague) = (having(&is_anchored), having(&|index| !is_anchored(index) && whole[index].is_vague()));
    let joint = plan::joint::dfas(&trees, &anchored, &vague, options);
    let joined: FxHashSet<usize> = joint.iter().flat_map(|dfa| &dfa.patterns).copied().collect();
    let mut unfiltered: FxHashSet<usize> = FxHashSet::default();
    for patterns in [anchored, vague] {
        let left = Vec::from_iter(patterns.into_iter().filter(|index| !joined.contains(index)));
        unfiltered.extend(left.iter().filter(|_| left.len() <= MOST_UNFILTERED));
    }
    let wants_filter = wants_filter && (is_forced || patterns.len() > MOST_ALONE + joined.len() + unfiltered.len());
    let mut whole = whole.into_iter();

    let conditions = Conditions::new(parsed.iter().map(|one| &one.lowered), options);
    let conditions = conditions.map_err(|fault| SetError { index: patterns.len() - 1, fault })?;
    let mut set = SetProgram { count: patterns.len(), conditions, joint, ..SetProgram::default() };
    let (mut spellings, mut all_warnings) = (Vec::new(), Vec::new());
    for (index, (Parsed { syntax, lowered, options: own }, tree)) in parsed.iter().zip(&trees).enumerate() {
        // The shared filter reads characters, so a pattern that has turned to bytes goes alone. So does one with a memo.
        let (spelling, options) = (whole.next().filter(|_| own.bytes == options.bytes && !lowered.needs_memo()), own);
        if joined.contains(&index) {
            let alphabet = Alphabet::new([tree], options).map_err(|fault| SetError { index, fault })?;
            let findings =
                Findings { can_match: can_match(&thompson::build([tree], &alphabet), &alphabet), is_slow: false };
            all_warnings.extend(warnings_for(syntax, findings, options).into_iter().map(|warning| (index, warning)));
            continue;
        }
        let spelling = spelling.filter(|_| wants_filter && !unfiltered.contains(&index));
        let automaton = |tree: &Hir, purpose: Purpose| {
            let finished = Draft::new(tree, false, purpose, options).and_then(|draft| draft.finish(purpose));
            finished.map_err(|fault| SetError { index, fault })
        };
        let first_branch = set.branches.len();
        let parts = spelling.map(|spelling| filtered_parts(lowered, tree, spelling, options)).unwrap_or_default();
        for Part { tree, spelling } in parts.into_iter().filter(|_| first_branch < limits::SET_PATTERNS) {
            let own = automaton(&tree, Purpose::Branch { may_be_direct: set.count <= limits::DIRECT_SET_PATTERNS })?;
            set.branches
                .push((index, split::branch(&tree, &spelling, fallback::guarded(&tree, &tree, own, 0.0, options))));
            spellings.push(spelling);
        }
        let mut automata: Vec<&Automaton> =
            set.branches[first_branch..].iter().map(|(_, branch)| &branch.verifier.automaton).collect();
        if automata.is_empty() {
            set.alone.push((index, plan::search(tree, tree, automaton(tree, Purpose::Search)?, options)));
            automata.extend(set.alone.last().map(|(_, search)| &search.verifier.automaton));
        }
        all_warnings.extend(warnings(syntax, &automata, options).into_iter().map(|warning| (index, warning)));
    }
    set.pairs = (!spellings.is_empty()).then(|| spelling::filter(&spellings));
    Ok(CompiledSet { program: set, warnings: all_warnings })
}

/// Parses and lowers the patterns. The limits on size hold for all of them together.
fn parse(patterns: &[&str], options: &Options) -> Result<Vec<Parsed>, SetError> {
    let over = |index: usize, limit: &str| SetError {
        index,
        fault: Diagnostic::whole(format!("the set is over the limit of {limit}"), "split it into several sets"),
    };
    if patterns.len() > limits::SET_PATTERNS {
        return Err(over(limits::SET_PATTERNS, "20,000 patterns"));
    }
    let (mut parsed, mut bytes, mut size) = (Vec::new(), 0, 0);
    for (index, pattern) in patterns.iter().enumerate() {
        let one = front::parse(pattern, options).map_err(|fault| SetError { index, fault })?;
        (bytes, size) = (bytes + pattern.len(), size + one.syntax.size);
        if bytes > limits::PATTERN_BYTES || size > limits::EXPANDED_SIZE {
            return Err(over(index, "4 MiB, or of 1,000,000 items with its repeats expanded"));
        }
        parsed.push(one);
    }
    Ok(parsed)
}

fn trimmed(lowered: &Hir) -> Hir {
    simplify(&trim(&simplify(lowered)))
}

/// Returns the trees that go behind the shared filter for one pattern: the pattern itself, its
/// branches, or none.
fn filtered_parts(lowered: &Hir, tree: &Hir, whole: Spelling, options: &Options) -> Vec<Part> {
    if whole.hits <= MOST_HITS {
        return vec![Part { tree: tree.clone(), spelling: whole }];
    }
    let parts: Vec<Hir> = split::branches(lowered).iter().map(trimmed).collect();
    if parts.len() == 1 || parts.len() > limits::SPLIT_BRANCHES {
        return Vec::new();
    }
    let spellings = spelling::choose(&parts, !options.bytes);
    let pays = spellings.iter().map(|spelling| spelling.hits).sum::<f64>() <= MOST_HITS;
    if pays {
        parts.into_iter().zip(spellings).map(|(tree, spelling)| Part { tree, spelling }).collect()
    } else {
        Vec::new()
    }
}
