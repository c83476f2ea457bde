//! Fill-reducing orders, and what a Cholesky factor would cost in them.

mod fill;
mod peeled;
mod queue;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::amd;
use faer::sparse::linalg::cholesky::simplicial;

use self::peeled::Peeled;
use crate::parameters::{DENSE_PATTERN, HUB_FACTOR, MAX_DEGREE_FOR_FILL, MIN_HUB_DEGREE};
use crate::tree::{EliminationTree, postorder};
use crate::{LinalgError, Pattern, cost};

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

    /// From the last node to the first, if `pattern` is so full that no order would do much better.
    pub fn of_dense(pattern: &Pattern) -> Option<Self> {
        let size = pattern.size() as f64;
        let (nonzeros, flops) = (size * (size - 1.0) / 2.0, (size * size - 1.0) * size / 3.0);
        let position = || (0..pattern.size() as u32).rev().collect();
        (pattern.rows.len() as f64 - size >= DENSE_PATTERN * nonzeros).then(|| Self {
            position: position(),
            nonzeros,
            flops,
        })
    }

    /// Minimum fill, or minimum degree on a pattern that is too dense for that to help.
    fn greedy(pattern: &Pattern) -> Result<Self, LinalgError> {
        match 2 * pattern.rows.len() > MAX_DEGREE_FOR_FILL * pattern.size() {
            true => Self::minimum_degree(pattern),
            false => Ok(fill::order(pattern)),
        }
    }

    /// Approximate minimum fill or degree on the pattern without its hubs, and then the hubs. A few
    /// nodes that touch many would slow the search, and mislead it.
    pub fn with_hubs_last(pattern: &Pattern) -> Result<Self, LinalgError> {
        let degrees = pattern.degrees();
        let max_degree =
            (HUB_FACTOR * 2 * pattern.rows.len() / pattern.size().max(1)).max(MIN_HUB_DEGREE);
        let (mut hubs, others): (Vec<u32>, Vec<u32>) = (0..pattern.size() as u32)
            .partition(|&node| degrees[node as usize] as usize > max_degree);
        if hubs.is_empty() {
            return Self::greedy(pattern);
        }
        let mut order = vec![0; others.len()];
        let inner = Self::greedy(&pattern.restricted(&others))?;
        inner.position.iter().zip(&others).for_each(|(&k, &node)| order[k as usize] = node);
        hubs.sort_by_key(|&node| degrees[node as usize]);
        order.extend(hubs);
        Ok(Self::of_order(pattern, &order))
    }

    /// This order for a `pattern` whose nodes are these `nodes` of the one it was made for.
    ///
    /// # Panics
    /// If a node is out of range, or the pattern has another number of them.
    pub fn restricted(&self, pattern: &Pattern, nodes: &[u32]) -> Self {
        let mut order: Vec<_> = (0..nodes.len() as u32).collect();
        order.sort_unstable_by_key(|&k| self.position[nodes[k as usize] as usize]);
        Self::of_order(pattern, &order)
    }

    /// The order that `dissect` finds, rearranged so that each subtree is contiguous.
    pub fn nested_dissection(pattern: &Pattern, dissect: Dissection) -> Option<Self> {
        Self::dissected_within(pattern, dissect, f64::INFINITY)
    }

    /// The order of [`Self::nested_dissection`], or `None` if finding it would take more than `work`.
    #[doc(hidden)]
    pub fn dissected_within(pattern: &Pattern, dissect: Dissection, work: f64) -> Option<Self> {
        let cost_of = |it: &Pattern| cost::DISSECTION.of(it.rows.len() as f64, it.size() as f64);
        if cost::MINIMUM_DEGREE.of(pattern.rows.len() as f64, 0.0) > work {
            return None;
        }
        let Peeled { leaves: mut order, rest, pattern: left } = Peeled::new(pattern);
        if cost_of(&left) > work {
            return None;
        }
        let graph = left.adjacency();
        drop(left);
        order.extend(dissect(&graph.offsets, &graph.rows)?.iter().map(|&k| rest[k as usize]));
        drop(graph);
        Some(Self::of_order(pattern, &order))
    }

    fn of_order(pattern: &Pattern, order: &[u32]) -> Self {
        let mut position = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&node, k)| position[node as usize] = k);
        let EliminationTree { parents, counts } = EliminationTree::new(pattern, &position);
        let renamed = postorder(&parents);
        position.iter_mut().for_each(|k| *k = renamed[*k as usize]);
        let below = counts.iter().map(|&count| f64::from(count) - 1.0);
        let flops = below.clone().map(|count| count * (count + 1.0)).sum();
        Self { position, nonzeros: below.sum(), flops }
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
