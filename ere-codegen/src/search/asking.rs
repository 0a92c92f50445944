//! A DFA that asks, as direct code or as a table.

use super::dfa::{ACCEPT_AND_GO_ON, END_HERE, GIVE_UP};
use crate::direct::{Action, Branch, Entry, Machine, MachineState, Next};
use crate::unit::Unit;
use ere_core::automata::alphabet::Alphabet;
use ere_core::automata::asking::{AskingDfa, Step};
use ere_core::hir::Side;

/// An expression that runs `dfa` from its table, given `text`, `at`, `any` and `memo`.
pub fn by_table(dfa: &AskingDfa, side: Side, alphabet: &Alphabet, unit: &mut Unit) -> String {
    format!("{}.run(asking::Side::{side:?}, text, at, any, {})", table(dfa, alphabet, unit), unit.asker(alphabet))
}

/// The name of a constant `&asking::AskingTable`.
pub fn table(dfa: &AskingDfa, alphabet: &Alphabet, unit: &mut Unit) -> String {
    let (alphabet, cells) = (unit.alphabet(alphabet), unit.table("CELLS", &dfa.cells));
    let fields =
        format!("alphabet: {alphabet}, cells: &{cells}, starts: {:?}, states: {}", dfa.start_rows(), dfa.states.len());
    unit.constant("TABLE", "&asking::AskingTable<'static>", &format!("&asking::AskingTable {{\n{fields},\n}}"))
}

/// Statements that run `dfa` forwards, given the same.
pub fn direct(dfa: &AskingDfa, alphabet: &Alphabet, unit: &mut Unit) -> String {
    let printer =
        Printer { dfa, alphabet, names: alphabet.conditions.iter().map(|one| unit.condition_name(one)).collect() };
    let states = dfa.states.iter().map(|steps| printer.state(steps));
    let questions = dfa.questions.iter().map(|question| MachineState {
        question: Some(format!("{}(text, asked, memo)", printer.names[question.condition])),
        branches: [question.yes, question.no].map(|step| printer.answer(step)).into(),
        ..MachineState::default()
    });
    let entry = Entry::by_kind_before(dfa.starts, GIVE_UP, alphabet, unit);
    let body =
        Machine { alphabet, is_valid_utf8: false, entry, states: states.chain(questions).collect() }.to_code(unit);
    format!("let (mut at, mut end, mut asked) = (at, span::NONE, at);\n{body}")
}

struct Printer<'a> {
    dfa: &'a AskingDfa,
    alphabet: &'a Alphabet,
    /// The function for each condition.
    names: Vec<String>,
}

impl Printer<'_> {
    fn state(&self, steps: &[Step]) -> MachineState {
        let (stray, at_end) = (steps[steps.len() - 2], steps[steps.len() - 1]);
        let mut code =
            MachineState { otherwise: self.leave(stray), at_end: self.leave(at_end), ..MachineState::default() };
        code.otherwise_fails = code.otherwise == GIVE_UP;
        let always_accepts = steps.iter().all(|step| matches!(step, Step::Read { accepts: true, .. }));
        if always_accepts && steps.iter().any(|&step| step != stray) {
            (code.on_arrival, code.on_reading) = (format!("if any {{\n{END_HERE}\n}}"), "end = at;".into());
        }
        for (class, &step) in self.alphabet.ids().zip(steps).filter(|one| *one.1 != stray) {
            let (statement, next) = match step {
                Step::Read { next: None, .. } => ("", Next::Leave(self.leave(step))),
                Step::Read { accepts, next: Some(next) } => {
                    (if accepts && !always_accepts { ACCEPT_AND_GO_ON } else { "" }, Next::State(next.index()))
                }
                Step::Ask(question) => ("asked = at;", Next::State(self.dfa.states.len() + question)),
            };
            code.add(class, Action { code: statement.into(), overrides: !statement.is_empty() }, next);
        }
        code
    }

    /// Where an answer leads, once the character has been read.
    fn answer(&self, step: Step) -> Branch {
        let (accepts, next) = match step {
            Step::Read { accepts, next } => {
                (accepts, next.map_or(Next::Leave(GIVE_UP.into()), |next| Next::State(next.index())))
            }
            Step::Ask(question) => (false, Next::State(self.dfa.states.len() + question)),
        };
        let accept = "if any {\nreturn anchored::Run { end: asked, stop: at };\n}\nend = asked;";
        let code = if accepts { accept.into() } else { String::new() };
        Branch { classes: Vec::new(), action: Action { code, overrides: false }, next }
    }

    /// The statement for a step that leads to no state.
    fn leave(&self, step: Step) -> String {
        match step {
            Step::Read { accepts, .. } => if accepts { END_HERE } else { GIVE_UP }.into(),
            Step::Ask(_) => format!("return anchored::Run {{ end: {}, stop: at }};", self.end(step)),
        }
    }

    fn end(&self, step: Step) -> String {
        match step {
            Step::Read { accepts, .. } => if accepts { "at" } else { "end" }.into(),
            Step::Ask(question) => {
                let question = self.dfa.questions[question];
                let (yes, no) = (self.end(question.yes), self.end(question.no));
                format!("if {}(text, at, memo) {{ {yes} }} else {{ {no} }}", self.names[question.condition])
            }
        }
    }
}
