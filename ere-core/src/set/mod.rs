//! Compiles a set of patterns. A search reports only which of them match.

mod joint;
mod parts;

use crate::analysis::shortest::can_match;
use crate::automata::alphabet::Alphabet;
use crate::automata::conditions::Conditions;
use crate::automata::thompson;
use crate::compile::{Findings, warnings_for};
use crate::diagnostic::{Diagnostic, Warning};
use crate::filter::spelling;
use crate::front::{self, Parsed};
use crate::plan::tiers::{Draft, Purpose};
use crate::plan::{self, fallback, split};
use crate::program::SetProgram;
use crate::{Mechanism, Options, Tier, limits, sort};
use parts::{Expense, Nature, Part};

/// Up to this many parts of one nature are searched for one by one. The shared filter takes about as long as
/// that, and has 20 kB of tables.
const MOST_ALONE: usize = 8;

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

/// Compiles `patterns`. The tier `split` forces the shared filter wherever it can be used, and any
/// other tier rules it out.
pub fn compile(patterns: &[&str], options: &Options) -> Result<CompiledSet, SetError> {
    let (forced, tier) = (options.tier, options.tier.filter(|&tier| tier != Tier::Split));
    // No order of preference changes whether there is a match.
    let options = &Options { longest: true, nosub: true, list: false, tier, ..options.clone() };
    let parsed = parse(patterns, options)?;
    let conditions = Conditions::new(parsed.iter().map(|one| &one.lowered), options);
    let conditions = conditions.map_err(|fault| SetError { index: patterns.len() - 1, fault })?;
    let mut set = SetProgram { count: patterns.len(), conditions, ..SetProgram::default() };

    let mut parts = match forced {
        Some(Tier::Split) => parts::classified(&parsed, true, options),
        None if !options.plain => parts::classified(&parsed, patterns.len() > MOST_ALONE, options),
        _ => parts::apart(&parsed),
    };
    if forced.is_none() {
        set.joint = joint::dfas(&mut parts, options);
        set_few_apart(&mut parts);
    }

    let (mut spellings, mut findings) = (Vec::new(), vec![Findings::default(); patterns.len()]);
    let purpose = Purpose::Branch { may_be_direct: parts.len() <= limits::DIRECT_SET_PATTERNS };
    // A search for any match should come to an answer by the cheapest parts.
    let mut parts = Vec::from_iter(parts.into_iter().map(|part| (part.expense(), part)));
    sort::by(&mut parts, |a, b| a.0.cmp(&b.0));
    set.early = parts.iter().filter(|(expense, part)| part.goes_alone() && *expense != Expense::Counts).count();
    for (_, Part { pattern, tree, nature, spelling }) in parts {
        let (options, error) = (&parsed[pattern].options, |fault: Diagnostic| SetError { index: pattern, fault });
        if nature == Nature::Joined {
            let alphabet = Alphabet::new([&tree], options).map_err(error)?;
            findings[pattern].can_match |= can_match(&thompson::build([&tree], &alphabet), &alphabet);
            continue;
        }
        let purpose = if spelling.is_some() { purpose } else { Purpose::Search };
        let automaton =
            Draft::new(&tree, false, purpose, options).and_then(|draft| draft.finish(purpose)).map_err(error)?;
        findings[pattern].add(&automaton);
        if let Some(spelling) = spelling {
            // Hundreds of sieves would take long to build, and most of them would never run.
            let without = if automaton.is_dense() { options.without } else { Some(Mechanism::Sieve) };
            let verifier = fallback::guarded(&tree, &tree, automaton, 0.0, &Options { without, ..options.clone() });
            set.branches.push((pattern, split::branch(&tree, &spelling, verifier)));
            spellings.push(spelling);
        } else {
            set.alone.push((pattern, plan::search(&tree, &tree, automaton, options)));
        }
    }
    set.pairs = (!spellings.is_empty()).then(|| spelling::filter(&spellings));
    let warnings = parsed.iter().zip(findings).enumerate().flat_map(|(index, (one, findings))| {
        warnings_for(&one.syntax, findings, &one.options).into_iter().map(move |warning| (index, warning))
    });
    Ok(CompiledSet { program: set, warnings: warnings.collect() })
}

/// Takes the parts of which there are few out of the shared filter.
fn set_few_apart(parts: &mut [Part]) {
    let is_few = |is_alike: &dyn Fn(&Part) -> bool| parts.iter().filter(|part| is_alike(part)).count() <= MOST_ALONE;
    let [anchored, vague, spelled] =
        [Nature::Anchored, Nature::Vague, Nature::Spelled].map(|nature| is_few(&|part| part.nature == nature));
    let has_few_tries = is_few(&|part| part.nature == Nature::Anchored && part.expense() == Expense::Try);
    for part in parts {
        let goes_alone = match part.nature {
            // One with long runs costs less behind a filter that must read the text anyway.
            Nature::Anchored => anchored && spelled || has_few_tries && part.expense() == Expense::Try,
            Nature::Vague => vague,
            Nature::Spelled => spelled,
            Nature::Apart | Nature::Joined => false,
        };
        part.spelling.take_if(|_| goes_alone);
    }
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
