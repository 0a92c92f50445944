//! Parses a list of patterns into one tree, whose matches stay within a line.

use super::line_ends::line_end;
use super::query::Query;
use ere_core::charset::CharSet;
use ere_core::diagnostic::{Diagnostic, Lint, Span};
use ere_core::hir::{Hir, Look};
use ere_core::limits::grep::PATTERN_BYTES;
use ere_core::{limits, lower, simplify, syntax};
use ere_runtime::engine::automata::alphabet::{EDGE, NEWLINE};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// A list is parsed about this many bytes at a time, because syntax trees are large.
const BATCH: usize = 1 << 16;

/// A list of patterns as one tree.
#[derive(Clone, Debug)]
pub struct Parsed {
    /// The tree, without the assertions of the query's extent. It is simplified, unless its order of preference counts.
    pub hir: Hir,
    /// The number of characters and classes, with the repeats expanded.
    pub size: usize,
    /// GNU's warnings.
    pub warnings: Vec<String>,
}

/// Parses `patterns`, each of which ends in `\n`.
pub fn parse(patterns: &str, query: &Query) -> Result<Parsed, Diagnostic> {
    check_length(patterns)?;
    parse_parts(patterns, std::slice::from_ref(&(0..patterns.len())), query)
}

pub(super) fn check_length(patterns: &str) -> Result<(), Diagnostic> {
    // Under `Query::bytes` a byte takes up to two here, and the last line end may have been added.
    if patterns.len() > PATTERN_BYTES && patterns.chars().count() > PATTERN_BYTES + 1 {
        return Err(Diagnostic::whole("the patterns are over the size limit of 64 MiB", "search for them in parts"));
    }
    Ok(())
}

pub(super) struct SplitPatterns {
    /// The patterns that are plain strings and not empty, each ending in `\n`.
    pub words: String,
    /// The places of the other patterns in the list.
    pub others: Vec<Range<usize>>,
}

pub(super) fn split_off_literals(patterns: &str, query: &Query) -> SplitPatterns {
    let (mut words, mut others, mut start) = (String::new(), Vec::<Range<usize>>::new(), 0);
    for line in patterns.split_terminator('\n') {
        let end = patterns.len().min(start + line.len() + 1);
        match (syntax::plain_text(line, query.dialect), others.last_mut()) {
            (Some(word), _) if !(word.is_empty() || query.null_data && word.contains('\0')) => {
                words.extend([&word, "\n"]);
            }
            (_, Some(last)) if last.end == start => last.end = end,
            _ => others.push(start..end),
        }
        start = end;
    }
    SplitPatterns { words, others }
}

/// Parses the lines of `patterns` that `parts` cover.
pub(super) fn parse_parts(patterns: &str, parts: &[Range<usize>], query: &Query) -> Result<Parsed, Diagnostic> {
    let (options, mut branches, mut warnings) = (query.options(), Vec::new(), Vec::new());
    let mut confinement = Confinement { null_data: query.null_data, sets: FxHashMap::default() };
    let mut size = 0;
    for part in parts {
        let mut start = part.start;
        while start < part.end {
            let end = line_end(patterns.as_bytes(), (start + BATCH).min(part.end - 1));
            let placed = |error: Diagnostic| {
                let span = error.span.map(|span| Span::new(start + span.start, start + span.end));
                Diagnostic { span, ..error }
            };
            let syntax = syntax::parse(&patterns[start..end], &options).map_err(placed)?;
            let hir = lower::lower_with(&syntax.ast, &options, &mut |leaf| confinement.apply(leaf)).map_err(placed)?;
            size += leaves(&hir);
            if size > limits::EXPANDED_SIZE + patterns.len() {
                let message = "expanding the repeats grows the patterns by over the size limit of 1,000,000 items";
                return Err(Diagnostic::whole(message, "use smaller counts, or search for the patterns in parts"));
            }
            let gnu_warnings = syntax.warnings.into_iter().filter(|warning| warning.lint == Lint::LeadingRepeat);
            warnings.extend(gnu_warnings.map(|warning| warning.diagnostic.message));
            match hir {
                Hir::Alternation(lines) => branches.extend(lines),
                line => branches.push(line),
            }
            start = end;
        }
    }
    let hir = match branches.len() {
        0 => Hir::nothing(),
        1 => branches.remove(0),
        _ => Hir::Alternation(branches),
    };
    Ok(Parsed { hir: if query.is_ordered() { hir } else { simplify::simplify(&hir) }, size, warnings })
}

/// Counts the leaves of `hir`, with the repeats expanded.
fn leaves(hir: &Hir) -> usize {
    match hir {
        Hir::Repeat { sub, min, max, .. } => leaves(sub) * max.unwrap_or(*min).max(1) as usize,
        _ => hir.children().iter().map(leaves).sum::<usize>().max(1),
    }
}

/// Rewrites sets and assertions so that a tree treats each line as a whole text.
struct Confinement {
    null_data: bool,
    sets: FxHashMap<CharSet, CharSet>,
}

impl Confinement {
    fn apply(&mut self, leaf: &mut Hir) {
        match leaf {
            Hir::Set(set) => *set = self.set(set),
            Hir::Look(look) => {
                let as_edge = |kind| if kind == NEWLINE { EDGE } else { kind };
                *look = Look::new(|before, after| look.holds(as_edge(before), as_edge(after)));
            }
            _ => {}
        }
    }

    fn set(&mut self, set: &CharSet) -> CharSet {
        let (null_data, has_newline) = (self.null_data, set.contains('\n'.into()));
        if !(has_newline || null_data && set.contains(0)) {
            return set.clone();
        }
        let confined = || match set.difference(&CharSet::single('\n'.into())) {
            rest if null_data && has_newline => rest.union(&CharSet::single(0)),
            rest if null_data => rest.difference(&CharSet::single(0)),
            rest => rest,
        };
        self.sets.entry(set.clone()).or_insert_with(confined).clone()
    }
}
