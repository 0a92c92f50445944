//! The moves of markers that validate a short text, or find the first start in one.

use crate::classes;
use crate::code::{join, position};
use crate::unit::Unit;
use ere_core::plan::markers::{Markers, Move};

/// Statements that return whether all of `text` matches, if markers can decide that.
pub fn full_match(plan: &Markers, unit: &mut Unit) -> String {
    format!(
        "let mut class = [0; {}];
        if markers::classify({}, {}, text, &mut class) {{
            let reached: u64 = 1;
            {}return reached >> text.len() & 1 == 1;
        }}\n",
        plan.classes.len(),
        classes::write(&plan.classes, unit),
        plan.wide,
        statements(&plan.moves)
    )
}

/// Adds `first_start`, given moves that go backwards.
pub fn first_start(plan: &Markers, unit: &mut Unit) {
    let classes = classes::write(&plan.classes, unit);
    emit!(
        unit.code,
        "
        /// Where the first match starts, or a position before that.
        #[inline]
        fn first_start(text: &[u8]) -> Option<usize> {{
            let mut class = [0; {}];
            let Some(reached) = starts::classify({classes}, {}, text, &mut class) else {{
                return SEARCHER.first_start(text);
            }};
            {}starts::first(reached)
        }}",
        plan.classes.len(),
        plan.wide,
        statements(&plan.moves)
    );
}

/// Statements that move the markers in `reached`.
fn statements(moves: &[Move]) -> String {
    join(moves.iter().map(|one| format!("let reached = {};\n", expression(one))), "")
}

/// An expression for where the markers in `reached` end up.
fn block(moves: &[Move]) -> String {
    let Some((last, first)) = moves.split_last() else { return "{ reached }".into() };
    format!("{{\n{}{}\n}}", statements(first), expression(last))
}

fn expression(one: &Move) -> String {
    match one {
        Move::Run { class, least, most } => {
            format!("markers::run(reached, class[{class}], {least}, {})", position(*most))
        }
        Move::Choice(branches) => format!("0 | {}", join(branches.iter().map(|branch| block(branch)), " | ")),
        Move::Paths(paths) => join(paths.chunk_by(|a, b| a.len() == b.len()).map(hop), "\n| "),
        Move::Star(round) => format!("markers::star(reached, |reached| {})", block(round)),
    }
}

/// Moves markers over paths of one length.
fn hop(paths: &[Vec<usize>]) -> String {
    let starts = |path: &Vec<usize>| {
        join(path.iter().enumerate().map(|(offset, class)| format!("class[{class}] >> {offset}")), " & ")
    };
    match paths[0].len() {
        0 => "reached".into(),
        length => format!("(reached & ({})) << {length}", join(paths.iter().map(starts), " | ")),
    }
}
