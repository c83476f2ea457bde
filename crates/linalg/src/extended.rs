//! Sparse LDLᵀ of a saddle-point matrix in double-double arithmetic, by faer's simplicial kernel.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::fx128;
use faer::linalg::cholesky::ldlt::factor::LdltRegularization;
use faer::sparse::SparseColMatRef;
use faer::sparse::linalg::cholesky::simplicial::{self, SymbolicSimplicialCholesky};

use crate::ordering::elimination_tree;
use crate::{Ordering, Pattern, cost, substitution};

/// A pivot of the wrong sign is replaced by this, which sets its unknown to zero.
const HUGE_PIVOT: f64 = 1e120;

/// The factors of [H Aᵀ; A −D], for a definite H and a diagonal D ≥ 0. Only the diagonal ever changes.
pub struct ExtendedLdl {
    /// The place of each unknown in the elimination order. The fields below are in that order.
    position: Vec<usize>,
    signs: Vec<i8>,
    upper: Pattern,
    values: Vec<fx128>,
    symbolic: SymbolicSimplicialCholesky<u32>,
    factor: Vec<fx128>,
    work: f64,
}

/// The upper triangle and the diagonal, by columns and with each diagonal entry last, in the order `place`.
fn upper_triangle(
    size: usize,
    entries: &[(usize, usize, f64)],
    place: impl Fn(usize) -> usize,
) -> (Pattern, Vec<fx128>) {
    let placed = entries
        .iter()
        .map(|&(i, j, value)| (place(i).max(place(j)), place(i).min(place(j)), value));
    let mut all: Vec<_> = placed.chain((0..size).map(|k| (k, k, 0.0))).collect();
    all.sort_unstable_by_key(|&(column, row, _)| (column, row));
    let offsets = (0..=size).map(|j| all.partition_point(|it| it.0 < j) as u32).collect();
    let rows = all.iter().map(|it| it.1 as u32).collect();
    (Pattern { offsets, rows }, all.iter().map(|it| it.2.into()).collect())
}

impl ExtendedLdl {
    /// For `size` unknowns, of which the first `columns` are those of H. `entries` has each entry (i, j) with
    /// i > j. `None` if a factorisation would cost more than `max_work`, or it and its matrix more than `max_bytes`.
    pub fn new(
        (size, columns): (usize, usize),
        entries: &[(usize, usize, f64)],
        (max_work, max_bytes): (f64, u64),
    ) -> Option<Self> {
        let ordering = Ordering::minimum_degree(&upper_triangle(size, entries, |k| k).0).ok()?;
        // A row waits for all of its columns, so that its pivot does not rest on D.
        let mut turns = ordering.position;
        for &(i, j, _) in entries.iter().filter(|it| it.0 >= columns) {
            turns[i] = turns[i].max(turns[j]);
        }
        let (mut order, mut position): (Vec<_>, _) = ((0..size).collect(), vec![0; size]);
        order.sort_by_key(|&k| turns[k]);
        order.iter().enumerate().for_each(|(place, &k)| position[k] = place);
        let (upper, values) = upper_triangle(size, entries, |k| position[k]);

        let (mut parents, mut counts) = (vec![0; size], vec![0; size]);
        let tree = elimination_tree(&upper, &mut parents, &mut counts);
        let products: f64 = counts.iter().map(|&count| f64::from(count).powi(2) / 2.0).sum();
        let stored: u64 = counts.iter().map(|&count| u64::from(count)).sum();
        let work = cost::EXTENDED_PRODUCT * products;
        if work > max_work
            || (stored + 2 * entries.len() as u64) * size_of::<(fx128, u32)>() as u64 > max_bytes
        {
            return None;
        }
        let scratch = simplicial::factorize_simplicial_symbolic_cholesky_scratch::<u32>(size);
        let mut memory = MemBuffer::try_new(scratch).ok()?;
        let stack = MemStack::new(&mut memory);
        let symbolic = simplicial::factorize_simplicial_symbolic_cholesky(
            upper.as_faer(),
            tree,
            &counts,
            stack,
        )
        .ok()?;
        let signs = order.iter().map(|&k| if k < columns { 1 } else { -1 }).collect();
        let factor = vec![fx128::ZERO; symbolic.len_val()];
        Some(Self { position, signs, upper, values, symbolic, factor, work })
    }

    /// What a factorisation costs, and what a solve does.
    pub fn work(&self) -> (f64, f64) {
        (self.work, 2.0 * cost::EXTENDED_PRODUCT * self.factor.len() as f64)
    }

    /// Factors with this `diagonal`. Returns how many pivots had the wrong sign, unless one was not finite.
    pub fn factor(&mut self, diagonal: impl Iterator<Item = fx128>) -> Option<usize> {
        for (entry, &place) in diagonal.zip(&self.position) {
            self.values[self.upper.span(place).end - 1] = entry;
        }
        let guard = LdltRegularization {
            dynamic_regularization_signs: Some(&self.signs),
            dynamic_regularization_delta: HUGE_PIVOT.into(),
            dynamic_regularization_epsilon: HUGE_PIVOT.recip().into(),
        };
        let size = self.position.len();
        let scratch = simplicial::factorize_simplicial_numeric_ldlt_scratch::<u32, fx128>(size);
        let mut memory = MemBuffer::try_new(scratch).ok()?;
        let matrix = SparseColMatRef::new(self.upper.as_faer(), &self.values);
        let stack = MemStack::new(&mut memory);
        let found = simplicial::factorize_simplicial_numeric_ldlt(
            &mut self.factor,
            matrix,
            guard,
            &self.symbolic,
            stack,
        );
        found.ok().map(|it| it.dynamic_regularization_count)
    }

    /// The solution for the right-hand side `given`.
    pub fn solve(&self, given: &[fx128]) -> Vec<fx128> {
        let mut permuted = vec![fx128::ZERO; given.len()];
        given.iter().zip(&self.position).for_each(|(&entry, &place)| permuted[place] = entry);
        substitution::by_columns(&self.symbolic, &self.factor, &mut permuted);
        self.position.iter().map(|&place| permuted[place]).collect()
    }
}
