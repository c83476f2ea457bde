//! From a scaled quadratic program to its exact optimum, through the IPM and the active-set method.

use actipm_activeset::{Corrections, Guess};
use actipm_ipm::{PredictorCorrector, knob};
use actipm_lp::{Solution, Tolerances};
use actipm_predict::{Driver, Exit, ExitRule, StepError, Verdict};

use super::finish::{finish, predicted};
use crate::ipm::iterations::{Callback, Next, Task};
use crate::pipeline::run::{Abandoned, Run};
use crate::{Crossover, Fallback, SolveEvent, StartUse};

/// The optimum; none if the `callback` ended the iterations, or the active set was not found.
pub fn solve(
    run: &mut Run,
    task: Task,
    mut driver: Driver<PredictorCorrector>,
    callback: Callback,
) -> Result<Option<Solution>, Abandoned> {
    let model = task.model;
    if let Some(optimum) = task.optimum.filter(|_| run.crossover == Crossover::On) {
        let attempt = (Guess::of_optimum(model, optimum.clone()), Corrections::AllAtOnce(6));
        if let Some(found) = finish(run, model, driver.method_mut(), attempt)? {
            run.tell(SolveEvent::Started(StartUse::ActiveSet));
            return Ok(Some(found));
        }
    }
    if driver.forecast().scores().is_empty() {
        let attempt =
            (predicted(model, &driver), Corrections::AllAtOnce(knob("CORR", 4.0) as usize));
        if let Some(found) = finish(run, model, driver.method_mut(), attempt)? {
            return Ok(Some(found));
        }
    }
    let rule = ExitRule::new(Exit::Converged, task.iterated, driver.method().factor_size());
    let mut rule = rule.without_crossover().with_tolerances(Tolerances::new(1e-13, 1e-13));
    let mut next_try = if run.options.exit == Exit::Settled { knob("FIRST", 1e-4) } else { 1e-8 };
    let mut best: Option<(f64, Guess)> = None;
    let oracle = knob("ORACLE", 0.0) > 0.0;
    let reason = loop {
        run.check_iterations()?;
        match driver.step() {
            Ok(()) => {}
            Err(StepError::Halted(halt)) => return Err(halt.into()),
            Err(StepError::Failed(_, cause)) => break cause.into(),
            Err(_) => break Fallback::Diverged,
        }
        let (mut progress, unsettled) = (driver.method().progress(), driver.forecast().unsettled());
        let (verdict, error) = (rule.judge(&progress, unsettled), progress.error());
        progress.primal_objective = (task.objective)(progress.primal_objective);
        progress.dual_objective = (task.objective)(progress.dual_objective);
        run.tell(SolveEvent::Iteration { progress, unsettled });
        if callback(driver.method()) == Next::Stop {
            return Ok(None);
        }
        run.lap(|times| &mut times.ipm);
        if error < 1e-4 && best.as_ref().is_none_or(|it| error < it.0) {
            best = Some((error, predicted(model, &driver)));
        }
        if oracle && error < 1e-1 {
            let guess = predicted(model, &driver);
            let before = run.statistics.active_set_iterations;
            let found = finish(
                run,
                model,
                driver.method_mut(),
                (guess, Corrections::AllAtOnce(knob("CORR", 4.0) as usize)),
            )?;
            let used = run.statistics.active_set_iterations - before;
            eprintln!(
                "O {} {error:.1e} {unsettled} {} {used} {}",
                progress.iteration,
                driver.forecast().scores().len(),
                found.is_some()
            );
            if found.is_some() && used == 1 && error < 1e-8 {
                return Ok(found);
            }
        } else if error < next_try && run.crossover == Crossover::On {
            next_try = error / knob("FALL", 100.0);
            let attempt =
                (predicted(model, &driver), Corrections::AllAtOnce(knob("CORR", 4.0) as usize));
            if let Some(found) = finish(run, model, driver.method_mut(), attempt)? {
                return Ok(Some(found));
            }
        }
        if verdict != Verdict::Continue {
            break Fallback::Diverged;
        }
    };
    let Some((_, guess)) = best else { return Err(reason.into()) };
    Ok(finish(
        run,
        model,
        driver.method_mut(),
        (guess, Corrections::OneByOne(knob("LAST", 50.0) as usize)),
    )?)
}
