//! The run behind `actipm predict`.

use std::sync::{Arc, Mutex};

use crate::{
    ActualSet, Ending, Error, LargeScaleStepper, Model, PredictOptions, Prediction, Reference,
    Report, SolveOptions, Stepper,
};
use serde::Serialize;

use crate::command::log::Log;
use crate::command::status::{Status, Verdict};
use crate::command::text::shape;

/// In a healthy run the residual falls as fast as μ. One that lags by this factor is suspect.
const SUSPECT_LAG: f64 = 100.0;
/// A model that misses having an optimum by less than the perturbations shows no symptom. Up to
/// this many nonzeros it costs next to nothing to ask the solver anyway, after the paper's IPM.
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
        let outcome = match options.is_large_scale() {
            true => findings.by_large_scale(model, options, check, log, latest),
            false => findings.by_paper(model, options, check, log, latest),
        };
        let doubt = match &outcome {
            Ok(doubt) => doubt.map(str::to_owned),
            Err(Error::Halted(halt)) => return Self { verdict: Verdict::new(*halt), ..findings },
            Err(error) => Some(error.to_string()),
        };
        if let Some(doubt) = &doubt {
            log.line(&format!("Asking the solver whether there is an optimum, since {doubt}"));
        }
        let is_small = !options.is_large_scale() && model.matrix().nnz() <= ALWAYS_ASKED_UP_TO;
        let solve = || {
            crate::solve(model, &SolveOptions::default().with_limits(options.limits.clone())).ok()
        };
        let report = (doubt.is_some() || is_small).then(solve).flatten();
        let vertex =
            report.as_ref().and_then(Report::solution).filter(|_| options.is_large_scale());
        match (report.as_ref().and_then(without_optimum), outcome, vertex) {
            (Some(verdict), ..) if verdict.status == Status::Interrupted => {
                Self { verdict, ..findings }
            }
            (Some(verdict), ..) => Self::none(verdict),
            (None, Ok(_), _) => findings,
            (None, Err(_), Some(vertex)) => {
                Self { prediction: Some(Prediction::of_solution(model, vertex)), ..findings }
            }
            (None, Err(error), None) => {
                let verdict = options.limits.check().map_or_else(Verdict::new, |()| error.into());
                Self { verdict, ..findings }
            }
        }
    }

    /// Like [`Self::by_paper`], this gives the reason to doubt that there is an optimum, if any.
    fn by_large_scale(
        &mut self,
        model: &Arc<Model>,
        options: &PredictOptions,
        check: Check,
        log: Log,
        latest: &Latest,
    ) -> Result<Option<&'static str>, Error> {
        let mut stepper = LargeScaleStepper::new(model.clone(), options)?;
        let a = stepper.model().matrix();
        log.line(&format!("Presolved: {}", shape(a.nrows(), a.ncols(), a.nnz())));
        if check == Check::Yes {
            self.solve_references(|reference| {
                ActualSet::of_model(model, reference, &options.limits)
            })?;
        }
        let outcome = loop {
            let progress = match stepper.step() {
                Ok(Some(progress)) => progress,
                ended => break ended,
            };
            let snapshot = stepper.snapshot();
            latest.set(move || snapshot.prediction());
            log.iteration(&progress, stepper.forecast().map_or(0, |it| it.undetermined()));
            if check == Check::Yes {
                let prediction = stepper.prediction();
                self.score(&prediction, |actual| actual.score_prediction(&prediction));
            }
        };
        let prediction = stepper.prediction();
        if prediction.ending == Some(Ending::Settled) {
            self.score(&prediction, |actual| actual.score_prediction(&prediction));
        }
        let doubt = (prediction.ending == Some(Ending::Stalled)).then_some("the IPM has stalled");
        self.prediction = Some(prediction).filter(|it| it.iteration > 0 || outcome.is_ok());
        outcome.map(|_| doubt)
    }

    fn by_paper(
        &mut self,
        model: &Model,
        options: &PredictOptions,
        check: Check,
        log: Log,
        latest: &Latest,
    ) -> Result<Option<&'static str>, Error> {
        let mut stepper = Stepper::new(model, options)?;
        let first = residual_over_mu(&stepper);
        if check == Check::Yes {
            self.solve_references(|reference| ActualSet::new(&stepper, reference))?;
        }
        log.paper_iteration(&stepper);
        let outcome = loop {
            match stepper.step() {
                Ok(Some(_)) => {}
                ended => break ended.map(drop),
            }
            let prediction = stepper.prediction();
            self.score(&prediction, |actual| actual.score(stepper.activities()));
            latest.set(move || prediction);
            log.paper_iteration(&stepper);
        };
        self.prediction = Some(stepper.prediction());
        let is_suspect = residual_over_mu(&stepper) > SUSPECT_LAG * first;
        outcome.map(|()| is_suspect.then_some("the residual lags far behind mu"))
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
        (self.actual, self.scores) = (Some(ByReference { simplex, ipm }), Some(Vec::new()));
        Ok(())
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

fn residual_over_mu(stepper: &Stepper) -> f64 {
    stepper.iterate().map_or(0.0, |iterate| iterate.relative_residual / iterate.mu)
}

/// The solver's verdict, if it proved that there is no optimum or was interrupted.
fn without_optimum(report: &Report) -> Option<Verdict> {
    if report.status() == crate::Status::Interrupted {
        return Some(Verdict::new(Status::Interrupted));
    }
    report.certificate()?;
    let message = "there is no optimum, and so no active set; `actipm solve` gives the proof";
    Some(Verdict::because(report.status(), message))
}
