//! The reference for the `fancy` dialect. It backtracks over the syntax tree, in the order that PCRE2 does.
//!
//! Of two ways through a node that end at the same place, the later one can never win. So each node gives its ways with
//! distinct ends, which keeps the tests from taking exponential time.

use super::{Reference, takes};
use crate::{Answer, Span};
use ere_core::hir::Side;
use ere_core::syntax::ast::{Ast, AstKind};
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

/// One way through a node. Positions count characters.
#[derive(Clone)]
struct Way {
    end: usize,
    /// The groups that it sets, the latest last.
    groups: Vec<(usize, Span)>,
}

/// One pattern on one text.
pub struct Backtracker<'a> {
    text: Reference<'a>,
    /// By node, by how many of its parts or rounds are done, and by position.
    known: RefCell<HashMap<(*const Ast, usize, usize), Ways>>,
}

/// In order of preference.
type Ways = Rc<Vec<Way>>;

impl<'a> Backtracker<'a> {
    pub fn new(text: Reference<'a>) -> Self {
        Backtracker { text, known: RefCell::default() }
    }

    pub fn answer(&self) -> Answer {
        let is_full_match = self.ends_from(0).contains(&self.text.length());
        self.text.answer_by(is_full_match, &|start| Some(self.groups_from(start)?[0]?.1), &|span| {
            self.groups_from(span.0).unwrap()
        })
    }

    /// The ends of all matches that start at byte `start`, in order of preference.
    pub fn ends_from(&self, start: usize) -> Vec<usize> {
        self.ways(&self.text.syntax.ast, 0, self.text.position(start))
            .iter()
            .map(|way| self.text.offsets[way.end])
            .collect()
    }

    fn groups_from(&self, start: usize) -> Option<Vec<Option<Span>>> {
        let Reference { syntax, options, offsets, .. } = &self.text;
        let way = self.ways(&syntax.ast, 0, self.text.position(start)).first()?.clone();
        let mut groups = vec![None; syntax.groups.len()];
        groups[0] = Some((start, offsets[way.end]));
        way.groups.iter().for_each(|&(index, (start, end))| groups[index] = Some((offsets[start], offsets[end])));
        groups.truncate(if options.nosub { 1 } else { usize::MAX });
        Some(groups)
    }

    fn ways(&self, ast: &Ast, done: usize, at: usize) -> Ways {
        let done = if let AstKind::Repeat { min, max: None, .. } = ast.kind { done.min(min as usize) } else { done };
        let key = (std::ptr::from_ref(ast), done, at);
        if let Some(ways) = self.known.borrow().get(&key) {
            return ways.clone();
        }
        let mut distinct: Vec<Way> = Vec::new();
        for way in self.all_ways(ast, done, at) {
            distinct.extend(distinct.iter().all(|earlier| earlier.end != way.end).then_some(way));
        }
        self.known.borrow_mut().entry(key).or_insert(Rc::new(distinct)).clone()
    }

    fn all_ways(&self, ast: &Ast, done: usize, at: usize) -> Vec<Way> {
        let stay = |passes: bool| Vec::from_iter(passes.then_some(Way { end: at, groups: Vec::new() }));
        let go_on = |first: &Way| {
            let join = |rest: &Way| Way { end: rest.end, groups: [&first.groups[..], &rest.groups].concat() };
            Vec::from_iter(self.ways(ast, done + 1, first.end).iter().map(join))
        };
        match &ast.kind {
            AstKind::Empty => stay(true),
            AstKind::Assertion(assertion) => stay(self.text.holds(*assertion, at)),
            AstKind::Group { index, sub } => {
                let mut ways = self.ways(sub, 0, at).to_vec();
                ways.iter_mut().for_each(|way| way.groups.extend(index.map(|index| (index, (at, way.end)))));
                ways
            }
            AstKind::Alternation(branches) => {
                branches.iter().flat_map(|branch| self.ways(branch, 0, at).to_vec()).collect()
            }
            AstKind::Concat(parts) if done == parts.len() => stay(true),
            AstKind::Concat(parts) => self.ways(&parts[done], 0, at).iter().flat_map(go_on).collect(),
            &AstKind::Repeat { ref sub, min, max, lazy } => {
                let ends_loop = |round: &Way| max.is_none() && round.end == at && done + 1 >= min as usize;
                let rounds =
                    if max.is_none_or(|max| done < max as usize) { self.ways(sub, 0, at) } else { Ways::default() };
                let more =
                    rounds.iter().flat_map(|round| if ends_loop(round) { vec![round.clone()] } else { go_on(round) });
                let (more, none) = (more.collect(), stay(done >= min as usize));
                if lazy { [none, more] } else { [more, none] }.concat()
            }
            AstKind::Atomic(sub) => self.ways(sub, 0, at).iter().take(1).cloned().collect(),
            AstKind::Around { side, holds, sub } => {
                let found = match side {
                    Side::Ahead => self.ways(sub, 0, at).first().cloned(),
                    Side::Behind => {
                        (0..=at).find_map(|start| self.ways(sub, 0, start).iter().find(|way| way.end == at).cloned())
                    }
                };
                if *holds { Vec::from_iter(found.map(|way| Way { end: at, ..way })) } else { stay(found.is_none()) }
            }
            atom => {
                let next = self.text.chars.get(at).copied().flatten().filter(|&c| takes(atom, c, self.text.options));
                Vec::from_iter(next.map(|_| Way { end: at + 1, groups: Vec::new() }))
            }
        }
    }
}
