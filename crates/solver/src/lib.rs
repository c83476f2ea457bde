//! The large-scale solver: presolve, scaling, an IPM that stops once its prediction has
//! settled, push phases, a few simplex steps, and HiGHS's simplex for whatever is left.
//!
//! Nothing is called optimal, infeasible or unbounded until it has been checked on the
//! original model.

mod answer;
mod certificates;
mod conflict;
mod estimate;
mod event;
mod exact;
mod interior;
mod large_scale;
mod legacy;
mod options;
mod paper;
mod pipeline;
mod report;
mod run;
mod simplex;

pub use actipm_crossover::Pushes;
pub use actipm_ipm::{FactorSize, Progress};
use actipm_lp::{Basis, Model};
pub use actipm_predict::{Error, Exit};
pub use conflict::{Conflict, Explanation, Runaway, explain};
pub use event::SolveEvent;
#[allow(deprecated, reason = "the first release's names keep working")]
pub use legacy::{Event, Options, solve, solve_from_basis};
pub use options::{Method, SolveOptions, System};
use pipeline::Start;
pub use report::{Fallback, Outcome, PhaseTimes, Report, Route, Statistics, Status};

/// Solves `model` to an optimal basis, or proves that it has none, telling `observer` as it goes.
///
/// Only an option outside its range is an error; every other ending is a [`Status`].
pub fn solve_with(
    model: &Model,
    options: &SolveOptions,
    mut observer: impl FnMut(SolveEvent) + Send,
) -> Result<Report, Error> {
    options.validate()?;
    if options.threads == 1 {
        return Ok(pipeline::solve(model, Start::Method, options, &mut observer));
    }
    let cores = std::thread::available_parallelism().map_or(options.threads, usize::from);
    let threads = options.threads.min(cores);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let refused = |cause| Error::Setting(format!("{threads} threads cannot be started: {cause}"));
    let options = options.clone().with_threads(threads);
    Ok(pool
        .map_err(refused)?
        .install(|| pipeline::solve(model, Start::Method, &options, &mut observer)))
}

/// Runs the simplex method from `basis`, with the checks of [`solve_with`]. Of the options only
/// the limits count.
pub fn warm_start(model: &Model, basis: &Basis, options: &SolveOptions) -> Result<Report, Error> {
    let (columns, rows) = (model.column_count(), model.row_count());
    if (basis.columns.len(), basis.rows.len()) != (columns, rows) {
        return Err(Error::Setting(format!(
            "the basis has {} columns and {} rows, but the model {columns} and {rows}",
            basis.columns.len(),
            basis.rows.len()
        )));
    }
    Ok(pipeline::solve(model, Start::Basis(basis), options, &mut |_| {}))
}
