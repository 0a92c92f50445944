//! The moves of markers that validate a short text, or find the first start in one.

use crate::classes;
use crate::code::{join, position};
use crate::unit::Unit;
use ere_core::bitmask::markers::{Markers, Move};

/// An expression for whether all of `text` matches. The expression `otherwise` decides what markers cannot.
pub fn full_match(plan: &Markers, otherwise: &str, unit: &mut Unit) -> String {
    let arguments = arguments(plan, "u64", unit);
    format!("markers::is_full_match({arguments}, |text| {otherwise}, text)")
}

/// Adds `first_start`, given moves that go backwards and an expression for what the filter says.
pub fn first_start(plan: &Markers, by_filter: &str, unit: &mut Unit) {
    let arguments = arguments(plan, "u128", unit);
    emit!(
        unit.code,
        "
        #[inline]
        fn first_start(text: &[u8]) -> Option<usize> {{
            starts::first_start({arguments}, |text| {by_filter}, text)
        }}"
    );
}

/// Adds the classes and the moves, for markers of the type `bits`, and gives them as arguments.
fn arguments(plan: &Markers, bits: &str, unit: &mut Unit) -> String {
    let (count, moves) = (plan.classes.len(), unit.fresh_name("move_markers"));
    let value =
        format!("&markers::Classes {{\nnarrow: {},\nis_wide: {},\n}}", classes::array(&plan.classes), plan.wide);
    let classes = unit.constant("MARKED", &format!("&markers::Classes<{count}>"), &value);
    emit!(
        unit.code,
        "
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn {moves}(reached: {bits}, class: &[{bits}; {count}]) -> {bits} {}",
        block(&plan.moves)
    );
    format!("|| {classes}, {moves}")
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
