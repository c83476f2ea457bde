//! The prediction in one call.

use actipm_ipm::Progress;
use actipm_lp::Model;
use actipm_predict::{Ending, Error, LargeScaleStepper, PredictOptions, Prediction, Stepper};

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
    },
    /// The paper's IPM is at its starting point, or took a step.
    PaperIteration(&'a Stepper),
}

/// Runs an IPM until the options' [`Stop`](crate::Stop) rule holds, and returns the prediction
/// there. If the limits stop it, that is an error; [`predict_so_far`] keeps the work.
///
/// ```
/// use actipm::{Activity, PredictOptions};
///
/// let model = actipm::read("examples/bakery.lp")?.model;
/// let prediction = actipm::predict(&model, &PredictOptions::default())?;
/// for bound in prediction.with_activity(Activity::Active) {
///     let name = model.describe(bound.variable);
///     println!("{name} is at {}, with confidence {:.2}", bound.value, bound.confidence);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn predict(model: &Model, options: &PredictOptions) -> Result<Prediction, Error> {
    match predict_so_far(model, options)? {
        Prediction { ending: Some(Ending::Halted(halt)), .. } => Err(Error::Halted(halt)),
        prediction => Ok(prediction),
    }
}

/// As [`predict`], but if the limits stop it after a step or more, the result is the prediction so
/// far, with the ending [`Halted`](Ending::Halted).
pub fn predict_so_far(model: &Model, options: &PredictOptions) -> Result<Prediction, Error> {
    predict_with(model, options, |_| {})
}

/// As [`predict_so_far`], telling `observer` as it goes.
pub fn predict_with(
    model: &Model,
    options: &PredictOptions,
    mut observer: impl FnMut(PredictEvent),
) -> Result<Prediction, Error> {
    fn run_out(mut step: impl FnMut() -> Result<bool, Error>) -> Result<(), Error> {
        while step()? {}
        Ok(())
    }
    let mut run = || match options.is_large_scale() {
        true => {
            let mut stepper = LargeScaleStepper::new(model.clone(), options)?;
            let ended = run_out(|| {
                let Some(progress) = stepper.step()? else { return Ok(false) };
                let undetermined = stepper.forecast().map_or(0, |it| it.undetermined());
                observer(PredictEvent::Iteration { progress, undetermined });
                Ok(true)
            });
            Ok((ended, stepper.prediction()))
        }
        false => {
            let mut stepper = Stepper::new(model, options)?;
            let ended = run_out(|| {
                observer(PredictEvent::PaperIteration(&stepper));
                Ok(stepper.step()?.is_some())
            });
            Ok((ended, stepper.prediction()))
        }
    };
    let outcome = run().and_then(|(ended, mut prediction)| match ended {
        Err(Error::Halted(halt)) if prediction.iteration > 0 => {
            prediction.ending = Some(Ending::Halted(halt));
            Ok(prediction)
        }
        ended => ended.map(|()| prediction),
    });
    #[cfg(feature = "highs")]
    if let Err(Error::NotConverging { .. } | Error::Numerical(_)) = outcome
        && options.is_large_scale()
    {
        let report = crate::solve(
            model,
            &crate::SolveOptions::default().with_limits(options.limits.clone()),
        )?;
        return match (report.solution(), report.status()) {
            (Some(solution), _) => Ok(Prediction::of_solution(model, solution)),
            (_, crate::Status::Infeasible) => {
                Err(Error::NoOptimum("the model is infeasible".into()))
            }
            (_, crate::Status::Unbounded) => Err(Error::NoOptimum("the model is unbounded".into())),
            _ => options.limits.check().map_err(Error::Halted).and(outcome),
        };
    }
    outcome
}
