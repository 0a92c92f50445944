//! The summary, which is what `ere explain` prints when no stage is asked for.

use super::automaton::ShownAutomaton;
use super::facts::Facts;
use super::json::text_value;
use super::label::{counted, quoted, shortened, visible};
use super::subject::Subject;
use super::{looks, plan, text};
use ere_codegen::standalone::matcher::Request;
use ere_core::analysis::shortest::shortest_match;
use ere_core::analysis::{Example, Setting};
use ere_core::{Compiled, Diagnostic, Warning};
use ere_interpreter::kmp::Kmp;
use ere_interpreter::{Interpreter, compare};
use serde_json::{Value, json};

/// A pattern, a list or a text is cut after this many characters.
pub const WIDTH: usize = 72;
/// The summary shows only this many warnings, since standard error has them all.
const MOST_WARNINGS: usize = 3;
/// A KMP table is cut after this many columns.
const KMP_COLUMNS: usize = 24;

pub fn of_pattern(pattern: &str, compiled: &Compiled, subject: &dyn Subject) -> Result<Facts, Diagnostic> {
    let mut facts = Facts::default();
    let shown = if pattern.is_empty() { "(empty)".into() } else { shortened(&visible(pattern.as_bytes()), WIDTH) };
    facts.add("pattern", shown, "pattern", json!(pattern));
    let options = compiled.options.switched_on();
    facts.add("options", options.join(", "), "options", json!(options));
    shortest(&mut facts, compiled);
    warnings(&mut facts, &compiled.warnings);

    facts.new_paragraph();
    let nodes = subject.syntax_tree().size();
    let groups = compiled.syntax.groups.len() - 1;
    let words = format!("{}, {}", counted(nodes, "node"), counted(groups, "group"));
    facts.add("syntax tree", words, "ast", json!({"nodes": nodes, "groups": groups}));
    let nodes = compiled.hir.nodes().count();
    facts.add("simplified tree", counted(nodes, "node"), "simplified", json!({"nodes": nodes}));
    automata(&mut facts, subject);

    facts.new_paragraph();
    plan::outline(&mut facts, compiled);
    looks::facts(&mut facts, &compiled.program.conditions, subject.stages());
    let request = Request { options: compiled.options.clone(), ..Request::default() };
    code(&mut facts, &request.source(pattern, compiled).expect("only a request without a heap is refused"));
    if let Some(kmp) = Kmp::for_hir(&compiled.hir, compiled.automaton().alphabet.utf8) {
        kmp_table(&mut facts, &kmp);
    }
    Ok(facts)
}

/// Adds the alphabet, and the size of each automaton.
pub fn automata(facts: &mut Facts, subject: &dyn Subject) {
    let stages = subject.stages();
    let classes = &stages.alphabet.classes[..stages.alphabet.count() - 1];
    let labels: Vec<String> = classes.iter().take(WIDTH).map(|class| stages.labeller.set(class)).collect();
    let words = format!("{}: {}", counted(classes.len(), "class"), labels.join(" "));
    facts.add("alphabet", shortened(&words, WIDTH), "alphabet", json!({"classes": classes.len()}));

    let mut size = |heading: &str, key: &str, automaton: Option<ShownAutomaton>| match automaton {
        Some(shown) => {
            facts.add(heading, shown.size(), key, json!({"states": shown.states.len(), "edges": shown.edge_count()}));
        }
        None => facts.add(heading, "too large to build", key, Value::Null),
    };
    size("Thompson NFA", "nfa", Some(stages.thompson()));
    size("ε-free NFA", "epsilon_free", stages.epsilon_free());
    if stages.nfa.has_tests() {
        return size("minimal DFA", "min", subject.asking_dfa().map(|dfa| looks::asking(&dfa, stages)));
    }
    let subset = subject.subset_dfa();
    size("subset DFA", "dfa", subset.as_ref().map(|subset| stages.subset(subset)));
    size("minimal DFA", "min", subset.as_ref().map(|subset| stages.minimal(subset)));
}

pub fn warnings(facts: &mut Facts, warnings: &[Warning]) {
    let line = |Warning { lint, diagnostic }: &Warning| {
        format!("{}: {}\n", lint.name(), visible(diagnostic.message.as_bytes()))
    };
    let objects = warnings.iter().map(|Warning { lint, diagnostic: Diagnostic { message, span, help, .. } }| {
        json!({"name": lint.name(), "message": message, "help": help, "span": span.map(|span| [span.start, span.end])})
    });
    let mut lines: String = warnings.iter().take(MOST_WARNINGS).map(line).collect();
    if warnings.len() > MOST_WARNINGS {
        lines += &format!("and {} more", warnings.len() - MOST_WARNINGS);
    }
    facts.add("warning", lines, "warnings", objects.collect());
}

/// Adds the size of the standalone file `source`.
pub fn code(facts: &mut Facts, source: &str) {
    let lines = source.lines().count();
    let words = format!("{}, {} KiB, as a standalone file", counted(lines, "line"), source.len().div_ceil(1024));
    facts.add("generated code", words, "code", json!({"lines": lines, "bytes": source.len()}));
}

fn shortest(facts: &mut Facts, compiled: &Compiled) {
    let search = |setting: Setting| shortest_match(&compiled.automaton().nfa, &compiled.automaton().alphabet, setting);
    let example = match compiled.hir.has_tests().then(|| compare::shortest_text(&compiled.hir, &compiled.options)) {
        None => search(Setting::WholeText).or_else(|| search(Setting::Anywhere)),
        Some(Ok(text)) => text.and_then(|text| {
            let span = Interpreter::new(compiled).find_at(&text, 0)?;
            Some(Example {
                before: text[..span.start].into(),
                text: text[span.start..span.end].into(),
                after: text[span.end..].into(),
            })
        }),
        Some(Err(_)) => {
            return facts.add("shortest match", "not known, since the looks are too large", "shortest", Value::Null);
        }
    };
    let Some(example) = example else {
        return facts.add("shortest match", "none", "shortest", Value::Null);
    };
    let whole = [&example.before[..], &example.text, &example.after].concat();
    facts.add("shortest match", described(&example, WIDTH), "shortest", text_value(whole));
}

/// Returns the match in quotes, cut after `most` characters, and the neighbours that it needs.
pub fn described(Example { before, text, after }: &Example, most: usize) -> String {
    let neighbour =
        |side: &str, text: &[u8]| if text.is_empty() { String::new() } else { format!(" {side} {}", quoted(text)) };
    shortened(&quoted(text), most) + &neighbour("after", before) + &neighbour("before", after)
}

fn kmp_table(facts: &mut Facts, kmp: &Kmp) {
    let mut rows = [vec!["byte".to_owned()], vec!["failure".to_owned()]];
    for (&byte, failure) in kmp.literal().iter().zip(kmp.failure()).take(KMP_COLUMNS) {
        rows[0].push(if byte == b' ' { "␣".into() } else { visible(&[byte]) });
        rows[1].push(failure.to_string());
    }
    if kmp.literal().len() > KMP_COLUMNS {
        rows.iter_mut().for_each(|row| row.push("…".into()));
    }
    let table: String = text::aligned(&rows).filter(|_| !kmp.literal().is_empty()).collect();
    facts.add("KMP table", table, "kmp", json!(kmp.failure()));
}
