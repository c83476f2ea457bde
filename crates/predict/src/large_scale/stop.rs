//! When a prediction by the large-scale IPM is good enough. Every measure here is taken on the
//! scaled model, which is the same in any units.

use actipm_lp::Halt;

use super::course::{Decision, Finish, Predicting};
use crate::parameters::{
    CLEAR_GAP, CLEAR_RESIDUAL, CONVERGED, FEW_BOUNDS, LAST_DIGITS, MAX_UNDETERMINED,
};
use crate::watchdog::is_usable;
use crate::{Ending, StepError, Stop};

/// The ending at the current iterate, after so many `steps` in all.
pub(super) fn reached(stop: Stop, driver: &Predicting, steps: usize) -> Option<Ending> {
    let (progress, forecast) = (driver.method().progress(), driver.forecast());
    let bounds = forecast.scores().len();
    let is_clear = || {
        bounds >= FEW_BOUNDS
            && progress.gap < CLEAR_GAP
            && progress.primal_residual.max(progress.dual_residual) < CLEAR_RESIDUAL
            && forecast.undetermined() as f64 <= MAX_UNDETERMINED * bounds as f64
    };
    match stop {
        Stop::Iteration(last) if steps >= last => Some(Ending::Iteration),
        _ if progress.iteration == 0 => None,
        Stop::Mu(cap) if progress.mu < cap => Some(Ending::Mu),
        Stop::Mu(_) => None,
        Stop::Near | Stop::Crossover if is_clear() => Some(Ending::Clear),
        Stop::Near | Stop::Crossover | Stop::Iteration(_) | Stop::Converged => {
            let enough = if bounds < FEW_BOUNDS { LAST_DIGITS } else { CONVERGED };
            (progress.error() < enough).then_some(Ending::Converged)
        }
    }
}

/// Ends a run at a stopping rule.
pub(super) struct Stopping {
    pub stop: Stop,
    /// The steps of a run that was given up.
    pub earlier_steps: usize,
    /// Why the last step failed, if it did.
    pub error: Option<StepError>,
}

impl Finish for Stopping {
    type Found = Ending;
    type Error = Halt;

    fn at_iterate(&mut self, ipm: &mut Predicting) -> Result<Decision<Ending>, Halt> {
        let steps = self.earlier_steps + ipm.method().progress().iteration;
        Ok(reached(self.stop, ipm, steps).map_or(Decision::Resume, Decision::Done))
    }

    fn at_dead_end(
        &mut self,
        ipm: &mut Predicting,
        error: Option<StepError>,
    ) -> Result<Option<Ending>, Halt> {
        let progress = ipm.method().progress();
        self.error = error;
        let ending = if progress.error() < CONVERGED { Ending::Converged } else { Ending::Stalled };
        Ok(is_usable(&progress).then_some(ending))
    }
}
