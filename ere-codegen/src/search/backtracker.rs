//! Prints the program of a backtracker.

use crate::code::{join, nibbles, position};
use crate::unit::Unit;
use ere_core::automata::alphabet::Alphabet;
use ere_core::automata::backtracker::Backtracker;
use ere_runtime::engine::backtrack::backtracker::{Class, Node, Op, Repeat};

/// The name of a constant `&backtracker::Backtracker`.
pub fn constant(program: &Backtracker, alphabet: &Alphabet, unit: &mut Unit) -> String {
    let Backtracker { nodes, start, classes, wide, firsts, stretches, tolerance, is_leftmost_first } = program;
    let node = |Node { op, next, first }: &Node| {
        format!("backtracker::Node {{ op: backtracker::Op::{}, next: {next}, first: {first} }},\n", operation(op))
    };
    let class = |Class { narrow, wide, run }: &Class| {
        format!("backtracker::Class {{ narrow: {}, wide: {}, run: {run} }},\n", nibbles(narrow), position(*wide))
    };
    let value = format!(
        "&backtracker::Backtracker {{
            alphabet: {},
            nodes: &[\n{}],
            start: {start},
            classes: &[\n{}],
            wide: &{},
            firsts: &[\n{}],
            stretches: {stretches},
            tolerance: {tolerance},
            is_leftmost_first: {is_leftmost_first},
        }}",
        unit.alphabet(alphabet),
        join(nodes.iter().map(node), ""),
        join(classes.iter().map(class), ""),
        unit.table("WIDE_MEMBERS", wide),
        join(firsts.iter().map(|first| nibbles(first) + ",\n"), ""),
    );
    unit.needed_parts.push("scratch");
    unit.constant("BACKTRACKER", "&backtracker::Backtracker<'static>", &value)
}

fn operation(op: &Op) -> String {
    match op {
        Op::Repeat(Repeat { class, least, optional, order, tried }) => format!(
            "Repeat(backtracker::Repeat {{ class: {class}, least: {least}, optional: {}, order: backtracker::Order::{order:?}, tried: {tried} }})",
            position(*optional)
        ),
        _ => format!("{op:?}"),
    }
}
