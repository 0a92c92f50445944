//! Decides where each state's code stands, so that nearly every transition is a plain jump.
//!
//! # Placing states
//!
//! A state's code stands inside that of its immediate dominator, as in Ramsey's "Beyond Relooper".
//! With one way in, it is written in place. With several, it follows a labelled block, which they
//! leave by `break`. An edge back to a dominator is a `continue`. What is left (a loop with two
//! ways in, or code nested deeper than rustc likes) makes its target a *root*: an arm of one
//! `match` on a state variable.

use ere_core::automata::graph;
use ere_core::sort;

/// Where a node's code stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// The node is never reached, and gets no code.
    Unreached,
    /// At the top.
    Root,
    /// In the one arm that leads to it.
    Inline,
    /// After the `match` of the one node that leads to it.
    Following,
    /// After a labelled block around its dominator.
    Labelled,
}

/// The places of all nodes.
#[derive(Debug)]
pub struct Layout {
    pub places: Vec<Place>,
    /// For each node, the nodes that it immediately dominates, sources before their targets.
    pub children: Vec<Vec<usize>>,
    /// Whether a node needs a `loop`, because one that it dominates jumps back to it.
    pub is_loop: Vec<bool>,
    tree: Dominators,
}

impl Layout {
    /// `jumps` has an entry for each place in a node's code that leads to another node. No node stands
    /// within more than `deepest` braces.
    pub fn new(jumps: &[Vec<usize>], entry: usize, deepest: usize) -> Layout {
        let mut roots = vec![entry];
        loop {
            let tree = Dominators::new(jumps, &roots);
            let mut more = tree.unstructured(jumps, &roots);
            if more.is_empty() {
                let layout = Layout::within(jumps, &roots, tree);
                more = layout.too_deep(deepest);
                if more.is_empty() {
                    return layout;
                }
            }
            roots.extend(more);
        }
    }

    fn within(jumps: &[Vec<usize>], roots: &[usize], tree: Dominators) -> Layout {
        let count = jumps.len();
        let (places, children) = (vec![Place::Unreached; count], vec![Vec::new(); count]);
        let mut layout = Layout { places, children, is_loop: vec![false; count], tree };
        let tree = &layout.tree;
        let mut ways_in: Vec<Vec<usize>> = vec![Vec::new(); count];
        for &node in &tree.order {
            for &target in &jumps[node] {
                if tree.dominates(target, node) { layout.is_loop[target] = true } else { ways_in[target].push(node) }
            }
        }
        let mut sizes = vec![1; count + 1];
        tree.order.iter().rev().for_each(|&node| sizes[tree.parent[node]] += sizes[node]);
        for &node in &tree.order {
            if roots.contains(&node) {
                layout.places[node] = Place::Root;
            } else {
                layout.places[node] = if ways_in[node].len() == 1 { Place::Inline } else { Place::Labelled };
                layout.children[tree.parent[node]].push(node);
            }
        }
        // The largest child follows at the same level, which keeps long chains flat.
        for (node, children) in layout.children.iter().enumerate() {
            let own = children.iter().filter(|&&child| ways_in[child].iter().all(|&source| source == node));
            if let Some(&largest) = own.max_by_key(|&&child| sizes[child]) {
                layout.places[largest] = Place::Following;
            }
        }
        layout
    }

    /// Whether every path to `node` passes `above`.
    pub fn dominates(&self, above: usize, node: usize) -> bool {
        self.tree.dominates(above, node)
    }

    /// The children of `node` that stand at `place`.
    pub fn children_at(&self, node: usize, place: Place) -> impl DoubleEndedIterator<Item = usize> {
        self.children[node].iter().copied().filter(move |&child| self.places[child] == place)
    }

    /// The nodes that must become roots to bring the nesting within bounds.
    fn too_deep(&self, deepest: usize) -> Vec<usize> {
        let (mut depths, mut cut) = (vec![0; self.places.len()], Vec::new());
        for &node in &self.tree.order {
            if depths[node] > deepest {
                cut.push(node);
                depths[node] = 0;
            }
            let mut depth = depths[node] + usize::from(self.is_loop[node]);
            for child in self.children_at(node, Place::Labelled).rev() {
                depths[child] = depth;
                depth += usize::from(depth <= deepest);
            }
            self.children_at(node, Place::Following).for_each(|child| depths[child] = depth);
            self.children_at(node, Place::Inline).for_each(|child| depths[child] = depth + 3);
        }
        cut
    }
}

/// The dominator tree, where an imaginary top node is the only way into each root.
#[derive(Debug)]
struct Dominators {
    /// The nodes that are reached, in reverse postorder.
    order: Vec<usize>,
    /// One more than the index of each node in `order`, and 0 for the top.
    rank: Vec<usize>,
    parent: Vec<usize>,
}

impl Dominators {
    /// By the iteration of Cooper, Harvey and Kennedy.
    fn new(jumps: &[Vec<usize>], roots: &[usize]) -> Dominators {
        let (top, unknown) = (jumps.len(), usize::MAX);
        let mut parent = vec![unknown; top + 1];
        roots.iter().for_each(|&root| parent[root] = top);
        let not_to_roots = |targets: &Vec<usize>| targets.iter().copied().filter(|&to| parent[to] != top).collect();
        let successors: Vec<Vec<usize>> = jumps.iter().map(not_to_roots).collect();
        let order: Vec<usize> = graph::postorder(&successors, roots.iter().copied()).into_iter().rev().collect();
        let mut rank = vec![0; top + 1];
        order.iter().enumerate().for_each(|(index, &node)| rank[node] = index + 1);

        let (predecessors, mut changed) = (graph::reversed(&successors), true);
        while std::mem::take(&mut changed) {
            for &node in &order {
                let common = |mut a: usize, mut b: usize| {
                    while a != b {
                        if rank[a] > rank[b] { a = parent[a] } else { b = parent[b] }
                    }
                    a
                };
                let known = predecessors[node].iter().copied().filter(|&source| parent[source] != unknown);
                if let Some(dominator) = known.reduce(common) {
                    changed |= std::mem::replace(&mut parent[node], dominator) != dominator;
                }
            }
        }
        Dominators { order, rank, parent }
    }

    fn dominates(&self, above: usize, mut node: usize) -> bool {
        while self.rank[node] > self.rank[above] {
            node = self.parent[node];
        }
        node == above
    }

    /// The nodes that several roots share, and those that a loop enters from the side.
    fn unstructured(&self, jumps: &[Vec<usize>], roots: &[usize]) -> Vec<usize> {
        let top = jumps.len();
        let mut found: Vec<usize> = self.order.iter().copied().filter(|&node| self.parent[node] == top).collect();
        for &node in &self.order {
            let is_sideways = |&&to: &&usize| self.rank[to] <= self.rank[node] && !self.dominates(to, node);
            found.extend(jumps[node].iter().filter(is_sideways));
        }
        found.retain(|node| !roots.contains(node));
        sort::distinct(&mut found);
        found
    }
}
