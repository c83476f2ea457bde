//! When the solver leaves the large-scale IPM for the crossover.
//!
//! Each bound whose prediction is unsettled costs about one simplex iteration later, so the IPM
//! stops once those cost less than one more iteration of its own. If the simplex method then takes
//! much longer than that, the IPM resumes.

use actipm_ipm::{FactorSize, Progress};
use actipm_lp::{Model, Tolerances};

use crate::watchdog::{NEAR, Watchdog, is_usable};

pub(crate) const CONVERGED: f64 = 1e-8;
/// An IPM iteration in simplex iterations: this many for its solves, and for its factorisation
/// one for each so many flops to an entry of the model.
const PIVOTS_FOR_SOLVES: f64 = 40.0;
const FLOPS_PER_PIVOT_STEP: f64 = 600.0;
/// The simplex method may take this many iterations, and as long again as so many of the IPM's,
/// before the IPM resumes.
const CLEAN_UP_BUDGET: (f64, f64) = (100.0, 5.0);
/// A resumed IPM first cuts its error by this factor, and is never asked for less than the floor.
const RESUMED_FALL: f64 = 100.0;
const ERROR_FLOOR: f64 = 1e-12;

/// When to leave the interior point method.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Exit {
    /// As soon as the predicted active set has settled.
    #[default]
    Settled,
    /// Once the gap and the residuals are within the tolerances, as other solvers do.
    Converged,
}

/// What to do at an iterate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Take another step.
    Continue,
    /// Cross over, and come back if that goes badly.
    Pause,
    /// Cross over for good.
    Finish,
    /// The iterates are not approaching an optimum.
    GiveUp,
}

/// An [`Exit`] along one run.
pub struct ExitRule {
    exit: Exit,
    /// The simplex iterations that cost as much as one of the IPM.
    pivots_an_iteration: f64,
    /// The error below which a settled prediction ends the iterations.
    trusted_below: f64,
    /// Where they end with any prediction.
    tolerances: Tolerances,
    watchdog: Watchdog,
}

impl ExitRule {
    /// The rule for a run on the scaled `model`.
    pub fn new(exit: Exit, model: &Model, factor: FactorSize) -> Self {
        let pivot_work = model.matrix().nnz() + 4 * (model.row_count() + model.column_count());
        let pivots_an_iteration =
            PIVOTS_FOR_SOLVES + factor.flops / (FLOPS_PER_PIVOT_STEP * pivot_work as f64);
        Self {
            exit,
            pivots_an_iteration,
            trusted_below: NEAR,
            tolerances: Tolerances::new(CONVERGED, CONVERGED),
            watchdog: Watchdog::new(),
        }
    }

    /// The same rule, converged at these tolerances.
    #[must_use]
    pub fn with_tolerances(self, tolerances: Tolerances) -> Self {
        Self { tolerances, ..self }
    }

    /// What to do at an iterate from which the IPM cannot go on.
    pub fn at_dead_end(progress: &Progress) -> Verdict {
        if is_usable(progress) { Verdict::Finish } else { Verdict::GiveUp }
    }

    /// The simplex iterations that are worth trying after a pause.
    pub fn clean_up_budget(&self) -> usize {
        (CLEAN_UP_BUDGET.0 + CLEAN_UP_BUDGET.1 * self.pivots_an_iteration) as usize
    }

    /// Asks for a better iterate than the one paused at.
    pub fn resume(&mut self, progress: &Progress) {
        self.trusted_below = progress.error() / RESUMED_FALL;
        let Tolerances { feasibility, gap, .. } = self.tolerances;
        self.tolerances =
            Tolerances::new(feasibility.min(self.trusted_below), gap.min(self.trusted_below));
    }

    /// Takes in the next iterate, at which so many bounds are `unsettled`.
    pub fn judge(&mut self, progress: &Progress, unsettled: usize) -> Verdict {
        let error = progress.error();
        let settled = error < self.trusted_below && unsettled as f64 <= self.pivots_an_iteration;
        let converged = progress.gap < self.tolerances.gap
            && progress.primal_residual.max(progress.dual_residual) < self.tolerances.feasibility;
        if converged || (settled && self.exit == Exit::Settled) {
            return if error > RESUMED_FALL * ERROR_FLOOR {
                Verdict::Pause
            } else {
                Verdict::Finish
            };
        }
        if self.watchdog.is_stuck(progress) {
            Self::at_dead_end(progress)
        } else {
            Verdict::Continue
        }
    }
}
