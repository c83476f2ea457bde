//! The few simplex steps that a nearly right prediction leaves, on the factors the pushes ended
//! with. Setting up HiGHS for them would cost several iterations of the IPM.
//!
//! There is no guard against stalling but the budget; whatever is left over is the caller's.

use actipm_lp::Limits;
use actipm_lp::sparse::largest_magnitude;
use actipm_native::FactorError;

use crate::CrossoverError;
use crate::state::{State, allowed_duals};
use crate::tableau::TableauRows;

/// Each round starts from fresh solves, and the last only confirms.
const MAX_ROUNDS: usize = 6;

/// Within a round, values and duals drift by about this share of the largest violation at its start.
const DRIFT: f64 = 1e-9;

/// The index of the largest violation above `floor`.
fn worst(violations: impl Iterator<Item = f64>, floor: f64) -> Option<usize> {
    let larger =
        |worst: (usize, f64), (index, size)| if size > worst.1 { (index, size) } else { worst };
    Some(violations.enumerate().fold((0, floor), larger))
        .filter(|worst| worst.1 > floor)
        .map(|worst| worst.0)
}

#[inline]
fn beyond(violation: f64, tolerance: f64) -> f64 {
    if violation > tolerance { violation } else { 0.0 }
}

impl State<'_> {
    /// Dual steps on the costs that the pushes left, then primal steps on the true ones. Returns
    /// y and the steps taken; the values and y are those of the final basis.
    pub fn polish(
        &mut self,
        budget: usize,
        limits: &Limits,
    ) -> Result<(Vec<f64>, usize), CrossoverError> {
        let (mut steps, mut y) = (0, Vec::new());
        for round in 1..=MAX_ROUNDS {
            let (before, budget) = (steps, if round < MAX_ROUNDS { budget } else { 0 });
            self.solve_for_values()?;
            let floor = DRIFT * largest_magnitude(self.primal_violations());
            while steps < budget && self.dual_step(floor)? {
                steps += 1;
                limits.check().map_err(CrossoverError::Halted)?;
            }
            y = self.solve_for_duals()?;
            let floor = DRIFT * largest_magnitude(self.dual_violations());
            while steps < budget && self.primal_step(floor)? {
                steps += 1;
                limits.check().map_err(CrossoverError::Halted)?;
            }
            if steps == before {
                break;
            }
        }
        Ok((y, steps))
    }

    fn primal_violations(&self) -> impl Iterator<Item = f64> {
        self.basis
            .variables()
            .iter()
            .map(|&v| beyond(self.bounds[v].violation(self.values[v]), self.value_tolerances[v]))
    }

    fn dual_violations(&self) -> impl Iterator<Item = f64> {
        let pairs = self.bounds.iter().zip(self.values.iter().zip(&self.duals));
        pairs.zip(&self.dual_tolerances).map(|((&bounds, (&value, &dual)), &tolerance)| {
            // Most have the right sign for a lower bound, which is the quicker test.
            if dual >= 0.0 && value <= bounds.lower {
                0.0
            } else {
                beyond(allowed_duals(bounds, value).violation(dual), tolerance)
            }
        })
    }

    /// The largest primal and dual violation that is beyond its tolerance.
    pub fn infeasibilities(&self) -> [f64; 2] {
        [largest_magnitude(self.primal_violations()), largest_magnitude(self.dual_violations())]
    }

    /// How many there are of each.
    pub fn violation_counts(&self) -> [usize; 2] {
        let is_one = |violation: &f64| *violation > 0.0;
        [
            self.primal_violations().filter(is_one).count(),
            self.dual_violations().filter(is_one).count(),
        ]
    }

    /// Takes the basic variable that is furthest outside its bounds out of the basis, if it can.
    fn dual_step(&mut self, floor: f64) -> Result<bool, FactorError> {
        let Some(position) = worst(self.primal_violations(), floor) else { return Ok(false) };
        let leaving = self.basis.variables()[position];
        let bound = self.bounds[leaving].clamp(self.values[leaving]);
        let change = bound - self.values[leaving];
        let Some(entering) = self.move_dual(position, f64::INFINITY.copysign(change))? else {
            return Ok(false);
        };
        let step = -change / entering.entry;
        let (column, basic) = self.basis.tableau_column(entering.index)?;
        column.entries().for_each(|(position, entry)| self.values[basic[position]] -= step * entry);
        self.values[entering.index] += step;
        self.values[leaving] = bound;
        self.basis.exchange(entering.index, position, entering.entry).map(|()| true)
    }

    /// Moves the variable whose reduced cost is furthest wrong, if a bound stops it.
    fn primal_step(&mut self, floor: f64) -> Result<bool, FactorError> {
        let Some(entering) = worst(self.dual_violations(), floor) else { return Ok(false) };
        let (bounds, dual) = (self.bounds[entering], self.duals[entering]);
        let goal = if dual < 0.0 { bounds.upper } else { bounds.lower };
        let Some(leaving) = self.move_primal(entering, goal)? else { return Ok(goal.is_finite()) };
        let step = -dual / leaving.entry;
        let rows = self.rows.get_or_insert_with(|| TableauRows::new(self.model.matrix()));
        rows.row(&mut self.basis, leaving.index)?
            .iter()
            .for_each(|&(v, entry)| self.duals[v] += step * entry);
        (self.duals[entering], self.duals[self.basis.variables()[leaving.index]]) = (0.0, step);
        self.basis.exchange(entering, leaving.index, leaving.entry).map(|()| true)
    }
}
