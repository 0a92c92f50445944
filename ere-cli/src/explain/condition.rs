//! Names for what an automaton asks of the characters around a position.

use ere_core::automata::conditions;
use ere_core::hir::{ByKind, Condition, KINDS, Look, Shared};
use ere_core::syntax::ast::{Assertion, WordEdge};
use ere_core::{Options, lower};
use ere_runtime::engine::automata::alphabet::{EDGE, INVALID, Kind, NEWLINE, OTHER, RETURN, WIDE_WORD, WORD};
use std::sync::Arc;

/// An assertion and its spelling.
#[derive(Clone)]
struct NamedLook {
    look: Look,
    name: String,
}
const POSIX_ASSERTIONS: [(Assertion, &str); 8] = [
    (Assertion::Start, "^"),
    (Assertion::End, "$"),
    (Assertion::WordBoundary, r"\b"),
    (Assertion::NotWordBoundary, r"\B"),
    (Assertion::WordStart, r"\<"),
    (Assertion::WordEnd, r"\>"),
    (Assertion::TextStart, r"\`"),
    (Assertion::TextEnd, r"\'"),
];

/// Returns the assertions of the `perl` dialect, as they are spelled under `options`.
fn perl_assertions(options: &Options) -> Vec<NamedLook> {
    let mut all = Vec::new();
    let mut add = |assertion, is_implied: bool, flags: &str, name: &str| {
        let name = if is_implied { name.into() } else { format!("(?{flags}:{name})") };
        all.push(NamedLook { look: lower::look(assertion, options), name });
    };
    add(Assertion::TextStart, true, "", if options.newline { r"\A" } else { "^" });
    add(Assertion::TextEnd, true, "", if options.newline { r"\z" } else { "$" });
    for (crlf, flags) in [(false, "m"), (true, "mR")] {
        add(Assertion::LineStart { crlf }, options.newline && !crlf, flags, "^");
        add(Assertion::LineEnd { crlf }, options.newline && !crlf, flags, "$");
    }
    for ascii in [options.is_ascii(), true] {
        let mut add_word = |edge, name| add(Assertion::Word { edge, ascii }, ascii == options.is_ascii(), "-u", name);
        add_word(WordEdge::Either, r"\b");
        add_word(WordEdge::Neither, r"\B");
        add_word(WordEdge::Start, r"\<");
        add_word(WordEdge::End, r"\>");
        add_word(WordEdge::StartHalf, r"\b{start-half}");
        add_word(WordEdge::EndHalf, r"\b{end-half}");
    }
    all
}

/// The names of a pattern's assertions and tests.
pub struct Conditions {
    /// The assertions under its options, alone and in pairs, the simplest first.
    named: Vec<NamedLook>,
    pub tested: Arc<conditions::Conditions>,
}

impl Conditions {
    pub fn new(options: &Options) -> Conditions {
        let named =
            |(assertion, name): (_, &str)| NamedLook { look: lower::look(assertion, options), name: name.into() };
        let single = if options.is_perl() { perl_assertions(options) } else { POSIX_ASSERTIONS.map(named).into() };
        let mut all = single.clone();
        all.push(NamedLook { look: Look(0), name: "never".into() });
        for (index, NamedLook { look: first, name: first_name }) in single.iter().enumerate() {
            for NamedLook { look: second, name: second_name } in &single[index + 1..] {
                all.push(NamedLook { look: Look(first.0 & second.0), name: format!("{first_name}{second_name}") });
                all.push(NamedLook { look: Look(first.0 | second.0), name: format!("({first_name}|{second_name})") });
            }
        }
        Conditions { named: all, tested: Arc::default() }
    }

    /// Returns words such as "not look 2".
    pub fn test_name(&self, condition: &Shared<Condition>, holds: bool) -> String {
        format!("{}look {}", if holds { "" } else { "not " }, self.tested.number(condition) + 1)
    }

    /// Returns a name for `look` that is right in the contexts of `possible`, or `None` if it holds in them all.
    pub fn name(&self, look: Look, possible: Look) -> Option<String> {
        if possible.implies(look) {
            return None;
        }
        let named = self.named.iter().find(|named| (named.look.0 ^ look.0) & possible.0 == 0);
        Some(named.map_or_else(|| in_words(look), |named| named.name.clone()))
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
    /// Returns each distinct value of a table by kind, with the condition under which it applies.
    pub fn cases<T: Copy + PartialEq>(self, by_kind: ByKind<Option<T>>) -> Vec<(T, Option<String>)> {
        let firsts = (0..KINDS.len()).filter(|&kind| !by_kind[..kind].contains(&by_kind[kind]));
        let values = firsts.filter_map(|kind| by_kind[kind]);
        values.map(|value| (value, self.phrase(|kind| by_kind[kind as usize] == Some(value)))).collect()
    }

    /// Returns words such as "at the end or before \n", or `None` if every kind is `allowed`.
    fn phrase(self, allowed: impl Fn(Kind) -> bool) -> Option<String> {
        let (edge, side) = match self {
            Side::Behind => ("at the start", "after"),
            Side::Ahead => ("at the end", "before"),
        };
        // Word characters beyond ASCII are only mentioned where they differ from those within it.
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
