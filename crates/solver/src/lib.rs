//! The solver: presolve, scaling, an IPM that stops once its prediction has settled, the crossover and
//! the simplex method. `pipeline/mod.rs` has a whole solve in one function.
//!
//! Nothing is called optimal, infeasible or unbounded until it has been checked on the
//! original model.
//!
//! The default feature `highs` adds HiGHS, for the paper's method and as the last resort, and METIS.

mod analysis;
mod api;
mod exact;
mod ipm;
mod kept;
mod parameters;
mod pipeline;
mod pool;
mod prediction;
mod quadratic;
mod vertex;
mod working_set;

pub use actipm_crossover::{Pushes, Ranging};
pub use actipm_ipm::{FactorSize, Progress, Recipe};
use actipm_lp::{Basis, Model, Start};
pub use actipm_predict::{Error, Exit, LastIterate};
pub use analysis::conflict::{Conflict, Explanation, Runaway, UnboundedRay, explain};
pub use analysis::ranging::ranging;
pub use api::event::SolveEvent;
#[allow(deprecated, reason = "the first release's names keep working")]
pub use api::legacy::{Event, Options, solve, solve_from_basis};
pub use api::options::{
    Crossover, DenseFirst, Keep, Method, Presolve, Restart, SimplexFirst, SolveOptions, System,
};
pub use api::report::{
    Doubt, Fallback, Outcome, PhaseTimes, Report, Route, StartUse, Statistics, Status,
};
pub use kept::Solver;
use pipeline::{Memory, Origin};
pub use prediction::{PredictEvent, Predicted, predict};

/// Solves `model` to an optimal basis, or proves that it has none, telling `observer` as it goes.
///
/// Only an option outside its range is an error; every other ending is a [`Status`].
pub fn solve_with(
    model: &Model,
    options: &SolveOptions,
    mut observer: impl FnMut(SolveEvent) + Send,
) -> Result<Report, Error> {
    solve_once(model, None, options, &mut observer)
}

/// As [`solve_with`], from the answer to an earlier model. Whatever the `start`, the answer is
/// checked in the same way. The paper's methods take none.
pub fn solve_from(
    model: &Model,
    start: &Start,
    options: &SolveOptions,
    mut observer: impl FnMut(SolveEvent) + Send,
) -> Result<Report, Error> {
    if !options.method.takes_a_start() {
        return Err(Error::Setting(
            "only the large-scale, the working-set and the simplex method take a start".into(),
        ));
    }
    solve_once(model, Some(start), options, &mut observer)
}

fn solve_once(
    model: &Model,
    start: Option<&Start>,
    options: &SolveOptions,
    observer: &mut (dyn FnMut(SolveEvent) + Send),
) -> Result<Report, Error> {
    options.validate()?;
    if let Some(report) = quadratic::dense::solve(model, start, options, observer) {
        return Ok(report);
    }
    check_objective(model, options)?;
    launch(model, start, None, options, observer)
}

/// Runs the pipeline, for options and an objective that have been checked.
fn launch(
    model: &Model,
    start: Option<&Start>,
    memory: Option<&mut Memory>,
    options: &SolveOptions,
    observer: &mut (dyn FnMut(SolveEvent) + Send),
) -> Result<Report, Error> {
    let start = start.filter(|_| options.method.takes_a_start());
    let origin = start.map_or(Origin::Method, Origin::Earlier);
    if options.threads == 1 || actipm_linalg::replay::is_recording() {
        return Ok(pipeline::solve(model, origin, memory, options, observer));
    }
    let cores = std::thread::available_parallelism().map_or(options.threads.max(1), usize::from);
    let threads = if options.threads == 0 { cores } else { options.threads.min(cores) };
    let options = options.clone().with_threads(threads);
    pool::install(threads, || pipeline::solve(model, origin, memory, &options, observer))
}

/// A quadratic objective must be convex, and only the default method and the working set take one.
fn check_objective(model: &Model, options: &SolveOptions) -> Result<(), Error> {
    check_method(model, options)?;
    actipm_ipm::check_convexity(model).map_err(Error::of_ipm)
}

fn check_method(model: &Model, options: &SolveOptions) -> Result<(), Error> {
    if model.is_quadratic() && !matches!(options.method, Method::LargeScale | Method::WorkingSet) {
        return Err(Error::Setting(
            "the objective is quadratic, and the simplex method and the paper's methods are for linear programs".into(),
        ));
    }
    Ok(())
}

fn check_basis(model: &Model, basis: &Basis) -> Result<(), Error> {
    if model.is_quadratic() {
        return Err(Error::Setting(
            "the objective is quadratic, and only a linear program has an optimal basis".into(),
        ));
    }
    let (columns, rows) = (model.column_count(), model.row_count());
    if (basis.columns.len(), basis.rows.len()) == (columns, rows) {
        return Ok(());
    }
    Err(Error::Setting(format!(
        "the basis has {} columns and {} rows, but the model {columns} and {rows}",
        basis.columns.len(),
        basis.rows.len()
    )))
}

/// Runs the simplex method from `basis`, with the checks of [`solve_with`]. Of the options only
/// the limits and the strictness count.
pub fn warm_start(model: &Model, basis: &Basis, options: &SolveOptions) -> Result<Report, Error> {
    check_basis(model, basis)?;
    Ok(pipeline::solve(model, Origin::Basis(basis), None, options, &mut |_| {}))
}
