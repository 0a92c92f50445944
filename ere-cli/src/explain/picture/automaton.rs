//! Draws the states, arrows and labels of a figure.

use super::canvas::{ACCEPT_FILL, Canvas, FAINT_INK, FILL, Font, INK, LABEL_INK, Point};
use super::curve::{self, Curve};
use super::layers::{Item, Layers, Route};
use super::place::{Extent, Placement, Spot};
use crate::explain::figure::{Arrow, Figure, Node, Shape, Style};

const RADIUS: f64 = 19.0;
/// The two rings of an accepting state are this far apart.
const RING: f64 = 3.5;
const NOTE_HEIGHT: f64 = 14.0;
const LABEL_HEIGHT: f64 = 18.0;
const LOOP_HEIGHT: f64 = 26.0;
/// The label of a loop may reach this far into the gap beside its column.
const OVERHANG: f64 = 16.0;
const ARROWHEAD: f64 = 9.0;
/// Arrows run level through a column that is wider than twice this, to keep clear of its labels.
const NARROW: f64 = 24.0;
const UP: f64 = -1.0;
const DOWN: f64 = 1.0;

pub fn automaton(figure: &Figure, caption: &str) -> String {
    let layers = Layers::new(figure);
    let (bows, loop_sides) = (vec![0.0; figure.arrows.len()], vec![UP; figure.nodes.len()]);
    let mut drawing = Drawing { figure, layers, bows, loop_sides };
    drawing.choose_sides(&drawing.place());
    let (placement, mut canvas) = (drawing.place(), Canvas::default());
    drawing.layers.routed().for_each(|route| drawing.draw_arrow(&mut canvas, &placement, route));
    for (column, items) in drawing.layers.columns.iter().enumerate() {
        for (place, &item) in items.iter().enumerate() {
            if let Item::Node(node) = item {
                drawing.draw_loop(&mut canvas, node, placement.at(Spot { column, place }));
                draw_node(&mut canvas, &figure.nodes[node], placement.at(Spot { column, place }));
            }
        }
    }
    canvas.finish(caption, figure.legend)
}

struct Drawing<'a> {
    figure: &'a Figure,
    layers: Layers,
    /// The side to which each arrow bends, which is also the side of its label.
    bows: Vec<f64>,
    /// The side of each node on which its loop lies.
    loop_sides: Vec<f64>,
}

impl Drawing<'_> {
    /// Returns the loops of a node, which are drawn as one arrow with several labels.
    fn loops(&self, node: usize) -> impl Iterator<Item = &Arrow> {
        self.figure.arrows.iter().filter(move |arrow| arrow.from == node && arrow.to == node)
    }

    fn label_column(&self, route: Route) -> usize {
        (self.layers.column_of[route.left] + self.layers.column_of[route.right]) / 2
    }

    fn place(&self) -> Placement {
        Placement::new(&self.layers, |item, column| self.extent(item, column), &self.bows)
    }

    fn extent(&self, item: Item, column: usize) -> Extent {
        let (half, extra, side) = match item {
            Item::Node(node) => {
                let radii = radii(&self.figure.nodes[node]);
                let labels = Vec::from_iter(self.loops(node).map(|arrow| Font::NORMAL.width(&arrow.label)));
                let half_width = labels.iter().map(|width| width / 2.0 - OVERHANG).fold(radii.x, f64::max);
                let loops = if labels.is_empty() { 0.0 } else { LOOP_HEIGHT + LABEL_HEIGHT * labels.len() as f64 };
                (Point::new(half_width, radii.y), loops, self.loop_sides[node])
            }
            Item::Arrow(arrow) if self.layers.routes[arrow].is_some_and(|route| self.label_column(route) == column) => {
                let Arrow { label, style, .. } = &self.figure.arrows[arrow];
                (Point::new(font(*style).width(label) / 2.0, 0.0), LABEL_HEIGHT, self.bows[arrow])
            }
            Item::Arrow(_) => return Extent::default(),
        };
        // An arc that passes at a slope needs more space at the corners of a wide label.
        let extra = if extra > 0.0 { extra + 0.35 * half.x.min(50.0) } else { 0.0 };
        let (above, below) = if side == DOWN { (half.y, half.y + extra) } else { (half.y + extra, half.y) };
        Extent { half_width: half.x, above, below }
    }

    /// Bends each arc further the way that a first `placement` pushed it, and moves each loop to the side of its node
    /// that the arrows leave free.
    fn choose_sides(&mut self, placement: &Placement) {
        let mut crowding = vec![[0.0_f64; 2]; self.figure.nodes.len()];
        for route @ Route { arrow, .. } in self.layers.routed() {
            let points: Vec<Point> = placement.paths[arrow].iter().map(|&spot| placement.at(spot)).collect();
            let (left, right) = (points[0], points[points.len() - 1]);
            let chord = |point: &Point| left.towards(right, (point.x - left.x) / (right.x - left.x)).y;
            let sag: f64 = points.iter().map(|point| point.y - chord(point)).sum();
            self.bows[arrow] = match route.is_arc {
                _ if sag > 1.0 => DOWN,
                true if sag > -1.0 && route.points_back => DOWN,
                _ => UP,
            };
            for (node, end, next) in [(route.left, left, points[1]), (route.right, right, points[points.len() - 2])] {
                let slope = (next.y - end.y) / (next.x - end.x).abs();
                let side = &mut crowding[node][usize::from(slope > 0.0)];
                *side = side.max(slope.abs());
            }
        }
        self.loop_sides = crowding.iter().map(|[above, below]| if *above > below + 0.1 { DOWN } else { UP }).collect();
    }

    /// Returns how far past the centre of its `end` an arc aims, to keep apart from the arcs inside it.
    fn spread(&self, route: Route, end: fn(Route) -> usize) -> f64 {
        let span = |route: Route| self.layers.column_of[route.right] - self.layers.column_of[route.left];
        let inside = self.layers.routed().filter(|&other| {
            let is_alongside = end(other) == end(route) && self.bows[other.arrow] == self.bows[route.arrow];
            other.is_arc && route.is_arc && is_alongside && (span(other), other.arrow) < (span(route), route.arrow)
        });
        (7.0 * inside.count() as f64).min(RADIUS - 3.0)
    }

    fn draw_arrow(&self, canvas: &mut Canvas, placement: &Placement, route: Route) {
        let (arrow, path) = (&self.figure.arrows[route.arrow], &placement.paths[route.arrow]);
        let (left, right) = (placement.at(path[0]), placement.at(path[path.len() - 1]));
        let mut points = vec![left.moved(-self.spread(route, |route| route.left), 0.0)];
        for &spot in &path[1..path.len() - 1] {
            let (centre, half_width) = (placement.at(spot), placement.half_widths[spot.column]);
            if half_width > NARROW && !route.is_arc {
                points.extend([centre.moved(-half_width, 0.0), centre.moved(half_width, 0.0)]);
            } else {
                points.push(centre);
            }
        }
        points.push(right.moved(self.spread(route, |route| route.right), 0.0));
        let mut line = curve::through(&points);

        let spot = path[self.label_column(route) - path[0].column];
        let (anchor, font) = (placement.at(spot), font(arrow.style));
        let slope = line
            .iter()
            .find(|curve| curve[3].x >= anchor.x)
            .map_or(0.0, |&[_, _, control, end]| (end.y - control.y) / (end.x - control.x));
        // On a slope, the label slides along until its near corner is clear of the line.
        let slide = -self.bows[route.arrow] * slope.clamp(-1.0, 1.0) * (font.width(&arrow.label) / 2.0 + 5.0);
        let lift = LABEL_HEIGHT / 2.0 + 2.0 + slope.abs().min(0.3) * font.width(&arrow.label) / 3.0;
        let ink = if arrow.style == Style::Solid { LABEL_INK } else { FAINT_INK };
        canvas.label(anchor.moved(slide, self.bows[route.arrow] * lift), &arrow.label, font, ink);

        let (from, to) = if route.points_back { (right, left) } else { (left, right) };
        if route.points_back {
            curve::reverse(&mut line);
        }
        let rim = |centre: Point, node: usize| Ellipse { centre, radii: radii(&self.figure.nodes[node]) };
        draw_between(canvas, line, [rim(from, arrow.from), rim(to, arrow.to)], arrow.style);
    }

    fn draw_loop(&self, canvas: &mut Canvas, node: usize, centre: Point) {
        let Some(arrow) = self.loops(node).next() else { return };
        let (radii, side) = (radii(&self.figure.nodes[node]), self.loop_sides[node]);
        let at = |x: f64, height: f64| centre.moved(x, side * (radii.y + height));
        let line = vec![[at(-4.0, -8.0), at(-32.0, 1.45 * LOOP_HEIGHT), at(32.0, 1.45 * LOOP_HEIGHT), at(4.0, -8.0)]];
        draw_between(canvas, line, [Ellipse { centre, radii }; 2], arrow.style);
        for (row, Arrow { label, .. }) in self.loops(node).enumerate() {
            let height = LOOP_HEIGHT + 2.0 + LABEL_HEIGHT * (row as f64 + 0.5);
            canvas.label(at(0.0, height), label, Font::NORMAL, LABEL_INK);
        }
    }
}

fn font(style: Style) -> Font {
    if style == Style::Start { Font::SMALL } else { Font::NORMAL }
}

fn radii(node: &Node) -> Point {
    if node.shape == Shape::Entry {
        return Point::new(0.5, 0.5);
    }
    let ring = if node.shape == Shape::Accepting && !node.notes.is_empty() { RING } else { 0.0 };
    let height = RADIUS + 0.55 * NOTE_HEIGHT * node.notes.len() as f64;
    let notes = node.notes.iter().map(|note| 0.62 * Font::SMALL.width(note) + 3.0);
    Point::new(notes.fold(height, f64::max) + ring, height + ring)
}

fn draw_node(canvas: &mut Canvas, node: &Node, centre: Point) {
    match node.shape {
        Shape::Entry => return,
        Shape::Plain => canvas.ellipse(centre, radii(node), FILL),
        Shape::Accepting => {
            canvas.ellipse(centre, radii(node), ACCEPT_FILL);
            canvas.ellipse(centre, radii(node).moved(-RING, -RING), ACCEPT_FILL);
        }
    }
    let top = centre.moved(0.0, -NOTE_HEIGHT * node.notes.len() as f64 / 2.0 - node.notes.len().min(1) as f64);
    canvas.text(top, &node.name, Font::NORMAL, INK);
    for (row, note) in node.notes.iter().enumerate() {
        canvas.text(top.moved(0.0, NOTE_HEIGHT * (row + 1) as f64 + 1.0), note, Font::SMALL, FAINT_INK);
    }
}

#[derive(Clone, Copy)]
struct Ellipse {
    centre: Point,
    radii: Point,
}

/// Draws the part of `line` that lies between the rims of its two `ends`, with an arrowhead.
fn draw_between(canvas: &mut Canvas, mut line: Vec<Curve>, ends: [Ellipse; 2], style: Style) {
    for Ellipse { centre, radii } in ends {
        curve::reverse(&mut line);
        let is_inside = |point: Point| ((point.x - centre.x) / radii.x).hypot((point.y - centre.y) / radii.y) < 1.0;
        curve::trim_end(&mut line, is_inside);
    }
    let tip = line[line.len() - 1][3];
    curve::trim_end(&mut line, |point| point.distance(tip) < ARROWHEAD);
    canvas.curves(&line, style == Style::Dashed);
    canvas.arrowhead(line[line.len() - 1][3], tip);
}
