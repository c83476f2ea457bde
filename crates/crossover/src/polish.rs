//! The few simplex steps that a nearly right prediction leaves, on the factors the pushes ended
//! with. Setting up HiGHS for them would cost several iterations of the IPM.
//!
//! There is no guard against stalling but the budget; whatever is left over is the caller's.

use actipm_lp::Limits;
use actipm_lp::sparse::largest_magnitude;
use actipm_reference::FactorError;

use crate::CrossoverError;
use crate::ratio::clamped;
use crate::state::{State, allowed_duals};
use crate::tableau::TableauRows;

/// A violation counts from this size, plus this share of the largest entry of its vector.
const TOLERANCE: (f64, f64) = (1e-8, 1e-14);
/// Each round starts from fresh solves, and the last only confirms.
const MOST_ROUNDS: usize = 4;

fn tolerance(vector: &[f64]) -> f64 {
    TOLERANCE.0 + TOLERANCE.1 * largest_magnitude(vector.iter().copied())
}

/// The index with the largest violation above `tolerance`.
fn worst(violations: impl Iterator<Item = f64>, tolerance: f64) -> Option<usize> {
    let larger = |worst: (Option<usize>, f64), (index, size)| {
        if size > worst.1 { (Some(index), size) } else { worst }
    };
    violations.enumerate().fold((None, tolerance), larger).0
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
        for round in 1..=MOST_ROUNDS {
            let (before, budget) = (steps, if round < MOST_ROUNDS { budget } else { 0 });
            self.solve_for_values()?;
            let primal_tolerance = tolerance(&self.values);
            while steps < budget && self.dual_step(primal_tolerance)? {
                steps += 1;
                limits.check().map_err(CrossoverError::Halted)?;
            }
            y = self.solve_for_duals()?;
            let dual_tolerance = tolerance(&y);
            while steps < budget && self.primal_step(dual_tolerance)? {
                steps += 1;
                limits.check().map_err(CrossoverError::Halted)?;
            }
            if steps == before {
                break;
            }
        }
        Ok((y, steps))
    }

    /// Takes the basic variable that is furthest outside its bounds out of the basis, if it can.
    fn dual_step(&mut self, tolerance: f64) -> Result<bool, FactorError> {
        let violations =
            self.basis.variables().iter().map(|&v| self.bounds[v].violation(self.values[v]));
        let Some(position) = worst(violations, tolerance) else { return Ok(false) };
        let leaving = self.basis.variables()[position];
        let bound = clamped(self.bounds[leaving], self.values[leaving]);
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
    fn primal_step(&mut self, tolerance: f64) -> Result<bool, FactorError> {
        let pairs = self.bounds.iter().zip(self.values.iter().zip(&self.duals));
        let violations =
            pairs.map(|(&bounds, (&value, &dual))| allowed_duals(bounds, value).violation(dual));
        let Some(entering) = worst(violations, tolerance) else { return Ok(false) };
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
