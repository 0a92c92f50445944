//! The moves of markers that validate a short text, or find the first start in one.

use crate::classes;
use crate::code::{join, position};
use crate::unit::Unit;
use ere_core::plan::markers::{Markers, Move};

/// An expression for whether all of `text` matches. `automaton` is one that works for every text.
pub fn write(plan: &Markers, automaton: &str, unit: &mut Unit) -> String {
    let (name, count) = (classes::write("WholeText", &plan.classes, unit), plan.classes.len());
    emit!(
        unit.code,
        "
        impl markers::Moves<{count}> for {name} {{
            {}

            #[inline(never)]
            fn by_automaton(self, text: &[u8]) -> bool {{
                {automaton}
            }}
        }}",
        items(plan, "u64")
    );
    format!("markers::Moves::is_full_match({name}, text)")
}

/// An expression for the first start in `text`, given moves that go backwards.
pub fn first_start(plan: &Markers, unit: &mut Unit) -> String {
    let (name, count) = (classes::write("FirstStart", &plan.classes, unit), plan.classes.len());
    emit!(unit.code, "\nimpl starts::BackMoves<{count}> for {name} {{\n{}\n}}", items(plan, "u128"));
    format!("starts::BackMoves::first_start({name}, &filter(), text)")
}

/// `WIDE` and `apply`, for markers of the type `bits`.
fn items(plan: &Markers, bits: &str) -> String {
    format!(
        "const WIDE: bool = {};

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn apply(self, reached: {bits}, class: &[{bits}; {}]) -> {bits} {}",
        plan.wide,
        plan.classes.len(),
        block(&plan.moves)
    )
}

/// An expression for where the markers in `reached` end up.
fn block(moves: &[Move]) -> String {
    let Some((last, first)) = moves.split_last() else { return "{ reached }".into() };
    let statements = first.iter().map(|one| format!("let reached = {};\n", expression(one)));
    format!("{{\n{}{}\n}}", join(statements, ""), expression(last))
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
