//! From a model to a checked answer.

mod options;
mod paper;
mod report;

use actipm_lp::{Basis, Model};
pub use options::{Method, SolveOptions};
use report::pass_on;
pub use report::{Event, Report, Route, Status};

use crate::{Error, Stepper};

/// Solves `model` to an optimal basis, or proves that it has none.
///
/// Only an option outside its range is an error; every other ending is a [`Status`].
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

/// As [`solve`], telling `observer` as it goes.
pub fn solve_with(
    model: &Model,
    options: &SolveOptions,
    mut observer: impl FnMut(Event) + Send,
) -> Result<Report, Error> {
    options.validate()?;
    let (inner, observer) = (options.for_solver(), &mut observer);
    Ok(match &options.method {
        Method::Paper(ipm) => paper::solve(model, ipm, Stepper::paper_basis, &inner, observer),
        Method::Ranked(ipm) => paper::solve(model, ipm, Stepper::ranked_basis, &inner, observer),
        Method::LargeScale => Report::of(on_threads(inner.threads, || {
            actipm_solver::solve(model, &inner, &mut |event| pass_on(event, observer))
        })?),
    })
}

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> Result<T, Error> {
    if threads == 1 {
        return Ok(work());
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let refused = |cause| Error::Setting(format!("{threads} threads cannot be started: {cause}"));
    Ok(pool.map_err(refused)?.install(work))
}

/// Runs HiGHS's simplex method from `basis`, with the checks of [`solve`]. Of the options only
/// the limits count.
///
/// ```
/// use actipm::{PredictOptions, SolveOptions, Status, Stepper};
///
/// let model = actipm::read("examples/bakery.lp")?.model;
/// let mut stepper = Stepper::new(&model, &PredictOptions::default())?;
/// while stepper.step()?.is_some() {}
/// let report = actipm::warm_start(&model, &stepper.ranked_basis()?, &SolveOptions::default())?;
/// assert_eq!((report.status(), report.statistics().simplex_iterations), (Status::Optimal, 0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn warm_start(model: &Model, basis: &Basis, options: &SolveOptions) -> Result<Report, Error> {
    let (columns, rows) = (model.column_count(), model.row_count());
    if (basis.columns.len(), basis.rows.len()) != (columns, rows) {
        return Err(Error::Setting(format!(
            "the basis has {} columns and {} rows, but the model {columns} and {rows}",
            basis.columns.len(),
            basis.rows.len()
        )));
    }
    let inner = options.for_solver();
    let mut report =
        Report::of(actipm_solver::solve_from_basis(model, Some(basis), &inner, &mut |_| {}));
    if report.route == Route::Ipm {
        report.route = Route::WarmStart;
    }
    Ok(report)
}
