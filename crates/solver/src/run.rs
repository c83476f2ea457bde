//! The books of one solve: its options, its log, its counts and its clock.

use std::time::{Duration, Instant};

use actipm_crossover::CrossoverError;
use actipm_ipm::IpmError;
use actipm_lp::Halt;

use crate::{Fallback, PhaseTimes, Route, SolveEvent, SolveOptions, Statistics};

pub(crate) struct Run<'a> {
    pub options: &'a SolveOptions,
    pub route: Route,
    pub statistics: Statistics,
    observer: &'a mut dyn FnMut(SolveEvent),
    lap_started: Instant,
}

impl<'a> Run<'a> {
    pub fn new(options: &'a SolveOptions, observer: &'a mut dyn FnMut(SolveEvent)) -> Self {
        let (route, statistics) = (Route::Presolve, Statistics::default());
        Self { options, route, statistics, observer, lap_started: Instant::now() }
    }

    pub fn tell(&mut self, event: SolveEvent) {
        event.tally(&mut self.route, &mut self.statistics);
        (self.observer)(event);
    }

    /// Charges the time since the last lap to a phase.
    pub fn lap(&mut self, phase: fn(&mut PhaseTimes) -> &mut Duration) {
        let now = Instant::now();
        *phase(&mut self.statistics.times) += now - std::mem::replace(&mut self.lap_started, now);
    }
}

/// Why a stage has no result.
pub(crate) enum Abandoned {
    Halted(Halt),
    Failed(Fallback),
}

impl From<Halt> for Abandoned {
    fn from(halt: Halt) -> Self {
        Self::Halted(halt)
    }
}

impl From<Fallback> for Abandoned {
    fn from(reason: Fallback) -> Self {
        Self::Failed(reason)
    }
}

impl From<IpmError> for Abandoned {
    fn from(error: IpmError) -> Self {
        Self::Failed(error.into())
    }
}

impl From<CrossoverError> for Abandoned {
    fn from(error: CrossoverError) -> Self {
        match error {
            CrossoverError::Halted(halt) => Self::Halted(halt),
            other => Self::Failed(other.into()),
        }
    }
}

/// Sets a failure apart from a halt, which `?` then passes on.
pub(crate) fn unless_halted<T>(result: Result<T, Abandoned>) -> Result<Result<T, Fallback>, Halt> {
    match result {
        Ok(found) => Ok(Ok(found)),
        Err(Abandoned::Failed(reason)) => Ok(Err(reason)),
        Err(Abandoned::Halted(halt)) => Err(halt),
    }
}
