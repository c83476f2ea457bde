//! The prediction in one call.

use std::sync::Arc;

use actipm_lp::Model;
use actipm_predict::{Ending, Error, PredictOptions, Prediction};
use actipm_solver::{PredictEvent, Predicted};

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
    let tell = &mut |event: PredictEvent| {
        observer(event);
        Ok(())
    };
    let found = actipm_solver::predict(&Arc::new(model.clone()), &options.for_model(model), tell);
    match found {
        Predicted {
            prediction: Some(mut prediction), error: Some(Error::Halted(halt)), ..
        } if prediction.iteration > 0 => {
            prediction.ending = Some(Ending::Halted(halt));
            Ok(prediction)
        }
        Predicted { prediction: Some(prediction), error: None, .. } => Ok(prediction),
        Predicted { error, .. } => {
            Err(error.unwrap_or(Error::Numerical("no prediction was made".into())))
        }
    }
}
