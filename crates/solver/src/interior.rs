//! From a scaled model to a vertex, through the IPM and the crossover.

use std::ops::ControlFlow;

use actipm_ipm::PredictorCorrector;
use actipm_lp::{Model, Solution};
use actipm_predict::{Driver, ExitRule, StepError, Verdict, default_factoring};

use crate::estimate;
use crate::run::{Abandoned, Run};
use crate::{Fallback, SolveEvent, System, simplex};

/// A scaled minimisation to solve.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub model: &'a Model,
    /// What the IPM iterates on: the model, or the same with fewer bounds.
    pub iterated: &'a Model,
    /// The objective to log for a value of the model's.
    pub objective: &'a dyn Fn(f64) -> f64,
}

/// Sees each iterate, and may end the solve.
pub(crate) type Lookout<'a> = &'a mut dyn FnMut(&PredictorCorrector) -> ControlFlow<()>;

/// A vertex that is optimal unless the simplex method stalled; none if the `lookout` ended it.
pub(crate) fn solve(
    run: &mut Run,
    task: Task,
    lookout: Lookout,
) -> Result<Option<Solution>, Abandoned> {
    let mut driver = start(run, task.iterated)?;
    let mut rule = ExitRule::new(run.options.exit, task.iterated, driver.method().factor_size());
    loop {
        let verdict = iterate(run, task, &mut driver, &mut rule, lookout);
        run.lap(|times| &mut times.ipm);
        let Some(verdict) = verdict? else { return Ok(None) };
        let (estimate, budget) =
            (estimate::large_scale(task.model, &driver), rule.clean_up_budget());
        let may_resume = verdict == Verdict::Pause;
        let effort =
            if may_resume { simplex::Effort::Only(budget) } else { simplex::Effort::All(budget) };
        match simplex::cross_over(run, task.model, estimate, effort)? {
            ControlFlow::Continue(_) if may_resume => rule.resume(&driver.method().progress()),
            ControlFlow::Continue(vertex) | ControlFlow::Break(vertex) => return Ok(Some(vertex)),
        }
    }
}

fn start(run: &mut Run, model: &Model) -> Result<Driver<PredictorCorrector>, Abandoned> {
    let options = run.options;
    let mut factoring = default_factoring();
    factoring.threads = options.threads;
    factoring.memory_limit = options.memory_limit;
    options.limits.check()?;
    let ipm = PredictorCorrector::new(model, options.perturbation, &factoring);
    run.lap(|times| &mut times.analysis);
    let mut ipm = ipm?;
    if options.system == System::Predicted {
        ipm.start_thinning();
    }
    run.tell(SolveEvent::Analysed(ipm.factor_size()));
    Ok(Driver::new(ipm, &options.limits))
}

/// Steps until the rule says to pause or to finish, or the lookout has seen enough.
fn iterate(
    run: &mut Run,
    task: Task,
    driver: &mut Driver<PredictorCorrector>,
    rule: &mut ExitRule,
    lookout: Lookout,
) -> Result<Option<Verdict>, Abandoned> {
    loop {
        let stepped = driver.step();
        let (mut progress, unsettled) = (driver.method().progress(), driver.forecast().unsettled());
        let (verdict, reason) = match stepped {
            Ok(()) => {
                let verdict = rule.judge(&progress, unsettled);
                progress.primal_objective = (task.objective)(progress.primal_objective);
                progress.dual_objective = (task.objective)(progress.dual_objective);
                run.tell(SolveEvent::Iteration { progress, unsettled });
                if lookout(driver.method()).is_break() {
                    return Ok(None);
                }
                (verdict, Fallback::Diverged)
            }
            Err(StepError::Halted(halt)) => return Err(halt.into()),
            Err(StepError::Failed(_, cause)) => (ExitRule::at_dead_end(&progress), cause.into()),
            Err(_) => (ExitRule::at_dead_end(&progress), Fallback::Diverged),
        };
        match verdict {
            Verdict::Continue => {}
            Verdict::Pause | Verdict::Finish => return Ok(Some(verdict)),
            Verdict::GiveUp => return Err(reason.into()),
        }
    }
}
