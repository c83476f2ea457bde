//! When the large-scale IPM is getting nowhere.

use crate::parameters::{EXPLODED, NEAR, PATIENCE_FAR, PROGRESS, USABLE};
use actipm_ipm::Progress;

/// Whether an iterate from which the IPM cannot go on is close enough to an optimum to be used.
pub(crate) fn is_usable(progress: &Progress) -> bool {
    progress.error() < USABLE
}

/// The same near one.
#[derive(Clone, Copy)]
pub(crate) enum Patience {
    Short = 3,
    Long = 10,
}

pub(crate) struct Watchdog {
    least_mu: f64,
    /// The least of μ, the primal and the dual residual that counted as progress.
    records: [f64; 3],
    idle_iterations: usize,
}

impl Watchdog {
    pub fn new() -> Self {
        Self { least_mu: f64::INFINITY, records: [f64::INFINITY; 3], idle_iterations: 0 }
    }

    /// Takes in the next iterate.
    pub fn is_stuck(&mut self, progress: &Progress, near: Patience) -> bool {
        let error = progress.error();
        self.idle_iterations += 1;
        let measures = [progress.mu, progress.primal_residual, progress.dual_residual];
        for (record, measure) in self.records.iter_mut().zip(measures) {
            if measure < PROGRESS.0 * *record && measure > PROGRESS.1 {
                (*record, self.idle_iterations) = (measure, 0);
            }
        }
        self.least_mu = self.least_mu.min(progress.mu);
        let patience = if error < NEAR { near as usize } else { PATIENCE_FAR };
        // With μ at rounding level the residuals can no longer fall; with μ exploding they never will.
        let spent = progress.mu < 1e-14 * (1e-4 + progress.primal_objective.abs()) * error.min(1.0);
        self.idle_iterations >= patience || spent || progress.mu > EXPLODED * self.least_mu
    }
}
