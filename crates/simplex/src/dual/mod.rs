//! An iteration of the dual simplex method: a basic variable that is outside its bounds leaves.

mod costs;
mod pricing;
mod ratio;

pub(crate) use self::pricing::Pricing;
use self::ratio::Leaving;
pub(crate) use self::ratio::RatioTest;
use crate::Simplex;
use crate::iterate::Moves;
use crate::parameters::*;
use crate::run::{Phase, Step};

impl Simplex {
    pub(crate) fn dual_step(&mut self, position: usize) -> Step {
        self.tableau.load_inverse_row(position);
        if !self.dual_pricing.confirm(position, &self.tableau.inverse_row) {
            return Step::Retry;
        }
        self.tableau.complete_row();
        let (leaving, value) = (self.tableau.basic()[position], self.dual_pricing.value(position));
        let excess = value - self.iterate.bounds[leaving].clamp(value);
        let mut asked = Leaving { excess, overshoot: self.round.overshoot, min_pivot: MIN_PIVOT };
        let mut entering = self.dual_ratio.choose(self.tableau.row(), &self.iterate, asked);
        if entering.is_none() && self.round.is_telling(excess) {
            if self.phase == Phase::Dual
                && let Some(ray) = self.dual_ray(position, excess.signum())
            {
                return Step::Infeasible(ray);
            } else if self.refresh() {
                return Step::Retry;
            }
            asked.min_pivot = LAST_RESORT_PIVOT;
            entering = self.dual_ratio.choose(self.tableau.row(), &self.iterate, asked);
        }
        let Some(entering) = entering else { return self.tolerate_value(position) };

        let in_row = self.tableau.matrix.dot(entering, &self.tableau.inverse_row.values);
        if in_row.abs() < SMALL_PIVOT && self.dual_pricing.postpone(position) {
            return Step::Retry;
        }
        self.tableau.load_column(entering);
        let error = (self.tableau.column.values[position] / in_row - 1.0).abs();
        if error > PIVOT_MISMATCH.0 && self.refresh() {
            return Step::Retry;
        } else if error > PIVOT_MISMATCH.1 {
            return self.tolerate_value(position);
        }
        self.take_dual_step(position, entering, excess, in_row);
        Step::Taken
    }

    /// Leaves a violation that no pivot removes to the next check.
    fn tolerate_value(&mut self, position: usize) -> Step {
        let (variable, value) = (self.tableau.basic()[position], self.dual_pricing.value(position));
        let violation = self.iterate.bounds[variable].violation(value);
        self.iterate.values[variable] = value;
        self.iterate.value_tolerances[variable] = 2.0 * violation;
        self.dual_pricing.replace(position, &self.iterate, variable);
        Step::Retry
    }

    fn take_dual_step(&mut self, position: usize, entering: usize, excess: f64, in_row: f64) {
        let Self { tableau, iterate, dual_pricing: pricing, dual_ratio: ratio, .. } = self;
        let leaving = tableau.basic()[position];
        // A reduced cost that has overshot would make the step go backwards.
        if iterate.duals[entering] * in_row * excess < 0.0 {
            iterate.shift_cost(entering, 0.0);
        }
        let is_degenerate = iterate.duals[entering].abs() <= NEGLIGIBLE_ENTRY;
        let (dual_step, duals) = (iterate.duals[entering] / in_row, &mut iterate.duals[..]);
        if dual_step != 0.0 {
            tableau.row().iter().for_each(|&(v, entry)| duals[v] -= dual_step * entry);
        }
        (duals[entering], duals[leaving]) = (0.0, -dual_step);

        if !ratio.flips.is_empty() {
            let flipped = ratio.flips.iter().map(|&v| {
                let from = iterate.values[v];
                iterate
                    .rest(v, if iterate.moves[v] == Moves::Up { Moves::Down } else { Moves::Up });
                (v, iterate.values[v] - from)
            });
            pricing.shift(tableau, flipped);
        }
        iterate.rest(leaving, Moves::suiting(-excess));
        let pivot = tableau.column.values[position];
        let step = (pricing.value(position) - iterate.values[leaving]) / pivot;
        pricing.update(tableau, position, step);
        iterate.values[entering] += step;
        iterate.moves[entering] = Moves::Never;
        pricing.replace(position, iterate, entering);

        self.exchange(entering, position);
        if self.round.stalls(is_degenerate) {
            self.perturb_costs(1.0);
        }
    }
}
