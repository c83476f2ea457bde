//! One step at a time.

use actipm_ipm::{Iterate, PerturbedIpm, standardize};
use actipm_lp::{Model, Origin, StandardForm, Standardized};
use actipm_predict::{Activity, Predictor};

use super::prediction::Ledger;
use super::{Ending, PredictOptions, Prediction};
use crate::Error;

/// The IPM is not converging once it has taken this many steps, …
const MOST_ITERATIONS: usize = 300;
/// … or once its residual is this many times the least it has had.
const MOST_GROWTH: f64 = 1e10;
/// An iterate below this relative residual is a solution, whatever the next step does.
const SOLVED_RESIDUAL: f64 = 1e-8;

pub(super) struct Running {
    pub ipm: PerturbedIpm,
    pub predictor: Box<dyn Predictor>,
    #[cfg(feature = "highs")]
    pub ranking: actipm_predict::Ranking,
}

/// The paper's IPM on a model's standard form, with a predictor that sees every iterate.
///
/// ```
/// use actipm::{Activity, PredictOptions, Stepper, Stop};
///
/// let model = actipm::read("examples/bakery.lp")?.model;
/// let mut stepper = Stepper::new(&model, &PredictOptions::paper().with_stop(Stop::Converged))?;
/// while let Some(iterate) = stepper.step()? {
///     let mu = iterate.mu;
///     println!("μ = {mu:.1e}: {} active", stepper.count(Activity::Active));
/// }
/// assert!(stepper.prediction().mu < 1e-9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Stepper {
    pub(super) options: PredictOptions,
    pub(super) standardized: Standardized,
    pub(super) ledger: Ledger,
    /// `None` if the standard form has no column.
    pub(super) running: Option<Running>,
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
        let (mut running, mut ending) = (None, Some(Ending::Settled));
        if form.column_count() > 0 {
            let ipm = PerturbedIpm::new(form, options.perturbation).map_err(Error::of_ipm)?;
            ending = options.stop.reached(ipm.iterate());
            running = Some(Running {
                predictor: options.predictor.build(form, ipm.iterate(), options.cutoff),
                #[cfg(feature = "highs")]
                ranking: options.ranking.build(form, ipm.iterate()),
                ipm,
            });
        }
        let (options, ledger) = (options.clone(), Ledger::new(model, &standardized));
        Ok(Self { options, standardized, ledger, running, least_residual: f64::INFINITY, ending })
    }

    /// The next iterate, or `None` once the stopping rule has been met.
    ///
    /// After an error the last iterate and its prediction are still there.
    pub fn step(&mut self) -> Result<Option<&Iterate>, Error> {
        let Some(running) = self.running.as_mut().filter(|_| self.ending.is_none()) else {
            return Ok(None);
        };
        self.options.limits.check().map_err(Error::Halted)?;
        let &Iterate { iteration, relative_residual, .. } = running.ipm.iterate();
        self.least_residual = self.least_residual.min(relative_residual);
        let lost = relative_residual > (MOST_GROWTH * self.least_residual).max(1.0);
        let stepped = match lost || iteration >= MOST_ITERATIONS {
            true => Err(Error::NotConverging { iterations: iteration }),
            false => running.ipm.step().map_err(|cause| {
                Error::Numerical(format!("IPM iteration {} failed: {cause}", iteration + 1))
            }),
        };
        match stepped {
            Ok(iterate) => {
                running.predictor.observe(iterate);
                #[cfg(feature = "highs")]
                running.ranking.observe(iterate);
                self.ending = self.options.stop.reached(iterate);
                Ok(Some(iterate))
            }
            Err(_) if relative_residual < SOLVED_RESIDUAL => {
                self.ending = Some(Ending::Converged);
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }

    /// The current iterate, in terms of [`Self::form`]; `None` if that has no column.
    pub fn iterate(&self) -> Option<&Iterate> {
        self.running.as_ref().map(|running| running.ipm.iterate())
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
        self.running.as_ref().map_or(&[], |running| running.predictor.partition().activities())
    }

    /// How many columns of the standard form have this prediction.
    pub fn count(&self, activity: Activity) -> usize {
        self.activities().iter().filter(|&&it| it == activity).count()
    }

    /// The current prediction for the model's own bounds and rows.
    pub fn prediction(&self) -> Prediction {
        let (activities, iterate) = (self.activities(), self.iterate());
        Prediction {
            bounds: self.ledger.bounds(|column| activities[column]),
            iteration: iterate.map_or(0, |it| it.iteration),
            mu: iterate.map_or(0.0, |it| it.mu),
            relative_residual: iterate.map_or(0.0, |it| it.relative_residual),
            ending: self.ending,
        }
    }
}
