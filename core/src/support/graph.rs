//! Strongly connected components, and unions along a relation. Neither recurses.

use super::{BitSet, Id};

/// The components of a graph, each after all that it reaches (Tarjan's algorithm).
pub fn components(edges: &[Vec<u32>]) -> Vec<Vec<u32>> {
    const DONE: usize = usize::MAX;
    let mut low = vec![0; edges.len()].into_boxed_slice();
    let (mut found, mut open) = (Vec::new(), Vec::new());
    let mut path: Vec<(usize, usize, usize)> = Vec::new();
    for root in 0..edges.len() {
        if low[root] != 0 {
            continue;
        }
        open.push(root as u32);
        low[root] = open.len();
        path.push((root, 0, open.len()));
        'path: while let Some((node, mut next, depth)) = path.pop() {
            let targets = edges[node].as_slice();
            while next < targets.len() {
                let target = targets[next] as usize;
                if low[target] == 0 {
                    open.push(target as u32);
                    low[target] = open.len();
                    path.extend([(node, next, depth), (target, 0, open.len())]);
                    continue 'path;
                }
                if low[target] < low[node] {
                    low[node] = low[target];
                }
                next += 1;
            }
            if low[node] == depth {
                let members = open.split_off(depth - 1);
                for &member in &members {
                    low[member as usize] = DONE;
                }
                found.push(members);
            }
        }
    }
    found
}

/// Adds to each node's set those of all nodes that it reaches: DeRemer and Pennello's `Digraph`.
pub(crate) fn close_over<I: Id>(edges: &[Vec<u32>], sets: &mut [BitSet<I>]) {
    for members in components(edges) {
        if edges[members[0] as usize].is_empty() {
            continue;
        }
        let mut union = sets[members[0] as usize].clone();
        for &member in &members {
            for &target in &edges[member as usize] {
                union.union_with(&sets[target as usize]);
            }
        }
        for &member in &members {
            sets[member as usize].union_with(&union);
        }
    }
}
