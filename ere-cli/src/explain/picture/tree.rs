//! Draws a tree from the top down, with each parent over the middle of its children.

use super::canvas::{Canvas, FILL, Font, INK, LABEL_INK, Point};
use crate::explain::tree::Tree;

const LEVEL: f64 = 62.0;
const GAP: f64 = 14.0;
const HALF_HEIGHT: f64 = 14.0;

pub fn tree(tree: &Tree, caption: &str) -> String {
    let mut canvas = Canvas::default();
    draw(&mut canvas, tree, Point::default());
    canvas.finish(caption, None)
}

fn half_width(tree: &Tree) -> f64 {
    (Font::NORMAL.width(&tree.label()) / 2.0 + 9.0).max(HALF_HEIGHT)
}

fn children_width(tree: &Tree) -> f64 {
    tree.children.iter().map(width).sum()
}

fn width(tree: &Tree) -> f64 {
    children_width(tree).max(2.0 * half_width(tree) + GAP)
}

/// Draws `tree` in the strip that starts at `corner`, and returns the centre of its root.
fn draw(canvas: &mut Canvas, tree: &Tree, corner: Point) -> Point {
    let (whole, half) = (width(tree), Point::new(half_width(tree), HALF_HEIGHT));
    let (mut next, mut children) = (corner.moved((whole - children_width(tree)) / 2.0, LEVEL), Vec::new());
    for child in &tree.children {
        children.push(draw(canvas, child, next));
        next.x += width(child);
    }
    let middle = children.first().zip(children.last()).map_or(0.0, |(first, last)| (first.x + last.x) / 2.0);
    let slack = ((whole - GAP) / 2.0 - half.x).max(0.0);
    let strip_middle = corner.x + whole / 2.0;
    let centre = Point::new(middle.clamp(strip_middle - slack, strip_middle + slack), corner.y);
    for child in &children {
        canvas.line(centre.moved(0.0, HALF_HEIGHT), child.moved(0.0, -HALF_HEIGHT));
    }
    let (rounding, fill, ink) = if children.is_empty() { (3.0, "none", LABEL_INK) } else { (HALF_HEIGHT, FILL, INK) };
    canvas.rectangle(centre, half, rounding, fill);
    canvas.text(centre, &tree.label(), Font::NORMAL, ink);
    centre
}
