//! Columns that an equation can express in the others: those whose bounds the rows imply, and
//! either column of a doubleton, whose bounds can move to its partner.

use actipm_lp::Bounds;

use crate::Outcome;
use crate::binding::Binding;
use crate::parameters::{MAX_FILL, MAX_RESUMMED, MIN_PIVOT};
use crate::stack::{Reduction, Tightened};
use crate::tolerance::{at_most, intersect, unless_cancelled};
use crate::work::Work;

/// Whether a column of this `length` may be substituted by an equation of this `width`.
fn fits(length: usize, width: usize) -> bool {
    (length - 1) * (width - 1) < length + width + MAX_FILL
}

impl Work<'_> {
    pub(crate) fn substitute_columns(&mut self) -> Outcome {
        let mut equation = Vec::new();
        // A wide equation can serve only a column of two entries or fewer, and most have none.
        let mut shortest = vec![3; self.row_is_live.len()];
        for j in (0..self.costs.len()).filter(|&j| self.matrix.column_length(j) <= 2) {
            self.matrix.column(j).for_each(|(i, _)| shortest[i] = 2);
        }
        for (row, shortest) in shortest.into_iter().enumerate() {
            let width = self.matrix.row_length(row);
            if width < 2 || !self.row_bounds[row].is_fixed() || !fits(shortest, width) {
                continue;
            }
            equation.clear();
            equation.extend(self.matrix.row(row));
            let mut largest = None;
            let mut best: Option<(usize, usize)> = None;
            for (k, &(j, entry)) in equation.iter().enumerate() {
                let length = self.matrix.column_length(j);
                if fits(length, width)
                    && self.is_linear(j)
                    && best.is_none_or(|(_, shortest)| length < shortest)
                    && (width == 2 || self.is_implied_free(j))
                    && self.is_stable(
                        (j, entry),
                        *largest.get_or_insert_with(|| self.largest_entry(row)),
                    )
                {
                    best = Some((k, length));
                }
            }
            let Some((k, _)) = best else { continue };
            let pivot = equation.swap_remove(k);
            if self.may_move_bounds(&equation) {
                self.eliminate(row, pivot, &equation)?;
            }
        }
        Ok(())
    }

    /// Substitutes columns through the inequalities that may be made equations.
    pub(crate) fn substitute_through_inequalities(&mut self) -> Outcome {
        for j in 0..self.costs.len() {
            let length = self.matrix.column_length(j);
            if length < 2 || !self.is_linear(j) {
                continue;
            }
            let Some(binding @ Binding { row, entry, .. }) = self.binding(j) else { continue };
            let width = self.matrix.row_length(row);
            if width < 2
                || !fits(length, width)
                || !(width == 2 || self.is_implied_free(j))
                || !self.is_stable((j, entry), self.largest_entry(row))
            {
                continue;
            }
            let others: Vec<_> = self.matrix.row(row).filter(|&(k, _)| k != j).collect();
            if self.may_move_bounds(&others) {
                self.bind(binding);
                self.eliminate(row, (j, entry), &others)?;
            }
        }
        Ok(())
    }

    /// Whether `entry` may be the pivot of a row with this `largest` entry.
    fn is_stable(&self, (j, entry): (usize, f64), largest: f64) -> bool {
        entry.abs() * self.scaling.columns()[j] >= MIN_PIVOT * largest
    }

    fn may_move_bounds(&mut self, others: &[(usize, f64)]) -> bool {
        others.len() > 1 || self.may_tighten(others[0].0)
    }

    fn eliminate(&mut self, row: usize, pivot: (usize, f64), others: &[(usize, f64)]) -> Outcome {
        if let [partner] = *others {
            self.move_bounds(row, pivot, partner)?;
        }
        self.substitute(row, pivot, others);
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
            let implied = self.implied_sides(i, j, entry);
            (lower, upper) = (lower || implied.lower, upper || implied.upper);
        }
        lower && upper
    }

    /// The bounds of column `j` that row `i`, in which it has this `entry`, implies.
    pub(crate) fn implied_sides(&mut self, i: usize, j: usize, entry: f64) -> Tightened {
        if self.activities[i].is_none() && self.matrix.row_length(i) > MAX_RESUMMED {
            return Tightened { lower: false, upper: false };
        }
        let (bounds, row, activity) = (self.column_bounds[j], self.row_bounds[i], self.activity(i));
        let rest = activity.without(bounds.scaled(entry));
        let implied = Bounds::new(row.lower - rest.upper, row.upper - rest.lower).divided(entry);
        let [below, above] = match entry > 0.0 {
            true => [activity.most, activity.least],
            false => [activity.least, activity.most],
        }
        .map(|extreme| (extreme.terms + self.row_terms[i]) / entry.abs());
        Tightened {
            lower: at_most(bounds.lower, implied.lower, below),
            upper: at_most(implied.upper, bounds.upper, above),
        }
    }

    /// In `entry · x + partner_entry · x' = b`, cuts the bounds of x' by those of x.
    fn move_bounds(
        &mut self,
        row: usize,
        (column, entry): (usize, f64),
        (partner, partner_entry): (usize, f64),
    ) -> Outcome {
        let rhs = self.row_bounds[row].lower;
        let hidden = rhs.abs() + self.row_terms[row] + self.column_terms[column] * entry.abs();
        let term = self.column_bounds[column].scaled(-entry).shifted(rhs);
        let [lower, upper] = [term.lower, term.upper].map(|side| unless_cancelled(side, hidden));
        let terms = self.column_terms[partner].max(hidden / partner_entry.abs());
        let implied = Bounds::new(lower, upper).divided(partner_entry);
        let (bounds, moved) =
            intersect(self.column_bounds[partner], implied, terms).map_err(|side| {
                self.contradiction(side.flipped_if(partner_entry < 0.0), &[(row, 1.0)])
            })?;
        if moved.lower || moved.upper {
            self.column_terms[partner] = terms;
        }
        self.stack.push(Reduction::MovedBounds {
            row,
            column,
            entry,
            partner,
            partner_entry,
            moved,
        });
        self.set_column_bounds(partner, bounds);
        Ok(())
    }

    /// Replaces the column by (b − Σ `others`) / `entry` everywhere.
    fn substitute(&mut self, row: usize, (column, entry): (usize, f64), others: &[(usize, f64)]) {
        let (rhs, cost) = (self.row_bounds[row].lower, self.costs[column]);
        self.remove_row(row);
        let uses = self.stack.store(self.matrix.column(column));
        self.remove_column(column);
        for k in 0..self.stack.stored(uses).len() {
            let (i, used) = self.stack.stored(uses)[k];
            let factor = -used / entry;
            self.shift_row(i, factor * rhs, factor.abs() * self.row_terms[row]);
            others.iter().for_each(|&(k, other)| self.matrix.add(i, k, factor * other));
        }
        let others = self.stack.store(others.iter().copied());
        self.move_cost((column, entry), others, rhs);
        self.stack.push(Reduction::Substituted { row, column, entry, rhs, cost, others, uses });
    }
}
