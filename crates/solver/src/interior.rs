//! From a scaled model to a vertex, through the IPM and the crossover.

use std::ops::ControlFlow;

use actipm_crossover::{Budget, kernel_share};
use actipm_ipm::PredictorCorrector;
use actipm_lp::{Model, Point, Solution, Tolerances};
use actipm_predict::{Driver, Exit, ExitRule, StepError, Verdict, default_factoring};

use crate::estimate;
use crate::run::{Abandoned, Run};
use crate::simplex::Effort;
use crate::{Crossover, Fallback, Restart, SolveEvent, StartUse, System, probe, simplex};

/// Without the crossover, the IPM may go this far past the tolerances to meet them on the original
/// model.
const PAST_TOLERANCES: f64 = 1e-4;
/// With no IPM to go back to, our own simplex steps get this many times their usual work before HiGHS
/// takes over.
const LAST_TRY: f64 = 10.0;
/// A start is given up unless so many iterations take μ down to this share.
const TRIAL: (usize, f64) = (10, 0.5);

/// A scaled minimisation to solve.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub model: &'a Model,
    /// What the IPM iterates on: the model, or the same with fewer bounds.
    pub iterated: &'a Model,
    /// The objective to log for a value of the model's.
    pub objective: &'a dyn Fn(f64) -> f64,
    /// A point to start near.
    pub start: Option<&'a Point>,
}

/// Sees each iterate, and may end the solve.
pub(crate) type Lookout<'a> = &'a mut dyn FnMut(&PredictorCorrector) -> ControlFlow<()>;

/// A vertex that is optimal unless the simplex method stalled; none if the `lookout` ended it.
pub(crate) fn solve(
    run: &mut Run,
    task: Task,
    lookout: Lookout,
) -> Result<Option<Solution>, Abandoned> {
    let mut driver = start(run, task)?;
    let Tolerances { feasibility, gap, .. } = run.options.tolerances;
    let (exit, past) = match run.options.crossover {
        Crossover::On => (run.options.exit, 1.0),
        Crossover::Off => (Exit::Converged, PAST_TOLERANCES),
    };
    let mut rule = ExitRule::new(exit, task.iterated, driver.method().factor_size())
        .with_tolerances(Tolerances::new(past * feasibility, past * gap));
    let first_mu = driver.method().progress().mu;
    loop {
        let ended = iterate(run, task, &mut driver, &mut rule, lookout, first_mu);
        run.lap(|times| &mut times.ipm);
        let verdict = match ended? {
            ControlFlow::Continue(verdict) => verdict,
            ControlFlow::Break(vertex) => return Ok(vertex),
        };
        let (estimate, may_resume) =
            (estimate::large_scale(task.model, &driver), verdict == Verdict::Pause);
        if may_resume && !rule.confirms(|| kernel_share(task.model, &estimate)) {
            continue;
        }
        let (steps, work) = (Budget::steps(simplex::patience(task.model)), rule.clean_up_work());
        let effort = match may_resume {
            true => Effort::Only(steps.and_work(work), rule.clean_up_budget()),
            false => Effort::All(steps.and_work(LAST_TRY * work)),
        };
        match simplex::cross_over(run, task.model, estimate, effort)? {
            ControlFlow::Continue(_) if may_resume => rule.resume(&driver.method().progress()),
            ControlFlow::Continue(vertex) | ControlFlow::Break(vertex) => return Ok(Some(vertex)),
        }
    }
}

fn start(run: &mut Run, task: Task) -> Result<Driver<PredictorCorrector>, Abandoned> {
    let (options, model) = (run.options, task.iterated);
    let mut factoring = default_factoring();
    factoring.threads = options.threads;
    factoring.memory_limit = options.memory_limit;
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

/// Steps until the rule says to pause or to finish. It breaks with the vertex that a probe found, or
/// with none if the lookout has seen enough.
fn iterate(
    run: &mut Run,
    task: Task,
    driver: &mut Driver<PredictorCorrector>,
    rule: &mut ExitRule,
    lookout: Lookout,
    first_mu: f64,
) -> Result<ControlFlow<Option<Solution>, Verdict>, Abandoned> {
    loop {
        run.check_iterations()?;
        let stepped = driver.step();
        let (mut progress, unsettled) = (driver.method().progress(), driver.forecast().unsettled());
        let (verdict, reason) = match stepped {
            Ok(()) => {
                let verdict = rule.judge(&progress, unsettled);
                progress.primal_objective = (task.objective)(progress.primal_objective);
                progress.dual_objective = (task.objective)(progress.dual_objective);
                run.tell(SolveEvent::Iteration { progress, unsettled });
                if lookout(driver.method()).is_break() {
                    return Ok(ControlFlow::Break(None));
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
            Verdict::Continue => {
                if let Some(vertex) = probe::vertex(run, task.model, driver, rule)? {
                    return Ok(ControlFlow::Break(Some(vertex)));
                }
            }
            Verdict::Pause | Verdict::Finish => return Ok(ControlFlow::Continue(verdict)),
            Verdict::GiveUp => return Err(reason.into()),
        }
    }
}
