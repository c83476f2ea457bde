//! Steps of the dual simplex method, with the long-step ratio test.

use actipm_linalg::FactorError;
use actipm_lp::Bounds;

use crate::polish::Stepped;
use crate::pricing::Pricing;
use crate::ratio::{Blocker, long_step};
use crate::state::State;

impl State<'_> {
    /// How far a variable is outside its bounds, if that is beyond its tolerance and `floor`.
    #[inline]
    pub fn primal_violation(&self, variable: usize, floor: f64) -> f64 {
        let violation = self.bounds[variable].violation(self.values[variable]);
        if violation > floor && violation > self.value_tolerances[variable] {
            violation
        } else {
            0.0
        }
    }

    /// Takes a basic variable that is outside its bounds out of the basis.
    pub fn dual_step(&mut self, pricing: &mut Pricing, floor: f64) -> Result<Stepped, FactorError> {
        let (leaving, position) = loop {
            let best = pricing.best(|v| self.primal_violation(v, floor));
            let Some((v, position)) = best.and_then(|v| Some((v, self.basis.position(v)?))) else {
                return Ok(Stepped::No);
            };
            if pricing.confirm(v, self.tableau.load_inverse_row(&mut self.basis, position)?) {
                break (v, position);
            }
        };
        self.tableau.complete_row(&self.basis);
        let bound = self.bounds[leaving].clamp(self.values[leaving]);
        let change = bound - self.values[leaving];
        let span = |v: usize| self.bounds[v].upper - self.bounds[v].lower;
        let passed = long_step(self.dual_blockers(change.signum()), span, change.abs());
        if let Some(last) = passed.last() {
            self.flip(&passed, pricing, floor)?;
            self.shift_duals(position, (last.room / last.entry.abs()).copysign(change));
        }
        let Some(entering) = self.move_dual(position, f64::INFINITY.copysign(change)) else {
            return Ok(Stepped::No);
        };
        let step = (self.values[leaving] - bound) / entering.entry;
        self.tableau.load_column(&mut self.basis, entering.index)?;
        self.move_basics(step, pricing, floor);
        self.values[entering.index] += step;
        self.values[leaving] = bound;
        let basic = self.basis.variables();
        let column =
            self.tableau.column().iter().map(|&(position, entry)| (basic[position], entry));
        pricing.exchange((leaving, entering.index), entering.entry, column);
        self.basis.exchange(entering.index, position, entering.entry).map(|()| Stepped::Yes)
    }

    /// Takes these variables to their other bounds.
    fn flip(
        &mut self,
        passed: &[Blocker],
        pricing: &mut Pricing,
        floor: f64,
    ) -> Result<(), FactorError> {
        let moves = passed.iter().map(|&Blocker { index, .. }| {
            let (Bounds { lower, upper }, from) = (self.bounds[index], self.values[index]);
            self.values[index] = if from <= lower { upper } else { lower };
            (index, self.values[index] - from)
        });
        self.tableau.load_combination(&mut self.basis, moves)?;
        self.move_basics(1.0, pricing, floor);
        Ok(())
    }

    /// Moves the basic variables for a `step` along the tableau's column.
    fn move_basics(&mut self, step: f64, pricing: &mut Pricing, floor: f64) {
        for &(position, entry) in self.tableau.column() {
            let variable = self.basis.variables()[position];
            self.values[variable] -= step * entry;
            if self.primal_violation(variable, floor) > 0.0 {
                pricing.suspect(variable);
            }
        }
    }
}
