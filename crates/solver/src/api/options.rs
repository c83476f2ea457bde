//! How to solve.

use actipm_ipm::{Factoring, Perturbation, Recipe};
use actipm_lp::{Limits, Strictness, Tolerances};
use actipm_predict::{Error, Exit, PredictOptions};

/// The way to an optimal basis.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Method {
    /// Presolve, scaling, a predictor-corrector IPM that stops once its prediction has settled,
    /// and push phases. The simplex method may [get there first](SimplexFirst).
    #[default]
    LargeScale,
    /// The paper's IPM under these options, then [`paper_basis`](actipm_predict::Stepper::paper_basis).
    Paper(PredictOptions),
    /// The paper's IPM under these options, then the push phases in the order of its ranking.
    Ranked(PredictOptions),
    /// Presolve, scaling, and the dual and primal simplex method, with no IPM.
    Simplex,
    /// Rounds on the rows, or the columns, that are predicted to matter, whatever the shape of the model and
    /// with no budget. [`LargeScale`](Self::LargeScale) takes this route by itself where it pays.
    WorkingSet,
}

impl Method {
    /// Algorithm 6.1 and its crossover, as published.
    pub fn paper() -> Self {
        Self::Paper(PredictOptions::paper())
    }

    pub(crate) fn takes_a_start(&self) -> bool {
        !matches!(self, Self::Paper(_) | Self::Ranked(_))
    }
}

/// What the large-scale IPM factors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum System {
    /// Only what is predicted to matter, where that saves time. This allows the working-set route too.
    #[default]
    Predicted,
    /// The whole matrix, at every iteration.
    Whole,
}

/// Whether to go on from the IPM's point to a vertex.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Crossover {
    /// Always.
    #[default]
    On,
    /// Only if the IPM cannot meet the tolerances on the original model.
    Off,
}

/// Whether to reduce the model first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Presolve {
    /// Reduce it.
    #[default]
    On,
    /// Only scale it.
    Off,
}

/// Whether the simplex method may answer in the IPM's place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SimplexFirst {
    /// It runs first, for as long as it looks like finishing sooner. It does not run without the
    /// crossover, from a start, under an iteration limit, or on a quadratic program.
    #[default]
    IfPromising,
    /// The IPM runs, whatever the model.
    Never,
}

/// Whether the dense active-set method may answer a quadratic program in the IPM's place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum DenseFirst {
    /// It runs first, for as long as it looks like finishing sooner. It does not run without the crossover or
    /// the prediction, under an iteration limit, with a perturbation, or with [`Restart::Interior`].
    #[default]
    IfPromising,
    /// It does not run, whatever the model.
    Never,
}

/// How to use a start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Restart {
    /// Simplex steps if its basis is nearly optimal, and otherwise the IPM, for as long as the start
    /// helps.
    #[default]
    Automatic,
    /// The IPM, from the point that this recipe makes, whether or not that helps.
    Interior(Recipe),
}

/// What a report holds for a later solve to start from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Keep {
    /// The optimum.
    #[default]
    Optimum,
    /// An earlier iterate too, if the IPM ran: it starts the IPM better. It costs one more postsolve.
    /// In a single solve by the dense active-set method, the optimum stands in for it.
    Iterate,
}

/// The range of a tolerance. Below it is rounding, and above it a point says little of the optimum.
const TOLERANCES: std::ops::RangeInclusive<f64> = 1e-14..=1e-2;

/// How to solve. The fields from `threads` on concern [`Method::LargeScale`] alone, but
/// [`Method::Simplex`] takes `presolve` too.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SolveOptions {
    /// The method.
    pub method: Method,
    /// The deadline and interrupt flag, which replace any within the method. They are checked
    /// between steps, so one long factorisation can overrun them.
    pub limits: Limits,
    /// Whether `infeasible` and `unbounded` have to survive rounding in the data.
    pub strictness: Strictness,
    /// The most IPM iterations, over all that a solve runs.
    pub iteration_limit: Option<usize>,
    /// Threads for the IPM, or 0 for one on each core. No more are used than the machine has.
    pub threads: usize,
    /// The most bytes the IPM's factor may need. Past it the simplex method answers instead.
    pub memory_limit: u64,
    /// When to leave the IPM.
    pub exit: Exit,
    /// What the IPM factors.
    pub system: System,
    /// λ = φ, held fixed, on the scaled model.
    pub perturbation: f64,
    /// Whether to reduce the model first.
    pub presolve: Presolve,
    /// Whether to go on to a vertex.
    pub crossover: Crossover,
    /// Where the IPM has converged. A vertex has its own, stricter check. A feasibility tolerance below the
    /// default lowers the largest violation that is forgiven, there too.
    pub tolerances: Tolerances,
    /// How to use a start.
    pub restart: Restart,
    /// What to keep for a later solve.
    pub keep: Keep,
    /// Whether the simplex method may answer in the IPM's place.
    pub simplex_first: SimplexFirst,
    /// Whether the dense active-set method may answer in the IPM's place.
    pub dense_first: DenseFirst,
}

impl Default for SolveOptions {
    fn default() -> Self {
        Self {
            method: Method::default(),
            limits: Limits::default(),
            strictness: Strictness::default(),
            threads: 1,
            memory_limit: Factoring::default().memory_limit,
            exit: Exit::default(),
            system: System::default(),
            perturbation: 0.0,
            iteration_limit: None,
            presolve: Presolve::default(),
            crossover: Crossover::default(),
            tolerances: Tolerances::default(),
            restart: Restart::default(),
            keep: Keep::default(),
            simplex_first: SimplexFirst::default(),
            dense_first: DenseFirst::default(),
        }
    }
}

impl SolveOptions {
    /// These options with this method.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// These options with these limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// These options with this view of rounding in the data.
    #[must_use]
    pub fn with_strictness(self, strictness: Strictness) -> Self {
        Self { strictness, ..self }
    }

    /// These options with this many threads.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// These options with this limit on the factor, in bytes.
    #[must_use]
    pub fn with_memory_limit(self, memory_limit: u64) -> Self {
        Self { memory_limit, ..self }
    }

    /// These options with this rule for leaving the IPM.
    #[must_use]
    pub fn with_exit(self, exit: Exit) -> Self {
        Self { exit, ..self }
    }

    /// These options without any use of the prediction before the crossover: the IPM runs on the
    /// whole system, to 10⁻⁸.
    #[must_use]
    pub fn without_prediction(self) -> Self {
        Self { exit: Exit::Converged, system: System::Whole, ..self }
    }

    /// These options with this perturbation.
    #[must_use]
    pub fn with_perturbation(self, perturbation: f64) -> Self {
        Self { perturbation, ..self }
    }

    /// These options with at most so many IPM iterations.
    #[must_use]
    pub fn with_iteration_limit(self, limit: usize) -> Self {
        Self { iteration_limit: Some(limit), ..self }
    }

    /// These options with or without presolve.
    #[must_use]
    pub fn with_presolve(self, presolve: Presolve) -> Self {
        Self { presolve, ..self }
    }

    /// These options with or without the crossover.
    #[must_use]
    pub fn with_crossover(self, crossover: Crossover) -> Self {
        Self { crossover, ..self }
    }

    /// These options with these tolerances.
    #[must_use]
    pub fn with_tolerances(self, tolerances: Tolerances) -> Self {
        Self { tolerances, ..self }
    }

    /// These options with this use of a start.
    #[must_use]
    pub fn with_restart(self, restart: Restart) -> Self {
        Self { restart, ..self }
    }

    /// These options, keeping this for a later solve.
    #[must_use]
    pub fn with_keep(self, keep: Keep) -> Self {
        Self { keep, ..self }
    }

    /// These options with or without a turn for the simplex method before the IPM.
    #[must_use]
    pub fn with_simplex_first(self, simplex_first: SimplexFirst) -> Self {
        Self { simplex_first, ..self }
    }

    /// The same options with or without a turn for the dense active-set method before the IPM.
    #[must_use]
    pub fn with_dense_first(self, dense_first: DenseFirst) -> Self {
        Self { dense_first, ..self }
    }

    /// An error that names the first option outside its range.
    pub fn validate(&self) -> Result<(), Error> {
        Perturbation::uniform(self.perturbation).validate().map_err(Error::of_ipm)?;
        let Tolerances { feasibility, gap, .. } = self.tolerances;
        for (name, value) in [("feasibility", feasibility), ("gap", gap)] {
            if !TOLERANCES.contains(&value) {
                let (least, most) = TOLERANCES.into_inner();
                return Err(Error::Setting(format!(
                    "the {name} tolerance is {value:e}, but must be from {least:e} to {most:e}"
                )));
            }
        }
        if self.crossover == Crossover::Off && self.perturbation > 0.0 {
            return Err(Error::Setting("a perturbed optimum needs the crossover".into()));
        }
        match &self.method {
            Method::LargeScale | Method::Simplex | Method::WorkingSet => Ok(()),
            Method::Paper(options) | Method::Ranked(options) => options.validate(),
        }
    }
}
