//! A prediction from start to end, for the command, the library and Python alike.

use std::sync::Arc;

use actipm_ipm::Progress;
use actipm_lp::{Adjustment, Model};
use actipm_predict::{Ending, Error, LargeScaleStepper, PredictOptions, Prediction, Stepper};

use crate::parameters::{SMALL_MODEL, SUSPECT_LAG};
use crate::{SolveOptions, Status};

/// What a prediction says as it goes.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum PredictEvent<'a> {
    /// The large-scale IPM took a step.
    #[non_exhaustive]
    Iteration {
        /// Its measures, with the objectives in the model's own sense.
        progress: Progress,
        /// The bounds of the presolved model that are still undetermined.
        undetermined: usize,
        /// The run, which has the prediction so far.
        stepper: &'a LargeScaleStepper,
    },
    /// The paper's IPM is at its starting point, or took a step.
    PaperIteration(&'a Stepper),
    /// Presolve is done, and the large-scale IPM is at its starting point.
    Presolved(&'a LargeScaleStepper),
    /// The solver is asked whether there is an optimum, for this reason.
    InDoubt(&'a str),
    /// The solver found an optimum only once the model was relaxed by this much.
    Adjusted(&'a [Adjustment]),
}

/// How a prediction ended.
#[doc(hidden)]
pub struct Predicted {
    /// The last prediction, also after an error; none if the model has no optimum.
    pub prediction: Option<Prediction>,
    /// Why it is not a finished one.
    pub error: Option<Error>,
    /// The solver's status, if it proved that there is no optimum.
    pub proved: Option<Status>,
}

/// An error from an observer ends the run as one from the IPM would.
type Observer<'a> = &'a mut dyn FnMut(PredictEvent) -> Result<(), Error>;
/// A reason to doubt that there is an optimum, or why the IPM failed.
type Doubt = Result<Option<&'static str>, Error>;

/// Runs an IPM to the options' stopping rule. If that leaves a doubt, the solver settles it.
#[doc(hidden)]
pub fn predict(model: &Arc<Model>, options: &PredictOptions, observer: Observer) -> Predicted {
    let (mut prediction, is_paper) = (None, !options.is_large_scale());
    let doubt = match is_paper {
        true => by_paper(model, options, observer, &mut prediction),
        false => by_large_scale(model, options, observer, &mut prediction),
    };
    let reason =
        doubt.as_ref().map_or_else(|error| Some(error.to_string()), |it| it.map(Into::into));
    let error = doubt.err();
    let mut found = Predicted { prediction, error, proved: None };
    // A model that misses having an optimum by less than the perturbations shows no symptom.
    let is_cheap = is_paper && model.matrix().nnz() <= SMALL_MODEL;
    if matches!(found.error, Some(Error::Halted(_) | Error::Setting(_) | Error::NotConvex { .. }))
        || (reason.is_none() && !is_cheap)
    {
        return found;
    }
    if let Some(reason) = &reason {
        _ = observer(PredictEvent::InDoubt(reason));
    }
    let settings = SolveOptions::default().with_limits(options.limits.clone());
    let settings = settings.with_strictness(options.strictness);
    let Ok(report) = crate::solve_with(model, &settings, |_| {}) else { return found };
    let is_mistaken = matches!(found.error, Some(Error::NoOptimum(_)));
    let at_optimum = || {
        let of_vertex = report.solution().map(|it| Prediction::of_solution(model, it));
        let found = of_vertex
            .or_else(|| Some(Prediction::of_active_set(model, report.active_set_solution()?)))?;
        let start = report.start(model)?;
        let mut found = found.at(model, start.point?);
        found.last_iterate.as_mut()?.basis = start.basis;
        Some(found)
    };
    match (report.status(), found.error.as_ref().and_then(|_| at_optimum())) {
        (status @ (Status::Infeasible | Status::Unbounded), _) => {
            let word = if status == Status::Infeasible { "infeasible" } else { "unbounded" };
            let error = Error::NoOptimum(format!("the model is {word}"));
            (found.prediction, found.error, found.proved) = (None, Some(error), Some(status));
        }
        // The paper's method is to be seen as it is, with its failures, unless the data caused them.
        (_, Some(exact)) if !is_paper || is_mistaken || !report.adjustments.is_empty() => {
            (found.prediction, found.error) = (Some(exact), None);
        }
        (Status::Interrupted, _) => found.error = options.limits.check().err().map(Error::Halted),
        (Status::TimeLimit, _) if found.error.is_some() => {
            found.error = options.limits.check().err().map(Error::Halted).or(found.error);
        }
        _ => {}
    }
    if found.error.is_none() && !report.adjustments.is_empty() {
        _ = observer(PredictEvent::Adjusted(&report.adjustments));
    }
    found
}

fn by_large_scale(
    model: &Arc<Model>,
    options: &PredictOptions,
    observer: Observer,
    prediction: &mut Option<Prediction>,
) -> Doubt {
    let mut stepper = LargeScaleStepper::new(model.clone(), options)?;
    observer(PredictEvent::Presolved(&stepper))?;
    let mut iterate = || {
        while let Some(progress) = stepper.step()? {
            let undetermined = stepper.forecast().map_or(0, |it| it.undetermined());
            observer(PredictEvent::Iteration { progress, undetermined, stepper: &stepper })?;
        }
        Ok(())
    };
    let (ended, last) = (iterate(), stepper.snapshot().prediction_with_iterate());
    let doubt = (last.ending == Some(Ending::Stalled)).then_some("the IPM has stalled");
    *prediction = Some(last).filter(|it| it.iteration > 0 || ended.is_ok());
    ended.map(|()| doubt)
}

fn by_paper(
    model: &Model,
    options: &PredictOptions,
    observer: Observer,
    prediction: &mut Option<Prediction>,
) -> Doubt {
    let lag = |it: &Stepper| it.iterate().map_or(0.0, |it| it.relative_residual / it.mu);
    let mut stepper = Stepper::new(model, options)?;
    let first = lag(&stepper);
    observer(PredictEvent::PaperIteration(&stepper))?;
    let mut iterate = || {
        while stepper.step()?.is_some() {
            observer(PredictEvent::PaperIteration(&stepper))?;
        }
        Ok(())
    };
    let ended = iterate();
    *prediction = Some(stepper.prediction_with_iterate(model));
    let is_suspect = lag(&stepper) > SUSPECT_LAG * first;
    ended.map(|()| is_suspect.then_some("the residual lags far behind mu"))
}
