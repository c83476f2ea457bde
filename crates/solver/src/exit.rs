//! When to leave the interior point method.
//!
//! Each bound whose prediction is unsettled costs about one simplex iteration later, so the IPM
//! stops once those cost less than one more iteration of its own. If the simplex method then takes
//! much longer than that, the IPM resumes.

use actipm_ipm::{FactorSize, Progress};
use actipm_lp::Model;

use crate::Exit;

const CONVERGED: f64 = 1e-8;
/// Trends are trusted only below this error.
const NEAR: f64 = 1e-4;
/// An IPM iteration in simplex iterations: this many for its solves, and for its factorisation
/// one for each so many flops to an entry of the model.
const PIVOTS_FOR_SOLVES: f64 = 40.0;
const FLOPS_PER_PIVOT_STEP: f64 = 600.0;
/// The iterations without progress after which the IPM is stuck, near an optimum and far from one.
const PATIENCE_NEAR: usize = 3;
const PATIENCE_FAR: usize = 15;
/// A stalled iterate is still worth a crossover below this error.
const USABLE: f64 = 1e-2;
const MOST_ITERATIONS: usize = 300;
/// The simplex method may take this many iterations, and as long again as so many of the IPM's,
/// before the IPM resumes.
const CLEAN_UP_BUDGET: (f64, f64) = (100.0, 5.0);
/// A resumed IPM first cuts its error by this factor, and is never asked for less than the floor.
const RESUMED_FALL: f64 = 100.0;
const ERROR_FLOOR: f64 = 1e-12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Continue,
    /// Cross over, and come back if that goes badly.
    Pause,
    /// Cross over for good.
    Finish,
    GiveUp,
}

pub(crate) struct ExitRule {
    exit: Exit,
    /// The simplex iterations that cost as much as one of the IPM.
    pivots_an_iteration: f64,
    /// The errors below which a settled prediction, and any at all, ends the iterations.
    trusted_below: f64,
    converged_below: f64,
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
            trusted_below: NEAR,
            converged_below: CONVERGED,
            least_mu: f64::INFINITY,
            records: [f64::INFINITY; 3],
            idle_iterations: 0,
        }
    }

    /// What to do at an iterate from which the IPM cannot go on.
    pub fn at_dead_end(progress: &Progress) -> Verdict {
        if progress.error() < USABLE { Verdict::Finish } else { Verdict::GiveUp }
    }

    /// The simplex iterations that are worth trying after a pause.
    pub fn clean_up_budget(&self) -> usize {
        (CLEAN_UP_BUDGET.0 + CLEAN_UP_BUDGET.1 * self.pivots_an_iteration) as usize
    }

    /// Asks for a better iterate than the one paused at.
    pub fn resume(&mut self, progress: &Progress) {
        self.trusted_below = progress.error() / RESUMED_FALL;
        self.converged_below = self.converged_below.min(self.trusted_below);
    }

    pub fn judge(&mut self, progress: &Progress, unsettled: usize) -> Verdict {
        let error = progress.error();
        let settled = error < self.trusted_below && unsettled as f64 <= self.pivots_an_iteration;
        if error < self.converged_below || (settled && self.exit == Exit::Settled) {
            return if error > RESUMED_FALL * ERROR_FLOOR {
                Verdict::Pause
            } else {
                Verdict::Finish
            };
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
