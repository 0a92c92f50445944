//! Writes SVG elements, and keeps track of the space that they take.
//!
//! The picture lies on an opaque card, so it reads the same on a light page and on a dark one.
//! It uses attributes alone, with no style sheet or ids that could clash with the page's.

use std::fmt::{self, Write};
use unicode_width::UnicodeWidthStr;

pub const INK: &str = "#1f2328";
pub const FAINT_INK: &str = "#59636e";
pub const LABEL_INK: &str = "#0a4fb0";
pub const FILL: &str = "#eef3f8";
pub const ACCEPT_FILL: &str = "#dcf5e1";

const PAPER: &str = "#ffffff";
const MARGIN: f64 = 16.0;
const FONTS: &str = "'DejaVu Sans Mono', Menlo, Consolas, monospace";

#[derive(Clone, Copy, Debug, Default)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub fn new(x: f64, y: f64) -> Point {
        Point { x, y }
    }

    pub fn moved(self, x: f64, y: f64) -> Point {
        Point::new(self.x + x, self.y + y)
    }

    /// Returns the point that lies `share` of the way to `other`.
    pub fn towards(self, other: Point, share: f64) -> Point {
        self.moved((other.x - self.x) * share, (other.y - self.y) * share)
    }

    pub fn distance(self, other: Point) -> f64 {
        (other.x - self.x).hypot(other.y - self.y)
    }
}

impl fmt::Display for Point {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{},{}", rounded(self.x), rounded(self.y))
    }
}

/// Rounds to a tenth. Adding zero turns "-0" into "0".
fn rounded(value: f64) -> f64 {
    (value * 10.0).round() / 10.0 + 0.0
}

/// A size of the one monospaced font.
#[derive(Clone, Copy)]
pub struct Font(pub f64);

impl Font {
    pub const NORMAL: Font = Font(15.0);
    pub const SMALL: Font = Font(12.0);

    pub fn width(self, text: &str) -> f64 {
        0.61 * self.0 * text.width() as f64
    }
}

#[derive(Default)]
pub struct Canvas {
    body: String,
    labels: String,
    /// The top left and the bottom right corner of all that has been drawn.
    bounds: Option<(Point, Point)>,
}

impl Canvas {
    fn cover(&mut self, centre: Point, half_width: f64, half_height: f64) {
        let (low, high) = (centre.moved(-half_width, -half_height), centre.moved(half_width, half_height));
        let (old_low, old_high) = self.bounds.unwrap_or((low, high));
        let low = Point::new(low.x.min(old_low.x), low.y.min(old_low.y));
        self.bounds = Some((low, Point::new(high.x.max(old_high.x), high.y.max(old_high.y))));
    }

    /// Draws one line of text, which must have no control characters.
    pub fn text(&mut self, centre: Point, text: &str, font: Font, ink: &str) {
        self.cover(centre, font.width(text) / 2.0, font.0 / 2.0);
        let (x, y, size, text) = (rounded(centre.x), rounded(centre.y + 0.35 * font.0), font.0, escaped(text));
        _ = writeln!(self.body, r#"<text x="{x}" y="{y}" font-size="{size}" fill="{ink}">{text}</text>"#);
    }

    /// Draws text on a blank patch and over all lines, so that it stays legible where one passes.
    pub fn label(&mut self, centre: Point, text: &str, font: Font, ink: &str) {
        let mark = self.body.len();
        let place = box_attributes(centre, Point::new(font.width(text) / 2.0, 0.42 * font.0));
        _ = writeln!(self.body, r#"<rect {place} fill="{PAPER}"/>"#);
        self.text(centre, text, font, ink);
        self.labels.extend(self.body.drain(mark..));
    }

    pub fn ellipse(&mut self, centre: Point, radii: Point, fill: &str) {
        self.cover(centre, radii.x, radii.y);
        let [x, y, rx, ry] = [centre.x, centre.y, radii.x, radii.y].map(rounded);
        _ = writeln!(self.body, r#"<ellipse cx="{x}" cy="{y}" rx="{rx}" ry="{ry}" fill="{fill}" stroke="{INK}"/>"#);
    }

    pub fn rectangle(&mut self, centre: Point, half: Point, corner: f64, fill: &str) {
        self.cover(centre, half.x, half.y);
        let place = box_attributes(centre, half);
        _ = writeln!(self.body, r#"<rect {place} rx="{corner}" fill="{fill}" stroke="{INK}"/>"#);
    }

    /// Draws cubic Bézier curves, each of which starts where the last one ends.
    pub fn curves(&mut self, curves: &[[Point; 4]], is_dashed: bool) {
        let Some([start, ..]) = curves.first() else { return };
        _ = write!(self.body, r#"<path d="M{start}"#);
        for &[from, first, second, to] in curves {
            self.cover(from.towards(to, 0.5).towards(first.towards(second, 0.5), 0.75), 0.0, 0.0);
            self.cover(from, 0.0, 0.0);
            self.cover(to, 0.0, 0.0);
            _ = write!(self.body, " C{first} {second} {to}");
        }
        let dashes = if is_dashed { r#" stroke-dasharray="5 3""# } else { "" };
        _ = writeln!(self.body, r#"" fill="none" stroke="{INK}"{dashes}/>"#);
    }

    pub fn line(&mut self, from: Point, to: Point) {
        _ = writeln!(self.body, r#"<path d="M{from} L{to}" stroke="{INK}"/>"#);
    }

    pub fn arrowhead(&mut self, base: Point, tip: Point) {
        let (x, y) = (0.4 * (tip.y - base.y), 0.4 * (base.x - tip.x));
        _ = writeln!(self.body, r#"<path d="M{tip} L{} L{} Z" fill="{INK}"/>"#, base.moved(x, y), base.moved(-x, -y));
    }

    /// Returns the document, with the caption above the drawing and the legend below.
    pub fn finish(mut self, caption: &str, legend: Option<&str>) -> String {
        let (low, high) = self.bounds.unwrap_or_default();
        let middle = (low.x + high.x) / 2.0;
        self.text(Point::new(middle, low.y - 26.0), caption, Font(13.0), FAINT_INK);
        if let Some(legend) = legend {
            self.text(Point::new(middle, high.y + 22.0), legend, Font::SMALL, FAINT_INK);
        }
        let (low, high) = self.bounds.unwrap_or_default();
        let (x, y) = ((low.x - MARGIN).floor(), (low.y - MARGIN).floor());
        let (width, height) = ((high.x + MARGIN - x).ceil(), (high.y + MARGIN - y).ceil());
        let (size, title) = (format!(r#"width="{width}" height="{height}""#), escaped(caption));
        let body = self.body + &self.labels;
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="{x} {y} {width} {height}" role="img">
<title>{title}</title>
<rect x="{x}" y="{y}" {size} rx="8" fill="{PAPER}"/>
<g font-family="{FONTS}" text-anchor="middle" stroke-width="1.3" xml:space="preserve">
{body}</g>
</svg>
"#
        )
    }
}

fn box_attributes(centre: Point, half: Point) -> String {
    let [x, y, width, height] = [centre.x - half.x, centre.y - half.y, 2.0 * half.x, 2.0 * half.y].map(rounded);
    format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
