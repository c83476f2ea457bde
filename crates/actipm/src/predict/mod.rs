//! The paper's IPM with a predictor watching, in the model's own terms.

#[cfg(feature = "highs")]
mod actual;
#[cfg(feature = "highs")]
mod basis;
mod options;
mod prediction;
mod stepper;

use actipm_lp::Model;
#[cfg(feature = "highs")]
pub use actual::ActualSet;
pub use options::{Ending, PredictOptions, Stop};
pub use prediction::{BoundKind, PredictedBound, Prediction, Source};
pub use stepper::Stepper;

use crate::Error;

/// Runs the IPM until the options' [`Stop`] rule holds, and returns the prediction there.
///
/// ```
/// use actipm::{Activity, PredictOptions, Stop};
///
/// let model = actipm::read("examples/bakery.lp")?.model;
/// let options = PredictOptions::paper().with_stop(Stop::Iteration(12));
/// for bound in actipm::predict(&model, &options)?.with_activity(Activity::Active) {
///     println!("{} is at {}", model.describe(bound.variable), bound.value);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn predict(model: &Model, options: &PredictOptions) -> Result<Prediction, Error> {
    let mut stepper = Stepper::new(model, options)?;
    while stepper.step()?.is_some() {}
    Ok(stepper.prediction())
}
