//! When to leave the interior point method.
//!
//! Each bound whose prediction is unsettled costs about one simplex iteration later, so the IPM
//! stops once they are fewer than the simplex iterations that one more of its own would cost.

use actipm_ipm::{FactorSize, Progress};
use actipm_lp::Model;

use crate::Exit;

const CONVERGED: f64 = 1e-8;
/// Trends are trusted only below this error.
const NEAR: f64 = 1e-4;
/// An IPM iteration in simplex iterations: this many for its solves, and for its factorisation
/// one for each so many flops to an entry of the model.
const PIVOTS_FOR_SOLVES: f64 = 2.0;
const FLOPS_PER_PIVOT_STEP: f64 = 200.0;
/// The iterations without progress after which the IPM is stuck, near an optimum and far from one.
const PATIENCE_NEAR: usize = 3;
const PATIENCE_FAR: usize = 15;
/// A stalled iterate is still worth a crossover below this error.
const USABLE: f64 = 1e-2;
const MOST_ITERATIONS: usize = 300;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Continue,
    CrossOver,
    GiveUp,
}

pub(crate) struct ExitRule {
    exit: Exit,
    /// The simplex iterations that cost as much as one of the IPM.
    pivots_an_iteration: f64,
    least_mu: f64,
    /// The least of μ, the primal and the dual residual that counted as progress.
    records: [f64; 3],
    idle_iterations: usize,
}

impl ExitRule {
    pub fn new(exit: Exit, model: &Model, factor: FactorSize) -> Self {
        let pivot_work = model.matrix().nnz() + 4 * (model.row_count() + model.column_count());
        let pivots_an_iteration =
            PIVOTS_FOR_SOLVES + factor.flops / (FLOPS_PER_PIVOT_STEP * pivot_work as f64);
        Self {
            exit,
            pivots_an_iteration,
            least_mu: f64::INFINITY,
            records: [f64::INFINITY; 3],
            idle_iterations: 0,
        }
    }

    /// What to do at an iterate from which the IPM cannot go on.
    pub fn at_dead_end(progress: &Progress) -> Verdict {
        if progress.error() < USABLE { Verdict::CrossOver } else { Verdict::GiveUp }
    }

    pub fn judge(&mut self, progress: &Progress, unsettled: usize) -> Verdict {
        let error = progress.error();
        let settled = error < NEAR && unsettled as f64 <= self.pivots_an_iteration;
        if error < CONVERGED || (settled && self.exit == Exit::Settled) {
            return Verdict::CrossOver;
        }
        self.idle_iterations += 1;
        let measures = [progress.mu, progress.primal_residual, progress.dual_residual];
        for (record, measure) in self.records.iter_mut().zip(measures) {
            if measure < 0.8 * *record && measure > 1e-6 * CONVERGED {
                (*record, self.idle_iterations) = (measure, 0);
            }
        }
        self.least_mu = self.least_mu.min(progress.mu);
        let patience = if error < NEAR { PATIENCE_NEAR } else { PATIENCE_FAR };
        // With μ at rounding level the residuals can no longer fall; with μ exploding they never will.
        let spent = progress.mu < 1e-14 * (1.0 + progress.primal_objective.abs()) * error.min(1.0);
        let stuck = self.idle_iterations >= patience || spent || progress.mu > 1e8 * self.least_mu;
        if stuck || progress.iteration >= MOST_ITERATIONS {
            Self::at_dead_end(progress)
        } else {
            Verdict::Continue
        }
    }
}
