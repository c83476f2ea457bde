//! Forcing columns, the dual counterpart of forcing rows: a column without cost that can move for
//! ever in a direction in which each of its rows only gets slacker.
//!
//! Its rows can always be met, so they go with it. Left in, they would give the optimal face no end,
//! and the dual no interior.

use actipm_lp::Side;

use crate::stack::{Reduction, ReleasedRow};
use crate::work::Work;

impl Work<'_> {
    pub(crate) fn remove_if_forcing(&mut self, column: usize) {
        if self.costs[column] != 0.0 {
            return;
        }
        let bounds = self.column_bounds[column];
        let is_open = |&side: &Side| {
            let is_row_open = |(i, entry): (usize, f64)| {
                self.row_bounds[i].side(side.flipped_if(entry < 0.0)).is_infinite()
            };
            bounds.side(side).is_infinite() && self.matrix.column(column).all(is_row_open)
        };
        let Some(open) = [Side::Upper, Side::Lower].into_iter().find(is_open) else { return };
        let (side, entries) =
            (open.flipped_if(true), self.matrix.column(column).collect::<Vec<_>>());
        self.remove_column(column);
        let release = |(row, entry): (usize, f64)| {
            let limit = self.row_bounds[row].side(side.flipped_if(entry < 0.0));
            let others = self.stack.store(self.matrix.row(row));
            self.remove_row(row);
            ReleasedRow { row, entry, limit, others }
        };
        let rows = entries.into_iter().map(release).collect();
        let (bound, unit) = (bounds.side(side), self.scaling.columns()[column]);
        self.stack.push(Reduction::ForcingColumn { column, side, bound, unit, rows });
    }
}
