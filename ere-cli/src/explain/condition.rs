//! Names for what an automaton asks of the characters around a position.

use ere_core::hir::{ByKind, KINDS, Look};
use ere_core::syntax::ast::{Assertion, WordEdge};
use ere_core::{Options, lower};
use ere_runtime::engine::automata::alphabet::{EDGE, INVALID, Kind, NEWLINE, OTHER, RETURN, WIDE_WORD, WORD};

/// Each assertion of POSIX with its spelling.
const ASSERTIONS: [(Assertion, &str); 8] = [
    (Assertion::Start, "^"),
    (Assertion::End, "$"),
    (Assertion::WordBoundary, r"\b"),
    (Assertion::NotWordBoundary, r"\B"),
    (Assertion::WordStart, r"\<"),
    (Assertion::WordEnd, r"\>"),
    (Assertion::TextStart, r"\`"),
    (Assertion::TextEnd, r"\'"),
];

/// Those of the `perl` dialect, as they are spelled under `options`.
fn perl_assertions(options: &Options) -> Vec<(Assertion, String)> {
    let flagged =
        |is_implied: bool, flags: &str, name: &str| if is_implied { name.into() } else { format!("(?{flags}:{name})") };
    let (start, end) = if options.newline { (r"\A", r"\z") } else { ("^", "$") };
    let mut all = vec![(Assertion::TextStart, start.into()), (Assertion::TextEnd, end.into())];
    for (crlf, flags) in [(false, "m"), (true, "mR")] {
        all.push((Assertion::LineStart { crlf }, flagged(options.newline && !crlf, flags, "^")));
        all.push((Assertion::LineEnd { crlf }, flagged(options.newline && !crlf, flags, "$")));
    }
    for ascii in [options.is_ascii(), true] {
        let edges = [
            (WordEdge::Either, r"\b"),
            (WordEdge::Neither, r"\B"),
            (WordEdge::Start, r"\<"),
            (WordEdge::End, r"\>"),
            (WordEdge::StartHalf, r"\b{start-half}"),
            (WordEdge::EndHalf, r"\b{end-half}"),
        ];
        all.extend(
            edges.map(|(edge, name)| {
                (Assertion::Word { edge, ascii }, flagged(ascii == options.is_ascii(), "-u", name))
            }),
        );
    }
    all
}

/// The assertions under one set of options, alone and in pairs, the simplest first.
pub struct Conditions(Vec<(Look, String)>);

impl Conditions {
    pub fn new(options: &Options) -> Conditions {
        let spelled =
            if options.perl { perl_assertions(options) } else { ASSERTIONS.map(|one| (one.0, one.1.into())).into() };
        let single: Vec<(Look, String)> = spelled.into_iter().map(|one| (lower::look(one.0, options), one.1)).collect();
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
    let case = |(row, behind): (ByKind<bool>, Option<String>)| {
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
    pub fn cases<T: Copy + PartialEq>(self, by_kind: ByKind<Option<T>>) -> Vec<(T, Option<String>)> {
        let firsts = (0..KINDS.len()).filter(|&kind| !by_kind[..kind].contains(&by_kind[kind]));
        let values = firsts.filter_map(|kind| by_kind[kind]);
        values.map(|value| (value, self.phrase(|kind| by_kind[kind as usize] == Some(value)))).collect()
    }

    /// "at the end or before \n"; none if every kind is `allowed`.
    fn phrase(self, allowed: impl Fn(Kind) -> bool) -> Option<String> {
        let (edge, side) = match self {
            Side::Behind => ("at the start", "after"),
            Side::Ahead => ("at the end", "before"),
        };
        // Under the `ascii` option `\w` has no other members, so those need no mention of their own.
        let wide_words = (allowed(WIDE_WORD) != allowed(WORD)).then_some((WIDE_WORD, r"a \w beyond ASCII"));
        let kinds = [(NEWLINE, r"\n"), (RETURN, r"\r"), (WORD, r"\w"), (INVALID, "a byte that is not UTF-8")];
        let phrases = kinds.into_iter().chain(wide_words).map(|(kind, name)| (kind, format!("{side} {name}")));
        let unlike_others =
            [(EDGE, edge.into())].into_iter().chain(phrases).filter(|phrase| allowed(phrase.0) != allowed(OTHER));
        match &unlike_others.map(|phrase| phrase.1).collect::<Vec<String>>()[..] {
            [] => None,
            [only] if allowed(OTHER) => Some(format!("not {only}")),
            listed if allowed(OTHER) => Some(format!("neither {}", listed.join(" nor "))),
            listed => Some(listed.join(" or ")),
        }
    }
}
