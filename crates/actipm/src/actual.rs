//! Actual active sets, to score a prediction against.

use actipm_lp::{Denoised, Limits, Model, StandardForm};
use actipm_metrics::Ratios;
use actipm_predict::{Activity, Error, PredictedBound, Prediction, Source, Stepper};
use actipm_reference::{ActiveBounds, HighsError, Reference, RunStatus, actual_solution};
use actipm_solver::{Outcome, SolveOptions};

/// The bounds that are active at an optimum: HiGHS's for an LP, and actipm's own for a QP.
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
    /// For each column of the standard form, if it was made from one.
    active: Vec<bool>,
    bounds: Vec<PredictedBound>,
}

impl ActualSet {
    /// Solves the stepper's standard form with HiGHS, within the stepper's limits. As in the paper,
    /// a bound is active if xᵢ < 10⁻⁵.
    pub fn new(stepper: &Stepper, reference: Reference) -> Result<Self, Error> {
        let active = match stepper.iterate() {
            None => Vec::new(),
            Some(_) => Self::active_columns(stepper.form(), reference, &stepper.options().limits)?,
        };
        Ok(Self { bounds: stepper.bounds_at(|k| active[k]), active })
    }

    /// For each column of `form`, whether xᵢ < 10⁻⁵ at HiGHS's optimum.
    #[doc(hidden)]
    pub fn active_columns(
        form: &StandardForm,
        reference: Reference,
        limits: &Limits,
    ) -> Result<Vec<bool>, Error> {
        Ok(actual_solution(form, reference, limits).map_err(failure)?.active())
    }

    /// Solves the user's own LP with HiGHS. Which bounds are active does not depend on its units.
    pub fn of_model(model: &Model, reference: Reference, limits: &Limits) -> Result<Self, Error> {
        let denoised = Denoised::likely(model);
        let found =
            ActiveBounds::new(denoised.as_ref().map_or(model, Denoised::model), reference, limits)
                .map_err(failure)?;
        let bounds =
            Prediction::of_optimum(model, |variable, side| found.holds(variable, side)).bounds;
        Ok(Self { active: Vec::new(), bounds })
    }

    /// Solves a QP with actipm itself, to its exact active set.
    pub fn of_qp(model: &Model, limits: &Limits) -> Result<Self, Error> {
        let report = crate::solve(model, &SolveOptions::default().with_limits(limits.clone()))?;
        let bounds = match &report.outcome {
            Outcome::ActiveSet(found) => Prediction::of_active_set(model, found).bounds,
            Outcome::Optimal(found, _) => Prediction::of_solution(model, found).bounds,
            &Outcome::Halted(halt) => return Err(Error::Halted(halt)),
            _ if report.certificate().is_some() => {
                return Err(Error::NoOptimum("the model has no optimum".into()));
            }
            _ => return Err(Error::Numerical("the solver found no exact optimum".into())),
        };
        Ok(Self { active: Vec::new(), bounds })
    }

    /// The paper's three ratios for a prediction on the same model, over all bounds but those of
    /// fixed and free variables.
    pub fn score_prediction(&self, prediction: &Prediction) -> Result<Ratios, Error> {
        let active = |bounds: &[PredictedBound]| {
            let open = bounds.iter().filter(|bound| bound.source != Source::Model);
            open.map(|bound| bound.activity == Activity::Active).collect::<Vec<_>>()
        };
        ratios(&active(&prediction.bounds), &active(&self.bounds))
    }

    /// The model's bounds as they are at that optimum, in the order of a prediction's.
    pub fn bounds(&self) -> &[PredictedBound] {
        &self.bounds
    }

    /// The paper's three ratios for the [`Stepper::activities`] of the stepper given to [`Self::new`].
    pub fn score(&self, activities: &[Activity]) -> Result<Ratios, Error> {
        let predicted: Vec<_> = activities.iter().map(|&it| it == Activity::Active).collect();
        ratios(&predicted, &self.active)
    }
}

fn ratios(predicted: &[bool], actual: &[bool]) -> Result<Ratios, Error> {
    match predicted.len() == actual.len() {
        true => Ok(Ratios::of(predicted, actual)),
        false => Err(Error::Setting("the prediction is for another model".into())),
    }
}

fn failure(error: HighsError) -> Error {
    use RunStatus::{Halted, Infeasible, Unbounded, UnboundedOrInfeasible};
    match error {
        HighsError::NotOptimal(Halted(halt)) => Error::Halted(halt),
        HighsError::NotOptimal(Infeasible | Unbounded | UnboundedOrInfeasible) => {
            Error::NoOptimum(error.to_string())
        }
        HighsError::Quadratic => Error::Setting(error.to_string()),
        _ => Error::Numerical(error.to_string()),
    }
}
