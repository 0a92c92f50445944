//! Names for what an automaton asks of the characters around a position.

use ere_core::hir::{Hir, KINDS, Look};
use ere_core::syntax::ast::{Assertion, Ast, AstKind};
use ere_core::{Options, Span, lower};
use ere_runtime::engine::automata::alphabet::{EDGE, Kind, NEWLINE, OTHER, WORD};

/// Each assertion with its spelling.
pub const ASSERTIONS: [(Assertion, &str); 8] = [
    (Assertion::Start, "^"),
    (Assertion::End, "$"),
    (Assertion::WordBoundary, r"\b"),
    (Assertion::NotWordBoundary, r"\B"),
    (Assertion::WordStart, r"\<"),
    (Assertion::WordEnd, r"\>"),
    (Assertion::TextStart, r"\`"),
    (Assertion::TextEnd, r"\'"),
];

/// The assertions under one set of options, alone and in pairs, the simplest first.
pub struct Conditions(Vec<(Look, String)>);

impl Conditions {
    pub fn new(options: &Options) -> Conditions {
        let lowered = |&(assertion, name): &(Assertion, &str)| match lower::lower(
            &Ast { kind: AstKind::Assertion(assertion), span: Span::default() },
            options,
        ) {
            Ok(Hir::Look(look)) => Some((look, name.to_owned())),
            _ => None,
        };
        let single: Vec<(Look, String)> = ASSERTIONS.iter().filter_map(lowered).collect();
        let mut all = single.clone();
        all.push((Look(0), "never".into()));
        for (index, (first, first_name)) in single.iter().enumerate() {
            for (second, second_name) in &single[index + 1..] {
                all.push((Look(first.0 & second.0), format!("{first_name}{second_name}")));
                all.push((Look(first.0 | second.0), format!("({first_name}|{second_name})")));
            }
        }
        Conditions(all)
    }

    /// A name for `look` that is right in the contexts of `possible`; none if it holds in them all.
    pub fn name(&self, look: Look, possible: Look) -> Option<String> {
        if possible.implies(look) {
            return None;
        }
        let named = self.0.iter().find(|named| (named.0.0 ^ look.0) & possible.0 == 0);
        Some(named.map_or_else(|| in_words(look), |named| named.1.clone()))
    }
}

fn in_words(look: Look) -> String {
    let rows = KINDS.map(|before| Some(KINDS.map(|after| look.holds(before, after))).filter(|row| row.contains(&true)));
    let case = |(row, behind): ([bool; 4], Option<String>)| {
        let ahead = Side::Ahead.phrase(|after| row[after as usize]);
        format!("({})", behind.into_iter().chain(ahead).collect::<Vec<String>>().join(", "))
    };
    Side::Behind.cases(rows).into_iter().map(case).collect::<Vec<String>>().join(" or ")
}

/// One of the two neighbours of a position.
#[derive(Clone, Copy)]
pub enum Side {
    Behind,
    Ahead,
}

impl Side {
    /// Each distinct value of a table by kind, with the condition under which it applies.
    pub fn cases<T: Copy + PartialEq>(self, by_kind: [Option<T>; 4]) -> Vec<(T, Option<String>)> {
        let firsts = (0..4).filter(|&kind| !by_kind[..kind].contains(&by_kind[kind]));
        let values = firsts.filter_map(|kind| by_kind[kind]);
        values.map(|value| (value, self.phrase(|kind| by_kind[kind as usize] == Some(value)))).collect()
    }

    /// "at the end or before \n"; none if every kind is `allowed`.
    fn phrase(self, allowed: impl Fn(Kind) -> bool) -> Option<String> {
        let phrases = match self {
            Side::Behind => [(EDGE, "at the start"), (NEWLINE, r"after \n"), (WORD, r"after \w")],
            Side::Ahead => [(EDGE, "at the end"), (NEWLINE, r"before \n"), (WORD, r"before \w")],
        };
        let unlike_others = phrases.into_iter().filter(|phrase| allowed(phrase.0) != allowed(OTHER));
        match unlike_others.map(|phrase| phrase.1).collect::<Vec<&str>>()[..] {
            [] => None,
            [only] if allowed(OTHER) => Some(format!("not {only}")),
            ref listed if allowed(OTHER) => Some(format!("neither {}", listed.join(" nor "))),
            ref listed => Some(listed.join(" or ")),
        }
    }
}
