//! Trees and automata in Graphviz's DOT language.

use super::figure::{Figure, Shape, Style};
use super::tree::Tree;
use std::io::{self, Write};

/// Returns a DOT string that shows `lines`. Graphviz would interpret backslashes and HTML entities in a label.
fn string<'a>(lines: impl IntoIterator<Item = &'a str>) -> String {
    let escaped = |line: &str| line.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", lines.into_iter().map(escaped).collect::<Vec<String>>().join(r"\n"))
}

fn preamble<'a>(out: &mut dyn Write, caption: impl IntoIterator<Item = &'a str>) -> io::Result<()> {
    writeln!(out, "digraph ere {{")?;
    writeln!(out, "  graph [label={}, labelloc=t, fontname=monospace, bgcolor=white];", string(caption))?;
    writeln!(out, "  node [fontname=monospace];\n  edge [fontname=monospace];")
}

pub fn automaton(out: &mut dyn Write, figure: &Figure, caption: &str) -> io::Result<()> {
    preamble(out, [caption].into_iter().chain(figure.legend))?;
    writeln!(out, "  rankdir=LR;")?;
    for (index, node) in figure.nodes.iter().enumerate() {
        let shape = match (node.shape, node.notes.is_empty()) {
            (Shape::Entry, _) => "none, width=0, height=0",
            (Shape::Plain, true) => "circle",
            (Shape::Plain, false) => "ellipse",
            (Shape::Accepting, true) => "doublecircle",
            (Shape::Accepting, false) => "ellipse, peripheries=2",
        };
        let label = string([&node.name].into_iter().chain(&node.notes).map(String::as_str));
        writeln!(out, "  n{index} [label={label}, shape={shape}];")?;
    }
    for arrow in &figure.arrows {
        let style = if arrow.style == Style::Dashed { ", style=dashed" } else { "" };
        writeln!(out, "  n{} -> n{} [label={}{style}];", arrow.from, arrow.to, string([&*arrow.label]))?;
    }
    writeln!(out, "}}")
}

pub fn tree(out: &mut dyn Write, tree: &Tree, caption: &str) -> io::Result<()> {
    preamble(out, [caption])?;
    writeln!(out, "  ordering=out;")?;
    subtree(out, tree, &mut 0)?;
    writeln!(out, "}}")
}

fn subtree(out: &mut dyn Write, tree: &Tree, written: &mut usize) -> io::Result<()> {
    let (own, shape) = (*written, if tree.children.is_empty() { "box" } else { "box, style=rounded" });
    writeln!(out, "  n{own} [label={}, shape={shape}];", string([&*tree.label()]))?;
    *written += 1;
    for child in &tree.children {
        writeln!(out, "  n{own} -> n{written} [arrowhead=none];")?;
        subtree(out, child, written)?;
    }
    Ok(())
}
