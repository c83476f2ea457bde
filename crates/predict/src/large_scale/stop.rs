//! When a prediction by the large-scale IPM is good enough. Every measure here is taken on the
//! scaled model, which is the same in any units.

use actipm_ipm::{PredictorCorrector, Progress};

use crate::parameters::{
    CLEAR_GAP, CLEAR_RESIDUAL, CONVERGED, FEW_BOUNDS, LAST_DIGITS, MAX_UNDETERMINED,
};
use crate::watchdog::is_usable;
use crate::{Driver, Ending, Stop};

/// The ending at the current iterate, after so many `steps` in all.
pub(super) fn reached(
    stop: Stop,
    driver: &Driver<PredictorCorrector>,
    steps: usize,
) -> Option<Ending> {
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

/// The ending at an iterate from which the IPM cannot go on, unless it is too far out to be used.
pub(super) fn at_dead_end(progress: &Progress) -> Option<Ending> {
    is_usable(progress).then_some(if progress.error() < CONVERGED {
        Ending::Converged
    } else {
        Ending::Stalled
    })
}
