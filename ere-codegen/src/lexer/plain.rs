//! The module of a plain lexer: its DFA, and a short scanner of its own.
//!
//! That scanner leaves out what is rare and long: see [`fits`]. Other plain lexers run the engine's
//! scanner, with the same plain reads.

use super::driver::holds_window;
use super::file::File;
use super::spec::Spec;
use crate::code::{Code, join};
use crate::direct::plain::{can_spell, pattern};
use crate::direct::{Entry, Next};
use crate::standalone::embed::{self, Engine};
use crate::standalone::longest::{self, NO_MATCH, Text};
use crate::standalone::{prune, template};
use crate::unit::Unit;
use ere_core::automata::dfa::{DfaState, StateId};
use ere_core::charset::CharSet;
use ere_core::lexer::{Automaton, Plan};
use ere_runtime::engine::automata::alphabet::{EDGE, OTHER};
use ere_runtime::engine::lexer::rule_table::Cut;
use ere_runtime::source::MODULES;

const NEXT_CHAR: &str = "text.char_at(at)";
/// The short scanner lacks these, but for an `unput` that puts new text only into a reader.
const ENGINE_METHODS: [&str; 5] = ["reject", "include", "unput", "set_line", "set_line_start"];
const TEMPLATES: [&str; 4] = [
    include_str!("templates/plain/prelude.rs.txt"),
    include_str!("templates/plain/lexer.rs.txt"),
    include_str!("templates/plain/scanner.rs.txt"),
    include_str!("templates/plain/input.rs.txt"),
];

/// Whether the lexer has `std`, and no table, large Unicode class, trailing context that is unbounded
/// or must be searched for, or use of what only the engine's scanner has.
pub fn fits(spec: &Spec, automaton: &Automaton, plan: &Plan) -> bool {
    let mut contexts = automaton.rules.iter().filter_map(|rule| rule.context.as_ref());
    let is_spelled = |state: &DfaState| can_spell(moves(state, plan).iter().map(|(set, _)| set));
    !spec.settings.no_std
        && spec.settings.pre_action.is_none()
        && !ENGINE_METHODS.iter().any(|method| spec.uses(method))
        && plan.is_direct
        && plan.keywords.tables.is_empty()
        && contexts.all(|context| context.chars().max.is_some())
        && !plan.cuts.iter().any(|cut| matches!(cut.1, Cut::Search(..)))
        && plan.dfa.states.iter().all(is_spelled)
}

/// Adds the module `yy_lexer`. `groups` has the items that find groups.
pub fn write(parts: &File, plan: &Plan, groups: Unit, file: &mut Code) {
    let (File { spec, automaton, .. }, mut unit) = (parts, Unit::plain());
    let firsts = FirstStates::new(plan);
    scan(plan, &firsts, &mut unit);
    let is_guarded = plan.endless.contains(&true);
    if is_guarded {
        step(plan, &mut unit.code);
    }
    if !plan.cuts.is_empty() {
        token_end(plan, &mut unit.code);
    }
    let (own, uses_heap, groups) = (unit.finish(), groups.uses_heap, groups.finish());

    let (is_bytes, only) = (spec.settings.options.bytes, firsts.only());
    let may_stand_still = automaton.rules.iter().any(|rule| rule.token.chars().min == 0)
        || spec.conditions.iter().any(|condition| condition.at_end.is_some());
    let mut flags = parts.flags();
    flags.extend([
        (
            "holds",
            spec.actions.iter().any(|action| {
                holds_window(parts, action) && (action.mentions("yytext") || action.call("group").is_some())
            }),
        ),
        ("groups", !groups.is_empty()),
        ("lineno", spec.actions.iter().any(|action| action.mentions("yylineno"))),
        ("spends", may_stand_still),
        ("guarded", is_guarded),
        ("cuts", !plan.cuts.is_empty()),
        ("anchored", firsts.is_anchored()),
        ("chooses", only.is_none()),
        ("decodes", own.contains(NEXT_CHAR)),
    ]);
    let first = only.map_or("first".into(), |state| state.to_string());
    let values = [
        ("BORROWED", if is_bytes { "&'a (impl AsRef<[u8]> + ?Sized)" } else { "&'a str" }),
        ("CONDITIONS", &join(spec.conditions.iter().map(|condition| format!("{:?}", condition.name)), ", ")),
        ("SCAN_ARGUMENTS", if only.is_some() { "&mut text, at" } else { "&mut text, at, first" }),
        ("FIRST", &first),
    ];
    emit!(file, "{}\nmod yy_lexer {{", embed::ALLOW);
    file.block(&own);
    file.blank();
    file.block(&template::fill(&TEMPLATES.concat(), &values, &flags));
    for items in [error_kinds()].into_iter().chain(parts.common_items()) {
        file.blank();
        file.block(&items);
    }
    file.block(&groups);
    Engine { is_plain: true, uses_heap, ..Engine::default() }.write_behind(&groups, file);
    file.lines("}");
}

/// `LexErrorKind` and `describe`, from the engine.
fn error_kinds() -> String {
    let module = MODULES.iter().find(|module| module.name == "lex_error").expect("a module of the engine");
    let needs = prune::Needs { roots: &["lex_error::describe"], ..prune::Needs::default() };
    let items = prune::prune(&[&prune::Source::new(module.name, module.text)], needs).concat();
    items.split_inclusive('\n').skip_while(|line| line.starts_with("//!") || *line == "\n").collect()
}

/// For each start condition, the first state within a line and at its start.
struct FirstStates {
    states: Vec<[usize; 2]>,
    /// The number that stands for no state.
    dead: usize,
}

impl FirstStates {
    fn new(plan: &Plan) -> Self {
        let dead = plan.dfa.states.len();
        let number = |start: Option<StateId>| start.map_or(dead, StateId::index);
        let states = plan.dfa.entries.iter().map(|starts| [OTHER, EDGE].map(|kind| number(starts[usize::from(kind)])));
        FirstStates { states: states.collect(), dead }
    }

    fn is_anchored(&self) -> bool {
        self.states.iter().any(|pair| pair[0] != pair[1])
    }

    /// The state in which every token begins, if there is such a one.
    fn only(&self) -> Option<usize> {
        Some(self.states[0][0]).filter(|first| self.states.as_flattened().iter().all(|state| state == first))
    }

    fn entry(&self) -> Entry {
        let mut states = self.states.as_flattened().to_vec();
        ere_core::sort::distinct(&mut states);
        let next = |state: usize| if state == self.dead { Next::Leave(NO_MATCH.into()) } else { Next::State(state) };
        Entry { selector: "first".into(), arms: states.into_iter().map(|one| (one.to_string(), next(one))).collect() }
    }

    fn declare(&self, code: &mut Code) {
        let (by, of_type, rows): (_, _, Vec<String>) = match self.is_anchored() {
            true => (
                ", and by whether a line starts",
                "[usize; 2]",
                self.states.iter().map(|pair| format!("{pair:?}")).collect(),
            ),
            false => ("", "usize", self.states.iter().map(|pair| pair[0].to_string()).collect()),
        };
        emit!(code, "/// The state in which a token begins, by start condition{by}.");
        emit!(code, "const FIRST_STATES: [{of_type}; {}] = [{}];\n\n", rows.len(), rows.join(", "));
    }
}

fn scan(plan: &Plan, firsts: &FirstStates, unit: &mut Unit) {
    let text = Text { alphabet: &plan.alphabet, is_valid_utf8: plan.alphabet.utf8, next_char: NEXT_CHAR };
    let mut nodes = longest::nodes(&plan.dfa, |rule| format!("({rule}, at)"));
    for (node, state) in nodes.iter_mut().zip(&plan.dfa.states).filter(|(_, state)| state.edges.is_empty()) {
        node.shortcut = state.accepts[usize::from(OTHER)].map(|rule| format!("({rule}, at + 1)"));
    }
    let body = longest::body(&nodes, firsts.entry(), text, unit);
    let parameters = if firsts.only().is_some() {
        "text: &mut Lookahead<'_, impl Input>, mut at: usize"
    } else {
        firsts.declare(&mut unit.code);
        "\ntext: &mut Lookahead<'_, impl Input>,\nmut at: usize,\nfirst: usize,\n"
    };
    emit!(
        unit.code,
        "/// The minimal DFA. It gives the rule and the end of the longest match that starts at `at`.
        fn scan({parameters}) -> Option<(usize, usize)> {{
            {body}
        }}"
    );
}

/// The characters that lead from `state` to each other one.
fn moves(state: &DfaState, plan: &Plan) -> Vec<(CharSet, StateId)> {
    let classes = |target: StateId| state.edges.iter().filter(move |edge| edge.target == target).map(|edge| edge.class);
    state.targets().into_iter().map(|target| (plan.alphabet.chars_of(classes(target)), target)).collect()
}

fn step(plan: &Plan, code: &mut Code) {
    code.lines(
        "
        /// One step of the DFA, among the states from which it can read on for ever in vain.
        fn step(state: usize, character: Char) -> Option<usize> {
            match (state, character) {",
    );
    for (number, state) in plan.dfa.states.iter().enumerate().filter(|state| plan.endless[state.0]) {
        for (set, target) in moves(state, plan).into_iter().filter(|(_, target)| plan.endless[target.index()]) {
            emit!(code, "({number}, {}) => Some({}),", pattern(&set, plan.alphabet.utf8), target.index());
        }
    }
    code.lines("_ => None,\n}\n}");
}

fn token_end(plan: &Plan, code: &mut Code) {
    let arms = plan.cuts.iter().filter_map(|(rule, cut)| match cut {
        Cut::AfterStart(length) => Some(format!("{rule} => start + {length},\n")),
        Cut::BeforeEnd(length) => Some(format!("{rule} => end - {length},\n")),
        Cut::Search(..) => None,
    });
    emit!(
        code,
        "
        /// Cuts the trailing context off a match.
        fn token_end(rule: usize, start: usize, end: usize) -> usize {{
            match rule {{
                {}_ => end,
            }}
        }}",
        join(arms, "")
    );
}
