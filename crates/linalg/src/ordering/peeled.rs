//! A pattern once its leaves are eliminated: the nodes of few neighbours, each of which has far more.
//!
//! Any good order starts with them. In the dual's normal equations they are most of the nodes, and nested
//! dissection takes a fraction of the time without them.

use crate::Pattern;
use crate::parameters::{LEAF_RATIO, MAX_LEAF_DEGREE};
use crate::tree::NONE;

pub(super) struct Peeled {
    /// No two of them are neighbours.
    pub leaves: Vec<u32>,
    /// The other nodes, in increasing order.
    pub rest: Vec<u32>,
    /// The pattern among those, with the fill that the leaves cause.
    pub pattern: Pattern,
}

impl Peeled {
    pub fn new(pattern: &Pattern) -> Self {
        let (graph, size) = (pattern.neighbours(), pattern.size());
        let around = |node: u32| &graph.rows[graph.span(node as usize)];
        let (leaves, rest): (Vec<u32>, Vec<u32>) = (0..size as u32).partition(|&node| {
            let degree = around(node).len();
            degree <= MAX_LEAF_DEGREE
                && around(node).iter().all(|&it| around(it).len() > LEAF_RATIO * degree)
        });
        let mut renamed = vec![NONE; size];
        rest.iter().zip(0..).for_each(|(&node, k)| renamed[node as usize] = k);
        let (mut offsets, mut rows, mut seen_in) = (vec![0], Vec::new(), vec![NONE; size]);
        for &node in &rest {
            for next in around(node) {
                let is_leaf = renamed[*next as usize] == NONE;
                let reached = if is_leaf { around(*next) } else { std::slice::from_ref(next) };
                for &other in reached.iter().filter(|&&other| other > node) {
                    if std::mem::replace(&mut seen_in[other as usize], node) != node {
                        rows.push(renamed[other as usize]);
                    }
                }
            }
            offsets.push(rows.len() as u32);
        }
        Self { leaves, rest, pattern: Pattern { offsets, rows } }
    }
}
