//! The compiled part of the Python package. The Python sources check and convert every argument,
//! so this interface is private, and takes only plain arrays.

mod model;
mod predict;
mod solve;
mod worker;

use std::ffi::OsString;

use actipm::Variable;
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

fn strictness(is_strict: bool) -> actipm::Strictness {
    if is_strict { actipm::Strictness::Strict } else { actipm::Strictness::Tolerant }
}

/// Runs the `actipm` command, and ends the process.
#[pyfunction]
fn command(py: Python<'_>, words: Vec<OsString>) {
    py.detach(|| actipm::command::main(words))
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
        command, families,
        model::{Model, read},
        predict::predict,
        solve::{Solver, explain, ranging, read_start, solve},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
