//! The books of one solve: its options, its log, its counts and its clock.

use std::time::{Duration, Instant};

use actipm_crossover::CrossoverError;
use actipm_ipm::{Analysis, IpmError};
use actipm_lp::{Halt, Point};

use crate::{
    Crossover, Fallback, Outcome, PhaseTimes, Restart, Route, SolveEvent, SolveOptions, StartUse,
    Statistics, System,
};

pub struct Run<'a> {
    pub options: &'a SolveOptions,
    /// That of the options, until a vertex is needed to judge rounding in the data.
    pub crossover: Crossover,
    /// That of the options, until a thinned system has failed.
    pub system: System,
    pub route: Route,
    pub statistics: Statistics,
    /// Where an ordering is kept for the next solve, if there may be one.
    pub analysis: Option<&'a mut Analysis>,
    /// The iterate that the options ask to keep.
    pub iterate: Option<Point>,
    observer: &'a mut dyn FnMut(SolveEvent),
    lap_started: Instant,
}

impl<'a> Run<'a> {
    pub fn new(options: &'a SolveOptions, observer: &'a mut dyn FnMut(SolveEvent)) -> Self {
        let (route, statistics) = (Route::Presolve, Statistics::default());
        Self {
            options,
            crossover: options.crossover,
            system: options.system,
            route,
            statistics,
            analysis: None,
            iterate: None,
            observer,
            lap_started: Instant::now(),
        }
    }

    pub fn tell(&mut self, event: SolveEvent) {
        event.tally(&mut self.route, &mut self.statistics);
        (self.observer)(event);
    }

    /// An error once the IPM may take no further step.
    pub fn check_iterations(&self) -> Result<(), Stopped> {
        match self.options.iteration_limit {
            Some(limit) if self.statistics.ipm_iterations >= limit => Err(Stopped::IterationLimit),
            _ => Ok(()),
        }
    }

    /// Whether the IPM runs from a start that may still be given up.
    pub fn is_on_trial(&self) -> bool {
        self.statistics.start == Some(StartUse::Point) && self.options.restart == Restart::Automatic
    }

    /// Turns to the whole system, and says whether a thinned one has been in use.
    pub fn stop_thinning(&mut self) -> bool {
        self.statistics.thinned_iterations > 0
            && std::mem::replace(&mut self.system, System::Whole) == System::Predicted
    }

    /// Charges the time since the last lap to a phase.
    pub fn lap(&mut self, phase: fn(&mut PhaseTimes) -> &mut Duration) {
        let now = Instant::now();
        *phase(&mut self.statistics.times) += now - std::mem::replace(&mut self.lap_started, now);
    }
}

/// Why the whole solve ends without an answer.
pub enum Stopped {
    Halted(Halt),
    IterationLimit,
}

impl From<Stopped> for Outcome {
    fn from(stopped: Stopped) -> Self {
        match stopped {
            Stopped::Halted(halt) => Self::Halted(halt),
            Stopped::IterationLimit => Self::IterationLimit,
        }
    }
}

/// Why a stage has no result.
pub enum Abandoned {
    Stopped(Stopped),
    Failed(Fallback),
}

impl From<Halt> for Abandoned {
    fn from(halt: Halt) -> Self {
        Self::Stopped(Stopped::Halted(halt))
    }
}

impl From<Stopped> for Abandoned {
    fn from(stopped: Stopped) -> Self {
        Self::Stopped(stopped)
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
            CrossoverError::Halted(halt) => halt.into(),
            other => Self::Failed(other.into()),
        }
    }
}

/// Sets a failure apart from a halt, which `?` then passes on.
pub fn unless_halted<T>(result: Result<T, Abandoned>) -> Result<Result<T, Fallback>, Stopped> {
    match result {
        Ok(found) => Ok(Ok(found)),
        Err(Abandoned::Failed(reason)) => Ok(Err(reason)),
        Err(Abandoned::Stopped(stopped)) => Err(stopped),
    }
}
