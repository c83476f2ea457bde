//! The model while it is being reduced, and the edits that all reductions share.

use std::collections::VecDeque;

use actipm_lp::sparse::{ColumnBuilder, largest_magnitude};
use actipm_lp::{Bounds, Model, Scaling, Units};

use crate::activity::Activity;
use crate::matrix::Matrix;
use crate::parameters::VISITS_AN_ENTRY;
use crate::quadratic::Hessian;
use crate::stack::{Cause, PostsolveStack, Reduction, Stored};
use crate::tolerance::unless_cancelled;
use crate::{Evidence, Presolved};

/// A minimisation.
pub(crate) struct Work<'a> {
    pub matrix: Matrix,
    pub hessian: Hessian<'a>,
    pub costs: Vec<f64>,
    pub offset: f64,
    pub column_bounds: Vec<Bounds>,
    pub row_bounds: Vec<Bounds>,
    /// The absolute total of what has been added into each cost, column bound and row bound.
    pub cost_terms: Vec<f64>,
    pub column_terms: Vec<f64>,
    pub row_terms: Vec<f64>,
    /// The columns' natural units, by which the entries of a row are compared.
    pub scaling: Scaling,
    pub column_is_live: Vec<bool>,
    pub row_is_live: Vec<bool>,
    /// `None` where the row, or a bound in it, has changed since it was summed.
    pub activities: Vec<Option<Activity>>,
    /// Whether the row has changed since the row rules saw it.
    pub row_is_pending: Vec<bool>,
    pub pending_rows: VecDeque<usize>,
    pub first_nonzeros: usize,
    pub row_lost_slack: Vec<bool>,
    pub stack: PostsolveStack,
    size: usize,
    /// The entries that tightening column bounds may still visit.
    allowance: usize,
}

impl<'a> Work<'a> {
    pub fn new(model: &'a Model, units: Units) -> Self {
        let (m, n, sign) = (model.row_count(), model.column_count(), model.sense().sign());
        Self {
            matrix: Matrix::new(model.matrix()),
            hessian: Hessian::of(model),
            costs: model.costs().iter().map(|cost| sign * cost).collect(),
            offset: sign * model.offset(),
            column_bounds: model.column_bounds().to_vec(),
            row_bounds: model.row_bounds().to_vec(),
            cost_terms: vec![0.0; n],
            column_terms: vec![0.0; n],
            row_terms: vec![0.0; m],
            scaling: Scaling::rough(model, units),
            column_is_live: vec![true; n],
            row_is_live: vec![true; m],
            activities: vec![None; m],
            row_is_pending: vec![true; m],
            pending_rows: (0..m).collect(),
            first_nonzeros: model.matrix().nnz(),
            row_lost_slack: vec![false; m],
            stack: PostsolveStack::default(),
            size: m + n,
            allowance: VISITS_AN_ENTRY * model.matrix().nnz(),
        }
    }

    /// The rows and columns left.
    pub fn size(&self) -> usize {
        self.size
    }

    pub fn activity(&mut self, i: usize) -> Activity {
        *self.activities[i].get_or_insert_with(|| {
            let mut activity = Activity::default();
            for (j, entry) in self.matrix.row(i) {
                let hidden = self.column_terms[j] * entry.abs();
                activity.add(self.column_bounds[j].scaled(entry), hidden);
            }
            activity
        })
    }

    /// Sums all rows' activities at once, if those that are out of date have most of the entries.
    pub fn refresh_activities(&mut self) {
        let stale = (0..self.activities.len()).filter(|&i| self.activities[i].is_none());
        if 3 * stale.map(|i| self.matrix.row_length(i)).sum::<usize>() < self.first_nonzeros {
            return;
        }
        self.activities.fill(Some(Activity::default()));
        for (i, j, entry) in self.matrix.triplets() {
            if let Some(activity) = &mut self.activities[i] {
                activity
                    .add(self.column_bounds[j].scaled(entry), self.column_terms[j] * entry.abs());
            }
        }
    }

    /// The largest entry of a row, in the columns' natural units.
    pub fn largest_entry(&self, i: usize) -> f64 {
        largest_magnitude(self.matrix.row(i).map(|(j, entry)| entry * self.scaling.columns()[j]))
    }

    /// Adds `shift`, itself a sum of terms as large as `hidden`, to both sides of a row.
    pub fn shift_row(&mut self, i: usize, shift: f64, hidden: f64) {
        self.row_terms[i] += shift.abs() + hidden;
        let (Bounds { lower, upper }, terms) =
            (self.row_bounds[i].shifted(shift), self.row_terms[i]);
        self.row_bounds[i] =
            Bounds::new(unless_cancelled(lower, terms), unless_cancelled(upper, terms));
    }

    /// Replaces the cost of `column` by that of the `others` in an equation with this `rhs`.
    pub fn move_cost(&mut self, (column, entry): (usize, f64), others: Stored, rhs: f64) {
        let price = self.costs[column] / entry;
        let terms = price.abs() + self.cost_terms[column] / entry.abs();
        self.offset += price * rhs;
        for &(k, other) in self.stack.stored(others).iter().filter(|_| price != 0.0) {
            self.cost_terms[k] += terms * other.abs();
            self.costs[k] = unless_cancelled(self.costs[k] - price * other, self.cost_terms[k]);
        }
    }

    fn touch_rows_of(&mut self, j: usize) {
        for (i, _) in self.matrix.column(j) {
            self.activities[i] = None;
            if !std::mem::replace(&mut self.row_is_pending[i], true) {
                self.pending_rows.push_back(i);
            }
        }
    }

    /// Whether a column's bounds may be tightened. That visits its rows, so doing it again and
    /// again to a long column would take quadratic time.
    pub fn may_tighten(&mut self, j: usize) -> bool {
        let left = self.allowance.checked_sub(self.matrix.column_length(j));
        left.map(|left| self.allowance = left).is_some()
    }

    pub fn set_column_bounds(&mut self, j: usize, bounds: Bounds) {
        if bounds != self.column_bounds[j] {
            self.column_bounds[j] = bounds;
            self.touch_rows_of(j);
        }
    }

    pub fn set_row_bounds(&mut self, i: usize, bounds: Bounds) {
        self.row_bounds[i] = bounds;
        if !std::mem::replace(&mut self.row_is_pending[i], true) {
            self.pending_rows.push_back(i);
        }
    }

    /// Postsolve starts every row as basic with a zero dual, so this alone needs no reduction.
    pub fn remove_row(&mut self, i: usize) {
        self.matrix.clear_row(i);
        self.row_is_live[i] = false;
        self.size -= 1;
    }

    pub fn remove_column(&mut self, j: usize) {
        self.touch_rows_of(j);
        self.matrix.clear_column(j);
        self.column_is_live[j] = false;
        self.size -= 1;
    }

    pub fn fix_column(&mut self, column: usize, cause: Cause) {
        let bounds = self.column_bounds[column];
        let value = match cause {
            Cause::Equal => bounds.lower,
            Cause::Forced(side) | Cause::Dominated(side) => bounds.side(side),
            Cause::Idle => 0.0,
            Cause::Stationary(value) => value,
        };
        let (cost, entries) = (self.costs[column], self.stack.store(self.matrix.column(column)));
        let curvature = self.move_quadratic_terms(column, value);
        self.stack.push(Reduction::FixedColumn { column, value, cause, cost, curvature, entries });
        self.offset += cost * value;
        for k in 0..self.stack.stored(entries).len() {
            let (i, entry) = self.stack.stored(entries)[k];
            self.shift_row(i, -entry * value, self.column_terms[column] * entry.abs());
        }
        self.remove_column(column);
    }

    pub fn finish(self) -> Result<Presolved, Evidence> {
        let live = |flags: &[bool]| (0..flags.len()).filter(|&k| flags[k]).collect::<Vec<_>>();
        let (rows, columns) = (live(&self.row_is_live), live(&self.column_is_live));
        let mut new_row = vec![0; self.row_is_live.len()];
        rows.iter().enumerate().for_each(|(new, &i)| new_row[i] = new);
        let mut matrix =
            ColumnBuilder::with_capacity(rows.iter().map(|&i| self.matrix.row_length(i)).sum());
        let mut column = Vec::new();
        for &j in &columns {
            column.extend(self.matrix.column(j).map(|(i, entry)| (new_row[i], entry)));
            column.sort_unstable_by_key(|&(row, _)| row);
            matrix.push(column.drain(..));
        }
        let reduced = Model::new(
            matrix.finish(rows.len()),
            columns.iter().map(|&j| self.costs[j]).collect(),
            columns.iter().map(|&j| self.column_bounds[j]).collect(),
            rows.iter().map(|&i| self.row_bounds[i]).collect(),
        );
        let reduced = reduced
            .and_then(|model| model.with_offset(self.offset))
            .and_then(|model| match self.hessian.restricted(&columns) {
                Some(q) => model.with_symmetric_hessian(q),
                None => Ok(model),
            })
            .map_err(|_| Evidence::Overflow)?;
        let shape = (self.row_bounds.len(), self.costs.len());
        Ok(Presolved { reduced, shape, rows, columns, scaling: self.scaling, stack: self.stack })
    }
}
