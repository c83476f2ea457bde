//! Predict the active set of a linear or convex quadratic program, and solve it exactly.
//!
//! The prediction follows Cartis and Yan, *Active-set prediction for interior point methods using
//! controlled perturbations* (arXiv:1404.6770).
//!
//! ```
//! use actipm::{Activity, Bounds, ModelBuilder, PredictOptions, Side, Variable};
//!
//! // Maximise 3x + 2y with x + y ≤ 4, x + 3y ≤ 9 and x, y ≥ 0.
//! let model = ModelBuilder::maximize([3.0, 2.0])
//!     .row_bounds([Bounds::at_most(4.0), Bounds::at_most(9.0)])
//!     .triplets(&[0, 0, 1, 1], &[0, 1, 0, 1], &[1.0, 1.0, 1.0, 3.0])
//!     .build()?;
//!
//! let prediction = actipm::predict(&model, &PredictOptions::default())?;
//! assert_eq!(prediction.activity(Variable::Row(0), Side::Upper), Some(Activity::Active));
//! assert_eq!(prediction.activity(Variable::Row(1), Side::Upper), Some(Activity::Inactive));
//!
//! let report = actipm::solve(&model, &actipm::SolveOptions::default())?;
//! assert_eq!(report.objective(), Some(12.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`read`] takes a model from an MPS or LP file, and [`LargeScaleStepper`] and the paper's
//! [`Stepper`] go through the iterates one by one. A [`Predictor`] is a rule that watches them.
//!
//! # Features
//!
//! | feature | adds | needs |
//! |---|---|---|
//! | none | models, files, [`predict`], [`solve`], [`Solver`], [`ranging`], [`explain`], [`theory`] | Rust alone |
//! | `metis` | METIS, which orders large factors better | a C compiler |
//! | `highs` (default) | `ActualSet`; HiGHS for the paper's method and as the last resort | `metis`, cmake, a C++ compiler, libclang |
//! | `cli` (default) | the `actipm` command | `highs` |

#[cfg(feature = "highs")]
mod actual;
mod builder;
// Public only for the binary and the Python package, which both run it.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod command;
// Public only for the Python package and the C interface, whose logs are the command's.
#[doc(hidden)]
pub mod log;
mod numbers;
mod predict;

use std::path::Path;

pub use actipm_generators::{DEFAULT_SEED, RandomSet};
pub use actipm_ipm::{Direction, Initial, Iterate, Perturbation, Progress, Shrink};
pub use actipm_lp::{
    Accuracy, ActiveSet, ActiveSetSolution, Adjusted, Adjustment, Basis, BasisStatus, BoundStatus,
    Bounds, Certificate, CscMatrix, DVector, Differences, Extreme, Halt, InteriorSolution, Limits,
    Model, ModelError, Names, Origin, Point, RangeWarning, Sense, Shortfall, Side, Solution,
    StandardForm, Start, Strictness, Tolerances, Variable, Violations, range_warnings,
};
pub use actipm_predict::{
    Activity, BoundKind, Ending, Error, Forecast, Ipm, LargeScaleStepper, LastIterate, Partition,
    PredictOptions, PredictedBound, Prediction, Predictor, PredictorKind, RankingKind, Snapshot,
    Source, Stepper, Stop, UnknownPredictor,
};
pub use actipm_solver::{
    Conflict, Crossover, DenseFirst, Doubt, Exit, Explanation, FactorSize, Fallback, Keep, Method,
    Outcome, PhaseTimes, PredictEvent, Presolve, Pushes, Ranging, Report, Route, Runaway,
    SimplexFirst, SolveEvent as Event, SolveOptions, Solver, StartUse, Statistics, Status, System,
    UnboundedRay, explain, ranging, solve_from, solve_with, warm_start,
};
pub use builder::{BuildError, ModelBuilder};
pub use predict::{predict, predict_so_far, predict_with};
#[cfg(feature = "highs")]
pub use {actipm_metrics::Ratios, actipm_reference::Reference, actual::ActualSet};

/// The stack of a thread that solves: as much as a main thread has, with room to spare for the recursion in HiGHS and METIS.
#[doc(hidden)]
pub const STACK_BYTES: usize = 64 << 20;

/// Reading and writing models and bases, and reading starts.
pub mod files {
    pub use actipm_formats::{
        ErrorKind, ReadError, ReadOptions, ReadOutcome, Warning, WarningKind, read, read_path,
        read_start, read_start_path, write_highs_basis, write_lp, write_mps, write_mps_basis,
        write_portable_mps,
    };
}

/// The perturbations with proved properties of the paper's sections 3 and 5, for small problems.
pub mod theory {
    pub use actipm_theory::{
        NondegenerateVertex, Point, Relaxed, TheoryError, Threshold, central_point, error_bound,
        perfect_perturbation, relaxed_perturbations,
    };
}

/// Reads an MPS or LP file, plain or compressed, with the default limit on its size.
///
/// ```
/// let file = actipm::read("examples/bakery.lp")?;
/// assert!(file.warnings.is_empty());
/// assert_eq!(file.model.column_name(0), "bread");
/// # Ok::<(), actipm::files::ReadError>(())
/// ```
pub fn read(path: impl AsRef<Path>) -> Result<files::ReadOutcome, files::ReadError> {
    files::read_path(path, &files::ReadOptions::default())
}

/// Solves an LP to an optimal basis and a QP to its exact active set, or proves that there is no optimum.
///
/// Only an option that is outside its range or has no meaning for the model, and an objective that is
/// not convex, are errors; every other ending is a [`Status`].
///
/// ```
/// use actipm::{Method, SolveOptions, Status};
///
/// let model = actipm::read("examples/bakery.lp")?.model;
/// for method in [Method::default(), Method::paper()] {
///     let report = actipm::solve(&model, &SolveOptions::default().with_method(method))?;
///     assert_eq!(report.status(), Status::Optimal);
///     assert!((report.objective().unwrap() - 370.0).abs() < 1e-9);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve(model: &Model, options: &SolveOptions) -> Result<Report, Error> {
    solve_with(model, options, |_| {})
}

/// Problem number `index` of one of the paper's random sets, as the experiments make it.
///
/// ```
/// let model = actipm::generate(actipm::RandomSet::Ts1, 7, 0);
/// assert_eq!(model.names().model, "ts1-s7-000");
/// assert!(model.column_count() > 2 * model.row_count());
/// ```
pub fn generate(set: RandomSet, seed: u64, index: u32) -> Model {
    let form = actipm_generators::generate(set, seed, index).form;
    let numbered = |prefix, count| (1..=count).map(|k| format!("{prefix}{k}")).collect();
    let mut names = Names::new(numbered('x', form.column_count()), numbered('r', form.row_count()));
    names.model = format!("ts{}-s{seed}-{index:03}", set as u8);
    names.objective = "cost".into();
    form.to_model().and_then(|model| model.with_names(names)).expect("generated data is finite")
}

/// The code of the manual's page runs with the doc tests.
#[cfg(all(doctest, feature = "highs"))]
#[doc = include_str!("../library.md")]
struct LibraryPage;

#[cfg(doctest)]
#[doc = include_str!("../qp.md")]
struct QpPage;
