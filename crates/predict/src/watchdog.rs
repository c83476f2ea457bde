//! When the large-scale IPM is getting nowhere.

use actipm_ipm::Progress;
use actipm_lp::Model;

use crate::parameters::{
    EXPLODED, LEADING_SHARE, PROGRESS, QUADRATIC_PATIENCE, ROUNDING_LEVEL, SHORT_PATIENCE, USABLE,
};

/// Whether an iterate from which the IPM cannot go on is close enough to an optimum to be used.
pub(crate) fn is_usable(progress: &Progress) -> bool {
    progress.error() < USABLE
}

/// The iterations without progress after which the IPM is stuck: `near` an optimum, and `far` from one.
#[derive(Clone, Copy)]
pub struct Patience {
    /// An iterate is near below this error.
    pub(crate) near_below: f64,
    pub(crate) near: usize,
    pub(crate) far: usize,
}

impl Default for Patience {
    fn default() -> Self {
        SHORT_PATIENCE
    }
}

pub(crate) struct Watchdog {
    /// In a QP, μ has to rise where the optimal duals are far larger than those of the start. So its
    /// complementarity is watched instead, which is relative to the objective.
    is_quadratic: bool,
    least_mu: f64,
    /// The least complementarity, primal residual and dual residual that counted as progress.
    records: [f64; 3],
    idle_iterations: usize,
}

impl Watchdog {
    pub fn new(model: &Model) -> Self {
        let (is_quadratic, records) = (model.is_quadratic(), [f64::INFINITY; 3]);
        Self { is_quadratic, least_mu: f64::INFINITY, records, idle_iterations: 0 }
    }

    /// Takes in the next iterate. `patience` is that with an LP.
    pub fn is_stuck(&mut self, progress: &Progress, patience: Patience) -> bool {
        let (error, mu) = (progress.error(), progress.mu);
        self.least_mu = self.least_mu.min(mu);
        // With μ at rounding level the residuals can no longer fall; with μ exploding they never will.
        let is_spent =
            mu < ROUNDING_LEVEL * (1e-4 + progress.primal_objective.abs()) * error.min(1.0);
        let (complementarity, floor, patience, is_hopeless) = match self.is_quadratic {
            true => (
                progress.complementarity,
                LEADING_SHARE * error.min(1.0),
                QUADRATIC_PATIENCE,
                error < ROUNDING_LEVEL,
            ),
            false => (mu, 0.0, patience, is_spent || mu > EXPLODED * self.least_mu),
        };
        self.idle_iterations += 1;
        let measures = [complementarity, progress.primal_residual, progress.dual_residual];
        for (record, measure) in self.records.iter_mut().zip(measures) {
            if measure < PROGRESS * *record && measure > floor.max(ROUNDING_LEVEL) {
                (*record, self.idle_iterations) = (measure, 0);
            }
        }
        is_hopeless
            || self.idle_iterations
                >= if error < patience.near_below { patience.near } else { patience.far }
    }
}
