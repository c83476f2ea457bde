//! Columns that are fixed, dominated, or a row's slack.

use actipm_lp::sparse::largest_magnitude;
use actipm_lp::{BasisStatus, Bounds, Side};

use crate::postsolve::Step;
use crate::work::Work;
use crate::{NoOptimumSuspected, Outcome};

/// The least entry, beside its row's largest, that a slack's cost is divided by.
const LEAST_SLACK_PIVOT: f64 = 1e-4;
/// Longer rows are not scanned for their largest entry; it is taken as one.
const LONGEST_SCANNED: usize = 200;

/// The signs that a row's bounds allow its dual.
fn dual_signs(row: Bounds) -> Bounds {
    let reach = |side: f64| if side.is_finite() { f64::INFINITY } else { 0.0 };
    Bounds::new(-reach(row.upper), reach(row.lower))
}

impl Work {
    pub(crate) fn reduce_columns(&mut self) -> Outcome {
        let implied = self.implied_duals();
        for j in 0..self.column_is_live.len() {
            if !self.column_is_live[j] {
                continue;
            } else if self.column_bounds[j].is_fixed() {
                self.fix_column(j, None);
            } else if self.matrix.column_length(j) > 1 {
                self.fix_if_dominated(j, |_, i| implied[i])?;
            } else {
                // A singleton may be the source of its row's implied bounds, so it cannot use them.
                self.fix_if_dominated(j, |work, i| dual_signs(work.row_bounds[i]))?;
            }
        }
        // Only now, because removing a slack shifts its row's dual.
        for j in 0..self.column_is_live.len() {
            if self.matrix.column_length(j) == 1 {
                self.remove_if_slack(j)?;
            }
        }
        Ok(())
    }

    pub(crate) fn fix_empty_columns(&mut self) -> Outcome {
        for j in 0..self.column_is_live.len() {
            if self.column_is_live[j] && self.matrix.column_length(j) == 0 {
                self.fix_if_dominated(j, |_, _| Bounds::FREE)?;
            }
        }
        Ok(())
    }

    /// The values of y that a singleton column allows its row: with no upper bound its reduced
    /// cost c − ay is at least zero, and with no lower bound at most zero.
    fn duals_allowed_by(&self, j: usize, entry: f64) -> Bounds {
        dual_signs(self.column_bounds[j]).scaled(-1.0).shifted(self.costs[j]).divided(entry)
    }

    /// Bounds that every dual feasible y obeys.
    fn implied_duals(&self) -> Vec<Bounds> {
        let mut duals: Vec<_> = self.row_bounds.iter().map(|&row| dual_signs(row)).collect();
        for j in (0..self.costs.len()).filter(|&j| self.matrix.column_length(j) == 1) {
            for (i, entry) in self.matrix.column(j) {
                let allowed = self.duals_allowed_by(j, entry);
                duals[i] = Bounds::new(
                    duals[i].lower.max(allowed.lower),
                    duals[i].upper.min(allowed.upper),
                );
            }
        }
        duals
    }

    /// Fixes a column whose reduced cost has one sign for all y within `duals`.
    fn fix_if_dominated(&mut self, j: usize, duals: impl Fn(&Self, usize) -> Bounds) -> Outcome {
        let (mut least, mut most) = (self.costs[j], self.costs[j]);
        for (i, entry) in self.matrix.column(j) {
            let term = duals(self, i).scaled(entry);
            (least, most) = (least - term.upper, most - term.lower);
            if least == f64::NEG_INFINITY && most == f64::INFINITY {
                return Ok(());
            }
        }
        let bounds = self.column_bounds[j];
        if least >= 0.0 && bounds.lower.is_finite() {
            self.fix_column(j, Some(BasisStatus::AtLower));
        } else if most <= 0.0 && bounds.upper.is_finite() {
            self.fix_column(j, Some(BasisStatus::AtUpper));
        } else if least > 1e-9 || most < -1e-9 {
            return Err(NoOptimumSuspected);
        } else if self.matrix.column_length(j) == 0 {
            self.fix_column(j, Some(BasisStatus::nearest(bounds, 0.0)));
        }
        Ok(())
    }

    /// Folds a singleton column into its row's bounds, if it has no cost or the row is an
    /// equation, through which the cost then moves to the other columns.
    fn remove_if_slack(&mut self, column: usize) -> Outcome {
        let Some((row, entry)) = self.matrix.column(column).next() else { return Ok(()) };
        let (cost, bounds) = (self.costs[column], self.column_bounds[column]);
        let is_short = self.matrix.row_length(row) <= LONGEST_SCANNED;
        // Each removal stores the row, so a long row loses one slack at most.
        if !is_short && self.row_lost_slack[row] {
            return Ok(());
        }
        if cost != 0.0 && !self.row_bounds[row].is_fixed() {
            self.bind_row(row, self.duals_allowed_by(column, entry))?;
        }
        let row_bounds = self.row_bounds[row];
        let largest = match is_short {
            true => largest_magnitude(self.matrix.row(row).map(|(_, a)| a)),
            false => 1.0,
        };
        let removable = row_bounds.is_fixed() || (cost == 0.0 && is_short);
        if !removable || bounds.is_fixed() || entry.abs() < LEAST_SLACK_PIVOT * largest {
            return Ok(());
        }
        self.remove_column(column);
        self.row_lost_slack[row] = true;
        if cost != 0.0 {
            self.offset += cost / entry * row_bounds.lower;
            self.matrix.row(row).for_each(|(k, other)| self.costs[k] -= cost / entry * other);
        }
        let others = self.trail.store(self.matrix.row(row));
        self.trail.push(Step::SlackColumn { row, column, entry, cost, bounds, row_bounds, others });
        let term = bounds.scaled(entry);
        self.set_row_bounds(
            row,
            Bounds::new(row_bounds.lower - term.upper, row_bounds.upper - term.lower),
        );
        Ok(())
    }

    /// Makes a row an equation if `duals` excludes zero: it is active at every optimum.
    fn bind_row(&mut self, row: usize, duals: Bounds) -> Outcome {
        let bounds = self.row_bounds[row];
        let (side, value) = match duals {
            _ if duals.lower > 1e-7 => (Side::Lower, bounds.lower),
            _ if duals.upper < -1e-7 => (Side::Upper, bounds.upper),
            _ => return Ok(()),
        };
        if value.is_infinite() {
            return Err(NoOptimumSuspected);
        }
        self.trail.push(Step::BoundRow { row, side });
        self.set_row_bounds(row, Bounds::fixed(value));
        Ok(())
    }
}
