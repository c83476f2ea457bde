//! The run behind `actipm predict`.

use std::sync::{Arc, Mutex};

use actipm::{
    ActualSet, Error, Model, PredictOptions, Prediction, Reference, SolveOptions, Stepper,
};
use serde::Serialize;

use crate::log::Log;
use crate::status::{Status, Verdict};

/// In a healthy run the residual falls as fast as μ. One that lags by this factor is suspect.
const SUSPECT_LAG: f64 = 100.0;
/// A model that misses having an optimum by less than the perturbations shows no symptom. Up to
/// this many nonzeros it costs next to nothing to ask the solver anyway.
const ALWAYS_ASKED_UP_TO: usize = 1000;

/// Whether to score against HiGHS.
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

/// One thing for each of HiGHS's two optima, where it found that one.
#[derive(Clone, Copy, Serialize)]
pub struct ByReference<T> {
    pub simplex: Option<T>,
    pub ipm: Option<T>,
}

impl<T> ByReference<T> {
    pub fn map<U>(&self, convert: impl Fn(&T) -> Option<U>) -> ByReference<U> {
        let [simplex, ipm] = [&self.simplex, &self.ipm].map(|it| it.as_ref().and_then(&convert));
        ByReference { simplex, ipm }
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
#[derive(Clone, Default)]
pub struct Latest(Arc<Mutex<Option<Prediction>>>);

impl Latest {
    /// Puts `prediction` in, and returns the one that was there.
    pub fn swap(&self, prediction: Option<Prediction>) -> Option<Prediction> {
        std::mem::replace(&mut *self.0.lock().ok()?, prediction)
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
        model: &Model,
        options: &PredictOptions,
        check: Check,
        log: Log,
        latest: &Latest,
    ) -> Self {
        let mut findings = Self::none(Verdict::new(Status::Predicted));
        let mut is_suspect = false;
        let outcome = Stepper::new(model, options).and_then(|mut stepper| {
            let first = residual_over_mu(&stepper);
            if check == Check::Yes {
                findings.solve_references(&stepper)?;
            }
            let outcome = findings.iterate(&mut stepper, log, latest);
            is_suspect = residual_over_mu(&stepper) > SUSPECT_LAG * first;
            findings.prediction = Some(stepper.prediction());
            outcome
        });
        let doubt = match &outcome {
            Ok(()) => is_suspect.then(|| "the residual lags far behind mu".to_owned()),
            Err(Error::Halted(halt)) => return Self { verdict: Verdict::new(*halt), ..findings },
            Err(error) => Some(error.to_string()),
        };
        if let Some(doubt) = &doubt {
            log.line(&format!("Asking the solver whether there is an optimum, since {doubt}"));
        }
        let is_asked = doubt.is_some() || model.matrix().nnz() <= ALWAYS_ASKED_UP_TO;
        match (is_asked.then(|| without_optimum(model, options)).flatten(), outcome) {
            (Some(verdict), _) => Self::none(verdict),
            (None, Ok(())) => findings,
            (None, Err(error)) => Self { verdict: error.into(), ..findings },
        }
    }

    /// Finds the actual sets. HiGHS's IPM alone may fall short of its tolerance.
    fn solve_references(&mut self, stepper: &Stepper) -> Result<(), Error> {
        let simplex = Some(ActualSet::new(stepper, Reference::Simplex)?);
        let ipm = match ActualSet::new(stepper, Reference::Ipm) {
            Err(halted @ Error::Halted(_)) => return Err(halted),
            Err(error) => {
                self.warnings.push(format!("there is no score against HiGHS's IPM: {error}"));
                None
            }
            Ok(actual) => Some(actual),
        };
        (self.actual, self.scores) = (Some(ByReference { simplex, ipm }), Some(Vec::new()));
        Ok(())
    }

    fn iterate(&mut self, stepper: &mut Stepper, log: Log, latest: &Latest) -> Result<(), Error> {
        log.paper_iteration(stepper);
        while let Some(iterate) = stepper.step()? {
            let actipm::Iterate { iteration, mu, relative_residual, .. } = *iterate;
            latest.swap(Some(stepper.prediction()));
            log.paper_iteration(stepper);
            let Some((actual, scores)) = self.actual.as_ref().zip(self.scores.as_mut()) else {
                continue;
            };
            let ratios = actual.map(|actual| {
                let actipm::Ratios { false_ratio, missed_ratio, correction_ratio, .. } =
                    actual.score(stepper.activities()).ok()?;
                Some(Ratios { false_ratio, missed_ratio, correction_ratio })
            });
            scores.push(Score { iteration, mu, relative_residual, ratios });
        }
        Ok(())
    }
}

fn residual_over_mu(stepper: &Stepper) -> f64 {
    stepper.iterate().map_or(0.0, |iterate| iterate.relative_residual / iterate.mu)
}

/// The solver's proof that the model has no optimum, if it finds one.
fn without_optimum(model: &Model, options: &PredictOptions) -> Option<Verdict> {
    let options = SolveOptions::default().with_limits(options.limits.clone());
    let report = actipm::solve(model, &options).ok()?;
    if report.status() == actipm::Status::Interrupted {
        return Some(Verdict::new(Status::Interrupted));
    }
    report.certificate()?;
    let message = "there is no optimum, and so no active set; `actipm solve` gives the proof";
    Some(Verdict::because(report.status(), message))
}
