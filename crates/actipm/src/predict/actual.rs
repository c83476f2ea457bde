//! HiGHS's active sets, to score a prediction against.

use actipm_metrics::Ratios;
use actipm_predict::Activity;
use actipm_reference::{HighsError, Reference, RunStatus, actual_solution};

use super::{PredictedBound, Stepper};
use crate::Error;

/// The bounds of a standard form that are active, with xᵢ < 10⁻⁵, at HiGHS's optimum.
///
/// ```
/// use actipm::{ActualSet, PredictOptions, Reference, Stepper, Stop};
///
/// let model = actipm::read("examples/bakery.lp")?.model;
/// let mut stepper = Stepper::new(&model, &PredictOptions::default().with_stop(Stop::Converged))?;
/// let actual = ActualSet::new(&stepper, Reference::Simplex)?;
/// while stepper.step()?.is_some() {}
/// assert_eq!(actual.score(stepper.activities())?.correction_ratio, 1.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct ActualSet {
    active: Vec<bool>,
    bounds: Vec<PredictedBound>,
}

impl ActualSet {
    /// Solves the stepper's standard form with HiGHS, within the stepper's limits.
    pub fn new(stepper: &Stepper, reference: Reference) -> Result<Self, Error> {
        let active = match stepper.running {
            None => Vec::new(),
            Some(_) => actual_solution(stepper.form(), reference, &stepper.options.limits)
                .map_err(failure)?
                .active(),
        };
        let activity = |k: usize| if active[k] { Activity::Active } else { Activity::Inactive };
        Ok(Self { bounds: stepper.ledger.bounds(activity), active })
    }

    /// The model's bounds as they are at that optimum, in the order of a prediction's.
    pub fn bounds(&self) -> &[PredictedBound] {
        &self.bounds
    }

    /// The paper's three ratios for [`Stepper::activities`] on the same model.
    pub fn score(&self, activities: &[Activity]) -> Result<Ratios, Error> {
        if activities.len() != self.active.len() {
            return Err(Error::Setting("the prediction is for another model".into()));
        }
        let predicted: Vec<_> = activities.iter().map(|&it| it == Activity::Active).collect();
        Ok(Ratios::of(&predicted, &self.active))
    }
}

fn failure(error: HighsError) -> Error {
    use RunStatus::{Halted, Infeasible, Unbounded, UnboundedOrInfeasible};
    match error {
        HighsError::NotOptimal(Halted(halt)) => Error::Halted(halt),
        HighsError::NotOptimal(Infeasible | Unbounded | UnboundedOrInfeasible) => {
            Error::NoOptimum(error.to_string())
        }
        _ => Error::Numerical(error.to_string()),
    }
}
