//! The DFA behind `dfa!`, which only says whether it accepts a text.

use crate::automata::alphabet::Alphabet;
use crate::automata::dfa::{Dfa, DfaState, Edge, StateId};
use crate::automata::minimize::minimize;
use crate::automata::product::{Acceptance, Factors};
use crate::automata::subset::{Budget, minimal_dfa};
use crate::automata::table::Table;
use crate::automata::thompson;
use crate::compile::{Findings, warnings_for};
use crate::front::{self, Parsed};
use crate::hir::{Hir, KINDS};
use crate::{Diagnostic, Options, Warning, simplify, sort, trim};
use ere_runtime::dfa::DEAD;
use ere_runtime::engine::automata::alphabet::{EDGE, Kind, read_word};
use rustc_hash::FxHashMap;

/// Which texts a bare DFA accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Accepted {
    /// Those that the pattern matches as a whole.
    Whole,
    /// Those that contain a match.
    Anywhere,
}

/// Owns what the runtime's `DfaTables` borrow.
#[derive(Clone, Debug)]
pub struct BareDfa {
    pub cells: Vec<u8>,
    pub start: u32,
    pub narrow: Vec<u8>,
    pub intervals: Vec<u8>,
    pub invalid: u32,
    /// The warnings that were not allowed.
    pub warnings: Vec<Warning>,
}

/// Compiles `pattern` into its minimal DFA.
pub fn compile(pattern: &str, accepted: Accepted, options: &Options) -> Result<BareDfa, Diagnostic> {
    let Parsed { ref options, syntax, lowered } = front::parse(pattern, options)?;
    let hir = simplify::simplify(&lowered);
    let hir = if accepted == Accepted::Anywhere { trim::trim(&hir) } else { hir };
    let (alphabet, mut dfa) =
        if hir.has_tests() { with_tests(&hir, accepted, options)? } else { plain(&hir, accepted, options)? };
    // A verdict is only ever asked for at the end of the text, and there is no text before the start.
    dfa.states.iter_mut().for_each(|state| state.accepts = KINDS.map(|_| state.accepts[usize::from(EDGE)]));
    dfa.entries = vec![KINDS.map(|_| dfa.entries[0][usize::from(EDGE)])];
    let dfa = minimize(&dfa).dfa;
    let table = Table::pack(&dfa, &alphabet).ok_or_else(over_budget)?;

    let warnings = warnings_for(&syntax, Findings { can_match: !dfa.states.is_empty(), is_slow: false }, options);
    let wide = alphabet.intervals().iter().skip_while(|interval| interval.first <= 0x80);
    let wide =
        [[0x80, alphabet.class_of(0x80).0.into()]].into_iter().chain(wide.map(|one| [one.first, one.class.0.into()]));
    Ok(BareDfa {
        start: dfa.entries[0][0].map_or(DEAD, |start| read_word(&table.rows, start.index())),
        cells: table.cells,
        narrow: alphabet.narrow_classes(),
        intervals: wide.flatten().flat_map(u32::to_le_bytes).collect(),
        invalid: alphabet.count() as u32 - 1,
        warnings,
    })
}

fn plain(hir: &Hir, accepted: Accepted, options: &Options) -> Result<(Alphabet, Dfa), Diagnostic> {
    let alphabet = Alphabet::new([hir], options)?;
    let nfa = thompson::build([hir], &alphabet);
    let budget = Budget::for_nfa(&nfa);
    let anchored = minimal_dfa(&nfa, &alphabet, budget).ok_or_else(over_budget)?;
    let dfa = match accepted {
        Accepted::Whole => anchored,
        Accepted::Anywhere => from_every_start(&anchored, &alphabet, budget).ok_or_else(over_budget)?,
    };
    Ok((alphabet, dfa))
}

fn with_tests(hir: &Hir, accepted: Accepted, options: &Options) -> Result<(Alphabet, Dfa), Diagnostic> {
    let acceptance = if accepted == Accepted::Whole { Acceptance::Whole } else { Acceptance::Anywhere };
    let factors = Factors::new(&[hir], acceptance, options)?;
    let product = factors.product(&[vec![factors.nfa.starts[0]]], acceptance, Budget::for_nfa(&factors.nfa));
    Ok((factors.alphabet, product.ok_or_else(over_budget)?.dfa))
}

fn over_budget() -> Diagnostic {
    Diagnostic::whole(
        "the DFA of this pattern is over the budget",
        "use smaller counts, above all after a repeat that can match the same characters, or use `regex!`",
    )
}

/// The runs of an anchored DFA from all the starts so far.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Runs {
    /// None has accepted. These are their states, with that of the run which starts here.
    Searching(Vec<StateId>),
    /// One has accepted, so the rest of the text makes no difference.
    Matched,
}

/// The subset construction over the states of `anchored`, with a new run at every character.
fn from_every_start(anchored: &Dfa, alphabet: &Alphabet, budget: Budget) -> Option<Dfa> {
    let with_new_run = |mut states: Vec<StateId>, before: Kind| {
        states.extend(anchored.entries[0][usize::from(before)]);
        sort::distinct(&mut states);
        Runs::Searching(states)
    };
    let accepts = |runs: &Runs, after: Kind| match runs {
        Runs::Searching(states) => {
            states.iter().any(|state| anchored.states[state.index()].accepts[usize::from(after)].is_some())
        }
        Runs::Matched => true,
    };
    let mut known = vec![with_new_run(Vec::new(), EDGE)];
    let mut numbers = FxHashMap::from_iter([(known[0].clone(), StateId(0))]);
    let (mut dfa, mut work) = (Dfa { states: Vec::new(), entries: vec![KINDS.map(|_| Some(StateId(0)))] }, 0);
    while let Some(runs) = known.get(dfa.states.len()).cloned() {
        let mut edges = Vec::new();
        // Where each byte is a character, no byte is in the last class.
        for class in alphabet.ids().take(alphabet.count() - usize::from(!alphabet.utf8)) {
            let kind = alphabet.kinds[class.index()];
            let next = match &runs {
                Runs::Searching(states) if !accepts(&runs, kind) => {
                    work += 1 + states.len();
                    with_new_run(
                        states.iter().filter_map(|state| anchored.states[state.index()].next(class)).collect(),
                        kind,
                    )
                }
                _ => Runs::Matched,
            };
            let target = *numbers.entry(next).or_insert_with_key(|next| {
                known.push(next.clone());
                StateId(known.len() as u32 - 1)
            });
            edges.push(Edge { class, target });
        }
        dfa.states.push(DfaState { edges, accepts: KINDS.map(|after| accepts(&runs, after).then_some(0)) });
        if known.len() > budget.states || work > budget.work {
            return None;
        }
    }
    Some(dfa)
}
