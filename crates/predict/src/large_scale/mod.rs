//! The large-scale IPM on the presolved and scaled model, with a predictor that sees every iterate.

mod course;
mod pairs;
mod snapshot;
mod stop;

use std::sync::Arc;

use actipm_ipm::{Dissection, Factoring, InteriorMethod, PredictorCorrector, Progress};
use actipm_lp::{Denoised, Model, Strictness, Units};
use actipm_presolve::{Factors, Preparation, Prepared, Reductions};
pub use course::{Course, Decision, Finish, Predicting};
pub use snapshot::{Snapshot, Verdicts};

use self::snapshot::Translation;
use self::stop::Stopping;
use crate::{
    Calibration, Driver, Ending, Error, Forecast, PredictOptions, Prediction, PredictorKind,
};

/// The resources of the IPM's factorisation by default: with nested dissection, if it is built in.
pub fn default_factoring() -> Factoring {
    #[cfg(feature = "native")]
    let dissection: Option<Dissection> = Some(actipm_native::nested_dissection);
    #[cfg(not(feature = "native"))]
    let dissection: Option<Dissection> = None;
    let mut factoring = Factoring::default();
    factoring.dissection = dissection;
    factoring
}

/// One run of the IPM.
struct Running {
    course: Course,
    /// Whether it runs without the model's far bounds.
    is_relaxed: bool,
}

impl Running {
    fn new(
        scaled: &Model,
        relaxed: Option<&Model>,
        options: &PredictOptions,
    ) -> Result<Self, Error> {
        options.limits.check().map_err(Error::Halted)?;
        let ipm = PredictorCorrector::new(relaxed.unwrap_or(scaled), 0.0, &default_factoring());
        let mut ipm = ipm.map_err(Error::of_ipm)?;
        ipm.start_thinning();
        let other = (options.predictor != PredictorKind::default())
            .then(|| options.predictor.watcher(&ipm.view(), None, options.cutoff));
        let driver = Driver::calibrated(ipm, &options.limits, Calibration::of(scaled));
        let driver = other.into_iter().fold(driver, Driver::with_predictor);
        Ok(Self { course: Course::new(scaled, driver), is_relaxed: relaxed.is_some() })
    }
}

/// Predicts one step at a time, as the default `predict` does.
pub struct LargeScaleStepper {
    options: PredictOptions,
    translation: Arc<Translation>,
    /// `None` if presolve left nothing.
    running: Option<Running>,
    /// The steps of a run that was given up.
    earlier_steps: usize,
    ending: Option<Ending>,
}

/// The model as `solve` prepares it, but in units that do not depend on the user's.
fn prepare(model: &Model) -> Result<Prepared, Error> {
    match Preparation::new(model, Reductions::All(Units::Natural), Factors::Exact) {
        Preparation::Ready(prepared) => Ok(prepared),
        Preparation::Infeasible(_) => Err(Error::NoOptimum("the model is infeasible".into())),
        Preparation::HasDirection(..) => {
            Err(Error::NoOptimum("the model is unbounded or infeasible".into()))
        }
        Preparation::Overflow => {
            Err(Error::Numerical("the model's numbers overflow once they are scaled".into()))
        }
    }
}

/// The model without its noise, unless that has no optimum: the small numbers may then matter.
fn translation(original: Arc<Model>, strictness: Strictness) -> Result<Translation, Error> {
    if strictness != Strictness::Strict
        && let Some(model) = Denoised::likely(&original).map(Denoised::into_model)
        && let Ok(prepared) = prepare(&model)
    {
        return Ok(Translation { original, model: Arc::new(model), prepared });
    }
    Ok(Translation { prepared: prepare(&original)?, model: original.clone(), original })
}

impl LargeScaleStepper {
    /// Presolves and scales `model`, and finds the starting point. This IPM has no perturbations.
    pub fn new(model: impl Into<Arc<Model>>, options: &PredictOptions) -> Result<Self, Error> {
        options.validate()?;
        options.limits.check().map_err(Error::Halted)?;
        let model = model.into();
        actipm_ipm::check_convexity(&model).map_err(Error::of_ipm)?;
        let translation = Arc::new(translation(model, options.strictness)?);
        let prepared = &translation.prepared;
        let scaled = prepared.model();
        let running = (scaled.column_count() > 0)
            .then(|| Running::new(scaled, prepared.without_far_bounds().as_ref(), options))
            .transpose()?;
        let ending = match &running {
            Some(running) => stop::reached(options.stop, &running.course.ipm, 0),
            None => Some(Ending::Settled),
        };
        Ok(Self { options: options.clone(), translation, running, earlier_steps: 0, ending })
    }

    /// The next iterate's measures, or `None` once the stopping rule has been met.
    ///
    /// After an error the last iterate and its prediction are still there.
    pub fn step(&mut self) -> Result<Option<Progress>, Error> {
        let Some(running) = self.running.as_mut().filter(|_| self.ending.is_none()) else {
            return Ok(None);
        };
        let (scaled, earlier_steps) = (self.translation.prepared.model(), self.earlier_steps);
        let mut stopping = Stopping { stop: self.options.stop, earlier_steps, error: None };
        let decision = running.course.advance(scaled, &mut stopping).map_err(Error::Halted)?;
        let ipm = running.course.ipm.method();
        let steps = earlier_steps + ipm.progress().iteration;
        self.ending = if let Decision::Done(ending) = decision { Some(ending) } else { None };
        let is_outside =
            || ipm.values().any(|(it, value)| scaled.bounds(it).violation(value) > 0.0);
        let has_failed = match self.ending {
            Some(Ending::Iteration) => false,
            Some(_) => running.is_relaxed && is_outside(),
            None => matches!(decision, Decision::GiveUp),
        };
        if has_failed && running.is_relaxed {
            // A far bound is one that holds.
            *running = Running::new(scaled, None, &self.options)?;
            (self.earlier_steps, self.ending) = (steps, None);
            return self.step();
        } else if has_failed {
            return Err(stopping
                .error
                .map_or(Error::NotConverging { iterations: steps }, Error::of_step));
        }
        Ok(self.progress().filter(|_| stopping.error.is_none()))
    }

    /// The presolved and scaled model that the IPM works on.
    pub fn model(&self) -> &Model {
        self.translation.prepared.model()
    }

    /// The current iterate's measures, with the objectives in the model's own sense; `None` if
    /// presolve left nothing to iterate on.
    pub fn progress(&self) -> Option<Progress> {
        let Translation { model, prepared, .. } = &*self.translation;
        let mut progress = self.running.as_ref()?.course.ipm.method().progress();
        progress.iteration += self.earlier_steps;
        for objective in [&mut progress.primal_objective, &mut progress.dual_objective] {
            *objective = model.sense().sign() * prepared.restore_objective(*objective);
        }
        Some(progress)
    }

    /// The current forecast for the bounds of [`Self::model`].
    pub fn forecast(&self) -> Option<&Forecast> {
        self.running.as_ref().map(|running| running.course.ipm.forecast())
    }

    /// All that the current prediction is made from: far quicker to take than the prediction.
    pub fn snapshot(&self) -> Snapshot {
        let verdicts = self.running.as_ref().map(|running| running.course.verdicts(self.model()));
        let (translation, progress) =
            (self.translation.clone(), self.progress().unwrap_or_default());
        Snapshot { translation, verdicts, progress, ending: self.ending }
    }

    /// The current prediction for the model's own bounds and rows.
    pub fn prediction(&self) -> Prediction {
        self.snapshot().prediction()
    }
}
