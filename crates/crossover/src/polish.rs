//! The simplex steps that a nearly right prediction leaves, on the factors the pushes ended with.
//! Setting up HiGHS for them would cost several iterations of the IPM.
//!
//! Whatever the budget leaves over is the caller's.

use actipm_linalg::FactorError;
use actipm_lp::Limits;
use actipm_lp::sparse::largest_magnitude;

use crate::CrossoverError;
use crate::pricing::Pricing;
use crate::state::{State, allowed_duals};
use crate::tolerances::irregular;

/// Each round starts from fresh solves.
const MAX_ROUNDS: usize = 5;
/// Within a round, values and duals drift by about this share of the largest violation at its start.
const DRIFT: f64 = 1e-9;

/// After so many steps of a phase, ties are broken by changes of about this size in the scaled model.
/// That keeps the steps from cycling, and the next fresh solve undoes it.
const PERTURBED_FROM: usize = 20;
const PERTURBATION: f64 = 1e-9;

/// Whether a simplex step was taken. If not, none is needed, or nothing blocks it.
#[derive(PartialEq)]
pub(crate) enum Stepped {
    Yes,
    No,
}

/// The steps taken, and where they have to end.
pub(crate) struct Meter<'a> {
    pub steps: usize,
    pub max_steps: usize,
    /// In the terms of [`State::work`].
    pub max_work: f64,
    pub limits: &'a Limits,
}

impl Meter<'_> {
    pub fn steps_left(&self, state: &State) -> usize {
        if state.work() < self.max_work { self.max_steps - self.steps } else { 0 }
    }
}

impl State<'_> {
    /// Dual steps on the costs that the pushes left, then primal steps on the true ones. The values
    /// have been solved for. Returns y; it and the values are those of the final basis.
    pub fn polish(&mut self, meter: &mut Meter) -> Result<Vec<f64>, CrossoverError> {
        let (mut y, mut y_solved_at) = (Vec::new(), None);
        for _ in 0..MAX_ROUNDS {
            let before = meter.steps;
            self.phase(meter, Self::primal_violation, Self::perturb_duals, Self::dual_step)?;
            if y_solved_at.replace(meter.steps) != Some(meter.steps) {
                y = self.solve_for_duals()?;
            }
            self.phase(meter, Self::dual_violation, Self::perturb_values, Self::primal_step)?;
            if meter.steps == before {
                return Ok(y);
            }
            self.solve_for_values()?;
        }
        Ok(self.solve_for_duals()?)
    }

    /// Takes steps while there is a `violation` to mend.
    fn phase(
        &mut self,
        meter: &mut Meter,
        violation: impl Fn(&Self, usize, f64) -> f64,
        perturb: fn(&mut Self),
        step: fn(&mut Self, &mut Pricing, f64) -> Result<Stepped, FactorError>,
    ) -> Result<(), CrossoverError> {
        if meter.steps_left(self) == 0 {
            return Ok(());
        }
        let count = self.values.len();
        let violated: Vec<_> = (0..count).filter(|&v| violation(self, v, 0.0) > 0.0).collect();
        if violated.is_empty() {
            return Ok(());
        }
        let floor = DRIFT * largest_magnitude(violated.iter().map(|&v| violation(self, v, 0.0)));
        let (mut pricing, before) = (Pricing::new(count, violated.into_iter()), meter.steps);
        while meter.steps_left(self) > 0 && step(self, &mut pricing, floor)? == Stepped::Yes {
            meter.steps += 1;
            self.priced += pricing.count();
            meter.limits.check().map_err(CrossoverError::Halted)?;
            if meter.steps == before + PERTURBED_FROM {
                perturb(self);
            }
        }
        Ok(())
    }

    /// A small, irregular step away from the bound that a variable is at, or zero if it is at none.
    fn nudge(&self, variable: usize) -> f64 {
        let allowed = allowed_duals(self.bounds[variable], self.values[variable]);
        let size = PERTURBATION * irregular(variable).abs();
        allowed.clamp(size) + allowed.clamp(-size)
    }

    /// Moves reduced costs off zero, as a small change of the costs would.
    fn perturb_duals(&mut self) {
        for v in (0..self.values.len()).filter(|&v| self.basis.position(v).is_none()) {
            self.duals[v] += self.nudge(v);
        }
    }

    /// Moves basic variables off their bounds, as a small change of the sides would.
    fn perturb_values(&mut self) {
        for &v in self.basis.variables() {
            self.values[v] += self.nudge(v);
        }
    }

    /// The largest primal and dual violation that is beyond its tolerance.
    pub fn infeasibilities(&self) -> [f64; 2] {
        [Self::primal_violation, Self::dual_violation].map(|violation| {
            largest_magnitude((0..self.values.len()).map(|v| violation(self, v, 0.0)))
        })
    }

    /// How many there are of each.
    pub fn violation_counts(&self) -> [usize; 2] {
        [Self::primal_violation, Self::dual_violation].map(|violation| {
            (0..self.values.len()).filter(|&v| violation(self, v, 0.0) > 0.0).count()
        })
    }
}
