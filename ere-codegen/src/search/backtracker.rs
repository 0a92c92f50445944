//! Prints the program of a backtracker.

use super::probes::look_up;
use crate::code::{join, nibbles, position};
use crate::unit::Unit;
use ere_core::automata::alphabet::Alphabet;
use ere_core::automata::backtracker::Backtracker;
use ere_runtime::engine::backtrack::nodes::{Class, Node, Op, Opening, Repeat};

/// The name of a constant `&nodes::Backtracker`.
pub fn constant(program: &Backtracker, alphabet: &Alphabet, unit: &mut Unit) -> String {
    let Backtracker { nodes, start, classes, wide, openings, stretches, is_leftmost_first, .. } = program;
    let node = |Node { op, next, opening }: &Node| {
        format!("nodes::Node {{ op: nodes::Op::{}, next: {next}, opening: {opening} }},\n", operation(op))
    };
    let class = |Class { narrow, wide, run }: &Class| {
        format!("nodes::Class {{ narrow: {}, wide: {}, run: {run} }},\n", nibbles(narrow), position(*wide))
    };
    let opening = |Opening { first, later }: &Opening| {
        format!("nodes::Opening {{ first: {}, later: {} }},\n", nibbles(first), look_up(later))
    };
    let value = format!(
        "&nodes::Backtracker {{
            alphabet: {},
            nodes: &[\n{}],
            start: {start},
            classes: &[\n{}],
            wide: &{},
            openings: &[\n{}],
            stretches: {stretches},
            is_leftmost_first: {is_leftmost_first},
        }}",
        unit.alphabet(alphabet),
        join(nodes.iter().map(node), ""),
        join(classes.iter().map(class), ""),
        unit.table("WIDE_MEMBERS", wide),
        join(openings.iter().map(opening), ""),
    );
    unit.needed_parts.push("scratch");
    unit.constant("BACKTRACKER", "&nodes::Backtracker<'static>", &value)
}

fn operation(op: &Op) -> String {
    match op {
        Op::Repeat(Repeat { class, least, optional, order, tried }) => format!(
            "Repeat(nodes::Repeat {{ class: {class}, least: {least}, optional: {}, order: nodes::Order::{order:?}, tried: {tried} }})",
            position(*optional)
        ),
        _ => format!("{op:?}"),
    }
}
