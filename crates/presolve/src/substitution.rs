//! Columns that an equation can express in the others: those whose bounds the rows imply, and
//! either column of a doubleton, whose bounds can move to its partner.

use actipm_lp::Bounds;
use actipm_lp::sparse::largest_magnitude;

use crate::Outcome;
use crate::postsolve::Step;
use crate::work::{Work, at_most, intersect};

/// The least pivot beside the largest entry of its row.
const LEAST_PIVOT: f64 = 0.01;
/// The most entries that one substitution may add to the matrix.
const MOST_FILL: usize = 3;
/// A changed row longer than this is not summed again for the sake of one column.
const LONGEST_RESUMMED: usize = 50;

impl Work {
    pub(crate) fn substitute_columns(&mut self) -> Outcome {
        let mut equation = Vec::new();
        for row in 0..self.row_is_live.len() {
            if self.matrix.row_length(row) < 2 || !self.row_bounds[row].is_fixed() {
                continue;
            }
            equation.clear();
            equation.extend(self.matrix.row(row));
            let largest = largest_magnitude(equation.iter().map(|&(_, a)| a));
            let mut best: Option<(usize, usize)> = None;
            for (k, &(j, entry)) in equation.iter().enumerate() {
                let (length, width) = (self.matrix.column_length(j), equation.len());
                if entry.abs() >= LEAST_PIVOT * largest
                    && (length - 1) * (width - 1) < length + width + MOST_FILL
                    && best.is_none_or(|(_, shortest)| length < shortest)
                    && (width == 2 || self.is_implied_free(j))
                {
                    best = Some((k, length));
                }
            }
            let Some((k, _)) = best else { continue };
            let pivot = equation.swap_remove(k);
            if let [partner] = equation[..] {
                if !self.may_tighten(partner.0) {
                    continue;
                }
                self.move_bounds(row, pivot, partner)?;
            }
            self.substitute(row, pivot, &equation);
        }
        Ok(())
    }

    fn is_implied_free(&mut self, j: usize) -> bool {
        let bounds = self.column_bounds[j];
        let (mut lower, mut upper) = (bounds.lower.is_infinite(), bounds.upper.is_infinite());
        for k in 0..self.matrix.column_length(j) {
            let Some((i, entry)) = self.matrix.column(j).nth(k).filter(|_| !(lower && upper))
            else {
                break;
            };
            if self.activities[i].is_none() && self.matrix.row_length(i) > LONGEST_RESUMMED {
                continue;
            }
            let (row, rest) = (self.row_bounds[i], self.activity(i).without(bounds.scaled(entry)));
            let implied =
                Bounds::new(row.lower - rest.upper, row.upper - rest.lower).divided(entry);
            lower |= at_most(bounds.lower, implied.lower);
            upper |= at_most(implied.upper, bounds.upper);
        }
        lower && upper
    }

    /// In `entry · x + partner_entry · x' = b`, cuts the bounds of x' by those of x.
    fn move_bounds(
        &mut self,
        row: usize,
        (column, entry): (usize, f64),
        (partner, partner_entry): (usize, f64),
    ) -> Outcome {
        let term = self.column_bounds[column].scaled(-entry).shifted(self.row_bounds[row].lower);
        let (bounds, moved) = intersect(self.column_bounds[partner], term.divided(partner_entry))?;
        self.trail.push(Step::MovedBounds { row, column, entry, partner, partner_entry, moved });
        self.set_column_bounds(partner, bounds);
        Ok(())
    }

    /// Replaces the column by (b − Σ `others`) / `entry` everywhere.
    fn substitute(&mut self, row: usize, (column, entry): (usize, f64), others: &[(usize, f64)]) {
        let (rhs, cost) = (self.row_bounds[row].lower, self.costs[column]);
        self.remove_row(row);
        let uses = self.trail.store(self.matrix.column(column));
        self.remove_column(column);
        for &(i, used) in self.trail.stored(uses) {
            self.row_bounds[i] = self.row_bounds[i].shifted(-used / entry * rhs);
            others.iter().for_each(|&(k, other)| self.matrix.add(i, k, -used / entry * other));
        }
        self.offset += cost / entry * rhs;
        others.iter().for_each(|&(k, other)| self.costs[k] -= cost / entry * other);
        let others = self.trail.store(others.iter().copied());
        self.trail.push(Step::Substituted { row, column, entry, rhs, cost, others, uses });
    }
}
