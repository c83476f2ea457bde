//! The model while it is being reduced, and the edits that all reductions share.

use actipm_lp::sparse::ColumnBuilder;
use actipm_lp::{BasisStatus, Bounds, Model};

use crate::matrix::Matrix;
use crate::postsolve::{Step, Tightened, Trail};
use crate::{NoOptimumSuspected, Presolved};

/// Differences below this, relative to what is compared, are rounding.
const ROUNDING: f64 = 1e-11;
/// Bounds that cross by more than this, relatively, suggest infeasibility.
const CROSSING: f64 = 1e-8;

/// Tightening column bounds may visit each entry of the matrix this often, on average.
const VISITS_AN_ENTRY: usize = 20;

/// Whether a ≤ b up to rounding.
#[inline]
pub(crate) fn at_most(a: f64, b: f64) -> bool {
    a <= b || a - b < ROUNDING * (1.0 + a.abs().min(b.abs()))
}

/// Whether a > b by more than rounding could explain.
#[inline]
pub(crate) fn clearly_above(a: f64, b: f64) -> bool {
    a - b > CROSSING * (1.0 + a.abs().min(b.abs()))
}

/// `current` cut by `other`, and which sides that moved. Sides that meet become one point.
pub(crate) fn intersect(
    current: Bounds,
    other: Bounds,
) -> Result<(Bounds, Tightened), NoOptimumSuspected> {
    let moved = Tightened {
        lower: !at_most(other.lower, current.lower),
        upper: !at_most(current.upper, other.upper),
    };
    let lower = if moved.lower { other.lower } else { current.lower };
    let upper = if moved.upper { other.upper } else { current.upper };
    if clearly_above(lower, upper) {
        return Err(NoOptimumSuspected);
    }
    let point = if moved.lower { upper } else { lower };
    Ok((
        if at_most(upper, lower) { Bounds::fixed(point) } else { Bounds::new(lower, upper) },
        moved,
    ))
}

/// A sum of terms, some of which may be infinite, all with the same sign.
#[derive(Clone, Copy, Default)]
struct Extreme {
    finite: f64,
    infinite: u32,
}

impl Extreme {
    #[inline]
    fn add(&mut self, term: f64) {
        if term.is_finite() { self.finite += term } else { self.infinite += 1 }
    }

    /// The sum without one of its terms; `None` if that is infinite.
    #[inline]
    fn without(self, term: f64) -> Option<f64> {
        match term.is_finite() {
            true => (self.infinite == 0).then_some(self.finite - term),
            false => (self.infinite == 1).then_some(self.finite),
        }
    }
}

/// The range of a row's activity over the column bounds.
#[derive(Clone, Copy, Default)]
pub(crate) struct Activity {
    least: Extreme,
    most: Extreme,
}

impl Activity {
    /// The range without a term that itself ranges over `term`.
    #[inline]
    pub fn without(self, term: Bounds) -> Bounds {
        let least = self.least.without(term.lower).unwrap_or(f64::NEG_INFINITY);
        Bounds::new(least, self.most.without(term.upper).unwrap_or(f64::INFINITY))
    }

    pub fn range(self) -> Bounds {
        self.without(Bounds::fixed(0.0))
    }
}

/// A minimisation.
pub(crate) struct Work {
    pub matrix: Matrix,
    pub costs: Vec<f64>,
    pub offset: f64,
    pub column_bounds: Vec<Bounds>,
    pub row_bounds: Vec<Bounds>,
    pub column_is_live: Vec<bool>,
    pub row_is_live: Vec<bool>,
    /// `None` where the row, or a bound in it, has changed since it was summed.
    pub activities: Vec<Option<Activity>>,
    /// Whether the row has changed since the row rules saw it.
    pub row_is_pending: Vec<bool>,
    pub row_lost_slack: Vec<bool>,
    pub trail: Trail,
    size: usize,
    /// The entries that tightening column bounds may still visit.
    allowance: usize,
}

impl Work {
    pub fn new(model: &Model) -> Self {
        let (m, n, sign) = (model.row_count(), model.column_count(), model.sense().sign());
        Self {
            matrix: Matrix::new(model.matrix()),
            costs: model.costs().iter().map(|cost| sign * cost).collect(),
            offset: sign * model.offset(),
            column_bounds: model.column_bounds().to_vec(),
            row_bounds: model.row_bounds().to_vec(),
            column_is_live: vec![true; n],
            row_is_live: vec![true; m],
            activities: vec![None; m],
            row_is_pending: vec![true; m],
            row_lost_slack: vec![false; m],
            trail: Trail::default(),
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
                let term = self.column_bounds[j].scaled(entry);
                activity.least.add(term.lower);
                activity.most.add(term.upper);
            }
            activity
        })
    }

    fn touch_rows_of(&mut self, j: usize) {
        for (i, _) in self.matrix.column(j) {
            (self.activities[i], self.row_is_pending[i]) = (None, true);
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
        (self.row_bounds[i], self.row_is_pending[i]) = (bounds, true);
    }

    /// Postsolve starts every row as basic with a zero dual, so this alone needs no step.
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

    /// Removes a column at the bound `status`; `None` leaves the side of a fixed one to its dual.
    pub fn fix_column(&mut self, column: usize, status: Option<BasisStatus>) {
        let bounds = self.column_bounds[column];
        let value = status.and_then(|status| status.value(bounds)).unwrap_or(bounds.lower);
        let (cost, entries) = (self.costs[column], self.trail.store(self.matrix.column(column)));
        self.trail.push(Step::FixedColumn { column, value, status, cost, entries });
        self.offset += cost * value;
        for (i, entry) in self.matrix.column(column) {
            self.row_bounds[i] = self.row_bounds[i].shifted(-entry * value);
        }
        self.remove_column(column);
    }

    pub fn finish(self) -> Result<Presolved, NoOptimumSuspected> {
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
        // Only an overflow makes the reduced model invalid.
        let reduced = reduced
            .and_then(|model| model.with_offset(self.offset))
            .map_err(|_| NoOptimumSuspected)?;
        Ok(Presolved { reduced, rows, columns, trail: self.trail })
    }
}
