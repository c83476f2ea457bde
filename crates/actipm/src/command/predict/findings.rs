//! The run behind `actipm predict`.

use std::sync::{Arc, Mutex};

use crate::{
    ActualSet, Adjustment, Ending, Error, Limits, Model, PredictEvent, PredictOptions, Prediction,
    Reference,
};
use serde::Serialize;

use crate::command::log::Log;
use crate::command::status::{Status, Verdict};

/// Whether to score against the actual active sets.
#[derive(Clone, Copy, PartialEq)]
pub enum Check {
    Yes,
    No,
}

#[derive(Clone, Copy, Serialize)]
pub struct Ratios {
    pub false_ratio: f64,
    pub missed_ratio: f64,
    pub correction_ratio: f64,
}

/// One thing for each of HiGHS's two optima, where it found that one; for a QP, for the solver's own.
#[derive(Clone, Copy, Serialize)]
pub struct ByReference<T> {
    pub simplex: Option<T>,
    pub ipm: Option<T>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub solver: Option<T>,
}

impl<T> ByReference<T> {
    pub fn map<U>(&self, convert: impl Fn(&T) -> Option<U>) -> ByReference<U> {
        let [simplex, ipm, solver] =
            [&self.simplex, &self.ipm, &self.solver].map(|it| it.as_ref().and_then(&convert));
        ByReference { simplex, ipm, solver }
    }
}

#[derive(Serialize)]
pub struct Score {
    pub iteration: usize,
    pub mu: f64,
    pub relative_residual: f64,
    #[serde(flatten)]
    pub ratios: ByReference<Ratios>,
}

/// The newest prediction, for a run that has to be left behind in the middle of a step.
/// It is made only if it is needed.
#[derive(Clone, Default)]
pub struct Latest(Arc<Mutex<Option<Deferred>>>);

type Deferred = Box<dyn FnOnce() -> Prediction + Send>;

impl Latest {
    fn set(&self, make: impl FnOnce() -> Prediction + Send + 'static) {
        if let Ok(mut latest) = self.0.lock() {
            *latest = Some(Box::new(make));
        }
    }

    pub fn is_set(&self) -> bool {
        self.0.lock().is_ok_and(|it| it.is_some())
    }

    pub fn take(&self) -> Option<Prediction> {
        let make = self.0.lock().ok()?.take()?;
        Some(make())
    }
}

pub struct Findings {
    pub verdict: Verdict,
    /// The last prediction, also after a failure; none if the model has no optimum.
    pub prediction: Option<Prediction>,
    pub actual: Option<ByReference<ActualSet>>,
    pub scores: Option<Vec<Score>>,
    pub warnings: Vec<String>,
    pub seconds: f64,
}

impl Findings {
    pub fn none(verdict: Verdict) -> Self {
        let warnings = Vec::new();
        Self { verdict, prediction: None, actual: None, scores: None, warnings, seconds: 0.0 }
    }

    pub fn gather(
        model: &Arc<Model>,
        options: &PredictOptions,
        check: Check,
        log: Log,
        latest: &Latest,
    ) -> Self {
        let mut findings = Self::none(Verdict::new(Status::Predicted));
        let observer = &mut |event: PredictEvent| {
            log.prediction(event);
            findings.watch(model, options, check, latest, event)
        };
        let found = actipm_solver::predict(model, options, observer);
        if let Some(status) = found.proved {
            let message =
                "there is no optimum, and so no active set; `actipm solve` gives the proof";
            return Self::none(Verdict::because(status, message));
        }
        let verdict = found.error.map_or(findings.verdict, Verdict::from);
        Self { verdict, prediction: found.prediction, ..findings }
    }

    /// Keeps the latest prediction, and scores it if that was asked for.
    fn watch(
        &mut self,
        model: &Model,
        options: &PredictOptions,
        check: Check,
        latest: &Latest,
        event: PredictEvent,
    ) -> Result<(), Error> {
        match event {
            PredictEvent::Presolved(stepper) if check == Check::Yes => {
                match model.is_quadratic() {
                    true => self.solve_qp(model, &options.limits)?,
                    false => {
                        self.solve_references(|it| ActualSet::of_model(model, it, &options.limits))?
                    }
                }
                let prediction = stepper.prediction();
                if prediction.ending == Some(Ending::Settled) {
                    self.score(&prediction, |actual| actual.score_prediction(&prediction));
                }
            }
            PredictEvent::Iteration { stepper, .. } => {
                let snapshot = stepper.snapshot();
                latest.set(move || snapshot.prediction());
                if check == Check::Yes {
                    let prediction = stepper.prediction();
                    self.score(&prediction, |actual| actual.score_prediction(&prediction));
                }
            }
            PredictEvent::PaperIteration(stepper) => {
                if stepper.iterate().is_some_and(|iterate| iterate.iteration > 0) {
                    let prediction = stepper.prediction();
                    self.score(&prediction, |actual| actual.score(stepper.activities()));
                    latest.set(move || prediction);
                } else if check == Check::Yes {
                    self.solve_references(|reference| ActualSet::new(stepper, reference))?;
                }
            }
            PredictEvent::Adjusted(all) => self.warnings.extend(Adjustment::warning(all, model)),
            _ => {}
        }
        Ok(())
    }

    /// Finds the actual sets. HiGHS's IPM alone may fall short of its tolerance.
    fn solve_references(
        &mut self,
        solve: impl Fn(Reference) -> Result<ActualSet, Error>,
    ) -> Result<(), Error> {
        let simplex = Some(solve(Reference::Simplex)?);
        let ipm = match solve(Reference::Ipm) {
            Err(halted @ Error::Halted(_)) => return Err(halted),
            Err(error) => {
                self.warnings.push(format!("there is no score against HiGHS's IPM: {error}"));
                None
            }
            Ok(actual) => Some(actual),
        };
        self.start_scoring(ByReference { simplex, ipm, solver: None });
        Ok(())
    }

    /// Finds the actual set of a QP. The prediction is worth having even if there is none.
    fn solve_qp(&mut self, model: &Model, limits: &Limits) -> Result<(), Error> {
        match ActualSet::of_qp(model, limits) {
            Ok(it) => {
                self.start_scoring(ByReference { simplex: None, ipm: None, solver: Some(it) })
            }
            Err(Error::Numerical(cause)) => {
                self.warnings.push(format!("there is no score: {cause}"))
            }
            Err(error) => return Err(error),
        }
        Ok(())
    }

    fn start_scoring(&mut self, actual: ByReference<ActualSet>) {
        (self.actual, self.scores) = (Some(actual), Some(Vec::new()));
    }

    /// Adds the scores of an iteration, if there are actual sets.
    fn score(
        &mut self,
        at: &Prediction,
        against: impl Fn(&ActualSet) -> Result<crate::Ratios, Error>,
    ) {
        let Some((actual, scores)) = self.actual.as_ref().zip(self.scores.as_mut()) else { return };
        let ratios = actual.map(|actual| {
            let crate::Ratios { false_ratio, missed_ratio, correction_ratio, .. } =
                against(actual).ok()?;
            Some(Ratios { false_ratio, missed_ratio, correction_ratio })
        });
        let Prediction { iteration, mu, relative_residual, .. } = *at;
        scores.push(Score { iteration, mu, relative_residual, ratios });
    }
}
