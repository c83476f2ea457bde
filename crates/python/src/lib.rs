//! The compiled part of the Python package. The Python sources check and convert every argument,
//! so this interface is private, and takes only plain arrays.

mod iterates;
mod model;
mod plain;
mod predict;
mod rule;
mod solve;
mod stepping;
mod stopped;
mod worker;

use std::ffi::OsString;

use actipm::{Side, Variable};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

fn value_error(cause: impl ToString) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

pyo3::import_exception!(actipm._errors, NoOptimumError);
pyo3::import_exception!(actipm._errors, NotConvexError);

fn raised(error: actipm::Error) -> PyErr {
    match error {
        actipm::Error::Setting(cause) => value_error(cause),
        actipm::Error::NoOptimum(cause) => NoOptimumError::new_err(cause),
        actipm::Error::NotConvex { message, .. } => NotConvexError::new_err(message),
        actipm::Error::Halted(_) => pyo3::exceptions::PyTimeoutError::new_err(error.to_string()),
        other => PyRuntimeError::new_err(other.to_string()),
    }
}

/// "column" or "row", and the index.
fn place(variable: Variable) -> (&'static str, usize) {
    match variable {
        Variable::Column(j) => ("column", j),
        Variable::Row(i) => ("row", i),
    }
}

/// A bound as Python's `bounds_of` takes it.
type Member = (&'static str, usize, &'static str);

fn member((variable, side): (Variable, Side)) -> Member {
    let (kind, index) = place(variable);
    (kind, index, if side == Side::Lower { "lower" } else { "upper" })
}

fn strictness(is_strict: bool) -> actipm::Strictness {
    if is_strict { actipm::Strictness::Strict } else { actipm::Strictness::Tolerant }
}

/// Runs the `actipm` command, and ends the process.
#[pyfunction]
fn command(py: Python<'_>, words: Vec<OsString>) {
    py.detach(|| actipm::command::main(words))
}

/// The last line of a log.
#[pyfunction]
fn closing_line(
    status: &str,
    objective: Option<f64>,
    last_iterate: Option<f64>,
    seconds: f64,
) -> String {
    let objective = actipm::command::Objective::new(objective, last_iterate);
    actipm::command::closing_line(status, objective, seconds)
}

/// Each name without its indices.
#[pyfunction]
fn families(names: Vec<String>) -> Vec<String> {
    names.iter().map(|name| actipm::command::family(name)).collect()
}

#[pymodule]
mod _actipm {
    #[pymodule_export]
    use super::{
        closing_line, command, families,
        iterates::{Iterates, ratios},
        model::{Model, generate, read},
        plain::{is_plain_matrix, is_plain_vector},
        predict::predict,
        solve::{Solver, explain, ranging, read_start, solve},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
