//! `ere explain`: shows what the compiler made of a pattern or a lexer.
//!
//! `stages` and `tree` read the compiler's data into one form for automata and one for trees.
//! `text`, `json`, `dot` and `picture` each write those two forms in one format.

mod automaton;
mod condition;
mod dot;
mod facts;
mod figure;
mod json;
mod label;
mod lexer;
mod looks;
mod pattern;
mod picture;
mod plan;
mod stages;
mod subject;
mod summary;
mod text;
mod trace;
mod tree;

use crate::pattern::PatternFlags;
use crate::{input, report};
use automaton::ShownAutomaton;
use ere_codegen::lexer::settings::Settings;
use ere_codegen::lexer::spec::{CompiledSpec, Spec};
use ere_core::Diagnostic;
use ere_core::automata::minimize::minimize;
use ere_core::limits;
use facts::Facts;
use figure::Figure;
use lexer::LexerSubject;
use pattern::PatternSubject;
use stages::SubsetDfa;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use subject::Subject;
pub use summary::described;
use trace::{Trace, TracedDfa};
use tree::Tree;

const NO_DFA: &str = "the DFA is too large to build, so the compiler uses none";

/// Show what the compiler makes of a pattern or a lexer
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  ere explain 'S(a|g|r)+on'
  ere explain '(a|b)*abb' --stage min --format svg > min.svg
  ere explain '([a-z]+)=([0-9]*)' --trace 'set x=12;'")]
pub struct Args {
    /// A POSIX extended regular expression, unless --perl or --fancy; put `--` before one that starts with `-`
    #[arg(required_unless_present = "spec")]
    pattern: Option<String>,
    /// Explain the lexer in FILE.l instead
    #[arg(long, value_name = "FILE.l", conflicts_with_all = ["pattern", "perl", "fancy", "newline", "escapes", "nosub", "tier"])]
    spec: Option<PathBuf>,
    /// Show one stage instead of the summary
    #[arg(long)]
    stage: Option<Stage>,
    /// With no stage, `dot` and `svg` draw the minimal DFA
    #[arg(long, default_value = "text")]
    format: Format,
    /// Show the states after each character of TEXT, and the match
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    trace: Option<OsString>,
    #[command(flatten)]
    flags: PatternFlags,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Stage {
    /// The syntax tree
    Ast,
    /// The tree that the automata are built from
    Simplified,
    /// Thompson's NFA
    Nfa,
    /// The NFA without ε-moves
    EpsilonFree,
    /// The subset DFA, with the NFA states behind each state
    Dfa,
    /// The minimal DFA, with the states that were merged
    Min,
    /// How a search runs
    Plan,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Dot,
    Svg,
    Json,
}

impl Format {
    fn is_picture(self) -> bool {
        matches!(self, Format::Dot | Format::Svg)
    }
}

pub fn run(args: &Args) -> report::Outcome {
    if let Some(path) = &args.spec {
        return run_on_lexer(path, args);
    }
    let pattern = args.pattern.as_deref().unwrap_or_default();
    let compiled = ere_core::compile(pattern, &args.flags.options()).map_err(|error| error.render(pattern, None))?;
    report::warnings(&compiled.warnings, pattern, None);
    show(&PatternSubject::new(pattern, &compiled), args)?;
    Ok(ExitCode::SUCCESS)
}

fn run_on_lexer(path: &Path, args: &Args) -> report::Outcome {
    let source = input::read(path)?;
    let name = path.to_string_lossy();
    let message = |error: Diagnostic| error.render(&source, Some(&name));
    let spec =
        Spec::read(&source, Settings { options: args.flags.options(), ..Settings::default() }).map_err(message)?;
    let CompiledSpec { automaton, warnings } = spec.compile().map_err(message)?;
    report::warnings(&warnings, &source, Some(&name));
    show(&LexerSubject::new(path, &source, &spec, &automaton, &warnings), args)?;
    Ok(ExitCode::SUCCESS)
}

fn show(subject: &dyn Subject, args: &Args) -> Result<(), String> {
    let (view, stages) = (View { subject, format: args.format }, subject.stages());
    if let Some(text) = &args.trace {
        return view.trace(text.as_encoded_bytes(), args.stage);
    }
    match args.stage.or(args.format.is_picture().then_some(Stage::Min)) {
        None => view.facts(&subject.summary()?),
        Some(Stage::Plan) => view.facts(&subject.plan()?),
        Some(Stage::Ast) => view.tree("syntax tree", &subject.syntax_tree()),
        Some(Stage::Simplified) => view.tree("simplified tree", &subject.simplified_tree()),
        Some(Stage::Nfa) => view.automaton(&stages.thompson()),
        Some(Stage::EpsilonFree) => match stages.epsilon_free() {
            Some(automaton) => view.automaton(&automaton),
            None => Err(view.refusal("the NFA without ε-moves is too large to build", "try `--stage nfa`")),
        },
        Some(Stage::Dfa | Stage::Min) if stages.nfa.has_tests() => match subject.asking_dfa() {
            Some(dfa) => view.automaton(&looks::asking(&dfa, stages)),
            None => Err(view.refusal(NO_DFA, "try `--stage nfa`")),
        },
        Some(Stage::Dfa) => view.dfa(|subset| stages.subset(subset)),
        Some(Stage::Min) => view.dfa(|subset| stages.minimal(subset)),
    }
}

/// Prints the stages of one subject in one format.
struct View<'a> {
    subject: &'a dyn Subject,
    format: Format,
}

impl<'a> View<'a> {
    fn facts(&self, facts: &Facts) -> Result<(), String> {
        match self.format {
            Format::Text => report::stream(|out| facts.text(out)),
            Format::Json => report::stream(|out| facts.json(out)),
            Format::Dot | Format::Svg => Err("the plan has no picture; use `--format text` or `--format json`".into()),
        }
    }

    fn tree(&self, title: &str, tree: &Tree) -> Result<(), String> {
        self.check_picture_size(title, "nodes", tree.size(), tree.size() - 1)?;
        report::stream(|out| match self.format {
            Format::Text => text::tree(out, tree),
            Format::Json => json::tree(out, tree).and_then(|()| writeln!(out)),
            Format::Dot => dot::tree(out, tree, &self.caption(title)),
            Format::Svg => out.write_all(picture::tree(tree, &self.caption(title)).as_bytes()),
        })
    }

    fn automaton(&self, automaton: &ShownAutomaton) -> Result<(), String> {
        let edges = automaton.edge_count() + automaton.starts.len().saturating_sub(1);
        self.check_picture_size(automaton.title, "states", automaton.states.len(), edges)?;
        let caption = self.caption(automaton.title);
        report::stream(|out| match self.format {
            Format::Text => text::automaton(out, automaton, &self.subject.legend()),
            Format::Json => json::automaton(out, automaton, None).and_then(|()| writeln!(out)),
            Format::Dot => dot::automaton(out, &Figure::new(automaton), &caption),
            Format::Svg => out.write_all(picture::automaton(&Figure::new(automaton), &caption).as_bytes()),
        })
    }

    fn subset_dfa(&self) -> Result<SubsetDfa, String> {
        let refusal = || self.refusal(NO_DFA, "try `--stage nfa`");
        self.subject.subset_dfa().ok_or_else(refusal)
    }

    /// Prints a DFA. JSON's `start` and `accept` ignore context, so there they describe the DFA for whole texts.
    fn dfa(&self, shown: impl Fn(&SubsetDfa) -> ShownAutomaton<'a>) -> Result<(), String> {
        let subset = self.subset_dfa()?;
        if self.format != Format::Json || !self.subject.stages().nfa.has_looks() {
            return self.automaton(&shown(&subset));
        }
        let (whole, in_context) = (shown(&subset.for_whole_texts()), shown(&subset));
        report::stream(|out| json::automaton(out, &whole, Some(&in_context)).and_then(|()| writeln!(out)))
    }

    fn trace(&self, text: &[u8], stage: Option<Stage>) -> Result<(), String> {
        if self.format.is_picture() {
            return Err("a trace has no picture; use `--format text` or `--format json`".into());
        }
        let minimal = |subset: SubsetDfa| TracedDfa { title: "minimal DFA", dfa: minimize(&subset.dfa).dfa };
        let dfa = match stage {
            None => self.subject.subset_dfa().map(minimal),
            Some(Stage::Dfa | Stage::Min) if self.subject.stages().nfa.has_tests() => {
                return Err("the trace of a pattern with looks follows its NFA; use `--stage nfa`, or none".into());
            }
            Some(Stage::Min) => Some(minimal(self.subset_dfa()?)),
            Some(Stage::Dfa) => Some(TracedDfa { title: "subset DFA", dfa: self.subset_dfa()?.dfa }),
            Some(Stage::Nfa | Stage::EpsilonFree) => None,
            Some(_) => return Err("a trace follows an automaton; use `--stage nfa`, `dfa` or `min`, or none".into()),
        };
        let trace = Trace::new(
            self.subject.stages(),
            dfa.as_ref(),
            text,
            self.subject.marks(text)?,
            &mut *self.subject.truths(text),
        )?;
        report::stream(|out| if self.format == Format::Json { trace.json(out) } else { trace.text(out) })
    }

    fn caption(&self, title: &str) -> String {
        format!("{title} of {}", self.subject.name())
    }

    fn check_picture_size(&self, title: &str, noun: &str, nodes: usize, edges: usize) -> Result<(), String> {
        let (most_nodes, most_edges) =
            if self.format == Format::Svg { limits::explain::SVG } else { limits::explain::DOT };
        if !self.format.is_picture() || nodes <= most_nodes && edges <= most_edges {
            return Ok(());
        }
        let message = format!(
            "the {title} is too large to draw: it has {nodes} {noun} and {edges} edges, \
             and the limit for this format is {most_nodes} and {most_edges}"
        );
        Err(self.refusal(&message, "use `--format text` or `--format json`, or look at a part of the pattern"))
    }

    /// Prints the summary in place of a stage that is too large, and returns the error's message. The summary goes to
    /// standard error, where it cannot end up in a file of another format.
    fn refusal(&self, message: &str, help: &str) -> String {
        if let Ok(summary) = self.subject.summary() {
            _ = summary.text(&mut std::io::stderr().lock());
        }
        format!("{message}\n  = help: {help}")
    }
}
