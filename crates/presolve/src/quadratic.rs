//! The term ½xᵀQx of a QP.
//!
//! A column with an entry in Q is *quadratic*. It is only ever fixed, never merged or substituted, so Q
//! changes by losing rows and columns alone. The rules that read a cost pass over it, because its
//! gradient moves with x.

use actipm_lp::sparse::{ColumnBuilder, entries};
use actipm_lp::{CscMatrix, Model, Side};

use crate::stack::{Cause, Stored};
use crate::tolerance::unless_cancelled;
use crate::work::Work;

/// The original Q, read as that of a minimisation. An LP's has no entries.
#[derive(Clone, Copy)]
pub(crate) struct Hessian<'a> {
    matrix: Option<&'a CscMatrix<f64>>,
    sign: f64,
}

impl<'a> Hessian<'a> {
    pub fn of(model: &'a Model) -> Self {
        Self { matrix: model.hessian(), sign: model.sense().sign() }
    }

    fn column(self, j: usize) -> impl Iterator<Item = (usize, f64)> + 'a {
        let column = self.matrix.into_iter().flat_map(move |q| entries(q, j));
        column.map(move |(k, entry)| (k, self.sign * entry))
    }

    /// The part in these rows and `columns`, which increase.
    pub fn restricted(self, columns: &[usize]) -> Option<CscMatrix<f64>> {
        let whole = self.matrix?;
        let mut places = vec![None; whole.ncols()];
        columns.iter().enumerate().for_each(|(place, &j)| places[j] = Some(place));
        let mut part = ColumnBuilder::with_capacity(whole.nnz());
        for &j in columns {
            part.push(self.column(j).filter_map(|(k, entry)| Some((places[k]?, entry))));
        }
        Some(part.finish(columns.len()))
    }
}

impl Work<'_> {
    #[inline]
    pub(crate) fn is_linear(&self, j: usize) -> bool {
        self.hessian.matrix.is_none_or(|q| q.col_offsets()[j] == q.col_offsets()[j + 1])
    }

    /// Moves the terms of a column that is fixed at `value` from Q to the costs and the constant.
    /// Returns what was left of its column of Q.
    pub(crate) fn move_quadratic_terms(&mut self, column: usize, value: f64) -> Stored {
        let live = self.hessian.column(column).filter(|&(k, _)| self.column_is_live[k]);
        let stored = self.stack.store(live);
        for &(k, entry) in self.stack.stored(stored) {
            if k == column {
                self.offset += 0.5 * entry * value * value;
            } else {
                self.cost_terms[k] += entry.abs() * (value.abs() + self.column_terms[column]);
                self.costs[k] = unless_cancelled(self.costs[k] + entry * value, self.cost_terms[k]);
            }
        }
        stored
    }

    /// Fixes a column that is in no row, and in no term of Q but its own square, at the lowest point
    /// of its parabola.
    pub(crate) fn fix_if_separable(&mut self, column: usize) {
        if self.matrix.column_length(column) > 0 {
            return;
        }
        let mut live = self.hessian.column(column).filter(|&(k, _)| self.column_is_live[k]);
        let (Some((k, curvature)), None) = (live.next(), live.next()) else { return };
        drop(live);
        if k != column || curvature <= 0.0 {
            return;
        }
        // Adding zero turns −0 into 0.
        let (bounds, lowest) = (self.column_bounds[column], -self.costs[column] / curvature + 0.0);
        let cause = match lowest {
            _ if !lowest.is_finite() => return,
            _ if lowest <= bounds.lower => Cause::Dominated(Side::Lower),
            _ if lowest >= bounds.upper => Cause::Dominated(Side::Upper),
            _ => Cause::Stationary(lowest),
        };
        self.fix_column(column, cause);
    }
}
