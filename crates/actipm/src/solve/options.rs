//! How to solve.

use actipm_lp::Limits;
use actipm_solver::Exit;

use crate::{Error, PredictOptions};

/// The way to a starting basis. HiGHS's simplex method takes whatever pivots are left.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Method {
    /// Presolve, scaling, a predictor-corrector IPM that stops once its prediction has settled,
    /// and push phases.
    #[default]
    LargeScale,
    /// The paper's IPM under these options, then [`paper_basis`](crate::Stepper::paper_basis).
    Paper(PredictOptions),
    /// The paper's IPM under these options, then [`ranked_basis`](crate::Stepper::ranked_basis).
    Ranked(PredictOptions),
}

impl Method {
    /// Algorithm 6.1 and its crossover, as published.
    pub fn paper() -> Self {
        Self::Paper(PredictOptions::paper())
    }
}

/// How to solve. The last four fields concern [`Method::LargeScale`] alone.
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
    /// λ = φ, held fixed, on the scaled model.
    pub perturbation: f64,
}

impl Default for SolveOptions {
    fn default() -> Self {
        let actipm_solver::Options { limits, threads, memory_limit, exit, perturbation, .. } =
            Default::default();
        Self { method: Method::default(), limits, threads, memory_limit, exit, perturbation }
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
        crate::Perturbation::uniform(self.perturbation).validate().map_err(Error::of_ipm)?;
        match &self.method {
            Method::LargeScale => Ok(()),
            Method::Paper(options) | Method::Ranked(options) => options.validate(),
        }
    }

    pub(super) fn for_solver(&self) -> actipm_solver::Options {
        let mut options = actipm_solver::Options::default();
        options.limits = self.limits.clone();
        if self.threads > 1 {
            let cores = std::thread::available_parallelism().map_or(self.threads, usize::from);
            options.threads = self.threads.min(cores);
        }
        options.memory_limit = self.memory_limit;
        options.exit = self.exit;
        options.perturbation = self.perturbation;
        options
    }
}
