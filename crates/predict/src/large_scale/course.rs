//! The one loop that steps the large-scale IPM. What is to be made of its iterates is up to a [`Finish`]: the
//! crossover, the active-set method, or a prediction.

use std::sync::Arc;

use actipm_ipm::PredictorCorrector;
use actipm_lp::{Halt, Model, Side, Variable};

use super::snapshot::{ScaledIterate, Verdicts};
use crate::parameters::SNAPSHOT_WINDOW;
use crate::watchdog::Watchdog;
use crate::{Driver, Patience, StepError};

/// The IPM with its prediction.
pub type Predicting = Driver<PredictorCorrector>;

/// What a [`Finish`] answers.
pub enum Decision<T> {
    /// It has what it wanted.
    Done(T),
    /// The IPM is to go on.
    Resume,
    /// The iterates will lead to nothing.
    GiveUp,
}

/// What ends a run of the IPM.
pub trait Finish {
    /// What it is after.
    type Found;
    /// What ends the run at once.
    type Error: From<Halt>;

    /// Takes the step, with whatever has to happen around it.
    fn step(&mut self, ipm: &mut Predicting) -> Result<Result<(), StepError>, Self::Error> {
        Ok(ipm.step())
    }

    /// Looks at a new iterate.
    fn at_iterate(&mut self, ipm: &mut Predicting) -> Result<Decision<Self::Found>, Self::Error>;

    /// What can be had from the last iterate, once the IPM is stuck or its step has failed with this `error`.
    fn at_dead_end(
        &mut self,
        ipm: &mut Predicting,
        error: Option<StepError>,
    ) -> Result<Option<Self::Found>, Self::Error>;

    /// How long to bear with an LP's IPM that makes no progress.
    fn patience(&self) -> Patience {
        Patience::default()
    }
}

/// One run of the IPM on a scaled model.
pub struct Course {
    pub(crate) ipm: Predicting,
    watchdog: Watchdog,
    origins: std::sync::OnceLock<Arc<[(Variable, Side)]>>,
    /// Two past iterates, of which the first is far enough back to show a trend.
    milestones: [Arc<ScaledIterate>; 2],
}

impl Course {
    /// From where `ipm` stands on the `scaled` model.
    pub fn new(scaled: &Model, ipm: Predicting) -> Self {
        let start = Arc::new(ScaledIterate::of(scaled, ipm.method()));
        Self {
            ipm,
            watchdog: Watchdog::new(scaled),
            origins: Default::default(),
            milestones: [start.clone(), start],
        }
    }

    /// Steps until `finish` is done, or has given up.
    pub fn run<F: Finish>(
        &mut self,
        scaled: &Model,
        finish: &mut F,
    ) -> Result<Option<F::Found>, F::Error> {
        loop {
            match self.advance(scaled, finish)? {
                Decision::Done(found) => return Ok(Some(found)),
                Decision::Resume => {}
                Decision::GiveUp => return Ok(None),
            }
        }
    }

    /// One turn of the loop, for a caller that wants to see each iterate.
    pub fn advance<F: Finish>(
        &mut self,
        scaled: &Model,
        finish: &mut F,
    ) -> Result<Decision<F::Found>, F::Error> {
        let error = match finish.step(&mut self.ipm)? {
            Err(StepError::Halted(halt)) => return Err(halt.into()),
            Err(error) => Some(error),
            Ok(()) => {
                let progress = self.ipm.method().progress();
                if SNAPSHOT_WINDOW * progress.mu <= self.milestones[1].mu {
                    self.milestones.swap(0, 1);
                    self.milestones[1] = Arc::new(ScaledIterate::of(scaled, self.ipm.method()));
                }
                match finish.at_iterate(&mut self.ipm)? {
                    Decision::Resume if self.watchdog.is_stuck(&progress, finish.patience()) => {
                        None
                    }
                    decision => return Ok(decision),
                }
            }
        };
        Ok(finish.at_dead_end(&mut self.ipm, error)?.map_or(Decision::GiveUp, Decision::Done))
    }

    /// The current iterate and all that its prediction is made from.
    pub fn verdicts(&self, scaled: &Model) -> Verdicts {
        let (method, forecast) = (self.ipm.method(), self.ipm.forecast());
        Verdicts {
            origins: self.origins.get_or_init(|| method.origins().collect()).clone(),
            scores: forecast.scores().to_vec(),
            scale: forecast.scale(),
            partition: self.ipm.partition().cloned(),
            points: [self.milestones[0].clone(), Arc::new(ScaledIterate::of(scaled, method))],
        }
    }
}
