//! Validates a short text by moving markers over the bit masks of its classes.

use crate::byteset::ByteSet;
use crate::charset::CharSet;
use crate::hir::{Hir, KINDS};
use crate::sort;
use ere_runtime::engine::automata::alphabet::EDGE;
use ere_runtime::engine::simd::vector::BLOCK;
use ere_runtime::engine::span::NONE;

/// Every class and every move is paid for on every text, where a DFA may stop at the first byte.
const MOST_CLASSES: usize = 10;
const MOST_MOVES: usize = 64;
/// A choice is spelled out if it has no more paths than this, and none is longer.
const MOST_PATHS: usize = 8;
/// A DFA is as quick on texts that are always shorter than this.
const SHORTEST: usize = 6;
/// A DFA compares a literal at once, and markers pay a move for each byte. With more literal bytes than
/// this for each place where the DFA may mispredict, they are not worth their code.
const LITERALS_PER_BRANCH: usize = 2;

/// A pattern as moves of markers.
#[derive(Clone, Debug)]
pub struct Markers {
    /// The one-byte members of each class, none of them empty or full.
    pub classes: Vec<ByteSet>,
    /// Whether a character of several bytes can match.
    pub wide: bool,
    /// The moves in turn.
    pub moves: Vec<Move>,
}

/// What happens to the markers.
#[derive(Clone, Debug)]
pub enum Move {
    /// The engine's `run`, over the class with this index.
    Run { class: usize, least: usize, most: usize },
    /// They take every branch.
    Choice(Vec<Vec<Move>>),
    /// They take every path, which is a class for each byte; the shortest come first. Where a
    /// path can start does not depend on the markers, so that is worked out once and ahead.
    Paths(Vec<Vec<usize>>),
    /// The engine's `star`. There is none inside it, so the rounds do not multiply.
    Star(Vec<Move>),
}

impl Markers {
    /// The plan, if `hir` is small and has no assertions but those that hold at the ends of a text.
    pub fn new(hir: &Hir, utf8: bool) -> Option<Markers> {
        let lengths = hir.chars();
        if lengths.min >= BLOCK || lengths.max.is_some_and(|longest| longest < SHORTEST) {
            return None;
        }
        let mut parts = hir.sequence();
        if let [Hir::Look(look), rest @ ..] = parts
            && KINDS.iter().all(|&after| look.holds(EDGE, after))
        {
            parts = rest;
        }
        if let [rest @ .., Hir::Look(look)] = parts
            && KINDS.iter().all(|&before| look.holds(before, EDGE))
        {
            parts = rest;
        }
        let mut builder = Builder {
            utf8,
            classes: Vec::new(),
            wide: false,
            moves_left: MOST_MOVES,
            in_star: false,
            literals: 0,
            branches: 0,
        };
        let moves = builder.sequence(parts)?;
        let Builder { classes, wide, literals, branches, .. } = builder;
        (literals <= LITERALS_PER_BRANCH * branches).then_some(Markers { classes, wide, moves })
    }
}

fn choice(branches: Vec<Vec<Move>>) -> Move {
    let Some(mut all) = branches.iter().map(|branch| paths(branch)).collect::<Option<Vec<_>>>().map(|all| all.concat())
    else {
        return Move::Choice(branches);
    };
    sort::by(&mut all, |a, b| a.len().cmp(&b.len()));
    if all.len() <= MOST_PATHS { Move::Paths(all) } else { Move::Choice(branches) }
}

/// Every way through `moves`, if they are few and short.
fn paths(moves: &[Move]) -> Option<Vec<Vec<usize>>> {
    moves.iter().try_fold(vec![Vec::new()], |heads, one| {
        let tails = match *one {
            Move::Run { class, least, most } if most <= MOST_PATHS => {
                (least..=most).map(|count| vec![class; count]).collect()
            }
            Move::Paths(ref paths) => paths.clone(),
            _ => return None,
        };
        let joined: Vec<Vec<usize>> =
            heads.iter().flat_map(|head| tails.iter().map(move |tail| [&head[..], tail].concat())).collect();
        (joined.len() <= MOST_PATHS && joined.iter().all(|path| path.len() <= MOST_PATHS)).then_some(joined)
    })
}

struct Builder {
    utf8: bool,
    classes: Vec<ByteSet>,
    wide: bool,
    moves_left: usize,
    in_star: bool,
    /// How many moves are over one byte.
    literals: usize,
    /// How many are over a larger class, or are choices or stars: there a DFA may mispredict.
    branches: usize,
}

impl Builder {
    fn sequence(&mut self, parts: &[Hir]) -> Option<Vec<Move>> {
        let mut moves = Vec::new();
        for same in parts.chunk_by(|a, b| matches!(a, Hir::Set(_)) && a == b) {
            match &same[0] {
                Hir::Set(set) => moves.push(self.run(set, same.len(), Some(same.len()))?),
                Hir::Alternation(branches) => {
                    let branches = branches.iter().map(|branch| self.sequence(branch.sequence()));
                    moves.push(choice(branches.collect::<Option<_>>()?));
                    self.branches += 1;
                }
                Hir::Repeat { sub, min, max, .. } => {
                    moves.extend(self.repeat(sub, *min as usize, max.map(|max| max as usize))?)
                }
                _ => return None,
            }
        }
        Some(moves)
    }

    fn repeat(&mut self, sub: &Hir, least: usize, most: Option<usize>) -> Option<Vec<Move>> {
        if let Hir::Set(set) = sub {
            return Some(vec![self.run(set, least, most)?]);
        }
        let mut moves = Vec::new();
        self.branches += most.map_or(1, |most| most - least);
        for round in 0..most.unwrap_or(least) {
            let once = self.sequence(sub.sequence())?;
            if round < least { moves.extend(once) } else { moves.push(choice(vec![Vec::new(), once])) }
        }
        if most.is_none() {
            if std::mem::replace(&mut self.in_star, true) {
                return None;
            }
            moves.push(Move::Star(self.sequence(sub.sequence())?));
            self.in_star = false;
        }
        Some(moves)
    }

    fn run(&mut self, set: &CharSet, least: usize, most: Option<usize>) -> Option<Move> {
        let bytes = ByteSet::narrow(set, self.utf8);
        let class = self.classes.iter().position(|known| *known == bytes).unwrap_or(self.classes.len());
        if class == self.classes.len() {
            self.classes.push(bytes);
        }
        self.moves_left = self.moves_left.checked_sub(1)?;
        *if bytes.len() == 1 { &mut self.literals } else { &mut self.branches } += 1;
        self.wide |= self.utf8 && set.bounds()?.high >= 0x80;
        let fits = class < MOST_CLASSES && least < BLOCK && !bytes.is_empty() && bytes != ByteSet::ALL;
        fits.then(|| Move::Run { class, least, most: most.filter(|&most| most < BLOCK).unwrap_or(NONE) })
    }
}
