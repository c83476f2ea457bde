//! An iteration of the primal simplex method: a variable whose reduced cost has the wrong sign moves.

mod pricing;
mod ratio;

use actipm_lp::Bounds;

pub(crate) use self::pricing::Pricing;
use self::ratio::{Block, Entering, ratio_test};
use crate::Simplex;
use crate::iterate::{Moves, irregular};
use crate::parameters::*;
use crate::run::Step;

impl Simplex {
    pub(crate) fn primal_step(&mut self, entering: usize) -> Step {
        self.tableau.load_column(entering);
        if !self.primal_pricing.confirm(&self.iterate, &self.tableau, entering) {
            return Step::Retry;
        }
        let (dual, Bounds { lower, upper }) =
            (self.iterate.duals[entering], self.iterate.bounds[entering]);
        let (sign, range, overshoot) = (-dual.signum(), upper - lower, self.round.overshoot);
        let mut asked = Entering { sign, range, overshoot, min_pivot: MIN_PIVOT };
        let mut block = ratio_test(&self.tableau, &self.iterate, asked);
        if matches!(block, Block::Nothing) && self.round.is_telling(dual) {
            self.round.direction = self.primal_ray(entering, sign);
            if self.round.direction.is_some() {
                return Step::Finished;
            } else if self.refresh() {
                return Step::Retry;
            }
            asked.min_pivot = LAST_RESORT_PIVOT;
            block = ratio_test(&self.tableau, &self.iterate, asked);
        }
        match block {
            Block::Basic { position, step } => self.pivot(entering, position, sign, step),
            Block::OtherBound => {
                self.move_basics(sign * range);
                self.iterate.rest(entering, Moves::suiting(dual));
                self.primal_pricing.score(&self.iterate, entering);
                self.primal = None;
                Step::Taken
            }
            Block::Nothing => self.tolerate_dual(entering),
        }
    }

    /// Leaves a violation that no pivot removes to the next check.
    fn tolerate_dual(&mut self, variable: usize) -> Step {
        self.iterate.dual_tolerances[variable] = 2.0 * self.iterate.duals[variable].abs();
        self.primal_pricing.score(&self.iterate, variable);
        Step::Retry
    }

    fn move_basics(&mut self, step: f64) {
        let (values, basic) = (&mut self.iterate.values[..], self.tableau.basic());
        if step != 0.0 {
            self.tableau.column().for_each(|(k, entry)| values[basic[k]] -= step * entry);
        }
    }

    fn pivot(&mut self, entering: usize, position: usize, sign: f64, step: f64) -> Step {
        let pivot = self.tableau.column.values[position];
        if pivot.abs() < SMALL_PIVOT && self.primal_pricing.postpone(entering) {
            return Step::Retry;
        }
        self.tableau.load_row(position);
        let in_row = self.tableau.matrix.dot(entering, &self.tableau.inverse_row.values);
        let error = (in_row / pivot - 1.0).abs();
        if error > PIVOT_MISMATCH.0 && self.refresh() {
            return Step::Retry;
        } else if error > PIVOT_MISMATCH.1 {
            return self.tolerate_dual(entering);
        }

        let leaving = self.tableau.basic()[position];
        // A value that has overshot would make the step go backwards.
        let (bounds, value) = (&mut self.iterate.bounds[leaving], self.iterate.values[leaving]);
        if step == 0.0 {
            *bounds =
                if bounds.is_fixed() { Bounds::fixed(value) } else { holding(*bounds, value) };
        }
        self.move_basics(sign * step);
        let iterate = &mut self.iterate;
        iterate.values[entering] += sign * step;
        iterate.moves[entering] = Moves::Never;
        iterate.rest(leaving, Moves::suiting(sign * pivot));
        self.primal_pricing.update(iterate, &mut self.tableau, entering, position);
        self.dual_pricing.forget_weight(position);

        self.exchange(entering, position);
        if self.round.stalls(step * pivot.abs() <= NEGLIGIBLE_ENTRY) {
            self.perturb_bounds();
        }
        Step::Taken
    }

    /// Shifts the bounds that basic variables are beyond.
    pub(crate) fn shift_to_primal_feasible(&mut self) {
        let iterate = &mut self.iterate;
        for &v in self.tableau.basic() {
            let (bounds, value) = (&mut iterate.bounds[v], iterate.values[v]);
            if bounds.violation(value) > iterate.value_tolerances[v] {
                *bounds = holding(*bounds, value);
            }
        }
    }

    /// Moves the bounds that basic variables are at outwards by small, irregular amounts, which breaks
    /// ties in the ratio test. A fixed variable needs none: once it has left, it stays out.
    fn perturb_bounds(&mut self) {
        for &v in self.tableau.basic() {
            let (bounds, value) = (&mut self.iterate.bounds[v], self.iterate.values[v]);
            let size = self.round.perturbation * (1.0 + value.abs());
            let size = size * irregular(v + self.iterations).abs();
            if !bounds.is_fixed() {
                *bounds = holding(holding(*bounds, value - size), value + size);
            }
        }
        self.tableau.charge_passes(0.5);
    }
}

/// The least interval that holds `bounds` and `value`.
fn holding(bounds: Bounds, value: f64) -> Bounds {
    Bounds::new(bounds.lower.min(value), bounds.upper.max(value))
}
