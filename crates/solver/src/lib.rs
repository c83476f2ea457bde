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
mod kept;
mod large_scale;
mod legacy;
mod options;
mod paper;
mod pipeline;
mod probe;
mod ranging;
mod report;
mod restart;
mod restored;
mod run;
mod simplex;

pub use actipm_crossover::{Pushes, Ranging};
use actipm_ipm::Analysis;
pub use actipm_ipm::{FactorSize, Progress, Recipe};
use actipm_lp::{Basis, Model, Start};
pub use actipm_predict::{Error, Exit};
pub use conflict::{Conflict, Explanation, Runaway, explain};
pub use event::SolveEvent;
pub use kept::Solver;
#[allow(deprecated, reason = "the first release's names keep working")]
pub use legacy::{Event, Options, solve, solve_from_basis};
pub use options::{Crossover, Keep, Method, Presolve, Restart, SolveOptions, System};
use pipeline::Origin;
pub use ranging::ranging;
pub use report::{Fallback, Outcome, PhaseTimes, Report, Route, StartUse, Statistics, Status};

/// Solves `model` to an optimal basis, or proves that it has none, telling `observer` as it goes.
///
/// Only an option outside its range is an error; every other ending is a [`Status`].
pub fn solve_with(
    model: &Model,
    options: &SolveOptions,
    mut observer: impl FnMut(SolveEvent) + Send,
) -> Result<Report, Error> {
    launch(model, None, None, options, &mut observer)
}

/// As [`solve_with`], from the answer to an earlier model. Whatever the `start`, the answer is
/// checked in the same way. Only [`Method::LargeScale`] takes one.
pub fn solve_from(
    model: &Model,
    start: &Start,
    options: &SolveOptions,
    mut observer: impl FnMut(SolveEvent) + Send,
) -> Result<Report, Error> {
    if !matches!(options.method, Method::LargeScale) {
        return Err(Error::Setting("only the large-scale method takes a start".into()));
    }
    launch(model, Some(start), None, options, &mut observer)
}

fn launch(
    model: &Model,
    start: Option<&Start>,
    analysis: Option<&mut Analysis>,
    options: &SolveOptions,
    observer: &mut (dyn FnMut(SolveEvent) + Send),
) -> Result<Report, Error> {
    options.validate()?;
    let start = start.filter(|_| matches!(options.method, Method::LargeScale));
    let origin = start.map_or(Origin::Method, Origin::Earlier);
    if options.threads == 1 {
        return Ok(pipeline::solve(model, origin, analysis, options, observer));
    }
    let cores = std::thread::available_parallelism().map_or(options.threads, usize::from);
    let threads = options.threads.min(cores);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let refused = |cause| Error::Setting(format!("{threads} threads cannot be started: {cause}"));
    let options = options.clone().with_threads(threads);
    Ok(pool
        .map_err(refused)?
        .install(|| pipeline::solve(model, origin, analysis, &options, observer)))
}

fn check_size(model: &Model, basis: &Basis) -> Result<(), Error> {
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
/// the limits count.
pub fn warm_start(model: &Model, basis: &Basis, options: &SolveOptions) -> Result<Report, Error> {
    check_size(model, basis)?;
    Ok(pipeline::solve(model, Origin::Basis(basis), None, options, &mut |_| {}))
}
