//! Quick ways in and out for plain arguments and plain answers. NumPy's and SciPy's own checks take longer than a
//! small solve. Whatever is not plain goes the usual way, which also words the errors.

use actipm::{Bounds, Report, StartUse};
use actipm_lp::sparse::is_symmetric;
use numpy::PyArray1;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::model::{Columns, Reals, matrix_of};
use crate::solve::{active_set_of, counts_of};

/// Whether `given` is a contiguous vector of doubles that are in range. It holds one side of some bounds if `absent`
/// is that side's infinity, and finite numbers if `absent` is zero.
#[pyfunction]
pub fn is_plain_vector(given: &Bound<PyAny>, absent: f64) -> bool {
    let Ok(array) = given.extract::<Reals>() else { return false };
    array.as_slice().is_ok_and(|all| match absent {
        0.0 => all.iter().all(|it| it.is_finite()),
        _ => all.iter().all(|it| it * absent.signum() > -Bounds::INFINITE_FROM),
    })
}

/// Whether these columns are sorted, within so many rows, and hold only finite nonzeros. With no `rows`, whether
/// they also make a symmetric matrix.
#[pyfunction]
pub fn is_plain_matrix(columns: Columns, rows: Option<usize>) -> bool {
    let starts = columns.0.as_slice().ok().filter(|it| it.is_sorted());
    let Some(n) = starts.and_then(|it| it.len().checked_sub(1)) else { return false };
    matrix_of(rows.unwrap_or(n), n, columns).is_ok_and(|matrix| {
        matrix.values().iter().all(|it| it.is_finite() && *it != 0.0)
            && (rows.is_some() || is_symmetric(&matrix))
    })
}

/// The arguments of Python's `of_plain`, if `report` has an exact optimum of a QP and nothing else to say.
pub fn answer<'py>(py: Python<'py>, report: &Report) -> Option<PyResult<Bound<'py, PyAny>>> {
    let work = report.statistics();
    // Unless the IPM ran, an iterate says no more than the optimum.
    let has_iterate = work.ipm_iterations > 0 && report.iterate.is_some();
    let is_plain = !has_iterate && report.adjustments.is_empty() && report.doubt.is_none();
    let found = report.active_set_solution().filter(|_| is_plain)?;
    // Adding zero turns −0 into 0.
    let [x, activities, duals, reduced_costs] =
        [&found.values, &found.activities, &found.duals, &found.reduced_costs]
            .map(|all| PyArray1::from_iter(py, all.iter().map(|it| it + 0.0)));
    let (set, start) = (active_set_of(py, report), work.start.map(StartUse::name));
    Some(
        (found.objective, x, activities, duals, reduced_costs, set, counts_of(report), start)
            .into_bound_py_any(py),
    )
}
