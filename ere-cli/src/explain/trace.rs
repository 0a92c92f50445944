//! Follows the automata through a text, one character at a time.
//!
//! The automata are anchored, so a search starts a run at each character. Up to the start of the
//! match, a step lists the states of all the runs that are alive; from there on, those of the run
//! that matches.

use super::json::text_value;
use super::label::{number_set, quoted, shortened, visible};
use super::stages::Stages;
use super::text;
use ere_core::automata::alphabet::ClassId;
use ere_core::automata::dfa::{Dfa, StateId};
use ere_core::automata::nfa::{Closure, Node};
use ere_core::limits::explain::TRACE_WORK;
use ere_runtime::engine::automata::alphabet::{EDGE, Kind, Place};
use serde_json::{Value, json};
use std::collections::HashSet;
use std::io::{self, Write};
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

/// A longer text is not drawn with marks under it.
const WIDEST_DIAGRAM: usize = 64;

/// A part of the text that is marked: the match, or a group.
pub struct Mark {
    /// The name of a group that has one, or the lexer's rule that matched.
    pub name: Option<String>,
    pub range: Option<Range<usize>>,
}

/// Gives the truth of each condition at a position.
pub type Truths<'a> = dyn FnMut(usize) -> Vec<Option<bool>> + 'a;

pub struct TracedDfa {
    pub title: &'static str,
    pub dfa: Dfa,
}

pub struct Trace<'a> {
    text: &'a [u8],
    /// The match comes first, and then its groups. The list is empty if there is no match.
    marks: Vec<Mark>,
    /// The title of the DFA that was followed, if there was one.
    dfa_title: Option<&'static str>,
    steps: Vec<Step>,
}

struct Step {
    /// The character that was read. It is empty where a run starts.
    read: Range<usize>,
    dfa: Vec<usize>,
    nfa: Vec<usize>,
    accepts: bool,
}

/// The states of the runs that are alive.
struct ActiveStates<'a> {
    stages: &'a Stages<'a>,
    dfa: Option<&'a Dfa>,
    closure: Closure,
    states: Vec<StateId>,
    nodes: Vec<u32>,
}

impl ActiveStates<'_> {
    fn start(&mut self, before: Kind) {
        self.nodes.extend(self.stages.first_nodes().iter().map(|&node| node as u32));
        self.states.extend(self.dfa.and_then(|dfa| dfa.entries[0][before as usize]));
    }

    fn advance(&mut self, place: Place) {
        let (class, Stages { nfa, alphabet, .. }) = (ClassId(place.class as u16), self.stages);
        self.closure.follow(nfa, &self.nodes, place.before, place.after);
        let taken = self.closure.chars.iter().filter_map(|&node| match nfa.nodes[node as usize] {
            Node::Char { set, next } => alphabet.sets[set].binary_search(&class).ok().map(|_| next as u32),
            _ => None,
        });
        self.nodes = taken.collect();
        self.states = self.states.iter().filter_map(|state| self.dfa?.states[state.index()].next(class)).collect();
    }

    fn step(&mut self, read: Range<usize>, place: Place) -> Step {
        // The nodes keep their order of preference.
        let mut seen = HashSet::new();
        self.nodes.retain(|&node| seen.insert(node));
        self.states.sort();
        self.states.dedup();
        self.closure.follow(self.stages.nfa, &self.nodes, place.before, place.after);
        let (dfa, nfa) = (self.states.iter().map(|state| state.index()).collect(), self.stages.names_of(&self.nodes));
        Step { read, dfa, nfa, accepts: !self.closure.accepted.is_empty() }
    }
}

impl<'a> Trace<'a> {
    pub fn new(
        stages: &Stages,
        traced: Option<&TracedDfa>,
        text: &'a [u8],
        marks: Vec<Mark>,
        truths: &mut Truths,
    ) -> Result<Self, String> {
        let (dfa_title, dfa) = traced.map(|traced| (traced.title, &traced.dfa)).unzip();
        let mut active =
            ActiveStates { stages, dfa, closure: Closure::new(stages.nfa), states: Vec::new(), nodes: Vec::new() };
        let found = marks.first().and_then(|whole| Some(whole.range.as_ref()?.start));
        let start = if stages.is_lexer() { Some(0) } else { found };
        let (tables, mut steps) = (stages.alphabet.tables(), Vec::new());
        let (mut at, mut place) = (0, tables.view().place(text, 0, EDGE));
        active.closure.truths = truths(0);
        loop {
            if start == Some(at) {
                active.nodes.clear();
                active.states.clear();
            }
            if start.is_none_or(|start| at <= start) {
                active.start(place.before);
            }
            if at == 0 || start == Some(at) {
                steps.push(active.step(at..at, place));
            }
            if place.length == 0 || active.nodes.is_empty() {
                return Ok(Trace { text, marks, dfa_title, steps });
            }
            active.advance(place);
            let read = at..at + place.length;
            at = read.end;
            place = tables.view().place(text, at, place.after);
            active.closure.truths = truths(at);
            steps.push(active.step(read, place));
            if active.closure.work > TRACE_WORK {
                return Err(format!("the trace is over the limit of {TRACE_WORK} steps; give a shorter text"));
            }
        }
    }

    fn heading(&self, group: usize) -> String {
        match &self.marks[group].name {
            Some(rule) if group == 0 => format!("match of {rule}"),
            None if group == 0 => "match".into(),
            Some(name) => format!("group {group} <{}>", visible(name.as_bytes())),
            None => format!("group {group}"),
        }
    }

    /// Says whether a step is a start, and which groups its character belongs to.
    fn notes(&self, step: &Step) -> String {
        let holds = |mark: &Mark| mark.range.as_ref().is_some_and(|range| range.contains(&step.read.start));
        let groups: Vec<usize> = (0..self.marks.len()).filter(|&group| holds(&self.marks[group])).collect();
        match groups[..] {
            _ if step.read.is_empty() => "start".into(),
            [] => String::new(),
            [_] => "match".into(),
            [_, group] => format!("match, group {group}"),
            _ => format!("match, groups {}", number_set(&groups[1..])),
        }
    }

    pub fn text(&self, out: &mut dyn Write) -> io::Result<()> {
        let headings = ["offset", "read", self.dfa_title.unwrap_or(""), "NFA", "accepts", ""];
        let mut rows = vec![headings.map(String::from).to_vec()];
        for step in &self.steps {
            let states = |states: &[usize]| if states.is_empty() { "-".into() } else { number_set(states) };
            let dfa = if let [only] = step.dfa[..] { only.to_string() } else { states(&step.dfa) };
            rows.push(vec![
                step.read.start.to_string(),
                visible(&self.text[step.read.clone()]).replace(' ', "␣"),
                self.dfa_title.map(|_| dfa).unwrap_or_default(),
                states(&step.nfa),
                if step.accepts { "yes".into() } else { String::new() },
                self.notes(step),
            ]);
        }
        text::columns(out, &rows)?;
        writeln!(out)?;
        if self.marks.is_empty() { writeln!(out, "no match") } else { self.diagram(out) }
    }

    /// Writes the text, with a line of carets under it for each mark.
    fn diagram(&self, out: &mut dyn Write) -> io::Result<()> {
        let whole = visible(self.text);
        let width = Some(whole.width()).filter(|&width| width <= WIDEST_DIAGRAM);
        let mut rows = Vec::from_iter(width.map(|_| vec!["text".into(), whole]));
        for (group, mark) in self.marks.iter().enumerate() {
            let (mut carets, mut place) = (String::new(), "unset".to_owned());
            if let Some(range) = mark.range.clone() {
                let columns = |end: usize| width.map_or(0, |_| visible(&self.text[..end]).width());
                let (indent, end) = (columns(range.start), columns(range.end));
                carets = " ".repeat(indent) + &"^".repeat(end.saturating_sub(indent));
                place = format!("{range:?} {}", shortened(&quoted(&self.text[range.clone()]), WIDEST_DIAGRAM));
            }
            rows.push(vec![self.heading(group), format!("{carets:0$}  {place}", width.unwrap_or(0))]);
        }
        text::columns(out, &rows)
    }

    pub fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let steps = self.steps.iter().map(|Step { read, dfa, nfa, accepts }| {
            let (text, dfa) = (text_value(self.text[read.clone()].to_vec()), self.dfa_title.map(|_| dfa));
            json!({"offset": read.start, "read": text, "dfa": dfa, "nfa": nfa, "accept": accepts})
        });
        let groups: Vec<Value> =
            self.marks.iter().map(|mark| json!(mark.range.as_ref().map(|range| [range.start, range.end]))).collect();
        let names: Vec<&Option<String>> = self.marks.iter().map(|mark| &mark.name).collect();
        let steps = Value::from_iter(steps);
        writeln!(out, "{}", json!({"match": groups.first(), "groups": groups, "names": names, "steps": steps}))
    }
}
