//! Compiles patterns while the program runs. Only the builders call this, so other programs do not link the compiler.

use crate::caches::PerThread;
use crate::compile::Settings;
use crate::error::Error;
use crate::groups::GroupInfo;
use crate::pattern::{Engine, Pattern};
use ere_core::front::Parsed;
use ere_interpreter::lazy::{Iteration, LazyPattern, LazySet};
use ere_runtime::engine::automata::conditions::Memo;
use ere_runtime::engine::span::Span;
use std::sync::Arc;

struct RunTime {
    text: String,
    groups: GroupInfo,
    lazy: LazyPattern,
    caches: PerThread,
}

/// Compiles the pattern `text`.
pub fn pattern(text: &str, settings: &Settings) -> Result<Pattern, Error> {
    let Parsed { options, syntax, lowered } = settings.parse(&[text], false)?.remove(0);
    let groups = GroupInfo::new(syntax.groups, lowered.static_group_count().map(|count| count + 1));
    let lazy = LazyPattern::new(lowered, groups.count, options).map_err(|_| settings.too_big())?;
    let caches = PerThread::new(settings.dfa_size_limit);
    Ok(Pattern::RunTime(Arc::new(RunTime { text: text.into(), groups, lazy, caches })))
}

impl Engine for RunTime {
    fn as_str(&self) -> &str {
        &self.text
    }

    fn groups(&self) -> &GroupInfo {
        &self.groups
    }

    fn find(&self, text: &[u8], at: usize, any: bool) -> Option<Span> {
        self.lazy.find(&self.caches, text, at, any)
    }

    fn captures(&self, text: &[u8], at: usize, slots: &mut [usize]) -> bool {
        self.lazy.captures(&self.caches, text, at, slots).is_some()
    }

    fn iteration(&self, text: &[u8]) -> Iteration {
        self.lazy.iteration(text)
    }

    fn next(&self, text: &[u8], iteration: &mut Iteration) -> Option<Span> {
        self.lazy.next(&self.caches, text, iteration)
    }

    fn write_groups(&self, text: &[u8], span: Span, slots: &mut [usize], memo: &mut Memo) {
        self.lazy.write_groups(text, span, slots, memo);
    }
}

/// A compiled set.
#[derive(Default)]
pub struct Set {
    pub patterns: Vec<String>,
    /// This is `None` if there are no patterns.
    search: Option<SetSearch>,
}

struct SetSearch {
    lazy: LazySet,
    caches: PerThread,
}

impl Set {
    pub fn new(patterns: Vec<String>, settings: &Settings) -> Result<Set, Error> {
        let parsed = settings.parse(&Vec::from_iter(patterns.iter().map(String::as_str)), true)?;
        let Some(options) = parsed.first().map(|first| first.options.clone()) else { return Ok(Set::default()) };
        let trees = parsed.into_iter().map(|one| one.lowered).collect();
        let lazy = LazySet::new(trees, options).map_err(|_| settings.too_big())?;
        let caches = PerThread::new(settings.dfa_size_limit);
        Ok(Set { patterns, search: Some(SetSearch { lazy, caches }) })
    }

    pub fn is_match(&self, text: &[u8], at: usize) -> bool {
        self.search.as_ref().is_some_and(|SetSearch { lazy, caches }| lazy.is_match(caches, text, at))
    }

    /// Says for each pattern whether it has a match that starts at or after `at`.
    pub fn matches(&self, text: &[u8], at: usize) -> Box<[bool]> {
        let mut matched: Box<[bool]> = vec![false; self.patterns.len()].into();
        if let Some(SetSearch { lazy, caches }) = &self.search {
            lazy.mark(caches, text, at, &mut matched);
        }
        matched
    }
}
