//! Models, from arrays and from files.

use std::path::PathBuf;

use actipm::files::{self, ErrorKind, ReadError};
use actipm::{Bounds, CscMatrix, Names, Sense, Variable};
use numpy::{PyArray1, PyReadonlyArray1, ToPyArray};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::value_error;

pub type Reals<'py> = PyReadonlyArray1<'py, f64>;

/// Where each column starts, and the entries' rows and values.
pub type Columns<'py> = (PyReadonlyArray1<'py, usize>, PyReadonlyArray1<'py, usize>, Reals<'py>);

pub fn vector(array: &Reals) -> Vec<f64> {
    array.as_array().to_vec()
}

pub fn matrix_of(m: usize, n: usize, (starts, rows, entries): Columns) -> PyResult<CscMatrix<f64>> {
    let [starts, rows] = [starts, rows].map(|indices| indices.as_array().to_vec());
    CscMatrix::try_from_csc_data(m, n, starts, rows, vector(&entries)).map_err(value_error)
}

/// The lower ends and the upper ends.
pub fn ends<'py>(
    py: Python<'py>,
    all: &[Bounds],
) -> (Bound<'py, PyArray1<f64>>, Bound<'py, PyArray1<f64>>) {
    (
        PyArray1::from_iter(py, all.iter().map(|bounds| bounds.lower)),
        PyArray1::from_iter(py, all.iter().map(|bounds| bounds.upper)),
    )
}

/// Sets the bounds of all columns, or of all rows.
pub fn set_bounds(
    solver: &mut actipm::Solver,
    kind: impl Fn(usize) -> Variable,
    lower: &Reals,
    upper: &Reals,
) -> PyResult<()> {
    let all = lower.as_slice()?.iter().zip(upper.as_slice()?).map(|(&l, &u)| Bounds::new(l, u));
    all.enumerate().try_for_each(|(k, it)| solver.set_bounds(kind(k), it)).map_err(value_error)
}

pub fn read_error(error: ReadError) -> PyErr {
    match error.kind() {
        ErrorKind::Io(cause) => std::io::Error::new(cause.kind(), error.to_string()).into(),
        _ => value_error(error),
    }
}

/// A checked model.
#[pyclass(frozen, module = "actipm._actipm")]
pub struct Model(pub actipm::Model);

#[pymethods]
impl Model {
    #[new]
    fn new(
        objective: (Reals, f64, bool),
        hessian: Option<Columns>,
        matrix: Columns,
        column_bounds: (Reals, Reals),
        row_bounds: (Reals, Reals),
        names: (String, Vec<String>, Vec<String>),
    ) -> PyResult<Self> {
        let (costs, offset, is_maximized) = objective;
        let (name, column_names, row_names) = names;
        let [column_bounds, row_bounds] = [column_bounds, row_bounds].map(|(lower, upper)| {
            let pairs = vector(&lower).into_iter().zip(vector(&upper));
            pairs.map(|(lower, upper)| Bounds::new(lower, upper)).collect::<Vec<_>>()
        });
        let (m, n) = (row_bounds.len(), column_bounds.len());
        let hessian = hessian.map(|it| matrix_of(n, n, it)).transpose()?;
        let mut names = Names::new(column_names, row_names);
        names.model = name;
        let sense = if is_maximized { Sense::Maximize } else { Sense::Minimize };
        actipm::Model::new(matrix_of(m, n, matrix)?, vector(&costs), column_bounds, row_bounds)
            .and_then(|model| model.with_sense(sense).with_offset(offset)?.with_names(names))
            .and_then(|model| hessian.into_iter().try_fold(model, actipm::Model::with_hessian))
            .map(Self)
            .map_err(value_error)
    }

    fn write_mps(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        Ok(py.detach(|| {
            actipm_formats::write_atomically(path, |out| files::write_mps(&self.0, out))
        })?)
    }

    fn write_lp(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        Ok(py.detach(|| {
            actipm_formats::write_atomically(path, |out| files::write_lp(&self.0, out))
        })?)
    }
}

/// What Python's `Model` is made from.
pub fn arrays_of<'py>(py: Python<'py>, model: &actipm::Model) -> PyResult<Bound<'py, PyDict>> {
    let found = PyDict::new(py);
    let names = model.names();
    let indices = |all: &[usize]| PyArray1::from_iter(py, all.iter().map(|&k| k as i64));
    let arrays = |a: &CscMatrix<f64>| {
        (a.values().to_pyarray(py), indices(a.row_indices()), indices(a.col_offsets()))
    };
    found.set_item("matrix", arrays(model.matrix()))?;
    found.set_item("hessian", model.hessian().map(arrays))?;
    found.set_item("costs", model.costs().to_pyarray(py))?;
    found.set_item("column_bounds", ends(py, model.column_bounds()))?;
    found.set_item("row_bounds", ends(py, model.row_bounds()))?;
    found.set_item("is_maximized", model.sense() == Sense::Maximize)?;
    found.set_item("offset", model.offset())?;
    found.set_item("names", (&names.model, &names.columns, &names.rows))?;
    Ok(found)
}

/// The arrays of a problem of the paper's random sets.
#[pyfunction]
pub fn generate<'py>(
    py: Python<'py>,
    set: &str,
    seed: u64,
    index: u32,
) -> PyResult<Bound<'py, PyDict>> {
    let set = match set {
        "ts1" => actipm::RandomSet::Ts1,
        "ts2" => actipm::RandomSet::Ts2,
        _ => {
            return Err(value_error(format!("the set is {set:?}, but must be \"ts1\" or \"ts2\"")));
        }
    };
    arrays_of(py, &py.detach(|| actipm::generate(set, seed, index)))
}

/// The arrays of the model in a file, and the reader's warnings.
#[pyfunction]
pub fn read(py: Python<'_>, path: PathBuf) -> PyResult<Bound<'_, PyDict>> {
    let file = py.detach(|| actipm::read(path)).map_err(read_error)?;
    let (model, found) = (&file.model, arrays_of(py, &file.model)?);
    let ranges = actipm::range_warnings(model);
    let warnings = file.warnings.iter().map(ToString::to_string);
    found.set_item(
        "warnings",
        warnings.chain(ranges.iter().map(ToString::to_string)).collect::<Vec<_>>(),
    )?;
    Ok(found)
}
