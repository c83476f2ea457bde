//! One step at a time.

use actipm_ipm::{Iterate, PerturbedIpm, standardize};
use actipm_lp::{Model, Origin, StandardForm, Standardized};

use crate::ledger::Ledger;
use crate::parameters::{MAX_GROWTH, SOLVED_RESIDUAL};
use crate::prediction::Judgement;
use crate::{
    Activity, Driver, Ending, Error, Partition, PredictOptions, PredictedBound, Prediction, Source,
};

/// The paper's IPM on a model's standard form, with a predictor that sees every iterate.
pub struct Stepper {
    options: PredictOptions,
    pub(crate) standardized: Standardized,
    ledger: Ledger,
    /// `None` if the standard form has no column.
    driver: Option<Driver<PerturbedIpm>>,
    least_residual: f64,
    ending: Option<Ending>,
}

impl Stepper {
    /// Brings `model` to the paper's standard form, and finds the starting point.
    pub fn new(model: &Model, options: &PredictOptions) -> Result<Self, Error> {
        options.validate()?;
        options.limits.check().map_err(Error::Halted)?;
        let standardized = standardize(model).map_err(Error::of_ipm)?;
        let form = standardized.form();
        let (mut driver, mut ending) = (None, Some(Ending::Settled));
        if form.column_count() > 0 {
            let ipm = PerturbedIpm::new(form, options.perturbation).map_err(Error::of_ipm)?;
            ending = options.stop.reached(ipm.iterate());
            let start = ipm.iterate().view();
            let predictor = options.predictor.watcher(&start, Some(form), options.cutoff);
            let ranking = options.ranking.ranking(&start);
            let watched = Driver::new(ipm, &options.limits).with_predictor(predictor);
            driver = Some(watched.with_ranking(ranking));
        }
        let (options, ledger) = (options.clone(), Ledger::new(model, &standardized));
        Ok(Self { options, standardized, ledger, driver, least_residual: f64::INFINITY, ending })
    }

    /// Why it stopped, if it has.
    pub fn ending(&self) -> Option<Ending> {
        self.ending
    }

    /// The next iterate, or `None` once the stopping rule has been met.
    ///
    /// After an error the last iterate and its prediction are still there.
    pub fn step(&mut self) -> Result<Option<&Iterate>, Error> {
        let Some(driver) = self.driver.as_mut().filter(|_| self.ending.is_none()) else {
            return Ok(None);
        };
        let &Iterate { iteration, relative_residual, .. } = driver.method().iterate();
        self.least_residual = self.least_residual.min(relative_residual);
        let stepped = match relative_residual > (MAX_GROWTH * self.least_residual).max(1.0) {
            true => Err(Error::NotConverging { iterations: iteration }),
            false => driver.step().map_err(Error::of_step),
        };
        match stepped {
            Ok(()) => {
                self.ending = self.options.stop.reached(driver.method().iterate());
                Ok(Some(driver.method().iterate()))
            }
            Err(error)
                if matches!(error, Error::Halted(_)) || relative_residual >= SOLVED_RESIDUAL =>
            {
                Err(error)
            }
            Err(_) => {
                self.ending = Some(Ending::Converged);
                Ok(None)
            }
        }
    }

    /// The current iterate, in terms of [`Self::form`]; `None` if that has no column.
    pub fn iterate(&self) -> Option<&Iterate> {
        self.driver.as_ref().map(|driver| driver.method().iterate())
    }

    /// The standard form that the IPM works on.
    pub fn form(&self) -> &StandardForm {
        self.standardized.form()
    }

    /// What each column of the standard form stands for in the model.
    pub fn origins(&self) -> &[Origin] {
        self.standardized.origins()
    }

    /// The current prediction for each column of the standard form.
    pub fn activities(&self) -> &[Activity] {
        self.driver.as_ref().and_then(Driver::partition).map_or(&[], Partition::activities)
    }

    /// The score of each column of the standard form under the options' ranking.
    pub fn scores(&self) -> &[f64] {
        self.driver.as_ref().and_then(Driver::ranking).map_or(&[], |ranking| ranking.scores())
    }

    /// The standard form, with the way back to the model.
    pub fn standardized(&self) -> &Standardized {
        &self.standardized
    }

    /// The options of this run.
    pub fn options(&self) -> &PredictOptions {
        &self.options
    }

    /// How many columns of the standard form have this prediction.
    pub fn count(&self, activity: Activity) -> usize {
        self.activities().iter().filter(|&&it| it == activity).count()
    }

    /// The model's bounds at a point at which the columns of the standard form that `is_zero` names
    /// vanish.
    pub fn bounds_at(&self, is_zero: impl Fn(usize) -> bool) -> Vec<PredictedBound> {
        self.ledger.bounds(|k| Judgement::certain(Activity::of(is_zero(k)), Source::Predictor))
    }

    /// The current prediction for the model's own bounds and rows.
    pub fn prediction(&self) -> Prediction {
        let (activities, iterate) = (self.activities(), self.iterate());
        let probability =
            |k| self.driver.as_ref().map_or(0.5, |driver| driver.forecast().probability(k));
        Prediction {
            last_iterate: None,
            bounds: self.ledger.bounds(|k| Judgement::new(activities[k], probability(k))),
            iteration: iterate.map_or(0, |it| it.iteration),
            mu: iterate.map_or(0.0, |it| it.mu),
            relative_residual: iterate.map_or(0.0, |it| it.relative_residual),
            ending: self.ending,
        }
    }
}
