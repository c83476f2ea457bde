//! What is left of a run that was stopped.

use actipm::{Error, LastIterate, Report};
use numpy::ToPyArray;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::predict::sides;
use crate::raised;
use crate::solve::codes_of;
use crate::worker::{Link, Watch};

/// The fields of Python's `LastIterate`, and its prediction.
pub fn described<'py>(
    py: Python<'py>,
    model: &actipm::Model,
    last: &LastIterate,
) -> PyResult<Bound<'py, PyDict>> {
    let (found, accuracy) = (sides(py, model, &last.predicted)?, last.accuracy);
    let arrays = [&last.values, &last.activities, &last.duals, &last.reduced_costs];
    found.set_item("arrays", arrays.map(|it| it.to_pyarray(py)))?;
    found.set_item("measures", (last.objective, accuracy.gap, accuracy.primal, accuracy.dual))?;
    found.set_item("basis", last.basis.as_ref().map(|it| codes_of(py, it)))?;
    Ok(found)
}

/// The report of `solve`, with the exception that stopped it, such as Ctrl-C's, if one did.
pub fn run_keeping_report(
    py: Python<'_>,
    watch: &Watch,
    solve: impl FnOnce(&Link) -> Result<Report, Error> + Send,
) -> PyResult<(Report, Option<PyErr>)> {
    let mut kept = Err(Error::Numerical("the solve did not run".into()));
    let exception = watch.run(py, |link| kept = solve(link)).err();
    match kept {
        Ok(report) => Ok((report, exception)),
        Err(error) => Err(exception.unwrap_or_else(|| raised(error))),
    }
}
