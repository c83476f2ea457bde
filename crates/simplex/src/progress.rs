//! How far a run that is out of budget still is from its end.

use crate::Simplex;
use crate::run::Phase;

impl Simplex {
    /// The violations that the iterations under way still have to remove. It solves for nothing, and
    /// so is far cheaper than [`Self::infeasibilities`]. While the basis is not yet dual feasible,
    /// every row counts once more.
    #[doc(hidden)]
    pub fn violations_left(&self) -> usize {
        let iterate = &self.iterate;
        let is_violated = |&(position, &v): &(usize, &usize)| {
            let value = self.dual_pricing.value(position);
            iterate.bounds[v].violation(value) > iterate.value_tolerances[v]
        };
        let primal = || self.tableau.basic().iter().enumerate().filter(is_violated).count();
        match self.phase {
            Phase::DualOne => self.row_count() + primal(),
            Phase::Dual => primal(),
            Phase::Primal => {
                (0..self.bounds.len()).filter(|&v| iterate.is_dual_infeasible(v)).count()
            }
            Phase::Check => 0,
        }
    }
}
