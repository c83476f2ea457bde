//! Fill-reducing orders, and what a Cholesky factor would cost in them.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::amd;
use faer::sparse::linalg::cholesky::simplicial;

use crate::{LinalgError, Pattern};

/// Orders a graph, given as offsets and sorted neighbour lists, by nested dissection. It is
/// passed in so that this crate needs no C compiler.
pub type Dissection = fn(&[u32], &[u32]) -> Option<Vec<u32>>;

/// An elimination order and the size of its factor.
#[derive(Clone, Debug)]
pub struct Ordering {
    pub(crate) position: Vec<u32>,
    nonzeros: f64,
    flops: f64,
}

impl Ordering {
    /// Approximate minimum degree. `pattern` holds each entry once, in either triangle.
    pub fn minimum_degree(pattern: &Pattern) -> Result<Self, LinalgError> {
        let size = pattern.size();
        let (mut order, mut position) = (vec![0; size], vec![0; size]);
        let scratch = amd::order_maybe_unsorted_scratch::<u32>(size, pattern.rows.len());
        let mut memory = MemBuffer::try_new(scratch).map_err(|_| LinalgError::TooLarge)?;
        let count = amd::order_maybe_unsorted(
            &mut order,
            &mut position,
            pattern.as_faer(),
            amd::Control::default(),
            MemStack::new(&mut memory),
        )?;
        Ok(Self { position, nonzeros: count.n_div, flops: 2.0 * count.n_mult_subs_ldl })
    }

    /// The order that `dissect` finds, rearranged so that supernodes are contiguous.
    pub fn nested_dissection(pattern: &Pattern, dissect: Dissection) -> Option<Self> {
        let graph = pattern.adjacency();
        let order = dissect(&graph.offsets, &graph.rows)?;
        drop(graph);
        let mut position = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&node, k)| position[node as usize] = k);
        let (mut parents, mut counts) = (vec![0; order.len()], vec![0; order.len()]);
        elimination_tree(&pattern.permuted_upper(&position), &mut parents, &mut counts);
        let renamed = postorder(&parents, &counts);
        position.iter_mut().for_each(|k| *k = renamed[*k as usize]);
        let below = counts.iter().map(|&count| f64::from(count) - 1.0);
        let flops = below.clone().map(|count| count * (count + 1.0)).sum();
        Some(Self { position, nonzeros: below.sum(), flops })
    }

    /// When each node is eliminated.
    pub fn position(&self) -> &[u32] {
        &self.position
    }

    /// Entries of the factor below its diagonal.
    pub fn nonzeros(&self) -> f64 {
        self.nonzeros
    }

    /// Floating-point operations of one factorisation.
    pub fn flops(&self) -> f64 {
        self.flops
    }
}

pub(crate) fn elimination_tree<'a>(
    upper: &Pattern,
    parents: &'a mut [i32],
    counts: &mut [u32],
) -> simplicial::EliminationTreeRef<'a, u32> {
    let scratch = simplicial::prefactorize_symbolic_cholesky_scratch::<u32>(upper.size(), 0);
    let mut memory = MemBuffer::new(scratch);
    let stack = MemStack::new(&mut memory);
    simplicial::prefactorize_symbolic_cholesky(parents, counts, upper.as_faer(), stack)
}

/// New numbers under which each subtree is contiguous, and a node's longest child column comes
/// just before it. The fill does not change.
fn postorder(parents: &[i32], counts: &[u32]) -> Vec<u32> {
    let size = parents.len();
    let mut children = vec![Vec::new(); size + 1];
    for (node, &parent) in parents.iter().enumerate() {
        children[usize::try_from(parent).unwrap_or(size)].push(node);
    }
    let (mut renamed, mut next) = (vec![0; size + 1], size as u32 + 1);
    let mut pending = vec![size];
    while let Some(node) = pending.pop() {
        next -= 1;
        renamed[node] = next;
        children[node].sort_by_key(|&child| counts[child]);
        pending.append(&mut children[node]);
    }
    renamed
}
