//! Rows that are singletons, redundant, or force their columns.

use actipm_lp::{BasisStatus, Side};

use crate::postsolve::Step;
use crate::work::{Work, at_most, clearly_above, intersect};
use crate::{NoOptimumSuspected, Outcome};

impl Work {
    pub(crate) fn reduce_rows(&mut self) -> Outcome {
        for i in 0..self.row_is_live.len() {
            if self.row_is_live[i] && std::mem::take(&mut self.row_is_pending[i]) {
                self.reduce_row(i)?;
            }
        }
        Ok(())
    }

    pub(crate) fn reduce_row(&mut self, row: usize) -> Outcome {
        let (bounds, range) = (self.row_bounds[row], self.activity(row).range());
        if clearly_above(range.lower, bounds.upper) || clearly_above(bounds.lower, range.upper) {
            return Err(NoOptimumSuspected);
        }
        let never_binds = at_most(bounds.lower, range.lower) && at_most(range.upper, bounds.upper);
        if never_binds || self.matrix.row_length(row) == 0 {
            self.remove_row(row);
        } else if at_most(bounds.upper, range.lower) {
            self.force(row, Side::Upper);
        } else if at_most(range.upper, bounds.lower) {
            self.force(row, Side::Lower);
        } else if self.matrix.row_length(row) == 1 {
            self.row_into_bound(row)?;
        }
        Ok(())
    }

    fn row_into_bound(&mut self, row: usize) -> Outcome {
        let Some((column, entry)) = self.matrix.row(row).next() else { return Ok(()) };
        let (bounds, moved) =
            intersect(self.column_bounds[column], self.row_bounds[row].divided(entry))?;
        if !self.may_tighten(column) {
            return Ok(());
        }
        self.trail.push(Step::SingletonRow { row, column, entry, moved });
        self.remove_row(row);
        self.set_column_bounds(column, bounds);
        if bounds.is_fixed() {
            self.fix_column(column, None);
        }
        Ok(())
    }

    /// The row can just meet `side`, and only with every column at a bound.
    fn force(&mut self, row: usize, side: Side) {
        let columns: Vec<_> = self.matrix.row(row).collect();
        let entries = self.trail.store(columns.iter().copied());
        self.trail.push(Step::ForcingRow { row, side, entries });
        self.remove_row(row);
        for (j, entry) in columns {
            let status: BasisStatus = side.flipped_if(entry > 0.0).status();
            self.fix_column(j, Some(status));
        }
    }
}
