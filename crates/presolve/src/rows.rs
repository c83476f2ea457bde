//! Rows that are singletons, redundant, or force their columns.

use actipm_lp::Side;

use crate::Outcome;
use crate::parameters::VISITS_AN_ENTRY;
use crate::stack::{Cause, Reduction};
use crate::tolerance::{at_most, clearly_above, intersect};
use crate::work::Work;

impl Work<'_> {
    pub(crate) fn reduce_rows(&mut self) -> Outcome {
        self.refresh_activities();
        // A forcing row left in the model leaves it without an interior, and a chain of them makes
        // the duals explode. So a cascade is followed to its end, however thin.
        let mut visits = VISITS_AN_ENTRY * self.first_nonzeros;
        while let Some(i) = self.pending_rows.pop_front() {
            self.row_is_pending[i] = false;
            if self.row_is_live[i]
                && let Some(left) = visits.checked_sub(self.matrix.row_length(i))
            {
                visits = left;
                self.reduce_row(i)?;
            }
        }
        Ok(())
    }

    pub(crate) fn reduce_row(&mut self, row: usize) -> Outcome {
        let (bounds, activity) = (self.row_bounds[row], self.activity(row));
        let range = activity.range();
        let [least, most] =
            [activity.least, activity.most].map(|it| it.terms + self.row_terms[row]);
        if clearly_above(range.lower, bounds.upper, least) {
            return Err(self.contradiction(Side::Upper, &[(row, 1.0)]));
        } else if clearly_above(bounds.lower, range.upper, most) {
            return Err(self.contradiction(Side::Lower, &[(row, 1.0)]));
        }
        let never_binds =
            at_most(bounds.lower, range.lower, least) && at_most(range.upper, bounds.upper, most);
        if never_binds || self.matrix.row_length(row) == 0 {
            self.remove_row(row);
        } else if at_most(bounds.upper, range.lower, least) {
            self.force(row, Side::Upper);
        } else if at_most(range.upper, bounds.lower, most) {
            self.force(row, Side::Lower);
        } else if self.matrix.row_length(row) == 1 {
            self.row_into_bound(row)?;
        }
        Ok(())
    }

    fn row_into_bound(&mut self, row: usize) -> Outcome {
        let Some((column, entry)) = self.matrix.row(row).next() else { return Ok(()) };
        let terms = self.column_terms[column].max(self.row_terms[row] / entry.abs());
        let (bounds, moved) =
            intersect(self.column_bounds[column], self.row_bounds[row].divided(entry), terms)
                .map_err(|side| self.contradiction(side.flipped_if(entry < 0.0), &[(row, 1.0)]))?;
        if !self.may_tighten(column) {
            return Ok(());
        }
        self.stack.push(Reduction::SingletonRow { row, column, entry, moved });
        self.remove_row(row);
        self.column_terms[column] = terms;
        self.set_column_bounds(column, bounds);
        if bounds.is_fixed() {
            self.fix_column(column, Cause::Equal);
        }
        Ok(())
    }

    /// The row can just meet `side`, and only with every column at a bound.
    fn force(&mut self, row: usize, side: Side) {
        let columns: Vec<_> = self.matrix.row(row).collect();
        let entries = self.stack.store(columns.iter().copied());
        self.stack.push(Reduction::ForcingRow { row, side, entries });
        self.remove_row(row);
        for (j, entry) in columns {
            self.fix_column(j, Cause::Forced(side.flipped_if(entry > 0.0)));
        }
    }
}
