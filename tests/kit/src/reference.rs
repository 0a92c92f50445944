//! The reference matcher. It walks the syntax tree, applies the POSIX rules as they are written,
//! and shares nothing else with the compiler.

mod backtracker;
mod classes;

pub use backtracker::Backtracker;
pub(crate) use classes::takes;

use crate::{Answer, Span};
use ere_core::Options;
use ere_core::syntax::ast::{Assertion, Ast, AstKind, Syntax, WordEdge};
use ere_core::unicode::NamedClass;
use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

/// Positions, counted in characters.
type Ends = Rc<BTreeSet<usize>>;

/// One pattern on one text.
pub struct Reference<'a> {
    syntax: &'a Syntax,
    options: &'a Options,
    /// `None` stands for a byte that is not UTF-8.
    chars: Vec<Option<char>>,
    /// The byte at which each character starts, and the length of the text.
    offsets: Vec<usize>,
    /// By node, by how many of its parts or rounds are done, and by position.
    known: RefCell<HashMap<(*const Ast, usize, usize), Ends>>,
}

impl<'a> Reference<'a> {
    pub fn new(syntax: &'a Syntax, options: &'a Options, text: &[u8]) -> Self {
        let mut chars: Vec<Option<char>> = Vec::new();
        if options.bytes {
            chars.extend(text.iter().map(|&byte| Some(char::from(byte))));
        } else {
            for chunk in text.utf8_chunks() {
                chars.extend(chunk.valid().chars().map(Some).chain(chunk.invalid().iter().map(|_| None)));
            }
        }
        let mut offsets = vec![0];
        for c in &chars {
            offsets.push(offsets[offsets.len() - 1] + c.filter(|_| !options.bytes).map_or(1, char::len_utf8));
        }
        Reference { syntax, options, chars, offsets, known: RefCell::default() }
    }

    pub fn answer(&self) -> Answer {
        let is_full_match = self.ends_from(0).contains(&self.length());
        self.answer_by(is_full_match, &|start| self.ends_from(start).last().copied(), &|span| self.groups(span))
    }

    fn length(&self) -> usize {
        self.offsets[self.chars.len()]
    }

    /// The answer, given the end of the match from each start and the groups of a match.
    fn answer_by(
        &self,
        is_full_match: bool,
        end_from: &dyn Fn(usize) -> Option<usize>,
        groups: &dyn Fn(Span) -> Vec<Option<Span>>,
    ) -> Answer {
        let find_at = |at: usize| self.starts_from(at).iter().find_map(|&start| Some((start, end_from(start)?)));
        let (mut at, mut matches) = (0, Vec::<Span>::new());
        while let Some((start, end)) = find_at(at) {
            if start < end || matches.last().is_none_or(|last| last.1 < start) {
                matches.push((start, end));
            }
            at = end + usize::from(start == end);
        }
        Answer {
            is_match: !matches.is_empty(),
            is_full_match,
            from_middle: find_at(self.length() / 2),
            groups: matches.iter().copied().map(groups).collect(),
            matches,
        }
    }

    fn starts_from(&self, at: usize) -> &[usize] {
        &self.offsets[self.offsets.partition_point(|&offset| offset < at)..]
    }

    /// The leftmost match from byte `at` on, and of those the longest.
    pub fn find_at(&self, at: usize) -> Option<Span> {
        self.starts_from(at).iter().find_map(|&start| Some((start, *self.ends_from(start).last()?)))
    }

    /// The ends of all matches that start at byte `start`, in order.
    pub fn ends_from(&self, start: usize) -> Vec<usize> {
        self.ends(&self.syntax.ast, 0, self.position(start)).iter().map(|&end| self.offsets[end]).collect()
    }

    /// The groups of the match that is exactly `span`.
    pub fn groups(&self, (start, end): Span) -> Vec<Option<Span>> {
        let mut groups = vec![None; self.syntax.groups.len()];
        groups[0] = Some((start, end));
        self.assign(&self.syntax.ast, self.position(start), self.position(end), &mut groups);
        groups.truncate(if self.options.nosub { 1 } else { usize::MAX });
        groups
    }

    fn position(&self, offset: usize) -> usize {
        self.offsets.binary_search(&offset).expect("the start of a character")
    }

    /// Where `ast` can end if it goes on from `at`, with `done` of its parts or rounds behind it.
    fn ends(&self, ast: &Ast, done: usize, at: usize) -> Ends {
        // Past its minimum, an unbounded repeat has nothing left to count.
        let done = if let AstKind::Repeat { min, max: None, .. } = ast.kind { done.min(min as usize) } else { done };
        let key = (std::ptr::from_ref(ast), done, at);
        if let Some(ends) = self.known.borrow().get(&key) {
            return ends.clone();
        }
        let mut ends = BTreeSet::new();
        match &ast.kind {
            AstKind::Empty => ends.extend([at]),
            AstKind::Assertion(assertion) => ends.extend(self.holds(*assertion, at).then_some(at)),
            AstKind::Group { sub, .. } => ends.extend(self.ends(sub, 0, at).iter()),
            AstKind::Alternation(branches) => {
                branches.iter().for_each(|branch| ends.extend(self.ends(branch, 0, at).iter()))
            }
            AstKind::Concat(parts) if done == parts.len() => ends.extend([at]),
            AstKind::Concat(_) | AstKind::Repeat { .. } => {
                ends.extend(matches!(ast.kind, AstKind::Repeat { min, .. } if done >= min as usize).then_some(at));
                self.steps(ast, done, at)
                    .into_iter()
                    .for_each(|next| ends.extend(self.ends(ast, done + 1, next).iter()));
            }
            atom => {
                let next = self.chars.get(at).copied().flatten();
                ends.extend(next.filter(|&c| takes(atom, c, self.options)).map(|_| at + 1));
            }
        }
        self.known.borrow_mut().entry(key).or_insert(Rc::new(ends)).clone()
    }

    /// Where the next part or round can end, in order. Only a required round may be empty.
    fn steps(&self, ast: &Ast, done: usize, at: usize) -> Vec<usize> {
        match &ast.kind {
            AstKind::Concat(parts) => self.ends(&parts[done], 0, at).iter().copied().collect(),
            AstKind::Repeat { sub, min, max, .. } if max.is_none_or(|max| done < max as usize) => {
                self.ends(sub, 0, at).iter().copied().filter(|&end| end > at || done < *min as usize).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Sets the groups in `ast`, which matches `at..end`. From left to right, each subexpression
    /// takes the longest text that lets the rest match.
    fn assign(&self, ast: &Ast, mut at: usize, end: usize, groups: &mut [Option<Span>]) {
        let longest_step = |done: usize, at: usize| {
            self.steps(ast, done, at).into_iter().rfind(|&next| self.ends(ast, done + 1, next).contains(&end))
        };
        match &ast.kind {
            AstKind::Group { index, sub } => {
                index.iter().for_each(|&index| groups[index] = Some((self.offsets[at], self.offsets[end])));
                self.assign(sub, at, end, groups);
            }
            AstKind::Alternation(branches) => {
                let first = branches.iter().find(|branch| self.ends(branch, 0, at).contains(&end));
                self.assign(first.expect("a branch that matches"), at, end, groups);
            }
            AstKind::Concat(parts) => {
                for (done, part) in parts.iter().enumerate() {
                    let next = longest_step(done, at).expect("a part that matches");
                    self.assign(part, at, next, groups);
                    at = next;
                }
            }
            AstKind::Repeat { sub, max, .. } => {
                // An empty round counts for more than none at all. Only the last round is reported.
                let mut last = (*max != Some(0) && self.ends(sub, 0, at).contains(&at)).then_some((at, at));
                for done in 0.. {
                    let Some(next) = longest_step(done, at) else { break };
                    (last, at) = (Some((at, next)), next);
                }
                last.into_iter().for_each(|(start, end)| self.assign(sub, start, end, groups));
            }
            _ => {}
        }
    }

    fn holds(&self, assertion: Assertion, at: usize) -> bool {
        let (before, after) = (at.checked_sub(1).map(|index| self.chars[index]), self.chars.get(at).copied());
        let ends_line =
            |side: Option<Option<char>>| side.is_none() || (self.options.newline && side == Some(Some('\n')));
        let is_word = |side: Option<Option<char>>| {
            side.flatten().is_some_and(|c| classes::is_named(NamedClass::Word, c, self.options))
        };
        match assertion {
            Assertion::Start => ends_line(before),
            Assertion::End => ends_line(after),
            Assertion::TextStart => before.is_none(),
            Assertion::TextEnd => after.is_none(),
            Assertion::WordBoundary => is_word(before) != is_word(after),
            Assertion::NotWordBoundary => is_word(before) == is_word(after),
            Assertion::WordStart => !is_word(before) && is_word(after),
            Assertion::WordEnd => is_word(before) && !is_word(after),
            Assertion::LineStart { crlf } => match before {
                Some(Some('\r')) => crlf && after != Some(Some('\n')),
                _ => matches!(before, None | Some(Some('\n'))),
            },
            Assertion::LineEnd { crlf } => match after {
                Some(Some('\n')) => !crlf || before != Some(Some('\r')),
                _ => after.is_none() || crlf && after == Some(Some('\r')),
            },
            Assertion::Word { edge, ascii } => {
                let is_word = |side: Option<Option<char>>| {
                    is_word(side) && (!ascii || side.flatten().is_some_and(|c| c.is_ascii()))
                };
                let is_gap = |side: Option<Option<char>>| !is_word(side) && (ascii || side != Some(None));
                match edge {
                    WordEdge::Either => is_word(before) != is_word(after),
                    WordEdge::Neither => is_word(before) && is_word(after) || is_gap(before) && is_gap(after),
                    WordEdge::Start => !is_word(before) && is_word(after),
                    WordEdge::End => is_word(before) && !is_word(after),
                    WordEdge::StartHalf => is_gap(before),
                    WordEdge::EndHalf => is_gap(after),
                }
            }
        }
    }
}
