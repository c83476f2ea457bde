//! Starting bases from the current iterate.

use actipm_crossover::{by_decreasing, paper_basis, ranked_basis};
use actipm_lp::Basis;
use actipm_predict::Ranking;

use super::Stepper;
use super::stepper::Running;
use crate::Error;

impl Stepper {
    /// The basis that takes columns in the order of the options' ranking while they stay
    /// independent. It is for the model, and ready for [`warm_start`](crate::warm_start).
    pub fn ranked_basis(&self) -> Result<Basis, Error> {
        self.basis(|running| {
            let order = by_decreasing(running.ranking.scores());
            ranked_basis(self.form().matrix(), &order, Ranking::TOLERANCE)
        })
    }

    /// The paper's basis: independent columns that are not predicted active, then predicted ones
    /// by increasing s. It needs a dense QR, and is refused past 5 · 10⁷ entries.
    pub fn paper_basis(&self) -> Result<Basis, Error> {
        self.basis(|running| {
            let active = running.predictor.partition().active();
            paper_basis(self.form().matrix(), &active, running.ipm.iterate().s.as_slice())
        })
    }

    fn basis<Cause: ToString>(
        &self,
        choose: impl FnOnce(&Running) -> Result<Vec<usize>, Cause>,
    ) -> Result<Basis, Error> {
        let columns = self.running.as_ref().map_or(Ok(Vec::new()), choose);
        Ok(self.standardized.basis(&columns.map_err(|cause| Error::Numerical(cause.to_string()))?))
    }
}
