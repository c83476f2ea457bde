//! Keeping the iterate dual feasible, and its reduced costs away from zero.

use crate::Simplex;
use crate::iterate::{Moves, irregular};

impl Simplex {
    /// Takes each variable whose reduced cost has the wrong sign to its other bound, if it has one.
    /// The basic values have to be solved for afterwards.
    pub(crate) fn flip_to_dual_feasible(&mut self) {
        for v in 0..self.bounds.len() {
            if self.iterate.is_dual_infeasible(v) {
                self.iterate.rest(v, Moves::suiting(self.iterate.duals[v]));
                self.primal = None;
            }
        }
    }

    /// Shifts the cost of each variable whose reduced cost has the wrong sign.
    pub(crate) fn shift_to_dual_feasible(&mut self) {
        for v in 0..self.bounds.len() {
            if self.iterate.is_dual_infeasible(v) {
                self.iterate.shift_cost(v, self.nudge(v));
            }
        }
    }

    /// Moves reduced costs further to their right side by small, irregular amounts, which breaks ties
    /// in the ratio test. Only those within so many perturbations of zero are moved.
    pub(crate) fn perturb_costs(&mut self, within: f64) {
        for v in 0..self.bounds.len() {
            let (dual, nudge) = (self.iterate.duals[v], self.nudge(v));
            if nudge != 0.0 && dual.abs() <= within * nudge.abs() {
                self.iterate.shift_cost(v, dual + nudge);
            }
        }
        self.tableau.charge_passes(1.0);
    }

    /// A small reduced cost of the right sign.
    #[inline]
    fn nudge(&self, variable: usize) -> f64 {
        let sign = match self.iterate.moves[variable] {
            Moves::Up => 1.0,
            Moves::Down => -1.0,
            Moves::Never | Moves::Both => return 0.0,
        };
        let size = self.round.perturbation * (1.0 + self.costs[variable].abs());
        size * irregular(variable + self.iterations).copysign(sign)
    }
}
