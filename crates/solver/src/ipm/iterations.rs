//! From a scaled model to a vertex, through the IPM and the crossover.

use actipm_crossover::{Budget, kernel_share};
use actipm_ipm::{Factoring, PredictorCorrector};
use actipm_lp::{Model, Point, Solution, Tolerances};
use actipm_predict::{Driver, ExitRule, StepError, Verdict, default_factoring};

use super::estimate;
use super::rival::Rival;
use crate::parameters::{PAST_TOLERANCES, TRIAL};
use crate::pipeline::run::{Abandoned, Run};
use crate::vertex::crossover::{Crossed, cross_over};
use crate::vertex::simplex::patience;
use crate::{Crossover, Fallback, Restart, SolveEvent, SolveOptions, StartUse, System};

/// A scaled minimisation to solve.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub model: &'a Model,
    /// What the IPM iterates on: the model, or the same with fewer bounds.
    pub iterated: &'a Model,
    /// The objective to log for a value of the model's.
    pub objective: &'a dyn Fn(f64) -> f64,
    /// A point to start near.
    pub start: Option<&'a Point>,
    /// The optimum of a nearby quadratic program, whose active set is tried first.
    pub optimum: Option<&'a Point>,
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
    let mut driver = start(run, task)?;
    if task.model.is_quadratic() {
        return crate::quadratic::iterations::solve(run, task, driver, callback);
    }
    let Tolerances { feasibility, gap, .. } = run.options.tolerances;
    let rule = ExitRule::new(run.options.exit, task.iterated, driver.method().factor_size());
    let (rule, past) = match run.crossover {
        Crossover::On => (rule, 1.0),
        Crossover::Off => (rule.without_crossover(), PAST_TOLERANCES),
    };
    let mut rule = rule.with_tolerances(Tolerances::new(past * feasibility, past * gap));
    let first_mu = driver.method().progress().mu;
    rival.second_turn(run, rule.iteration_work())?;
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
        match cross_over(
            run,
            task.model,
            estimate,
            Budget::steps(patience(task.model)).and_work(work),
        )? {
            Crossed::Unfinished(_) if may_resume => rule.resume(&driver.method().progress()),
            crossed => return Ok(Some(crossed.vertex())),
        }
    }
}

pub fn factoring(options: &SolveOptions) -> Factoring {
    let mut factoring = default_factoring();
    factoring.threads = options.threads;
    factoring.memory_limit = options.memory_limit;
    factoring
}

fn start(run: &mut Run, task: Task) -> Result<Driver<PredictorCorrector>, Abandoned> {
    let (options, model, factoring) = (run.options, task.iterated, factoring(run.options));
    options.limits.check()?;
    let analysis = run.analysis.as_deref_mut();
    let ipm = PredictorCorrector::with_analysis(model, options.perturbation, &factoring, analysis);
    if run.statistics.factor.is_none() {
        run.statistics.reused_ordering = run.analysis.as_ref().is_some_and(|it| it.was_reused());
    }
    run.lap(|times| &mut times.analysis);
    let mut ipm = ipm?;
    if let Some(point) = task.start {
        let is_used = match options.restart {
            Restart::Automatic => ipm.start_near_if_better(model, point),
            Restart::Interior(recipe) => ipm.start_near(model, point, recipe),
        };
        run.tell(SolveEvent::Started(if is_used { StartUse::Point } else { StartUse::GivenUp }));
    }
    if options.system == System::Predicted {
        ipm.start_thinning();
    }
    run.tell(SolveEvent::Analysed(ipm.factor_size()));
    Ok(Driver::new(ipm, &options.limits))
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
        let (mut progress, unsettled) = (driver.method().progress(), driver.forecast().unsettled());
        let (verdict, reason) = match stepped {
            Ok(()) => {
                let verdict = rule.judge(&progress, unsettled);
                progress.primal_objective = (task.objective)(progress.primal_objective);
                progress.dual_objective = (task.objective)(progress.dual_objective);
                run.tell(SolveEvent::Iteration { progress, unsettled });
                if callback(driver.method()) == Next::Stop {
                    return Ok(Ended::Overtaken);
                }
                let is_jammed = progress.iteration == TRIAL.0 && progress.mu > TRIAL.1 * first_mu;
                let gives_up = is_jammed && task.start.is_some() && run.is_on_trial();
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
