//! Starting bases from the current iterate of the paper's IPM.

use actipm_crossover::{by_decreasing, paper_basis, ranked_basis};
use actipm_lp::Basis;

use crate::{Activity, Error, Ranking, Stepper};

impl Stepper {
    /// The basis that takes columns in the order of the options' ranking while they stay
    /// independent. It is for the model, and ready for a warm start.
    pub fn ranked_basis(&self) -> Result<Basis, Error> {
        let order = by_decreasing(self.scores());
        self.basis(ranked_basis(self.form().matrix(), &order, Ranking::TOLERANCE))
    }

    /// The paper's basis: independent columns that are not predicted active, then predicted ones
    /// by increasing s. It needs a dense QR, and is refused past 5 · 10⁷ entries.
    pub fn paper_basis(&self) -> Result<Basis, Error> {
        let active: Vec<_> = self.activities().iter().map(|&it| it == Activity::Active).collect();
        let s = self.iterate().map_or(&[][..], |iterate| iterate.s.as_slice());
        self.basis(paper_basis(self.form().matrix(), &active, s))
    }

    fn basis(&self, columns: Result<Vec<usize>, impl ToString>) -> Result<Basis, Error> {
        Ok(self.standardized.basis(&columns.map_err(|cause| Error::Numerical(cause.to_string()))?))
    }
}
