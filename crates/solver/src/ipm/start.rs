//! From a scaled model to the IPM at its starting point.

use actipm_ipm::{Analysed, PredictorCorrector};
use actipm_lp::Model;
use actipm_predict::{Calibration, Driver, default_factoring};

use super::iterations::Task;
use crate::pipeline::run::{Abandoned, Run};
use crate::{Restart, SolveEvent, StartUse, System};

/// Orders the linear system of `model`.
pub fn analyse(run: &mut Run, model: &Model) -> Result<Analysed, Abandoned> {
    let (options, mut factoring) = (run.options, default_factoring());
    factoring.threads = options.threads;
    factoring.memory_limit = options.memory_limit;
    options.limits.check()?;
    let analysis = run.analysis.as_deref_mut();
    let analysed = Analysed::new(model, options.perturbation, &factoring, analysis);
    if run.statistics.factor.is_none() {
        run.statistics.reused_ordering = run.analysis.as_ref().is_some_and(|it| it.was_reused());
    }
    run.lap(|times| &mut times.analysis);
    Ok(analysed?)
}

pub fn start(
    run: &mut Run,
    task: Task,
    analysed: Analysed,
) -> Result<Driver<PredictorCorrector>, Abandoned> {
    let (options, model, ipm) = (run.options, task.iterated, analysed.start());
    run.lap(|times| &mut times.analysis);
    let mut ipm = ipm?;
    if let Some(point) = task.start {
        let is_used = match options.restart {
            Restart::Automatic => ipm.start_near_if_better(model, point),
            Restart::Interior(recipe) => ipm.start_near(model, point, recipe),
        };
        run.tell(SolveEvent::Started(if is_used { StartUse::Point } else { StartUse::GivenUp }));
    }
    if run.system == System::Predicted {
        ipm.start_thinning();
    }
    run.tell(SolveEvent::Analysed(ipm.factor_size()));
    Ok(Driver::calibrated(ipm, &options.limits, Calibration::of(model)))
}
