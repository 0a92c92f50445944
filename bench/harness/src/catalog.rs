//! The workloads of all the suites that search for one pattern, in one form.

use crate::everyday::{self, Background};
use crate::traps::TRAPS;
use crate::{Case, Model, Result, Setup, hard, rebar, workloads};
use std::rc::Rc;

/// The length of a trap's text.
const TRAP_BYTES: usize = 200_000;

type MakeText = dyn Fn(&Setup) -> Result<String>;

/// A pattern, the work that is done with it, and its text.
pub struct Workload {
    /// The name of its suite, a slash, and its name there.
    pub name: String,
    pub pattern: String,
    /// The options of `regex!`.
    pub options: Vec<String>,
    /// The name of a function in `models::ours`.
    pub model: &'static str,
    /// Makes the text, which a build script has no need of.
    pub text: Box<MakeText>,
}

/// The workloads of rebar and everyday, our own, the traps and the hard patterns.
pub fn workloads(setup: &Setup) -> Result<Vec<Workload>> {
    let mut all = Vec::new();
    for benchmark in rebar::benchmarks(&setup.haystacks)? {
        all.push(Workload::of_case("rebar", &benchmark.case(), move |setup| benchmark.text(setup)));
    }
    let background = Rc::new(Background::new(setup)?);
    for pattern in everyday::patterns() {
        for case in pattern.cases() {
            let (background, pattern) = (background.clone(), pattern.clone());
            all.push(Workload::of_case("everyday", &case, move |_| Ok(background.lines(&pattern).join("\n"))));
        }
    }
    for own in [workloads::standard(), workloads::further()].into_iter().flat_map(|file| file.matches) {
        let model = match own.model.as_str() {
            "search" => "count_spans",
            "validate" => "validate",
            _ => "first_captures",
        };
        let (name, pattern) = (format!("own/{}", own.name), own.our_pattern(&setup.haystacks)?);
        let text = Box::new(move |setup: &Setup| setup.read(&own.haystack));
        all.push(Workload { name, pattern, options: own.options, model, text });
    }
    for trap in TRAPS {
        all.push(Workload::search(format!("trap/{}", trap.name), trap.pattern, trap.text(TRAP_BYTES)));
    }
    let book = setup.read("babylon.txt")?;
    for hard in hard::patterns(setup)? {
        for (kind, start) in [("a book", &book), ("near misses", &hard.near_misses)] {
            let name = format!("hard/{}, in {kind}", hard.name);
            all.push(Workload::search(name, &hard.pattern, format!("{start}{}", hard.example)));
        }
    }
    Ok(all)
}

impl Workload {
    fn of_case(suite: &str, case: &Case, text: impl Fn(&Setup) -> Result<String> + 'static) -> Workload {
        let options: &[&str] = if case.unicode { &["perl"] } else { &["perl", "bytes"] };
        Workload {
            name: format!("{suite}/{}", case.name),
            pattern: case.pattern(),
            options: options.iter().map(|&option| option.into()).collect(),
            model: case.model.function(),
            text: Box::new(text),
        }
    }

    fn search(name: String, pattern: &str, text: String) -> Workload {
        let (model, text) = (Model::CountSpans.function(), Box::new(move |_: &Setup| Ok(text.clone())));
        Workload { name, pattern: pattern.into(), options: Vec::new(), model, text }
    }
}
