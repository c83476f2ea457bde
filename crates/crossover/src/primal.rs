//! Steps of the primal simplex method.

use actipm_linalg::FactorError;

use crate::polish::Stepped;
use crate::pricing::Pricing;
use crate::state::{State, allowed_duals};

impl State<'_> {
    /// How far a reduced cost has the wrong sign, if that is beyond its tolerance and `floor`.
    #[inline]
    pub fn dual_violation(&self, variable: usize, floor: f64) -> f64 {
        let allowed = allowed_duals(self.bounds[variable], self.values[variable]);
        let violation = allowed.violation(self.duals[variable]);
        if violation > floor && violation > self.dual_tolerances[variable] {
            violation
        } else {
            0.0
        }
    }

    /// Moves a variable whose reduced cost has the wrong sign, if a bound stops it.
    pub fn primal_step(
        &mut self,
        pricing: &mut Pricing,
        floor: f64,
    ) -> Result<Stepped, FactorError> {
        let entering = loop {
            let best = pricing.best(|v| self.dual_violation(v, floor));
            let Some(v) = best.filter(|&v| self.basis.position(v).is_none()) else {
                return Ok(Stepped::No);
            };
            self.tableau.load_column(&mut self.basis, v)?;
            let squares: f64 = self.tableau.column().iter().map(|(_, entry)| entry * entry).sum();
            if pricing.confirm(v, 1.0 + squares) {
                break v;
            }
        };
        let (bounds, dual) = (self.bounds[entering], self.duals[entering]);
        let goal = if dual < 0.0 { bounds.upper } else { bounds.lower };
        let Some(blocker) = self.move_primal(entering, goal) else {
            return Ok(if goal.is_finite() { Stepped::Yes } else { Stepped::No });
        };
        let (step, leaving) = (-dual / blocker.entry, self.basis.variables()[blocker.index]);
        self.tableau.load_row(&mut self.basis, blocker.index)?;
        for &(variable, entry) in self.tableau.row() {
            self.duals[variable] += step * entry;
            if self.dual_violation(variable, floor) > 0.0 {
                pricing.suspect(variable);
            }
        }
        (self.duals[entering], self.duals[leaving]) = (0.0, step);
        pricing.exchange((entering, leaving), blocker.entry, self.tableau.row().iter().copied());
        self.basis.exchange(entering, blocker.index, blocker.entry).map(|()| Stepped::Yes)
    }
}
