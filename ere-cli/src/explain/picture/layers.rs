//! Puts the nodes of a figure in columns, and threads its arrows through them with few crossings.
//!
//! Nodes stand in the even columns, so that each arrow has space for its label. A spanning tree is
//! laid out first, which needs no crossing. Each other arrow then takes the route that crosses the
//! fewest arrows so far. Branches of the tree are swapped for as long as that helps.

use crate::explain::figure::{Figure, Shape};
use ere_core::automata::graph::postorder;

/// The search for a better order of branches stops after it has weighed this many pairs of gaps.
const MOST_WORK: usize = 20_000_000;
/// A crossing outweighs any preference for a side.
const CROSSING: usize = 1 << 20;

/// What takes a place in a column.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Item {
    Node(usize),
    /// An arrow on its way through.
    Arrow(usize),
}

/// An arrow from left to right, whichever way it points.
#[derive(Clone, Copy)]
pub struct Route {
    pub arrow: usize,
    pub left: usize,
    pub right: usize,
    pub points_back: bool,
    /// Whether the arrow bends round the nodes, instead of holding them in line.
    pub is_arc: bool,
}

#[derive(Clone)]
pub struct Layers {
    pub column_of: Vec<usize>,
    /// The route of each arrow; a loop has none.
    pub routes: Vec<Option<Route>>,
    /// The items of each column, from the top down.
    pub columns: Vec<Vec<Item>>,
    crossings: usize,
}

#[derive(Default)]
struct SpanningTree {
    roots: Vec<usize>,
    /// The arrows of the tree that leave each node, from the top down.
    branches: Vec<Vec<usize>>,
}

impl Layers {
    pub fn new(figure: &Figure) -> Layers {
        let mut tree = SpanningTree::default();
        let bare = Layers::ranked(figure, &mut tree);
        let mut work = 0;
        let mut best = bare.threaded(&tree, &mut work);
        // Each pair of a node's branches is tried in the other order, in two rounds.
        for node in (0..figure.nodes.len()).chain(0..figure.nodes.len()) {
            let count = tree.branches[node].len();
            for (first, second) in (0..count).flat_map(|second| (0..second).map(move |first| (first, second))) {
                if best.crossings == 0 || work > MOST_WORK {
                    return best;
                }
                tree.branches[node].swap(first, second);
                match bare.threaded(&tree, &mut work) {
                    layers if layers.crossings < best.crossings => best = layers,
                    _ => tree.branches[node].swap(first, second),
                }
            }
        }
        best
    }

    /// Returns empty columns, and fills in `tree`. Each node stands as far right as the longest path to it demands,
    /// once the arrows that close a cycle are set aside.
    fn ranked(figure: &Figure, tree: &mut SpanningTree) -> Layers {
        let count = figure.nodes.len();
        let leaving = |node: usize| figure.arrows.iter().enumerate().filter(move |arrow| arrow.1.from == node);
        let successors: Vec<Vec<usize>> =
            (0..count).map(|node| leaving(node).map(|arrow| arrow.1.to).collect()).collect();
        let (mut column_of, mut parent, mut is_done) = (vec![0; count], vec![None; count], vec![false; count]);
        for node in postorder(&successors, 0..count).into_iter().rev() {
            is_done[node] = true;
            if figure.nodes[node].shape != Shape::Entry {
                column_of[node] = column_of[node].max(2);
            }
            for (index, arrow) in leaving(node).filter(|arrow| !is_done[arrow.1.to]) {
                if column_of[node] + 2 > column_of[arrow.to] {
                    (column_of[arrow.to], parent[arrow.to]) = (column_of[node] + 2, Some(index));
                }
            }
        }
        let in_tree = |node: usize| leaving(node).filter(|arrow| parent[arrow.1.to] == Some(arrow.0));
        tree.branches = (0..count).map(|node| in_tree(node).map(|arrow| arrow.0).collect()).collect();

        let routes = figure.arrows.iter().enumerate().map(|(index, arrow)| {
            let points_back = column_of[arrow.to] < column_of[arrow.from];
            let (left, right) = if points_back { (arrow.to, arrow.from) } else { (arrow.from, arrow.to) };
            let skips = column_of[right] - column_of[left] > 2 && !tree.branches[left].is_empty();
            (left != right).then_some(Route { arrow: index, left, right, points_back, is_arc: points_back || skips })
        });
        let (routes, columns) = (routes.collect(), vec![Vec::new(); column_of.iter().max().map_or(0, |last| last + 1)]);
        tree.roots = (0..count).filter(|&node| parent[node].is_none()).collect();
        Layers { column_of, routes, columns, crossings: 0 }
    }

    /// Returns the columns as they are filled for one order of the tree's branches.
    fn threaded(&self, SpanningTree { roots, branches }: &SpanningTree, work: &mut usize) -> Layers {
        let mut layers = self.clone();
        roots.iter().for_each(|&root| layers.plant(root, branches));
        let mut others = Vec::from_iter(self.routed().filter(|route| !branches[route.left].contains(&route.arrow)));
        others.sort_by_key(|route| (route.is_arc, self.column_of[route.right] - self.column_of[route.left]));
        // In the second round, each arrow is routed with all the others in place.
        others.iter().chain(&others).for_each(|&route| layers.thread(route, work));
        let crossings = (1..layers.columns.len()).map(|right| {
            let segments = layers.segments(right);
            *work += segments.len() * segments.len();
            segments.iter().map(|a| segments.iter().filter(|b| a[0] < b[0] && a[1] > b[1]).count()).sum::<usize>()
        });
        Layers { crossings: crossings.sum(), ..layers }
    }

    fn plant(&mut self, node: usize, branches: &[Vec<usize>]) {
        let column = self.column_of[node];
        self.columns[column].push(Item::Node(node));
        for &arrow in &branches[node] {
            self.columns[column + 1].push(Item::Arrow(arrow));
            self.routes[arrow].inspect(|route| self.plant(route.right, branches));
        }
    }

    /// Returns the route of every arrow but the loops.
    pub fn routed(&self) -> impl Iterator<Item = Route> {
        self.routes.iter().flatten().copied()
    }

    /// Returns the place in `column` where an arrow starts, passes or ends, if it does.
    pub fn place(&self, route: Route, column: usize) -> Option<usize> {
        let item = match [route.left, route.right].map(|node| self.column_of[node]) {
            [left, _] if column == left => Item::Node(route.left),
            [_, right] if column == right => Item::Node(route.right),
            [left, right] if (left..right).contains(&column) => Item::Arrow(route.arrow),
            _ => return None,
        };
        self.columns[column].iter().position(|&own| own == item)
    }

    /// Returns the left and the right place of each arrow between the column `right` and the one before it.
    fn segments(&self, right: usize) -> Vec<[usize; 2]> {
        self.routed().filter_map(|route| Some([self.place(route, right - 1)?, self.place(route, right)?])).collect()
    }

    /// Moves an arrow to its cheapest route, by dynamic programming over the gaps of each column.
    /// Heights count half places: gap `i` is at `2i`, and item `i` at `2i + 1`.
    fn thread(&mut self, route: Route, work: &mut usize) {
        let (first, last) = (self.column_of[route.left], self.column_of[route.right]);
        self.columns[first..last].iter_mut().for_each(|column| column.retain(|&item| item != Item::Arrow(route.arrow)));
        let heights = |column: usize| match self.place(route, column) {
            Some(node) => vec![2 * node + 1],
            None => (0..=self.columns[column].len()).map(|gap| 2 * gap).collect(),
        };
        // For each column and height, the table has the least cost, and the choice in the column before.
        let mut table: Vec<Vec<(usize, usize)>> = vec![vec![(0, 0)]];
        for column in first + 1..=last {
            let (segments, froms, tos) = (self.segments(column), heights(column - 1), heights(column));
            let mut row = vec![(usize::MAX, 0); tos.len()];
            for (choice, &from) in froms.iter().enumerate() {
                let crossings = crossings_from(from, &segments, self.columns[column].len());
                for (best, &to) in row.iter_mut().zip(&tos) {
                    // Arrows that point back prefer to pass below, and the others above.
                    let side = if route.points_back { crossings.len() - to } else { to };
                    let cost = table[table.len() - 1][choice].0 + CROSSING * crossings[to] + side;
                    *best = (cost, choice).min(*best);
                }
            }
            *work += (froms.len() + 8) * (tos.len() + segments.len());
            table.push(row);
        }
        let mut choice = 0;
        for column in (first + 1..last).rev() {
            choice = table[column + 1 - first][choice].1;
            self.columns[column].insert(choice, Item::Arrow(route.arrow));
        }
    }
}

/// Returns how many `segments` a line from the height `from` crosses, for each height in a column of `items`.
fn crossings_from(from: usize, segments: &[[usize; 2]], items: usize) -> Vec<usize> {
    let (mut from_above, mut from_below) = (vec![0; 2 * items + 1], vec![0; 2 * items + 1]);
    for &[left, right] in segments {
        from_above[2 * right + 1] += usize::from(2 * left + 1 < from);
        from_below[2 * right + 1] += usize::from(2 * left + 1 > from);
    }
    let (mut ending_lower, mut ending_higher) = (from_above.iter().sum::<usize>(), 0);
    let count = |height: usize| {
        ending_lower -= from_above[height];
        let crossings = ending_lower + ending_higher;
        ending_higher += from_below[height];
        crossings
    };
    (0..=2 * items).map(count).collect()
}
