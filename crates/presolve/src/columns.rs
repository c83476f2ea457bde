//! Columns that are fixed, dominated, or a row's slack.

use actipm_lp::{BasisStatus, Bounds, Side};

use crate::Outcome;
use crate::parameters::{MAX_SHORT_ROW, MIN_SLACK_PIVOT};
use crate::stack::{Cause, Reduction};
use crate::tolerance::{clearly_above, unless_cancelled};
use crate::work::Work;

impl Work<'_> {
    pub(crate) fn reduce_columns(&mut self) -> Outcome {
        let implied = self.implied_duals();
        for j in 0..self.column_is_live.len() {
            if !self.column_is_live[j] {
                continue;
            } else if self.column_bounds[j].is_fixed() {
                self.fix_column(j, Cause::Equal);
            } else if !self.is_linear(j) {
                self.fix_if_separable(j);
                continue;
            } else if self.matrix.column_length(j) > 1 {
                self.fix_if_dominated(j, |_, i| implied[i])?;
            } else {
                // A singleton may be the source of its row's implied bounds, so it cannot use them.
                self.fix_if_dominated(j, |work, i| work.row_bounds[i].dual_signs())?;
            }
            if self.column_is_live[j] {
                self.remove_if_forcing(j);
            }
        }
        // Only now, because removing a slack shifts its row's dual.
        for j in 0..self.column_is_live.len() {
            if self.is_linear_singleton(j) {
                self.remove_if_slack(j);
            }
        }
        Ok(())
    }

    pub(crate) fn fix_empty_columns(&mut self) -> Outcome {
        for j in 0..self.column_is_live.len() {
            if self.column_is_live[j] && self.matrix.column_length(j) == 0 {
                match self.is_linear(j) {
                    true => self.fix_if_dominated(j, |_, _| Bounds::FREE)?,
                    false => self.fix_if_separable(j),
                }
            }
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn is_linear_singleton(&self, j: usize) -> bool {
        self.matrix.column_length(j) == 1 && self.is_linear(j)
    }

    /// The values of y that a singleton column allows its row: with no upper bound its reduced
    /// cost c − ay is at least zero, and with no lower bound at most zero.
    fn duals_allowed_by(&self, j: usize, entry: f64) -> Bounds {
        self.column_bounds[j].dual_signs().scaled(-1.0).shifted(self.costs[j]).divided(entry)
    }

    /// Bounds that every dual feasible y obeys.
    fn implied_duals(&self) -> Vec<Bounds> {
        let mut duals: Vec<_> = self.row_bounds.iter().map(|row| row.dual_signs()).collect();
        for j in (0..self.costs.len()).filter(|&j| self.is_linear_singleton(j)) {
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
        let prices = || self.matrix.column(j).map(|(i, entry)| duals(self, i).scaled(entry));
        for term in prices() {
            (least, most) = (least - term.upper, most - term.lower);
            if least == f64::NEG_INFINITY && most == f64::INFINITY {
                return Ok(());
            }
        }
        if least < 0.0 && most > 0.0 {
            return Ok(());
        }
        let ends = prices().flat_map(|term| [term.lower, term.upper]).filter(|it| it.is_finite());
        let terms = self.costs[j].abs() + self.cost_terms[j] + ends.map(f64::abs).sum::<f64>();
        let bounds = self.column_bounds[j];
        if least >= 0.0 && bounds.lower.is_finite() {
            self.fix_column(j, Cause::Dominated(Side::Lower));
        } else if most <= 0.0 && bounds.upper.is_finite() {
            self.fix_column(j, Cause::Dominated(Side::Upper));
        } else if clearly_above(least, 0.0, terms) {
            return Err(self.unbounded_ray(j, -1.0));
        } else if clearly_above(0.0, most, terms) {
            return Err(self.unbounded_ray(j, 1.0));
        } else if self.matrix.column_length(j) == 0 {
            let side = Side::of(BasisStatus::nearest(bounds, 0.0));
            self.fix_column(j, side.map_or(Cause::Idle, Cause::Dominated));
        }
        Ok(())
    }

    /// Folds a singleton column into its row's bounds, if it has no cost or the row is an
    /// equation, through which the cost then moves to the other columns.
    fn remove_if_slack(&mut self, column: usize) {
        let Some((row, entry)) = self.matrix.column(column).next() else { return };
        let (cost, is_short) = (self.costs[column], self.matrix.row_length(row) <= MAX_SHORT_ROW);
        if !is_short && self.row_lost_slack[row] {
            return;
        }
        if cost != 0.0
            && let Some(binding) = self.binding(column)
        {
            self.bind(binding);
        }
        let (bounds, row_bounds) = (self.column_bounds[column], self.row_bounds[row]);
        let removable = row_bounds.is_fixed() || (cost == 0.0 && is_short);
        if !removable || bounds.is_fixed() {
            return;
        }
        self.row_lost_slack[row] = true;
        if entry.abs() * self.scaling.columns()[column] < MIN_SLACK_PIVOT * self.largest_entry(row)
        {
            return;
        }
        self.remove_column(column);
        let others = self.stack.store(self.matrix.row(row));
        if cost != 0.0 {
            self.move_cost((column, entry), others, row_bounds.lower);
        }
        self.stack.push(Reduction::SlackColumn {
            row,
            column,
            entry,
            cost,
            bounds,
            row_bounds,
            others,
        });
        let term = bounds.scaled(entry);
        self.row_terms[row] += self.column_terms[column] * entry.abs();
        let side = |side: f64, term: f64| match term.is_finite() {
            true => unless_cancelled(side - term, term.abs() + self.row_terms[row]),
            false => side - term,
        };
        let widened =
            Bounds::new(side(row_bounds.lower, term.upper), side(row_bounds.upper, term.lower));
        self.set_row_bounds(row, widened);
    }
}
