//! How to solve.

use actipm_ipm::{Factoring, Perturbation};
use actipm_lp::Limits;
use actipm_predict::{Error, Exit, PredictOptions};

/// The way to a starting basis. HiGHS's simplex method takes whatever pivots are left.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Method {
    /// Presolve, scaling, a predictor-corrector IPM that stops once its prediction has settled,
    /// and push phases.
    #[default]
    LargeScale,
    /// The paper's IPM under these options, then [`paper_basis`](actipm_predict::Stepper::paper_basis).
    Paper(PredictOptions),
    /// The paper's IPM under these options, then the push phases in the order of its ranking.
    Ranked(PredictOptions),
}

impl Method {
    /// Algorithm 6.1 and its crossover, as published.
    pub fn paper() -> Self {
        Self::Paper(PredictOptions::paper())
    }
}

/// What the large-scale IPM factors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum System {
    /// Only what is predicted to matter, where that saves time.
    #[default]
    Predicted,
    /// The whole matrix, at every iteration.
    Whole,
}

/// How to solve. The last five fields concern [`Method::LargeScale`] alone.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SolveOptions {
    /// The method.
    pub method: Method,
    /// The deadline and interrupt flag, which replace any within the method. They are checked
    /// between steps, so one long factorisation can overrun them.
    pub limits: Limits,
    /// Threads for the factorisation; no more are used than the machine has.
    pub threads: usize,
    /// The most bytes the IPM's factor may need. Past it the simplex method answers instead.
    pub memory_limit: u64,
    /// When to leave the IPM.
    pub exit: Exit,
    /// What the IPM factors.
    pub system: System,
    /// λ = φ, held fixed, on the scaled model.
    pub perturbation: f64,
}

impl Default for SolveOptions {
    fn default() -> Self {
        Self {
            method: Method::default(),
            limits: Limits::default(),
            threads: 1,
            memory_limit: Factoring::default().memory_limit,
            exit: Exit::default(),
            system: System::default(),
            perturbation: 0.0,
        }
    }
}

impl SolveOptions {
    /// The same options with this method.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The same options with these limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The same options with this many threads.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// The same options with this limit on the factor, in bytes.
    #[must_use]
    pub fn with_memory_limit(self, memory_limit: u64) -> Self {
        Self { memory_limit, ..self }
    }

    /// The same options with this rule for leaving the IPM.
    #[must_use]
    pub fn with_exit(self, exit: Exit) -> Self {
        Self { exit, ..self }
    }

    /// The same options without any use of the prediction before the crossover: the IPM runs on the
    /// whole system, to 10⁻⁸.
    #[must_use]
    pub fn without_prediction(self) -> Self {
        Self { exit: Exit::Converged, system: System::Whole, ..self }
    }

    /// The same options with this perturbation.
    #[must_use]
    pub fn with_perturbation(self, perturbation: f64) -> Self {
        Self { perturbation, ..self }
    }

    /// An error that names the first option outside its range.
    pub fn validate(&self) -> Result<(), Error> {
        if self.threads == 0 {
            return Err(Error::Setting("threads is 0, but must be at least 1".into()));
        }
        Perturbation::uniform(self.perturbation).validate().map_err(Error::of_ipm)?;
        match &self.method {
            Method::LargeScale => Ok(()),
            Method::Paper(options) | Method::Ranked(options) => options.validate(),
        }
    }
}
