//! The books of one solve: its options, its log, its counts and its clock. The log and the counts are output
//! only, and steer nothing but the iteration limit.

use std::time::{Duration, Instant};

use actipm_crossover::CrossoverError;
use actipm_ipm::{Analysis, IpmError};
use actipm_lp::{Halt, MAX_FORGIVEN, Model, Point};
use actipm_predict::LastIterate;

use super::answer::{Answer, Trust};
use crate::{
    Crossover, Fallback, Outcome, PhaseTimes, Report, Route, SolveEvent, SolveOptions, Statistics,
};

pub struct Run<'a> {
    pub options: &'a SolveOptions,
    /// That of the options, until a vertex is needed to judge rounding in the data.
    pub crossover: Crossover,
    pub route: Route,
    pub statistics: Statistics,
    /// Where an ordering is kept for the next solve, if there may be one.
    pub analysis: Option<&'a mut Analysis>,
    /// The iterate that the options ask to keep.
    pub iterate: Option<Point>,
    /// The furthest that the solve is known to have come.
    pub last_iterate: Option<LastIterate>,
    /// The counted work so far.
    pub work: f64,
    /// What is left of the one budget that all attempts after the first share.
    pub recovery_work: f64,
    observer: &'a mut dyn FnMut(SolveEvent),
    lap_started: Instant,
}

impl<'a> Run<'a> {
    pub fn new(options: &'a SolveOptions, observer: &'a mut dyn FnMut(SolveEvent)) -> Self {
        let (route, statistics) = (Route::Presolve, Statistics::default());
        Self {
            options,
            crossover: options.crossover,
            route,
            statistics,
            analysis: None,
            iterate: None,
            last_iterate: None,
            work: 0.0,
            recovery_work: 0.0,
            observer,
            lap_started: Instant::now(),
        }
    }

    pub fn tell(&mut self, event: SolveEvent) {
        event.tally(&mut self.route, &mut self.statistics);
        (self.observer)(event);
    }

    /// The most that is forgiven as rounding, in the user's units. A tight tolerance lowers it.
    pub fn cap(&self) -> f64 {
        self.options.tolerances.largest_violation().min(MAX_FORGIVEN)
    }

    /// Whether the budget for recovery has any work left.
    pub fn may_recover(&self) -> bool {
        self.recovery_work > 0.0
    }

    /// The result of `attempt`, which takes its work from what it is given: the budget for recovery, or
    /// `most` if that is less.
    pub fn spend<T>(&mut self, most: f64, attempt: impl FnOnce(&mut f64) -> T) -> T {
        let given = self.recovery_work.min(most);
        let mut left = given;
        let found = attempt(&mut left);
        self.recovery_work -= given - left;
        found
    }

    /// An error once the IPM may take no further step.
    pub fn check_iterations(&self) -> Result<(), Stopped> {
        match self.options.iteration_limit {
            Some(limit) if self.statistics.ipm_iterations >= limit => Err(Stopped::IterationLimit),
            _ => Ok(()),
        }
    }

    /// Keeps the `latest` point, if there is one, in case the solve is stopped.
    pub fn keep(&mut self, latest: Option<LastIterate>) {
        self.last_iterate = latest.or(self.last_iterate.take());
    }

    /// The report on `model` for how the solve `ended`.
    pub fn report(mut self, model: &Model, ended: Result<Answer, Stopped>) -> Report {
        let is_stopped = matches!(ended, Err(Stopped::Halted(_) | Stopped::IterationLimit));
        let last_iterate = self.last_iterate.take().filter(|_| is_stopped);
        let (mut adjustments, mut doubt) = (Vec::new(), None);
        let outcome = ended.map_or_else(Outcome::from, |mut answer| {
            if answer.trust > Trust::Failed {
                (adjustments, doubt) = (std::mem::take(&mut answer.adjustments), answer.doubt);
            }
            answer.into_outcome(model)
        });
        Report { adjustments, doubt, last_iterate, ..self.report_of(outcome) }
    }

    /// The report on an `outcome` that has nothing to add.
    pub fn report_of(mut self, outcome: Outcome) -> Report {
        self.lap(|times| &mut times.postsolve);
        let Self { route, statistics, iterate, .. } = self;
        let (adjustments, doubt, last_iterate) = (Vec::new(), None, None);
        Report { outcome, route, statistics, iterate, adjustments, doubt, last_iterate }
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
    /// No attempt could do better, for this reason.
    Refused(Fallback),
}

impl From<Stopped> for Outcome {
    fn from(stopped: Stopped) -> Self {
        match stopped {
            Stopped::Halted(halt) => Self::Halted(halt),
            Stopped::IterationLimit => Self::IterationLimit,
            Stopped::Refused(reason) => Self::NumericalFailure(reason.to_string()),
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
