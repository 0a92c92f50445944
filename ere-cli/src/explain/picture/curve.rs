//! Smooth lines through points, as cubic Bézier curves.

use super::canvas::Point;

pub type Curve = [Point; 4];

/// Returns a line through three or more `points`, from left to right. It never overshoots between the inner points, so
/// it keeps clear of its neighbours.
pub fn through(points: &[Point]) -> Vec<Curve> {
    let secants: Vec<f64> = points.windows(2).map(|ends| (ends[1].y - ends[0].y) / (ends[1].x - ends[0].x)).collect();
    let blended = |pair: &[f64]| {
        let limit = if pair[0] * pair[1] > 0.0 { 2.5 * pair[0].abs().min(pair[1].abs()) } else { 0.0 };
        ((pair[0] + pair[1]) / 2.0).clamp(-limit, limit)
    };
    let mut slopes: Vec<f64> = secants.windows(2).map(blended).collect();
    // The two outer pieces are parabolas.
    slopes.insert(0, 2.0 * secants[0] - slopes[0]);
    slopes.push(2.0 * secants[secants.len() - 1] - slopes[slopes.len() - 1]);
    let piece = |(ends, slopes): (&[Point], &[f64])| {
        let third = (ends[1].x - ends[0].x) / 3.0;
        [ends[0], ends[0].moved(third, third * slopes[0]), ends[1].moved(-third, -third * slopes[1]), ends[1]]
    };
    points.windows(2).zip(slopes.windows(2)).map(piece).collect()
}

pub fn reverse(line: &mut [Curve]) {
    line.reverse();
    line.iter_mut().for_each(|curve| curve.reverse());
}

/// Cuts off the end of `line` that lies in a region.
pub fn trim_end(line: &mut Vec<Curve>, is_inside: impl Fn(Point) -> bool) {
    while line.len() > 1 && line.pop_if(|curve| is_inside(curve[0])).is_some() {}
    let Some(last) = line.last_mut() else { return };
    // A loop starts inside too, so the search is for the last point that is outside.
    let mut outside = (0..16).rev().map(|step| f64::from(step) / 16.0).find(|&at| !is_inside(head(*last, at)[3]));
    for step in 5..16 {
        let further = outside.map(|at| at + 1.0 / f64::from(1 << step));
        outside = further.filter(|&at| !is_inside(head(*last, at)[3])).or(outside);
    }
    *last = head(*last, outside.unwrap_or(1.0));
}

/// Returns the part of a curve up to `at`, by de Casteljau's construction.
fn head([a, b, c, d]: Curve, at: f64) -> Curve {
    let (ab, bc, cd) = (a.towards(b, at), b.towards(c, at), c.towards(d, at));
    let (abc, bcd) = (ab.towards(bc, at), bc.towards(cd, at));
    [a, ab, abc, abc.towards(bcd, at)]
}
