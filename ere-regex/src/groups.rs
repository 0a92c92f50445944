//! The names of a pattern's groups, and their places in one match.

use ere_runtime::engine::span::{NONE, Span};
use std::fmt;
use std::sync::Arc;

/// What is known about the groups of a pattern before it has matched.
#[derive(Clone, Debug)]
pub struct GroupInfo {
    /// How many there are, group 0 included.
    pub count: usize,
    /// How many of them every match sets, if that is one number.
    pub static_count: Option<usize>,
    /// Every match has a clone of this. Without names, threads then share no counter.
    names: Option<Arc<Names>>,
}

#[derive(Debug)]
struct Names {
    by_number: Vec<Option<String>>,
    /// The numbers of the named groups, sorted by name.
    sorted: Vec<usize>,
}

impl GroupInfo {
    /// `by_number` has the name of each group.
    pub fn new(by_number: Vec<Option<String>>, static_count: Option<usize>) -> GroupInfo {
        let count = by_number.len();
        let mut sorted: Vec<usize> = (0..count).filter(|&number| by_number[number].is_some()).collect();
        sorted.sort_by_key(|&number| &by_number[number]);
        GroupInfo { count, static_count, names: (!sorted.is_empty()).then(|| Arc::new(Names { by_number, sorted })) }
    }

    fn name(&self, number: usize) -> Option<&str> {
        self.names.as_ref()?.by_number[number].as_deref()
    }

    fn number(&self, name: &str) -> Option<usize> {
        let sorted = &self.names.as_ref()?.sorted;
        sorted.binary_search_by_key(&Some(name), |&number| self.name(number)).ok().map(|index| sorted[index])
    }
}

/// The groups of a pattern of either kind.
#[derive(Clone, Debug)]
pub enum Layout {
    Compiled(ere::bytes::Regex),
    RunTime(GroupInfo),
}

impl Layout {
    #[inline]
    pub fn count(&self) -> usize {
        match self {
            Layout::Compiled(regex) => regex.captures_len(),
            Layout::RunTime(info) => info.count,
        }
    }

    /// The name of the group with this number, which must exist.
    pub fn name(&self, number: usize) -> Option<&str> {
        match self {
            Layout::Compiled(regex) => regex.capture_names().nth(number).flatten(),
            Layout::RunTime(info) => info.name(number),
        }
    }

    /// Shows the groups as a map from their numbers and names to what `value` gives.
    pub fn fmt_map<T: fmt::Debug>(&self, out: &mut fmt::Formatter, value: impl Fn(usize) -> Option<T>) -> fmt::Result {
        let mut map = out.debug_map();
        for number in 0..self.count() {
            match self.name(number) {
                Some(name) => map.key(&format_args!("{number}/{name:?}")),
                None => map.key(&format_args!("{number}")),
            };
            match value(number) {
                Some(value) => map.value(&value),
                None => map.value(&None::<T>),
            };
        }
        map.finish()
    }
}

/// The names of the groups in turn.
#[derive(Clone, Debug)]
pub enum NameCursor<'r> {
    Compiled(ere::CaptureNames),
    RunTime(&'r GroupInfo, std::ops::Range<usize>),
}

impl<'r> NameCursor<'r> {
    pub fn next(&mut self) -> Option<Option<&'r str>> {
        match self {
            NameCursor::Compiled(names) => names.next(),
            NameCursor::RunTime(info, numbers) => numbers.next().map(|number| info.name(number)),
        }
    }

    pub fn remaining(&self) -> usize {
        match self {
            NameCursor::Compiled(names) => names.len(),
            NameCursor::RunTime(_, numbers) => numbers.len(),
        }
    }
}

/// The groups of one match.
pub enum Groups<'h> {
    Compiled(ere::bytes::Regex, ere::bytes::Captures<'h>),
    /// The slots have the start and the end of each group.
    RunTime(GroupInfo, Box<[usize]>),
}

impl Groups<'_> {
    #[inline]
    pub fn get(&self, number: usize) -> Option<Span> {
        match self {
            Groups::Compiled(_, groups) => groups.get(number).map(span_of),
            Groups::RunTime(_, slots) => span_in(slots, number),
        }
    }

    #[inline]
    pub fn named(&self, name: &str) -> Option<Span> {
        match self {
            Groups::Compiled(_, groups) => groups.name(name).map(span_of),
            Groups::RunTime(info, slots) => span_in(slots, info.number(name)?),
        }
    }

    #[inline]
    pub fn count(&self) -> usize {
        match self {
            Groups::Compiled(_, groups) => groups.len(),
            Groups::RunTime(info, _) => info.count,
        }
    }

    #[inline]
    pub fn static_count(&self) -> Option<usize> {
        match self {
            Groups::Compiled(regex, _) => regex.static_captures_len(),
            Groups::RunTime(info, _) => info.static_count,
        }
    }

    pub fn layout(&self) -> Layout {
        match self {
            Groups::Compiled(regex, _) => Layout::Compiled(*regex),
            Groups::RunTime(info, _) => Layout::RunTime(info.clone()),
        }
    }
}

#[inline]
pub fn span_of(found: ere::bytes::Match) -> Span {
    Span::new(found.start(), found.end())
}

/// The span of the group with this number, if it exists and is set.
#[inline]
pub fn span_in(slots: &[usize], number: usize) -> Option<Span> {
    let &[start, end] = slots.as_chunks().0.get(number)?;
    (end != NONE).then_some(Span { start, end })
}
