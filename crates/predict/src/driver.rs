//! The one loop body that steps an interior point method and predicts.

use actipm_ipm::{InteriorMethod, IpmError};
use actipm_lp::{Halt, Limits};

use crate::{Calibration, Forecast, Partition, Ranking, Watcher};

/// A run that has not met its stopping rule after so many steps has failed.
pub const MAX_ITERATIONS: usize = 300;

/// Why the next step was not taken. The iterate and its prediction are as they were.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum StepError {
    /// The limits stopped it.
    #[error("{}", crate::Error::Halted(*.0))]
    Halted(Halt),
    /// It has taken [`MAX_ITERATIONS`] steps.
    #[error("the IPM did not converge in {MAX_ITERATIONS} steps")]
    Exhausted,
    /// The step of this number failed.
    #[error("IPM iteration {0} failed: {1}")]
    Failed(usize, IpmError),
}

/// Either interior point method, with whatever watches it. The caller owns the stopping rule.
pub struct Driver<Method> {
    method: Method,
    limits: Limits,
    forecast: Forecast,
    predictor: Option<Watcher>,
    ranking: Option<Ranking>,
}

impl<Method: InteriorMethod> Driver<Method> {
    /// A run from the method's starting point, whose prediction is that of its [`Forecast`].
    pub fn new(method: Method, limits: &Limits) -> Self {
        Self::calibrated(method, limits, Calibration::LINEAR)
    }

    /// As [`Self::new`], which has the calibration for LPs.
    #[doc(hidden)]
    pub fn calibrated(method: Method, limits: &Limits, calibration: Calibration) -> Self {
        let forecast = Forecast::calibrated(&method.view(), calibration);
        Self { method, limits: limits.clone(), forecast, predictor: None, ranking: None }
    }

    /// The run, predicted by `predictor`.
    #[must_use]
    pub fn with_predictor(self, predictor: Watcher) -> Self {
        Self { predictor: Some(predictor), ..self }
    }

    /// The run, ranked by `ranking`.
    #[must_use]
    pub fn with_ranking(self, ranking: Ranking) -> Self {
        Self { ranking: Some(ranking), ..self }
    }

    /// The run, with its forecast on so many threads of the current rayon pool.
    #[doc(hidden)]
    #[must_use]
    pub fn with_threads(mut self, threads: usize) -> Self {
        self.forecast.set_threads(threads);
        self
    }

    /// Takes one step, and shows it to all that watch.
    pub fn step(&mut self) -> Result<(), StepError> {
        self.limits.check().map_err(StepError::Halted)?;
        let next = self.method.view().iteration + 1;
        if next > MAX_ITERATIONS {
            return Err(StepError::Exhausted);
        }
        self.method.advance().map_err(|cause| StepError::Failed(next, cause))?;
        let view = self.method.view();
        self.forecast.watch(&view);
        self.predictor.iter_mut().for_each(|predictor| predictor.watch(&view));
        self.ranking.iter_mut().for_each(|ranking| ranking.watch(&view));
        Ok(())
    }

    /// Goes on from where the method has been put, which is a later iterate of a run from the same start.
    #[doc(hidden)]
    pub fn jump(&mut self) {
        self.forecast.jump_to(&self.method.view());
    }

    /// The method, at its current iterate.
    pub fn method(&self) -> &Method {
        &self.method
    }

    /// The method, to change its settings.
    pub fn method_mut(&mut self) -> &mut Method {
        &mut self.method
    }

    /// How likely each bound is to be active.
    pub fn forecast(&self) -> &Forecast {
        &self.forecast
    }

    /// The verdicts of the predictor, if one was given.
    pub fn partition(&self) -> Option<&Partition> {
        self.predictor.as_ref().map(Watcher::partition)
    }

    /// The ranking, if one was given.
    pub fn ranking(&self) -> Option<&Ranking> {
        self.ranking.as_ref()
    }
}
