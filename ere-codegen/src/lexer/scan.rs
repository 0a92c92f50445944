//! The direct code that decides the common token.

use crate::code::join;
use crate::direct::{Action, Branch, Entry, Machine, MachineState, Next};
use crate::unit::Unit;
use ere_core::automata::alphabet::ClassId;
use ere_core::automata::dfa::{self, StateId};
use ere_core::byteset::ByteSet;
use ere_core::hir::KINDS;
use ere_core::lexer::{Automaton, Cut, Plan, odd_letters};
use ere_runtime::engine::automata::alphabet::{EDGE, Kind, OTHER};

/// A loop on at most this many characters reads digits or blanks. A loop on more reads words or strings.
const MOST_IN_SHORT_RUNS: u32 = 12;
const BACK_UP: &str = "break 'back_up;";
const DEFER: &str = "return bounds.take(UNDECIDED, start, start);";

/// What the code around the scanner does with a match of one rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// It does nothing, and scans on.
    Skip,
    /// It looks the token up by the rule's number, without a jump.
    LookUp,
    /// It runs other code.
    Action,
}

/// The body of `RuleSet::scan`.
pub fn body(automaton: &Automaton, plan: &Plan, effects: &[Effect], unit: &mut Unit) -> String {
    let run = if plan.is_direct {
        let scan = Scan { automaton, plan, effects };
        let mut states: Vec<MachineState> =
            (0..).map(StateId).take(plan.dfa.states.len()).map(|state| scan.state(state)).collect();
        let entry = scan.entry(&mut states, unit);
        let machine = Machine { alphabet: &plan.alphabet, is_valid_utf8: plan.alphabet.utf8, entry, states };
        format!("let (mut rule, mut start, mut end) = (0, at, at);\n'back_up: {{\n{}}}", machine.to_code(unit))
    } else {
        // A match with trailing context is made to look empty, so that the scanner cuts it.
        let cut_rules = join(plan.cuts.iter().map(|cut| cut.0), " | ");
        let cut = format!("\nlet end = if matches!(rule, {cut_rules}) {{ start }} else {{ end }};");
        "let start = at;\nlet TableMatch { rule, end, at } = Self::TABLE.match_at(text, start, condition);".to_owned()
            + if plan.cuts.is_empty() { "" } else { &cut }
    };
    format!(
        "// The end of a reader's window decides nothing.
        let is_sure = |at: usize| is_whole || at < text.len();
        {run}
        if end > start && at - end <= PATIENCE && is_sure(at) {{
            return bounds.take(Self::keyword(rule, text, start, end), start, end);
        }}
        {DEFER}"
    )
}

/// The values of the entry's selector that lead to one state.
struct EntryArm {
    patterns: Vec<usize>,
    start: Option<StateId>,
    /// Whether their conditions begin in that state after every kind of character.
    is_uniform: bool,
}

struct Scan<'a> {
    automaton: &'a Automaton,
    plan: &'a Plan,
    effects: &'a [Effect],
}

impl Scan<'_> {
    fn entry(&self, states: &mut Vec<MachineState>, unit: &mut Unit) -> Entry {
        let (starts, alphabet) = (&self.plan.dfa.entries[..self.plan.conditions], &self.plan.alphabet);
        let by_kind = starts.iter().any(|starts| *starts != [starts[0]; KINDS.len()]);
        let kinds = if by_kind { self.plan.kinds() } else { 1 };
        let mut arms: Vec<EntryArm> = Vec::new();
        for value in 0..starts.len() * kinds {
            let starts = starts[value / kinds];
            let (start, is_uniform) = (starts[value % kinds], starts == [starts[0]; KINDS.len()]);
            match arms.iter_mut().find(|arm| arm.start == start && arm.is_uniform == is_uniform) {
                Some(arm) => arm.patterns.push(value),
                None => arms.push(EntryArm { patterns: vec![value], start, is_uniform }),
            }
        }
        let arms = arms.into_iter().map(|EntryArm { patterns, start, is_uniform }| {
            let Some(start) = start else { return (join(patterns, " | "), Next::Leave(BACK_UP.into())) };
            // Skipping could change the kind of the character behind.
            let skipping = (is_uniform && !self.automaton.options.plain).then(|| self.skipping(start)).flatten();
            let first = if skipping.is_some() { states.len() } else { start.index() };
            states.extend(skipping);
            states[first].is_busy = true;
            if !self.automaton.options.plain {
                self.join_single_bytes(first, states, unit);
            }
            (join(patterns, " | "), Next::State(first))
        });
        let arms = arms.collect();
        let selector = if by_kind {
            format!("condition * {kinds} + usize::from({}.kind_before(text, at))", unit.alphabet(alphabet))
        } else {
            "condition".into()
        };
        Entry { selector, arms }
    }

    /// A copy of `start` that first passes over white space, which then costs no token of its own.
    ///
    /// White space here is a state whose rule is skipped, and which leads only to itself, on characters
    /// that also lead to it from the start. A run through such a state can be cut anywhere.
    fn skipping(&self, number: StateId) -> Option<MachineState> {
        let (states, alphabet) = (&self.plan.dfa.states, &self.plan.alphabet);
        let start = &states[number.index()];
        let is_space = |&target: &StateId| {
            let state = &states[target.index()];
            let is_dropped =
                |rule: usize| self.effects[rule] == Effect::Skip && self.cut(rule).is_none() && !self.is_host(rule);
            state.accepts.iter().all(|rule| rule.is_some_and(|rule| is_dropped(rule as usize)))
                && state.edges.iter().all(|edge| edge.target == target && start.next(edge.class) == Some(target))
        };
        let spaces: Vec<StateId> = start.targets().into_iter().filter(is_space).collect();
        let is_narrow =
            |class: ClassId| alphabet.classes[class.index()].bounds().is_some_and(|bounds| bounds.low < 0x80);
        let classes: Vec<ClassId> = start
            .edges
            .iter()
            .filter(|edge| spaces.contains(&edge.target) && is_narrow(edge.class))
            .map(|edge| edge.class)
            .collect();
        let on_reading = "start = at;\nend = at;".into();
        (!classes.is_empty()).then(|| MachineState { passes_over: classes, on_reading, ..self.state(number) })
    }

    /// Sends all the bytes that are a token by themselves from `first` to one state, which looks their rule
    /// up. The processor then need not foresee which bracket or comma comes.
    fn join_single_bytes(&self, first: usize, states: &mut Vec<MachineState>, unit: &mut Unit) {
        let (alphabet, joined) = (&self.plan.alphabet, states.len());
        let rule_of = |branch: &Branch| {
            let Next::State(target) = branch.next else { return None };
            let state = self.plan.dfa.states.get(target).filter(|state| state.edges.is_empty())?;
            let rule = self.accepted(state, OTHER).filter(|_| state.accepts == [state.accepts[0]; KINDS.len()])?;
            let is_ascii = alphabet.chars_of(branch.classes.iter().copied()).bounds()?.high < 0x80;
            let is_plain = self.cut(rule).is_none() && !self.is_host(rule) && branch.action.code.is_empty();
            let defers = self.plan.keywords.deferring.contains(&StateId(target as u32));
            (is_ascii && is_plain && !defers && self.effects[rule] == Effect::LookUp).then_some(rule)
        };
        if states[first].branches.iter().filter_map(rule_of).count() < 2 {
            return;
        }
        let (mut rules, mut classes) = ([[0; 2]; 256], Vec::new());
        for branch in states[first].branches.extract_if(.., |branch| rule_of(branch).is_some()) {
            let bytes = ByteSet::narrow(&alphabet.chars_of(branch.classes.iter().copied()), alphabet.utf8);
            bytes
                .iter()
                .for_each(|byte| rules[usize::from(byte)] = (rule_of(&branch).unwrap_or(0) as u16).to_le_bytes());
            classes.extend(branch.classes);
        }
        states[first].branches.push(Branch { classes, action: Action::default(), next: Next::State(joined) });
        let rule = format!("rule_at(&{}, usize::from(text[at - 1]))", unit.table("BYTE_RULES", rules.as_flattened()));
        let leave = format!("return bounds.take({rule}, start, at);");
        states.push(MachineState { otherwise: leave.clone(), at_end: leave, ..MachineState::default() });
    }

    fn cut(&self, rule: usize) -> Option<Cut> {
        self.plan.cuts.iter().find(|cut| cut.0 == rule).map(|cut| cut.1)
    }

    fn is_host(&self, rule: usize) -> bool {
        self.plan.keywords.tables.iter().any(|table| table.host == rule)
    }

    /// The rule that `state` accepts before a character of `kind`.
    fn accepted(&self, state: &dfa::DfaState, kind: Kind) -> Option<usize> {
        state.accepts[usize::from(kind)].map(|rule| rule as usize).filter(|&rule| rule < self.automaton.rules.len())
    }

    /// Statements that note a match which ends at `at`. A match that they make look empty is left to the table.
    fn remember(&self, rule: usize) -> String {
        let end = match self.cut(rule) {
            None => "at".into(),
            Some(Cut::AfterStart(length)) => format!("start + {length}"),
            Some(Cut::BeforeEnd(length)) => format!("at - {length}"),
            Some(Cut::Search(..)) => "start".into(),
        };
        format!("rule = {rule};\nend = {end};")
    }

    /// Statements for a run that stops in a state which has `accepted` a rule. No input can extend it if it `is_final`.
    fn leave(&self, accepted: Option<usize>, is_final: bool) -> String {
        let Some(rule) = accepted else { return BACK_UP.into() };
        if self.cut(rule).is_some() || self.automaton.rules[rule].token.chars().min == 0 {
            return format!("{}\n{BACK_UP}", self.remember(rule));
        }
        let rule =
            if self.is_host(rule) { format!("Self::keyword({rule}, text, start, at)") } else { rule.to_string() };
        let take = format!("return bounds.take({rule}, start, at);");
        if is_final { take } else { format!("if is_sure(at) {{\n{take}\n}}\n{BACK_UP}") }
    }

    fn state(&self, number: StateId) -> MachineState {
        let state = &self.plan.dfa.states[number.index()];
        let (alphabet, accepted) = (&self.plan.alphabet, KINDS.map(|kind| self.accepted(state, kind)));
        // No more input can change a token that has nowhere to go.
        let is_final = state.edges.is_empty() && accepted == [accepted[0]; KINDS.len()];
        let leave = accepted.map(|rule| self.leave(rule, is_final));
        let (otherwise, at_end) = (leave[usize::from(OTHER)].clone(), leave[usize::from(EDGE)].clone());
        let mut code = MachineState { otherwise, at_end, expects_ascii: true, ..MachineState::default() };
        let defers = self.plan.keywords.deferring.binary_search(&number).is_ok();
        let deferred = if defers { alphabet.classes_in(&odd_letters(alphabet.utf8)) } else { Vec::new() };
        for class in alphabet.ids() {
            let kind = usize::from(alphabet.kinds[class.index()]);
            match state.next(class) {
                _ if deferred.contains(&class) => code.add(class, Action::default(), Next::Leave(DEFER.into())),
                Some(next) => {
                    let may_back_up = self.plan.dfa.states[next.index()].accepts.contains(&None);
                    let note = accepted[kind].filter(|_| may_back_up).map(|rule| self.remember(rule));
                    let action = note.map_or_else(Action::default, |code| Action { code, overrides: true });
                    code.add(class, action, Next::State(next.index()));
                }
                None if leave[kind] != code.otherwise => {
                    code.add(class, Action::default(), Next::Leave(leave[kind].clone()))
                }
                None => {}
            }
        }
        let looping = alphabet.chars_of(state.edges.iter().filter(|edge| edge.target == number).map(|edge| edge.class));
        code.has_short_runs =
            looping.within(0, 0x7F).map(|range| range.high - range.low + 1).sum::<u32>() <= MOST_IN_SHORT_RUNS;
        code
    }
}
