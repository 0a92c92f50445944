//! `ere compare`: says how the texts that two patterns accept are related.

use crate::explain::described;
use crate::pattern::PatternFlags;
use crate::report;
use ere_core::analysis::Setting;
use ere_core::hir::Hir;
use ere_core::{Compiled, Options};
use ere_interpreter::compare::{Differences, differences, differences_in_preference};
use std::process::ExitCode;

/// Say whether two patterns accept the same texts
///
/// A pattern accepts a text if it matches the whole of it. The exit status is 0 if the two accept
/// the same texts, 1 if they do not, and 2 on an error.
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  ere compare '(a|b)*' '(a*b*)*'")]
pub struct Args {
    /// A POSIX extended regular expression, unless --perl or --fancy; put `--` before one that starts with `-`
    a: String,
    /// The pattern to compare it with
    b: String,
    #[command(flatten)]
    flags: PatternFlags,
}

pub fn run(args: &Args) -> report::Outcome {
    let options = Options { nosub: true, ..args.flags.options() };
    let compile = |name: &str, pattern: &str| {
        let compiled = ere_core::compile(pattern, &options)
            .map_err(|error| format!("in pattern {name}: {}", error.render(pattern, None)))?;
        report::warnings(&compiled.warnings, pattern, None);
        Ok::<Compiled, String>(compiled)
    };
    let (a, b) = (compile("A", &args.a)?, compile("B", &args.b)?);
    let trees = [&a.hir, &b.hir];
    let found = differences(trees, &options, Setting::WholeText).map_err(|error| error.render("", None))?;
    let verdict = match &found {
        [None, None] => "equal: A and B accept the same texts",
        [Some(_), None] => "A contains B: it accepts every text that B accepts, and more",
        [None, Some(_)] => "B contains A: it accepts every text that A accepts, and more",
        [Some(_), Some(_)] => "different: neither contains the other",
    };
    let (mut answer, are_equal) = (format!("{verdict}\n{}", examples(&found, "accepts")), found == [None, None]);

    let has_assertions = trees.iter().flat_map(|tree| tree.nodes()).any(|node| matches!(node, Hir::Look(_)));
    if are_equal
        && has_assertions
        && let Ok(inside) = differences(trees, &options, Setting::Anywhere)
        && inside != [None, None]
    {
        answer += &format!("inside a longer text, their assertions differ\n{}", examples(&inside, "matches"));
    }
    if are_equal
        && options.is_perl()
        && let Ok(preferred) = differences_in_preference([&a.lowered, &b.lowered], &options)
        && preferred != [None, None]
    {
        answer += &format!("in a search, they prefer different matches\n{}", examples(&preferred, "finds all of"));
    }
    if are_equal && trees.iter().any(|tree| tree.has_tests()) {
        answer += "with looks or atomic groups, a search inside a longer text may still differ\n";
    }
    report::print(&answer)?;
    Ok(if are_equal { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Returns a line for each difference, with the shorter example first.
fn examples(found: &Differences, verb: &str) -> String {
    let mut examples: Vec<_> =
        found.iter().zip(["A", "B"]).filter_map(|(one, name)| Some((one.as_ref()?, name))).collect();
    examples.sort_by_key(|(example, _)| String::from_utf8_lossy(&example.text).chars().count());
    examples
        .iter()
        .map(|(example, name)| format!("  only {name} {verb} {}\n", described(example, usize::MAX)))
        .collect()
}
