//! The elimination tree of a symmetric pattern, and the lengths of its factor's columns.

use crate::Pattern;

pub(crate) const NONE: u32 = u32::MAX;

/// Nodes are numbered in elimination order.
pub(crate) struct EliminationTree {
    pub parents: Vec<u32>,
    /// The entries of each column of L, its diagonal among them.
    pub counts: Vec<u32>,
}

impl EliminationTree {
    /// Liu's algorithm for the tree, and that of Gilbert, Ng and Peyton for the counts. Both take
    /// a time near the size of the pattern, not of the factor.
    pub fn new(pattern: &Pattern, position: &[u32]) -> Self {
        let upper = pattern.permuted_upper(position);
        let size = upper.size();
        let (mut parents, mut ancestors) = (vec![NONE; size], vec![NONE; size]);
        for j in 0..size as u32 {
            for &row in &upper.rows[upper.span(j as usize)] {
                let mut node = row;
                while node < j {
                    let next = std::mem::replace(&mut ancestors[node as usize], j);
                    if next == NONE {
                        parents[node as usize] = j;
                    }
                    node = next;
                }
            }
        }
        let counts = column_counts(&upper.transposed(), &parents);
        Self { parents, counts }
    }
}

/// New numbers under which each subtree is contiguous and ends with its root. Parents must come
/// after their children, and siblings keep their order.
pub(crate) fn postorder(parents: &[u32]) -> Vec<u32> {
    let mut sizes = vec![1u32; parents.len()];
    for (node, &parent) in parents.iter().enumerate().filter(|it| *it.1 != NONE) {
        sizes[parent as usize] += sizes[node];
    }
    // Once a node is placed, its entry of `sizes` is the end of the room left for its children.
    let (mut renamed, mut end_of_roots) = (vec![0; parents.len()], parents.len() as u32);
    for (node, &parent) in parents.iter().enumerate().rev() {
        let size = sizes[node];
        let end = if parent == NONE { &mut end_of_roots } else { &mut sizes[parent as usize] };
        renamed[node] = *end - 1;
        *end -= size;
        sizes[node] = renamed[node];
    }
    renamed
}

/// Row i of L is a subtree. Each of its leaves adds one to the columns above it, and the common
/// ancestor of two leaves that follow each other takes one away.
fn column_counts(lower: &Pattern, parents: &[u32]) -> Vec<u32> {
    let (size, renamed) = (parents.len(), postorder(parents));
    let mut order = vec![0; size];
    (0..size).for_each(|node| order[renamed[node] as usize] = node);
    let mut first_descendant = renamed.clone();
    for (node, &parent) in parents.iter().enumerate().filter(|it| *it.1 != NONE) {
        let first = first_descendant[node].min(first_descendant[parent as usize]);
        first_descendant[parent as usize] = first;
    }
    let mut changes: Vec<_> =
        (0..size).map(|v| i32::from(first_descendant[v] == renamed[v])).collect();
    let mut last_leaf = vec![NONE; size];
    let mut sets: Vec<_> = (0..size as u32).collect();
    for &node in &order {
        for &row in lower.rows[lower.span(node)].iter().filter(|&&row| row as usize != node) {
            let previous = last_leaf[row as usize];
            if previous != NONE && renamed[previous as usize] >= first_descendant[node] {
                continue;
            }
            last_leaf[row as usize] = node as u32;
            changes[node] += 1;
            if previous != NONE {
                changes[representative(&mut sets, previous as usize)] -= 1;
            }
        }
        if parents[node] != NONE {
            changes[parents[node] as usize] -= 1;
            sets[node] = parents[node];
        }
    }
    for (node, &parent) in parents.iter().enumerate().filter(|it| *it.1 != NONE) {
        changes[parent as usize] += changes[node];
    }
    changes.into_iter().map(|count| count as u32).collect()
}

fn representative(sets: &mut [u32], mut node: usize) -> usize {
    while sets[node] as usize != node {
        sets[node] = sets[sets[node] as usize];
        node = sets[node] as usize;
    }
    node
}
