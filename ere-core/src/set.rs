//! Compiles a set of patterns. A search reports only which of them match.

use crate::automata::tiers::{Automata, Draft, Purpose};
use crate::compile::warnings;
use crate::diagnostic::{Diagnostic, Warning};
use crate::hir::Hir;
use crate::plan::Plan;
use crate::plan::pairs::Pairs;
use crate::plan::retries::Retries;
use crate::plan::spelling::{self, Spelling};
use crate::simplify::simplify;
use crate::split::{self, Branch};
use crate::syntax::ast::Syntax;
use crate::trim::trim;
use crate::{Options, Tier, limits, lower, syntax};
use std::rc::Rc;

/// Up to this many patterns are searched for one by one. The shared filter takes about as long as
/// that, and has 20 kB of tables.
const MOST_ALONE: usize = 8;
/// The most hits for each byte of text that a pattern may have in the shared filter. With more, its
/// branches are tried there one by one, or else it is searched for alone.
const MOST_HITS: f64 = 0.01;

/// A pattern that is searched for by itself.
#[derive(Clone, Debug)]
pub struct Alone {
    pub automata: Automata,
    pub plan: Plan,
}

/// A compiled set. Each of its parts comes with the index of the pattern that it belongs to.
#[derive(Clone, Debug)]
pub struct Set {
    /// The number of patterns.
    pub count: usize,
    pub alone: Vec<(usize, Alone)>,
    pub branches: Vec<(usize, Branch)>,
    /// The filter of the branches, if there are any.
    pub pairs: Option<Pairs>,
    /// The warnings that were not allowed.
    pub warnings: Vec<(usize, Warning)>,
}

/// What is wrong with the pattern that has this index.
pub type Fault = (usize, Diagnostic);

/// Compiles `patterns`. The tier `split` forces the shared filter wherever it can be used, and any
/// other tier rules it out.
pub fn compile(patterns: &[&str], options: &Options) -> Result<Set, Fault> {
    let wants_filter = options.tier.map_or(patterns.len() > MOST_ALONE && !options.plain, |tier| tier == Tier::Split);
    let tier = options.tier.filter(|&tier| tier != Tier::Split);
    // No order of preference changes whether there is a match.
    let options = &Options { longest: true, nosub: true, list: false, tier, ..options.clone() };
    let parsed = parse(patterns, options)?;
    let trees: Vec<Rc<Hir>> = parsed.iter().map(|(_, lowered)| Rc::new(trimmed(lowered))).collect();
    let mut whole = if wants_filter { spelling::choose(&trees, !options.bytes) } else { Vec::new() }.into_iter();

    let mut set =
        Set { count: patterns.len(), alone: Vec::new(), branches: Vec::new(), pairs: None, warnings: Vec::new() };
    let mut spellings = Vec::new();
    for (index, ((syntax, lowered), tree)) in parsed.iter().zip(trees).enumerate() {
        let (first_branch, at_pattern) = (set.branches.len(), |fault: Diagnostic| (index, fault));
        let parts = whole.next().map(|spelling| filtered_parts(lowered, &tree, spelling, options)).unwrap_or_default();
        for (part, spelling) in parts.into_iter().filter(|_| first_branch < limits::SET_PATTERNS) {
            let mut branch =
                Branch::new(part, false, patterns.len() <= limits::DIRECT_SET_PATTERNS, &spelling, options)
                    .map_err(at_pattern)?;
            branch.retries = Retries::for_branch(&branch.automata);
            set.branches.push((index, branch));
            spellings.push(spelling);
        }
        let mut automata: Vec<&Automata> =
            set.branches[first_branch..].iter().map(|branch| &branch.1.automata).collect();
        if automata.is_empty() {
            set.alone.push((index, Alone::new(tree, options).map_err(at_pattern)?));
            automata.extend(set.alone.last().map(|alone| &alone.1.automata));
        }
        set.warnings.extend(warnings(syntax, &automata, options).into_iter().map(|warning| (index, warning)));
    }
    set.pairs = (!spellings.is_empty()).then(|| spelling::filter(&spellings));
    Ok(set)
}

impl Alone {
    fn new(tree: Rc<Hir>, options: &Options) -> Result<Alone, Diagnostic> {
        // With an empty tree here, the pattern is not split into branches.
        let search = Purpose::Search(&Hir::Empty);
        let automata = Draft::new(tree.clone(), false, search, options)?.finish(search)?;
        Ok(Alone { plan: Plan::new(&tree, &automata, options), automata })
    }
}

/// Parses and lowers the patterns. The limits on size hold for all of them together.
fn parse(patterns: &[&str], options: &Options) -> Result<Vec<(Syntax, Hir)>, Fault> {
    let over = |index: usize, limit: &str| {
        (index, Diagnostic::whole(format!("the set is over the limit of {limit}"), "split it into several sets"))
    };
    if patterns.len() > limits::SET_PATTERNS {
        return Err(over(limits::SET_PATTERNS, "20,000 patterns"));
    }
    let (mut parsed, mut bytes, mut size) = (Vec::new(), 0, 0);
    for (index, pattern) in patterns.iter().enumerate() {
        let syntax = syntax::parse(pattern, options).map_err(|fault| (index, fault))?;
        (bytes, size) = (bytes + pattern.len(), size + syntax.size);
        if bytes > limits::PATTERN_BYTES || size > limits::EXPANDED_SIZE {
            return Err(over(index, "4 MiB, or of 1,000,000 items with its repeats expanded"));
        }
        let lowered = lower::lower(&syntax.ast, options).map_err(|fault| (index, fault))?;
        parsed.push((syntax, lowered));
    }
    Ok(parsed)
}

fn trimmed(lowered: &Hir) -> Hir {
    simplify(&trim(&simplify(lowered)))
}

/// Returns the trees that go behind the shared filter for one pattern: the pattern itself, its
/// branches, or none.
fn filtered_parts(lowered: &Hir, tree: &Rc<Hir>, whole: Spelling, options: &Options) -> Vec<(Rc<Hir>, Spelling)> {
    if whole.hits <= MOST_HITS {
        return vec![(tree.clone(), whole)];
    }
    let parts: Vec<Rc<Hir>> = split::branches(lowered).iter().map(|part| Rc::new(trimmed(part))).collect();
    if parts.len() == 1 || parts.len() > limits::SPLIT_BRANCHES {
        return Vec::new();
    }
    let spellings = spelling::choose(&parts, !options.bytes);
    let pays = spellings.iter().map(|spelling| spelling.hits).sum::<f64>() <= MOST_HITS;
    if pays { parts.into_iter().zip(spellings).collect() } else { Vec::new() }
}
