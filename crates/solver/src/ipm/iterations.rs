//! One run of the IPM on a scaled model, from the analysis to a vertex or an exact optimum.

use actipm_ipm::{Analysed, PredictorCorrector, iteration_work};
use actipm_lp::{Model, Point, Solution};
use actipm_predict::{
    Calibration, Course, Decision, Driver, Finish, Patience, Predicting, StepError, Verdicts,
    default_factoring,
};
use actipm_presolve::without_implied_bounds;

use super::concurrent::Concurrent;
use super::finish::{Finisher, ToVertex};
use crate::parameters::{ANALYSIS_ITERATIONS, TRIAL_ITERATIONS, TRIAL_SHARE};
use crate::pipeline::run::{Abandoned, Run};
use crate::quadratic::finish::{ToActiveSet, without_iterations};
use crate::{Fallback, Restart, SolveEvent, StartUse, System};

/// Whether an LP's IPM sees the upper bounds that its rows imply.
#[derive(Clone, Copy, PartialEq)]
pub enum ImpliedBounds {
    Hidden,
    Kept,
}

/// What is known of an earlier solve, as points of the model that it is for.
#[derive(Default)]
pub struct Earlier {
    /// Where the IPM may start.
    pub iterate: Option<Point>,
    /// Whether that is where a run was stopped.
    pub is_unfinished: bool,
    /// The optimum of a QP, whose active set is tried first.
    pub optimum: Option<Point>,
}

/// A scaled minimisation to solve.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub model: &'a Model,
    /// What the IPM iterates on: the model, or the same with fewer bounds.
    pub iterated: &'a Model,
    pub implied_bounds: ImpliedBounds,
    pub system: System,
    /// The objective to log for a value of the model's.
    pub objective: &'a dyn Fn(f64) -> f64,
    pub earlier: &'a Earlier,
}

/// What a run has done, for the choice of the next and for a solve that is stopped.
#[derive(Default)]
pub struct Trace {
    /// Whether it started from an earlier point that may still be given up.
    pub is_on_trial: bool,
    pub was_thinned: bool,
    /// Its last iterate, unless that led to a vertex.
    pub last: Option<Verdicts>,
    /// Where the simplex method was stopped after the crossover.
    pub vertex: Option<Solution>,
}

/// Sees each iterate, and says whether it has the answer.
pub type Callback<'a> = &'a mut dyn FnMut(&PredictorCorrector) -> bool;

/// Orders the linear system of `model`.
pub fn analyse(run: &mut Run, model: &Model) -> Result<Analysed, Abandoned> {
    let (options, mut factoring) = (run.options, default_factoring());
    (factoring.threads, factoring.memory_limit) = (options.threads, options.memory_limit);
    options.limits.check()?;
    let analysed =
        Analysed::new(model, options.perturbation, &factoring, run.analysis.as_deref_mut());
    run.work += ANALYSIS_ITERATIONS * iteration_work(model, None);
    if run.statistics.factor.is_none() {
        run.statistics.reused_ordering = run.analysis.as_ref().is_some_and(|it| it.was_reused());
    }
    run.lap(|times| &mut times.analysis);
    Ok(analysed?)
}

/// The IPM at its starting point, and whether that is near the earlier one.
fn start(run: &mut Run, task: Task, analysed: Analysed) -> Result<(Predicting, bool), Abandoned> {
    let (model, earlier, ipm) = (task.iterated, task.earlier.iterate.as_ref(), analysed.start());
    run.lap(|times| &mut times.analysis);
    let mut ipm = ipm?;
    let resumed =
        earlier.filter(|_| task.earlier.is_unfinished && run.options.restart == Restart::Automatic);
    let mut is_warm =
        earlier.filter(|_| resumed.is_none()).is_some_and(|point| match run.options.restart {
            Restart::Automatic => ipm.start_near_if_better(model, point),
            Restart::Interior(recipe) => ipm.start_near(model, point, recipe),
        });
    if task.system == System::Predicted {
        ipm.start_thinning();
    }
    let mut ipm = Driver::calibrated(ipm, &run.options.limits, Calibration::of(model))
        .with_threads(run.options.threads);
    // The prediction compares with the cold start, as that of the run that was stopped did.
    if resumed.is_some_and(|point| ipm.method_mut().resume_at(model, point)) {
        is_warm = true;
        ipm.jump();
    }
    if earlier.is_some() {
        run.tell(SolveEvent::Started(if is_warm { StartUse::Point } else { StartUse::GivenUp }));
    }
    run.tell(SolveEvent::Analysed(ipm.method().factor_size()));
    Ok((ipm, is_warm))
}

/// A vertex that is optimal unless the simplex method stalled, or the exact optimum of a QP. It is `None` if the
/// `callback` or the `concurrent` simplex method has ended the run.
pub fn solve(
    run: &mut Run,
    task: Task,
    (concurrent, callback): (&mut Concurrent, Callback),
    trace: &mut Trace,
) -> Result<Option<Solution>, Abandoned> {
    concurrent.first_turn(run);
    if concurrent.has_ended() {
        return Ok(None);
    }
    let hides = task.implied_bounds == ImpliedBounds::Hidden && !task.model.is_quadratic();
    let lean = hides.then(|| without_implied_bounds(task.iterated)).flatten();
    let iterated = lean.as_ref().unwrap_or(task.iterated);
    let mut analysed = analyse(run, iterated)?;
    let finisher: &mut dyn Finisher = if task.model.is_quadratic() {
        if let Some(found) = without_iterations(run, task, &mut analysed)? {
            return Ok(Some(found));
        }
        &mut ToActiveSet::new(run, task.model)
    } else {
        &mut ToVertex::new(run, task, analysed.factor_size())
    };
    concurrent.second_turn(run, iteration_work(task.iterated, Some(analysed.factor_size())));
    if concurrent.has_ended() {
        return Ok(None);
    }
    let (ipm, is_warm) = start(run, Task { iterated, ..task }, analysed)?;
    drop(lean);
    trace.is_on_trial = is_warm && run.options.restart == Restart::Automatic;
    let first_mu = ipm.method().progress().mu;
    let mut course = Course::new(task.model, ipm);
    let mut attempt = Attempt {
        run,
        task,
        finisher,
        concurrent,
        callback,
        trace,
        first_mu,
        failure: Fallback::Diverged,
    };
    let ended = course.run(task.model, &mut attempt);
    let ended = ended.and_then(|found| found.ok_or_else(|| attempt.failure.clone().into()));
    concurrent.retire(run);
    run.lap(|times| &mut times.ipm);
    trace.last = ended.is_err().then(|| course.verdicts(task.model));
    ended
}

/// What the solver does at each iterate, whatever the finish.
struct Attempt<'a, 'run, 'simplex, 'callback> {
    run: &'a mut Run<'run>,
    task: Task<'a>,
    finisher: &'a mut dyn Finisher,
    concurrent: &'a mut Concurrent<'simplex>,
    callback: &'a mut (dyn FnMut(&PredictorCorrector) -> bool + 'callback),
    trace: &'a mut Trace,
    first_mu: f64,
    failure: Fallback,
}

impl Finish for Attempt<'_, '_, '_, '_> {
    type Found = Option<Solution>;
    type Error = Abandoned;

    fn step(&mut self, ipm: &mut Predicting) -> Result<Result<(), StepError>, Abandoned> {
        self.run.check_iterations()?;
        Ok(self.concurrent.beside(self.run, || ipm.step()))
    }

    fn at_iterate(&mut self, ipm: &mut Predicting) -> Result<Decision<Self::Found>, Abandoned> {
        let (mut progress, unsettled) = (ipm.method().progress(), ipm.forecast().unsettled());
        self.run.work += iteration_work(self.task.model, Some(ipm.method().factor_size()));
        self.trace.was_thinned |= progress.is_thinned;
        progress.primal_objective = (self.task.objective)(progress.primal_objective);
        progress.dual_objective = (self.task.objective)(progress.dual_objective);
        self.run.tell(SolveEvent::Iteration { progress, unsettled });
        let is_answered = (self.callback)(ipm.method()) || self.concurrent.has_ended();
        self.run.lap(|times| &mut times.ipm);
        let is_slow =
            progress.iteration == TRIAL_ITERATIONS && progress.mu > TRIAL_SHARE * self.first_mu;
        Ok(match is_answered {
            true => Decision::Done(None),
            false if is_slow && self.trace.is_on_trial && !self.task.earlier.is_unfinished => {
                Decision::GiveUp
            }
            false if !self.finisher.is_due(ipm) => Decision::Resume,
            false => {
                self.concurrent.retire(self.run);
                let found = self.finisher.attempt(self.run, ipm, self.trace)?;
                found.map_or(Decision::Resume, |found| Decision::Done(Some(found)))
            }
        })
    }

    fn at_dead_end(
        &mut self,
        ipm: &mut Predicting,
        error: Option<StepError>,
    ) -> Result<Option<Self::Found>, Abandoned> {
        if let Some(StepError::Failed(_, cause)) = error {
            self.failure = cause.into();
        }
        self.concurrent.retire(self.run);
        self.run.lap(|times| &mut times.ipm);
        Ok(self.finisher.last_attempt(self.run, ipm, self.trace)?.map(Some))
    }

    fn patience(&self) -> Patience {
        self.finisher.patience()
    }
}
