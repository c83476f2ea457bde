//! From a scaled quadratic program to its exact optimum, through the IPM and the active-set method.

use actipm_activeset::{Corrections, Guess};
use actipm_ipm::Analysed;
use actipm_lp::{Point, Solution};
use actipm_predict::StepError;

use super::exit::Rule;
use super::finish::{finish, predicted};
use crate::ipm::iterations::{Callback, Next, Task};
use crate::ipm::start::{analyse, start};
use crate::parameters::quadratic::{
    CORRECTIONS, CORRECTIONS_OF_A_START, LAST_CORRECTIONS, TRIED_BELOW, USABLE,
};
use crate::pipeline::run::{Abandoned, Run, Stopped};
use crate::{Crossover, Fallback, Restart, SolveEvent, StartUse};

/// The optimum; none if the `callback` ended the iterations, or the active set was not found. That of an
/// `earlier` optimum is tried first.
pub fn solve(
    run: &mut Run,
    task: Task,
    earlier: Option<Point>,
    callback: Callback,
) -> Result<Option<Solution>, Abandoned> {
    let (model, options) = (task.model, run.options);
    let mut analysed = analyse(run, task.iterated)?;
    if let Some(found) = without_iterations(run, task, earlier, &mut analysed)? {
        return Ok(Some(found));
    }
    let mut driver = start(run, task, analysed)?;
    let (bounds, first_mu) = (driver.forecast().scores().len(), driver.method().progress().mu);
    let mut rule = Rule::new(options.exit, options.tolerances, model, bounds);
    let (mut best, mut least_error) = (None, TRIED_BELOW);
    let reason = loop {
        run.check_iterations()?;
        match driver.step() {
            Ok(()) => {}
            Err(StepError::Halted(halt)) => return Err(halt.into()),
            Err(StepError::Failed(_, cause)) => break cause.into(),
            Err(_) => break Fallback::Diverged,
        }
        let (progress, unsettled) = (driver.method().progress(), driver.forecast().unsettled());
        run.tell(task.iteration(progress, unsettled));
        let next = callback(driver.method());
        run.lap(|times| &mut times.ipm);
        if next == Next::Stop || task.is_jammed(run, &progress, first_mu) {
            return Ok(None);
        }
        if run.crossover == Crossover::On && rule.wants_try(&progress, unsettled) {
            let attempt = (predicted(model, &driver), Corrections::AllAtOnce(CORRECTIONS));
            if let Some(found) = finish(run, model, driver.method_mut().system(), attempt)? {
                return Ok(Some(found));
            }
        }
        if progress.error() < least_error {
            (best, least_error) = (Some(predicted(model, &driver)), progress.error());
        }
        if rule.is_exhausted(&progress) {
            break Fallback::Diverged;
        }
    };
    // Where the optimal duals are unbounded, the IPM's may be so large that the costs are lost among
    // them. From zero, the active-set method finds small ones.
    let best = best.ok_or(reason.clone())?;
    let from_zero = (best.without_duals(), Corrections::OneByOne(CORRECTIONS_OF_A_START));
    let long = (least_error < USABLE).then_some((best, Corrections::OneByOne(LAST_CORRECTIONS)));
    for attempt in long.into_iter().chain([from_zero]) {
        if let Some(found) = finish(run, model, driver.method_mut().system(), attempt)? {
            return Ok(Some(found));
        }
    }
    if least_error < USABLE { Ok(None) } else { Err(reason.into()) }
}

/// The optimum from the active set of an `earlier` one, or of a model with nothing but equations.
fn without_iterations(
    run: &mut Run,
    task: Task,
    earlier: Option<Point>,
    analysed: &mut Analysed,
) -> Result<Option<Solution>, Stopped> {
    let model = task.model;
    let mut bounds = task.iterated.column_bounds().iter().chain(task.iterated.row_bounds());
    let is_wanted = run.crossover == Crossover::On && run.options.restart == Restart::Automatic;
    let (point, used) = match earlier.filter(|_| is_wanted) {
        Some(point) => (point, Some(StartUse::ActiveSet)),
        None if bounds.all(|it| it.is_free() || it.is_fixed()) => {
            (Point::new(vec![0.0; model.column_count()], vec![0.0; model.row_count()]), None)
        }
        None => return Ok(None),
    };
    let attempt = (Guess::of_optimum(model, point), Corrections::AllAtOnce(CORRECTIONS_OF_A_START));
    let found = finish(run, model, analysed.system(), attempt)?;
    if found.is_some() {
        run.tell(SolveEvent::Analysed(analysed.factor_size()));
        used.into_iter().for_each(|used| run.tell(SolveEvent::Started(used)));
    }
    Ok(found)
}
