//! Clearing rounding noise from a vector whose entries should be exactly zero.
//!
//! A check that judges each sum beside its own terms fails on a sum whose terms are all noise. So
//! the terms that push a failing sum out of its range are set to zero, and so on for the sums that
//! this makes fail. No threshold is needed: if more than noise is cleared, the check says so.

use crate::parameters::{CANCELLED, RESUMMED_FROM};
use crate::sparse::entries;
use crate::sum::Sum;
use crate::{Bounds, CscMatrix};

/// Which product of the matrix with the vector is meant.
#[derive(Clone, Copy)]
pub(crate) enum Product {
    /// Ax, with one sum a row.
    Rows,
    /// Aᵀy, with one sum a column.
    Columns,
}

/// Zeroes entries of `vector` for which `may_clear` holds, until each sum k of the product is
/// within `range(k)` or has none left that would help.
pub(crate) fn clear(
    a: &CscMatrix<f64>,
    product: Product,
    vector: &mut [f64],
    range: impl Fn(usize) -> Bounds,
    may_clear: impl Fn(usize) -> bool,
) {
    let excess = |k: usize, sum: Sum| {
        let Bounds { lower, upper } = range(k);
        let excess = (sum.value - upper).max(0.0) + (sum.value - lower).min(0.0);
        if sum.share(excess) > CANCELLED { excess } else { 0.0 }
    };
    let mut sums = match product {
        Product::Rows => Sum::of_rows(a, vector),
        Product::Columns => (0..a.ncols()).map(|j| Sum::of_column(a, j, vector)).collect(),
    };
    let mut is_pending: Vec<_> = (0..).zip(&sums).map(|(k, &sum)| excess(k, sum) != 0.0).collect();
    let mut pending: Vec<_> = (0..sums.len()).filter(|&k| is_pending[k]).collect();
    if pending.is_empty() {
        return;
    }
    let transposed = a.transpose();
    let (terms, uses) = match product {
        Product::Rows => (&transposed, a),
        Product::Columns => (a, &transposed),
    };
    while let Some(k) = pending.pop() {
        is_pending[k] = false;
        let side = excess(k, sums[k]).signum() * f64::from(excess(k, sums[k]) != 0.0);
        for (j, entry) in entries(terms, k) {
            if entry * vector[j] * side <= 0.0 || !may_clear(j) {
                continue;
            }
            let value = std::mem::take(&mut vector[j]);
            for (i, entry) in entries(uses, j) {
                let (sum, term) = (&mut sums[i], entry * value);
                if term.abs() > RESUMMED_FROM * sum.terms {
                    *sum = Sum::of_column(terms, i, vector);
                } else {
                    (sum.value, sum.terms) = (sum.value - term, sum.terms - term.abs());
                }
                if !is_pending[i] && excess(i, *sum) != 0.0 {
                    is_pending[i] = true;
                    pending.push(i);
                }
            }
        }
    }
}
