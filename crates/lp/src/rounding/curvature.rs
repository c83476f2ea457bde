//! Noise in Q. On the diagonal of a linear column it would pass for curvature, and set that column's unit.

use crate::parameters::{CLEAR_NOISE, MAX_FORGIVEN};
use crate::sparse::{ColumnBuilder, diagonal, entries, largest_magnitude};
use crate::{CscMatrix, Model};

/// Q without its tiny entries, if some of them are noise for certain: no convex objective has them, in
/// any units.
pub(super) fn without_noise(model: &Model) -> Option<CscMatrix<f64>> {
    let q = model.hessian()?;
    let level = MAX_FORGIVEN.min(CLEAR_NOISE * largest_magnitude(q.values().iter().copied()));
    let is_tiny = |j: usize| entries(q, j).all(|(_, entry)| entry.abs() <= level);
    let own: Vec<_> = diagonal(q).map(|entry| model.sense().sign() * entry).collect();
    let is_impossible = |j: usize| {
        let most = |i: usize| 2.0 * own[i].max(0.0).sqrt() * own[j].max(0.0).sqrt();
        entries(q, j).any(|(i, entry)| entry.abs() > most(i))
    };
    (0..q.ncols()).find(|&j| is_tiny(j) && is_impossible(j))?;
    let mut kept = ColumnBuilder::with_capacity(q.nnz());
    for j in 0..q.ncols() {
        let is_curved = !is_tiny(j);
        kept.push(entries(q, j).filter(|&(i, entry)| entry.abs() > level || i == j && is_curved));
    }
    Some(kept.finish(q.nrows()))
}
