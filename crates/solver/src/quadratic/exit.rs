//! When the active-set method is tried on a quadratic program, and when the IPM is given up.
//!
//! Each of its iterations costs as much as one of the IPM. Where Q is definite it corrects many wrong
//! predictions at once; where the model is nearly an LP it needs a prediction with hardly any.

use actipm_ipm::Progress;
use actipm_lp::sparse::diagonal;
use actipm_lp::{Model, Tolerances};
use actipm_predict::Exit;

use crate::parameters::quadratic::{
    EXHAUSTED, FEW_UNSETTLED, IDLE_ITERATIONS, NEAR, PROGRESS, RETRIED_AFTER, TRIED_BELOW,
    UNSETTLED_A_ROOT,
};

pub struct Rule {
    /// The unsettled bounds that a few corrections are likely to put right; none if it waits to converge.
    affordable: Option<f64>,
    tolerances: Tolerances,
    /// The next try needs a smaller error than this.
    tried_below: f64,
    /// The least complementarity and residuals that counted as progress.
    records: [f64; 3],
    idle_iterations: usize,
}

impl Rule {
    pub fn new(exit: Exit, tolerances: Tolerances, model: &Model, bounds: usize) -> Self {
        let curved = model.hessian().into_iter().flat_map(diagonal).filter(|&q| q > 0.0).count();
        let share = curved as f64 / model.column_count() as f64;
        let affordable = FEW_UNSETTLED + UNSETTLED_A_ROOT * share * (bounds as f64).sqrt();
        Self {
            affordable: (exit == Exit::Settled).then_some(affordable),
            tolerances,
            tried_below: f64::INFINITY,
            records: [f64::INFINITY; 3],
            idle_iterations: 0,
        }
    }

    /// Whether to try the active-set method at this iterate, at which so many bounds are `unsettled`.
    pub fn wants_try(&mut self, progress: &Progress, unsettled: usize) -> bool {
        let (error, residual) =
            (progress.error(), progress.primal_residual.max(progress.dual_residual));
        let is_converged =
            progress.gap < self.tolerances.gap && residual < self.tolerances.feasibility;
        let is_settled =
            error < TRIED_BELOW && self.affordable.is_some_and(|it| unsettled as f64 <= it);
        let is_due = error < self.tried_below && (is_converged || is_settled);
        if is_due {
            self.tried_below = error / RETRIED_AFTER;
        }
        is_due
    }

    /// Takes in the next iterate, and says whether further ones are hopeless. A rising μ does not count
    /// against them: it has to rise where the optimal duals are far larger than those of the start.
    pub fn is_exhausted(&mut self, progress: &Progress) -> bool {
        let error = progress.error();
        let measures = [progress.complementarity, progress.primal_residual, progress.dual_residual];
        self.idle_iterations += 1;
        for (record, measure) in self.records.iter_mut().zip(measures) {
            if measure < PROGRESS.0 * *record
                && measure > (PROGRESS.1 * error.min(1.0)).max(EXHAUSTED)
            {
                (*record, self.idle_iterations) = (measure, 0);
            }
        }
        let patience = if error < NEAR { IDLE_ITERATIONS.0 } else { IDLE_ITERATIONS.1 };
        error < EXHAUSTED || self.idle_iterations >= patience
    }
}
