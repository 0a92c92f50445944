//! Selects lines for a list of patterns by a factor of each, as a split pattern or a set does.
//!
//! The planner's other filters need one factor that all patterns have at about the same depth. Here each hit names its
//! branch, and the part of the branch before the factor (its head) says where to try the DFA. Any match selects a line,
//! so the order of the starts does not matter.

use super::line_dfa::LineDfa;
use super::line_ends::line_end;
use super::prefilter::{FILTER, false_start_cost};
use ere_core::filter::head::HeadTables;
use ere_core::filter::pairs::{self, PairTables};
use ere_core::filter::spelling;
use ere_core::hir::Hir;
use ere_core::plan::split;
use ere_runtime::engine::prefilter::backoff::Backoff;
use ere_runtime::engine::prefilter::inner::Allowed;
use ere_runtime::engine::span::{NONE, Span};

/// A hit costs this many cycles, for finding its factor, going back over the head, and trying a start or two.
const HIT_COST: f64 = 150.0;
/// With no filter, the DFA takes this many cycles for each byte, as long as its states stay in the cache.
const LANES_COST: f64 = 3.0;
/// With more branches, the filter's buckets pass most positions.
const MOST_BRANCHES: usize = 1024;

/// The filter, and the head of each branch.
#[derive(Debug)]
pub struct Branches {
    pairs: PairTables,
    heads: Vec<HeadTables>,
}

impl Branches {
    /// Returns `None` unless `hir` is an alternation whose filter costs less than `rival` cycles for each byte.
    pub fn new(hir: &Hir, utf8: bool, rival: f64) -> Option<Branches> {
        if rival <= pairs::SCAN_COST || hir.chars().min == 0 {
            return None;
        }
        // Patterns that begin alike have been joined, and the part that they share is often a poor factor.
        let trees: Vec<Hir> = split::branches(hir).iter().flat_map(split::branches).collect();
        if !(2..=MOST_BRANCHES).contains(&trees.len()) {
            return None;
        }
        let spellings = spelling::choose(&trees, utf8);
        let hits: f64 = spellings.iter().map(|spelling| spelling.hits).sum();
        (pairs::SCAN_COST + hits * HIT_COST < rival.min(LANES_COST)).then(|| Branches {
            pairs: spelling::filter(&spellings),
            heads: spellings.iter().map(|spelling| spelling.head(false)).collect(),
        })
    }

    /// Returns the end of the first line from `at` on that matches. `Err` holds the position before which no line
    /// matches: the end of the text, or the start of the line at which false starts began to take too long.
    pub fn next_line(&self, dfa: &mut LineDfa, text: &[u8], at: usize, backoff: &mut Backoff) -> Result<usize, usize> {
        let mut last_hit = at;
        let found = self.pairs.view().find_map(text, at, |hit, branch| {
            let head = self.heads[branch].view();
            let Allowed { starts: Span { start: mut from, end }, read } = head.allowed(text, at, hit);
            backoff.skipped(hit - std::mem::replace(&mut last_hit, hit));
            backoff.false_alarm(hit, false_start_cost(read), FILTER);
            while hit >= backoff.paused_until {
                let start = head.first_start(text, from, end)?;
                let run = dfa.run(text, start);
                if run.end != NONE {
                    return Some(Ok(line_end(text, run.end)));
                }
                backoff.false_alarm(hit, false_start_cost(run.stop - start), FILTER);
                from = start + 1;
            }
            Some(Err(memchr::memrchr(b'\n', &text[at..hit]).map_or(at, |end| at + end + 1)))
        });
        found.unwrap_or(Err(text.len()))
    }
}
