//! From a scaled model to a vertex, through the IPM and the crossover.

use actipm_crossover::{Budget, kernel_share};
use actipm_ipm::{PredictorCorrector, Progress};
use actipm_lp::{Model, Point, Solution, Tolerances};
use actipm_predict::{Driver, ExitRule, StepError, Verdict};
use actipm_presolve::without_implied_bounds;

use super::estimate;
use super::rival::Rival;
use super::start::{analyse, start};
use crate::parameters::{PAST_TOLERANCES, TRIAL};
use crate::pipeline::run::{Abandoned, Run, unless_halted};
use crate::vertex::crossover::{Crossed, cross_over};
use crate::vertex::simplex::patience;
use crate::{Crossover, Fallback, SolveEvent};

/// Whether an LP's IPM sees the upper bounds that its rows imply.
#[derive(Clone, Copy)]
pub enum ImpliedBounds {
    Hidden,
    Kept,
}

/// A scaled minimisation to solve.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub model: &'a Model,
    /// What the IPM iterates on: the model, or the same with fewer bounds.
    pub iterated: &'a Model,
    pub implied_bounds: ImpliedBounds,
    /// The objective to log for a value of the model's.
    pub objective: &'a dyn Fn(f64) -> f64,
    /// A point to start near.
    pub start: Option<&'a Point>,
}

impl Task<'_> {
    /// The event for an iterate, with its objectives in the user's terms.
    pub fn iteration(&self, mut progress: Progress, unsettled: usize) -> SolveEvent<'static> {
        progress.primal_objective = (self.objective)(progress.primal_objective);
        progress.dual_objective = (self.objective)(progress.dual_objective);
        SolveEvent::Iteration { progress, unsettled }
    }

    /// Whether its start has led nowhere, and is to be given up.
    pub fn is_jammed(&self, run: &Run, progress: &Progress, first_mu: f64) -> bool {
        let is_slow = progress.iteration == TRIAL.0 && progress.mu > TRIAL.1 * first_mu;
        is_slow && self.start.is_some() && run.is_on_trial()
    }
}

/// What a callback wants after an iterate.
#[derive(Clone, Copy, PartialEq)]
pub enum Next {
    Iterate,
    Stop,
}

/// Sees each iterate, and may end the solve.
pub type Callback<'a> = &'a mut dyn FnMut(&PredictorCorrector) -> Next;

/// Why the iterations ended.
enum Ended {
    /// For a crossover, after which they may resume.
    Paused,
    /// For the last crossover.
    Finished,
    /// The callback or the rival has the answer.
    Overtaken,
}

/// A vertex that is optimal unless the simplex method stalled; none if the `callback` ended it, or the
/// `rival` has won.
pub fn solve(
    run: &mut Run,
    task: Task,
    rival: &mut Rival,
    callback: Callback,
) -> Result<Option<Solution>, Abandoned> {
    rival.first_turn(run)?;
    if rival.has_won() {
        return Ok(None);
    }
    let lean = match task.implied_bounds {
        ImpliedBounds::Hidden => without_implied_bounds(task.iterated),
        ImpliedBounds::Kept => None,
    };
    let iterated = lean.as_ref().unwrap_or(task.iterated);
    let analysed = analyse(run, iterated)?;
    let rule = ExitRule::new(run.options.exit, task.iterated, analysed.factor_size());
    rival.second_turn(run, rule.iteration_work())?;
    if rival.has_won() {
        return Ok(None);
    }
    let mut driver = start(run, Task { iterated, ..task }, analysed)?;
    drop(lean);
    let Tolerances { feasibility, gap, .. } = run.options.tolerances;
    let (rule, past) = match run.crossover {
        Crossover::On => (rule, 1.0),
        Crossover::Off => (rule.without_crossover(), PAST_TOLERANCES),
    };
    let mut rule = rule.with_tolerances(Tolerances::new(past * feasibility, past * gap));
    let first_mu = driver.method().progress().mu;
    loop {
        let ended = iterate(run, task, &mut driver, &mut rule, rival, callback, first_mu);
        rival.retire(run);
        run.lap(|times| &mut times.ipm);
        let may_resume = match ended? {
            Ended::Paused => true,
            Ended::Finished => false,
            Ended::Overtaken => return Ok(None),
        };
        let estimate = estimate::large_scale(task.model, &driver);
        if may_resume && !rule.confirms(|| kernel_share(task.model, &estimate)) {
            continue;
        }
        let work = if may_resume { rule.clean_up_work() } else { f64::INFINITY };
        let budget = Budget::steps(patience(task.model)).and_work(work);
        match unless_halted(cross_over(run, task.model, estimate, budget))? {
            Ok(Crossed::Unfinished(_)) | Err(_) if may_resume => {
                rule.resume(&driver.method().progress());
            }
            crossed => return Ok(Some(crossed?.vertex())),
        }
    }
}

/// Steps until the rule, the rival or the callback ends it.
fn iterate(
    run: &mut Run,
    task: Task,
    driver: &mut Driver<PredictorCorrector>,
    rule: &mut ExitRule,
    rival: &mut Rival,
    callback: Callback,
    first_mu: f64,
) -> Result<Ended, Abandoned> {
    loop {
        if rival.has_won() {
            return Ok(Ended::Overtaken);
        }
        run.check_iterations()?;
        let stepped = rival.beside(run, || driver.step());
        let (progress, unsettled) = (driver.method().progress(), driver.forecast().unsettled());
        let (verdict, reason) = match stepped {
            Ok(()) => {
                let verdict = rule.judge(&progress, unsettled);
                run.tell(task.iteration(progress, unsettled));
                if callback(driver.method()) == Next::Stop {
                    return Ok(Ended::Overtaken);
                }
                let gives_up = task.is_jammed(run, &progress, first_mu);
                (if gives_up { Verdict::GiveUp } else { verdict }, Fallback::Diverged)
            }
            Err(StepError::Halted(halt)) => return Err(halt.into()),
            Err(StepError::Failed(_, cause)) => (ExitRule::at_dead_end(&progress), cause.into()),
            Err(_) => (ExitRule::at_dead_end(&progress), Fallback::Diverged),
        };
        match verdict {
            Verdict::Continue => {}
            Verdict::Pause => return Ok(Ended::Paused),
            Verdict::Finish => return Ok(Ended::Finished),
            Verdict::GiveUp => return Err(reason.into()),
        }
    }
}
