//! Gives coordinates to the items of the columns.
//!
//! Arrows are springs that pull their ends level, and items push their neighbours in a column
//! aside. An arc is a much weaker spring with a sideways pull, so it bows round the nodes without
//! moving them.

use super::canvas::Point;
use super::layers::{Item, Layers, Route};

const COLUMN_GAP: f64 = 22.0;
const ROW_GAP: f64 = 12.0;
/// Columns move apart until no arrow is steeper than this.
const STEEPEST: f64 = 1.4;
/// Lines give way where they fork and join, and so stay level in between.
const FORK_STIFFNESS: f64 = 0.04;
const ARC_STIFFNESS: f64 = 1e-6;
/// The sweeps over a picture move an item at most this many times in all, which bounds the time for a large one.
const MOST_STEPS: usize = 3_000_000;
const MOST_SWEEPS: usize = 6_000;
/// Each round raises the arcs that something has dented, and so smooths one more level of nesting.
const ROUNDS: usize = 6;
/// An arc is at most this high, as a share of its length.
const HIGHEST_ARC: f64 = 0.33;

/// The space that an item needs around its centre.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    pub half_width: f64,
    pub above: f64,
    pub below: f64,
}

#[derive(Clone, Copy)]
pub struct Spot {
    pub column: usize,
    pub place: usize,
}

pub struct Placement {
    xs: Vec<f64>,
    ys: Vec<Vec<f64>>,
    pub half_widths: Vec<f64>,
    /// The spots that each arrow passes, from left to right.
    pub paths: Vec<Vec<Spot>>,
}

#[derive(Clone, Default)]
struct Forces {
    /// Each spring is given by its other end and its stiffness.
    springs: Vec<(Spot, f64)>,
    pull: f64,
}

impl Placement {
    /// `bows` says for each arrow whether an arc bows down (1) or up (-1), where that is known.
    pub fn new(layers: &Layers, extent: impl Fn(Item, usize) -> Extent, bows: &[f64]) -> Placement {
        let extents = layers.columns.iter().enumerate();
        let extents: Vec<Vec<Extent>> =
            extents.map(|(column, items)| items.iter().map(|&item| extent(item, column)).collect()).collect();
        let widest = |column: &Vec<Extent>| column.iter().map(|extent| extent.half_width).fold(0.0, f64::max);
        let mut placement = Placement {
            xs: vec![0.0; extents.len()],
            ys: extents.iter().map(|column| vec![0.0; column.len()]).collect(),
            half_widths: extents.iter().map(widest).collect(),
            paths: vec![Vec::new(); layers.routes.len()],
        };
        for route in layers.routed() {
            let columns = layers.column_of[route.left]..=layers.column_of[route.right];
            let spots = columns.filter_map(|column| Some(Spot { column, place: layers.place(route, column)? }));
            placement.paths[route.arrow] = spots.collect();
        }
        placement.space_columns();
        let least_height = |arrow: usize| (14.0 + 0.1 * placement.length(arrow)).min(60.0);
        let mut heights: Vec<f64> = (0..bows.len()).map(least_height).collect();
        let items: usize = extents.iter().map(Vec::len).sum();
        for _ in 0..ROUNDS {
            let forces = placement.forces(layers, |arrow| bows[arrow] * heights[arrow]);
            for _ in 0..(MOST_STEPS / items.max(1)).min(MOST_SWEEPS) / (2 * ROUNDS) {
                for column in (0..extents.len()).chain((0..extents.len()).rev()) {
                    placement.settle(column, &extents[column], &forces[column]);
                }
            }
            for (arrow, height) in heights.iter_mut().enumerate() {
                *height = height.max(placement.clearing_height(arrow, bows[arrow]));
            }
        }
        placement.space_columns();
        placement
    }

    pub fn at(&self, Spot { column, place }: Spot) -> Point {
        Point::new(self.xs[column], self.ys[column][place])
    }

    /// Returns how far an arrow reaches from left to right.
    fn length(&self, arrow: usize) -> f64 {
        let path = &self.paths[arrow];
        path.first().zip(path.last()).map_or(0.0, |(left, right)| self.xs[right.column] - self.xs[left.column])
    }

    /// Returns the height of the lowest parabola on the side `bow` that the arrow now stays within.
    fn clearing_height(&self, arrow: usize, bow: f64) -> f64 {
        let [left, ref inner @ .., right] = self.paths[arrow][..] else { return 0.0 };
        let (left, right, length) = (self.at(left), self.at(right), self.length(arrow));
        let needed = inner.iter().map(|&spot| self.at(spot)).map(|point| {
            let share = (point.x - left.x) / length;
            bow * (point.y - left.towards(right, share).y) / (4.0 * share * (1.0 - share))
        });
        needed.fold(0.0, f64::max).min(HIGHEST_ARC * length).min(60.0 + 0.2 * length)
    }

    fn space_columns(&mut self) {
        let mut rises = vec![0.0_f64; self.xs.len()];
        for ends in self.paths.iter().flat_map(|path| path.windows(2)) {
            rises[ends[1].column] = rises[ends[1].column].max((self.at(ends[0]).y - self.at(ends[1]).y).abs());
        }
        for (column, rise) in rises.into_iter().enumerate().skip(1) {
            let gap = COLUMN_GAP.max(rise / STEEPEST - COLUMN_GAP);
            self.xs[column] = self.xs[column - 1] + self.half_widths[column - 1] + gap + self.half_widths[column];
        }
    }

    fn forces(&self, layers: &Layers, height: impl Fn(usize) -> f64) -> Vec<Vec<Forces>> {
        let mut forces: Vec<Vec<Forces>> = self.ys.iter().map(|ys| vec![Forces::default(); ys.len()]).collect();
        for route @ Route { arrow, .. } in layers.routed() {
            // An even load makes a parabola of this height.
            let (length, height) = (self.length(arrow), if route.is_arc { height(arrow) } else { 0.0 });
            let fans = |end: fn(Route) -> usize| {
                layers.routed().filter(|&other| !other.is_arc && end(other) == end(route)).count() > 1
            };
            let (forks, joins, path) = (fans(|route| route.left), fans(|route| route.right), &self.paths[arrow]);
            for (index, ends) in path.windows(2).enumerate() {
                let may_slope = (forks && index < 2) || (joins && index + 3 >= path.len());
                let run = self.xs[ends[1].column] - self.xs[ends[0].column];
                let stiffness = match (route.is_arc, may_slope) {
                    (true, _) => ARC_STIFFNESS / run,
                    (false, true) => FORK_STIFFNESS / run,
                    (false, false) => 1.0 / run,
                };
                for (own, other) in [(ends[0], ends[1]), (ends[1], ends[0])] {
                    forces[own.column][own.place].springs.push((other, stiffness));
                    forces[own.column][own.place].pull += ARC_STIFFNESS * 4.0 * height * run / (length * length);
                }
            }
        }
        forces
    }

    /// Moves one column to where its forces balance, with the other columns held still. Items that would overlap are
    /// pooled, and move as one.
    fn settle(&mut self, column: usize, extents: &[Extent], forces: &[Forces]) {
        struct Pool {
            items: usize,
            weight: f64,
            moment: f64,
        }
        let (mut pools, mut offsets) = (Vec::<Pool>::new(), Vec::<f64>::new());
        for (place, Forces { springs, pull }) in forces.iter().enumerate() {
            let step = |last: &f64| last + extents[place - 1].below + ROW_GAP + extents[place].above;
            offsets.push(offsets.last().map_or(0.0, step));
            let weight = springs.iter().map(|spring| spring.1).sum::<f64>().max(f64::EPSILON);
            let drawn = springs.iter().map(|&(other, stiffness)| stiffness * self.at(other).y).sum::<f64>();
            let mut pool = Pool { items: 1, weight, moment: drawn + pull - weight * offsets[place] };
            while let Some(last) = pools.pop_if(|last| last.moment / last.weight > pool.moment / pool.weight) {
                pool.items += last.items;
                pool.weight += last.weight;
                pool.moment += last.moment;
            }
            pools.push(pool);
        }
        let tops = pools.iter().flat_map(|pool| std::iter::repeat_n(pool.moment / pool.weight, pool.items));
        self.ys[column] = tops.zip(offsets).map(|(top, offset)| top + offset).collect();
    }
}
