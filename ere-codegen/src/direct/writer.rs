//! Writes a machine's states where the layout puts them.

use super::layout::{Layout, Place};
use super::reads::{Arm, Planner, Reads};
use super::{Machine, MachineState, Next, literals, plain};
use crate::code::{Code, for_each_line};
use crate::unit::Unit;
use std::borrow::Cow;

/// The deepest level of braces at which a state may stand. rustc overflows its stack near 1,000.
const DEEPEST: usize = 64;
/// Plain code is for a reader, who would have to scroll sideways past this level.
const DEEPEST_PLAIN: usize = 7;

/// What code is written for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Style<'a> {
    /// The code is to be fast on long texts.
    Search,
    /// The code is to be fast on the fields of one record.
    Fields,
    /// The code is to be read. The hints in a [`MachineState`] are ignored, and `passes_over` must be empty.
    Plain { next_char: &'a str },
}

const PLAIN: Style = Style::Plain { next_char: "utf8::char_at(text, at)" };

impl Machine<'_> {
    /// The statements, which never finish. Their tables go to `unit`.
    pub fn to_code(&self, unit: &mut Unit) -> String {
        write(self, if unit.is_plain { PLAIN } else { Style::Search }, unit)
    }

    /// Like [`Machine::to_code`], but tuned for reading the fields of one record. Neither `text` nor
    /// `at` may be changed by a snippet.
    pub fn to_code_for_fields(&self, unit: &mut Unit) -> String {
        write(self, if unit.is_plain { PLAIN } else { Style::Fields }, unit)
    }

    /// Like [`Machine::to_code`] in a plain unit, where `next_char` gives the `Option<char>` at `at`.
    pub fn to_plain_code(&self, next_char: &str, unit: &mut Unit) -> String {
        write(self, Style::Plain { next_char }, unit)
    }
}

fn write(machine: &Machine, style: Style, unit: &mut Unit) -> String {
    // In a plain file every state has its code, as it has its circle in the picture.
    let joins_literals = unit.is_for_macro || !unit.is_plain;
    let mut planner = Planner::new(machine, style == Style::Fields, unit);
    let entry = machine.states.len();
    let mut reads: Vec<Reads> = match style {
        Style::Plain { next_char } => {
            (0..entry).map(|state| plain::reads(machine, state, next_char, &mut planner)).collect()
        }
        Style::Search | Style::Fields => (0..entry).map(|state| planner.plan(state)).collect(),
    };
    for (reads, question) in
        reads.iter_mut().zip(&machine.states).filter_map(|(reads, state)| Some((reads, state.question.as_ref()?)))
    {
        *reads = Reads::question(question);
    }
    let mut machine = Cow::Borrowed(machine);
    if joins_literals {
        for (state, literal) in literals::find(&machine, &planner.members).into_iter().enumerate() {
            let Some(literals::Literal { bytes, next }) = literal else { continue };
            machine.to_mut().states[state].branches[0].next = Next::State(next);
            reads[state] = Reads::literal(&bytes);
        }
    }
    let machine = &*machine;
    let target = |next: &Next| if let Next::State(state) = *next { Some(state) } else { None };
    let mut jumps: Vec<Vec<usize>> = Vec::new();
    for (state, reads) in machine.states.iter().zip(&reads) {
        let arms = reads.narrow.arms.iter().chain(reads.wide.iter().flat_map(|wide| &wide.arms));
        jumps.push(arms.filter_map(|arm| target(&state.branches[arm.branch].next)).collect());
    }
    jumps.push(machine.entry.arms.iter().filter_map(|arm| target(&arm.1)).collect());

    let is_plain = matches!(style, Style::Plain { .. });
    let layout = Layout::new(&jumps, entry, if is_plain { DEEPEST_PLAIN } else { DEEPEST });
    let roots: Vec<usize> = (0..entry).filter(|&state| layout.places[state] == Place::Root).collect();
    let mut writer =
        Writer { machine, reads: &reads, layout: &layout, roots: &roots, root: entry, is_plain, code: Code::default() };
    writer.code.lines(&planner.locals());
    writer.regions();
    writer.code.finish()
}

/// Node `states.len()` is the entry.
struct Writer<'a> {
    machine: &'a Machine<'a>,
    reads: &'a [Reads],
    layout: &'a Layout,
    /// The roots besides the entry.
    roots: &'a [usize],
    /// The root whose code is being written.
    root: usize,
    is_plain: bool,
    code: Code,
}

impl Writer<'_> {
    fn regions(&mut self) {
        let entry = self.root;
        if self.roots.is_empty() {
            return self.subtree(entry);
        }
        self.code.lines("let mut state: u32 = 'entry: {");
        self.subtree(entry);
        self.code.lines("};\n'dispatch: loop {\nmatch state {");
        for (index, &root) in self.roots.iter().enumerate() {
            self.root = root;
            let pattern = if index + 1 == self.roots.len() { "_".into() } else { self.value_of(index).to_string() };
            emit!(self.code, "{pattern} => {{");
            self.subtree(root);
            self.code.lines("}");
        }
        self.code.lines("}\n}");
    }

    /// The state variable for a root. Dense values make a better jump, and its own number reads better.
    fn value_of(&self, index: usize) -> usize {
        if self.is_plain { self.roots[index] } else { index }
    }

    /// Writes `node` and all that it dominates. Only nesting recurses, and the layout bounds that.
    fn subtree(&mut self, mut node: usize) {
        let (layout, mut open_loops) = (self.layout, 0);
        loop {
            if layout.is_loop[node] {
                emit!(self.code, "'loop_{node}: loop {{");
                open_loops += 1;
            }
            let labelled: Vec<usize> = layout.children_at(node, Place::Labelled).collect();
            labelled.iter().rev().for_each(|child| emit!(self.code, "'state_{child}: {{"));
            match self.machine.states.get(node) {
                Some(state) => self.state(node, state),
                None => self.entry(node),
            }
            let mut last = layout.children_at(node, Place::Following).next();
            for child in labelled {
                last.into_iter().for_each(|earlier| self.subtree(earlier));
                self.code.lines("}");
                last = Some(child);
            }
            let Some(next) = last else { break };
            node = next;
        }
        (0..open_loops).for_each(|_| self.code.lines("}"));
    }

    fn entry(&mut self, node: usize) {
        let entry = &self.machine.entry;
        if let [(_, next)] = &entry.arms[..] {
            let jump = self.jump(node, next);
            return self.code.lines(&jump);
        }
        emit!(self.code, "match {} {{", entry.selector);
        for (index, (pattern, next)) in entry.arms.iter().enumerate() {
            self.arm(node, if index + 1 == entry.arms.len() { "_" } else { pattern }, &[], next);
        }
        self.code.lines("}");
    }

    fn state(&mut self, node: usize, state: &MachineState) {
        let Reads { self_loop, narrow, wide, end } = &self.reads[node];
        emit!(self.code, "// State {node}");
        [&state.on_arrival, self_loop, &state.on_reading].into_iter().for_each(|lines| self.code.lines(lines));
        if narrow.arms.is_empty() && wide.is_none() && state.at_end == state.otherwise {
            return self.code.lines(&state.otherwise);
        }
        let otherwise = Next::Leave(state.otherwise.clone());
        emit!(self.code, "match {} {{", narrow.selector);
        narrow.arms.iter().for_each(|arm| self.branch(node, state, arm));
        if let Some(switch) = wide {
            emit!(self.code, "{} => match {} {{", narrow.wide_pattern(), switch.selector);
            switch.arms.iter().for_each(|arm| self.branch(node, state, arm));
            self.arm(node, "_", &[], &otherwise);
            self.code.lines("},");
        }
        if state.at_end != state.otherwise {
            self.arm(node, end, &[], &Next::Leave(state.at_end.clone()));
        }
        if state.question.is_none() {
            self.arm(node, "_", &[], &otherwise);
        }
        self.code.lines("}");
    }

    fn branch(&mut self, node: usize, state: &MachineState, arm: &Arm) {
        let branch = &state.branches[arm.branch];
        match branch.next {
            Next::State(_) if !arm.length.is_empty() => {
                self.arm(node, &arm.pattern, &[&branch.action.code, &format!("at += {};", arm.length)], &branch.next);
            }
            _ => self.arm(node, &arm.pattern.replace("length }", ".. }"), &[&branch.action.code], &branch.next),
        }
    }

    fn arm(&mut self, node: usize, pattern: &str, first: &[&str], next: &Next) {
        let jump = self.jump(node, next);
        let mut lines: Vec<&str> = Vec::new();
        for &statements in first.iter().chain([&jump.as_str()]) {
            for_each_line(statements, &mut |line| lines.push(line));
        }
        let inline = match *next {
            Next::State(target) if self.layout.places[target] == Place::Inline && jump.is_empty() => Some(target),
            _ => None,
        };
        match (&lines[..], inline) {
            ([], None) => emit!(self.code, "{pattern} => {{}}"),
            ([only], None) if matches!(only.as_bytes(), [statement @ .., b';'] if !statement.contains(&b';')) => {
                emit!(self.code, "{pattern} => {},", &only[..only.len() - 1]);
            }
            ([only], None) if only.contains("; // State") => {
                emit!(self.code, "{pattern} => {}", only.replace(';', ","));
            }
            _ => {
                emit!(self.code, "{pattern} => {{");
                lines.iter().for_each(|line| self.code.lines(line));
                inline.into_iter().for_each(|target| self.subtree(target));
                self.code.lines("}");
            }
        }
    }

    /// The statements that get from `node` to `next`: none, if its code comes straight after.
    fn jump(&self, node: usize, next: &Next) -> String {
        let target = match next {
            Next::State(target) => *target,
            Next::Leave(statements) => return statements.clone(),
        };
        if self.layout.dominates(target, node) {
            return format!("continue 'loop_{target};");
        }
        match self.roots.binary_search(&target) {
            Ok(index) if self.root == self.machine.states.len() => format!("break 'entry {};", self.value_of(index)),
            Ok(index) => format!("state = {};\ncontinue 'dispatch;", self.value_of(index)),
            Err(_) if self.layout.places[target] == Place::Labelled => format!("break 'state_{target};"),
            Err(_) => String::new(),
        }
    }
}
