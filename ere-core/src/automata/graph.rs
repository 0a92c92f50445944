//! Searches of directed graphs, without recursion.

/// Returns the nodes that `roots` reach, in the order in which a depth-first search leaves them.
pub fn postorder(successors: &[Vec<usize>], roots: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let (mut order, mut seen) = (Vec::new(), vec![false; successors.len()]);
    for root in roots {
        visit(successors, root, &mut seen, &mut order);
    }
    order
}

/// Returns for each node whether a path leads to it from one of `roots`.
pub fn reachable(successors: &[Vec<usize>], roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut seen = vec![false; successors.len()];
    for root in roots {
        visit(successors, root, &mut seen, &mut Vec::new());
    }
    seen
}

fn visit(successors: &[Vec<usize>], root: usize, seen: &mut [bool], order: &mut Vec<usize>) {
    let mut path = if std::mem::replace(&mut seen[root], true) { Vec::new() } else { vec![(root, 0)] };
    while let Some((node, followed)) = path.pop() {
        let Some(&next) = successors[node].get(followed) else {
            order.push(node);
            continue;
        };
        path.push((node, followed + 1));
        if !std::mem::replace(&mut seen[next], true) {
            path.push((next, 0));
        }
    }
}

/// Returns the graph with each edge turned round.
pub fn reversed(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut predecessors = vec![Vec::new(); successors.len()];
    for (node, targets) in successors.iter().enumerate() {
        for &target in targets {
            predecessors[target].push(node);
        }
    }
    predecessors
}

/// Finds the strongly connected components. Two nodes get the same number if they lie on one cycle.
pub fn components(successors: &[Vec<usize>]) -> Vec<usize> {
    let predecessors = reversed(successors);
    let (mut component, mut seen) = (vec![0; successors.len()], vec![false; successors.len()]);
    let mut members = Vec::new();
    for root in postorder(successors, 0..successors.len()).into_iter().rev() {
        visit(&predecessors, root, &mut seen, &mut members);
        for member in members.drain(..) {
            component[member] = root;
        }
    }
    component
}
