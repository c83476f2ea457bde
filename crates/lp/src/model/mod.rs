//! A linear or quadratic program as its author wrote it.

mod edit;
mod quadratic;

use std::borrow::Cow;

use nalgebra_sparse::CscMatrix;

use crate::sparse::{ColumnBuilder, entries};
use crate::{Bounds, extended};

/// Whether the objective is minimised or maximised.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sense {
    /// Smaller is better.
    #[default]
    Minimize,
    /// Larger is better.
    Maximize,
}

impl Sense {
    /// The factor that turns the objective into one to minimise.
    pub fn sign(self) -> f64 {
        match self {
            Self::Minimize => 1.0,
            Self::Maximize => -1.0,
        }
    }
}

/// A column, or the activity of a row, by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variable {
    /// A column.
    Column(usize),
    /// A row's activity.
    Row(usize),
}

/// What a model, its objective, its columns and its rows are called.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Names {
    /// The model's name; may be empty.
    pub model: String,
    /// The objective's name; may be empty.
    pub objective: String,
    /// One name a column, or none at all.
    pub columns: Vec<String>,
    /// One name a row, or none at all.
    pub rows: Vec<String>,
}

impl Names {
    /// Names for the columns and rows, with the model and objective unnamed.
    pub fn new(columns: Vec<String>, rows: Vec<String>) -> Self {
        Self { columns, rows, ..Self::default() }
    }

    pub(crate) fn column(&self, column: usize) -> Cow<'_, str> {
        self.columns.get(column).map_or_else(|| format!("c{column}").into(), Cow::from)
    }

    pub(crate) fn row(&self, row: usize) -> Cow<'_, str> {
        self.rows.get(row).map_or_else(|| format!("r{row}").into(), Cow::from)
    }
}

/// Why arrays do not make a model.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message describes its variant and fields")]
pub enum ModelError {
    #[error("{found} {what} were given where the matrix needs {expected}")]
    Length { what: &'static str, expected: usize, found: usize },
    #[error("the cost of column {column} is {value}, not a finite number")]
    Cost { column: usize, value: f64 },
    #[error("the entry in row {row}, column {column} is {value}, not a finite number")]
    Entry { row: usize, column: usize, value: f64 },
    #[error("column {column} has the bounds [{}, {}], which hold no finite value", .bounds.lower, .bounds.upper)]
    ColumnBounds { column: usize, bounds: Bounds },
    #[error("row {row} has the bounds [{}, {}], which hold no finite value", .bounds.lower, .bounds.upper)]
    RowBounds { row: usize, bounds: Bounds },
    #[error("the objective constant is {0}, not a finite number")]
    Offset(f64),
    #[error("there is no {what} {index}: the model has {count}, counted from 0")]
    Index { what: &'static str, index: usize, count: usize },
    #[error("the entry of Q in row {row}, column {column} is {value}, not a finite number")]
    Hessian { row: usize, column: usize, value: f64 },
    #[error("Q is not symmetric: its entries at ({row}, {column}) and ({column}, {row}) differ")]
    Asymmetric { row: usize, column: usize },
}

/// Optimise cᵀx + offset, and [optionally](Self::with_hessian) ½xᵀQx with it, subject to bounds on Ax
/// and on x.
///
/// Costs and entries are finite, and the matrix stores no zero. A lower bound may exceed its
/// upper bound: such a model is infeasible, not invalid.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    matrix: CscMatrix<f64>,
    costs: Vec<f64>,
    /// Symmetric, with no zero stored and at least one entry.
    hessian: Option<CscMatrix<f64>>,
    column_bounds: Vec<Bounds>,
    row_bounds: Vec<Bounds>,
    sense: Sense,
    offset: f64,
    names: Names,
}

impl ModelError {
    pub(crate) fn check_length(
        what: &'static str,
        expected: usize,
        found: usize,
    ) -> Result<(), ModelError> {
        match expected == found {
            true => Ok(()),
            false => Err(ModelError::Length { what, expected, found }),
        }
    }

    fn check_index(what: &'static str, index: usize, count: usize) -> Result<(), ModelError> {
        if index < count { Ok(()) } else { Err(ModelError::Index { what, index, count }) }
    }
}

impl Model {
    /// A minimisation with no constant and no names.
    pub fn new(
        matrix: CscMatrix<f64>,
        costs: Vec<f64>,
        mut column_bounds: Vec<Bounds>,
        mut row_bounds: Vec<Bounds>,
    ) -> Result<Self, ModelError> {
        ModelError::check_length("costs", matrix.ncols(), costs.len())?;
        ModelError::check_length("column bounds", matrix.ncols(), column_bounds.len())?;
        ModelError::check_length("row bounds", matrix.nrows(), row_bounds.len())?;
        for bounds in column_bounds.iter_mut().chain(&mut row_bounds) {
            *bounds = bounds.with_huge_as_infinite();
        }
        if let Some(column) = costs.iter().position(|cost| !cost.is_finite()) {
            return Err(ModelError::Cost { column, value: costs[column] });
        }
        if let Some(column) = column_bounds.iter().position(|b| !b.is_usable()) {
            return Err(ModelError::ColumnBounds { column, bounds: column_bounds[column] });
        }
        if let Some(row) = row_bounds.iter().position(|b| !b.is_usable()) {
            return Err(ModelError::RowBounds { row, bounds: row_bounds[row] });
        }
        Ok(Self {
            matrix: finite_nonzeros(matrix)?,
            costs,
            hessian: None,
            column_bounds,
            row_bounds,
            sense: Sense::Minimize,
            offset: 0.0,
            names: Names::default(),
        })
    }

    /// The model with this sense.
    #[must_use]
    pub fn with_sense(self, sense: Sense) -> Self {
        Self { sense, ..self }
    }

    /// The model with this objective constant.
    pub fn with_offset(self, offset: f64) -> Result<Self, ModelError> {
        match offset.is_finite() {
            true => Ok(Self { offset, ..self }),
            false => Err(ModelError::Offset(offset)),
        }
    }

    /// The model with these names.
    pub fn with_names(self, names: Names) -> Result<Self, ModelError> {
        if !names.columns.is_empty() {
            ModelError::check_length("column names", self.column_count(), names.columns.len())?;
        }
        if !names.rows.is_empty() {
            ModelError::check_length("row names", self.row_count(), names.rows.len())?;
        }
        Ok(Self { names, ..self })
    }

    /// The number of rows, the objective not among them.
    pub fn row_count(&self) -> usize {
        self.matrix.nrows()
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.matrix.ncols()
    }

    /// A.
    pub fn matrix(&self) -> &CscMatrix<f64> {
        &self.matrix
    }

    /// c, in the model's own sense.
    pub fn costs(&self) -> &[f64] {
        &self.costs
    }

    /// The bounds on x.
    pub fn column_bounds(&self) -> &[Bounds] {
        &self.column_bounds
    }

    /// The bounds on Ax.
    pub fn row_bounds(&self) -> &[Bounds] {
        &self.row_bounds
    }

    /// The bounds of a column or a row.
    #[inline]
    pub fn bounds(&self, variable: Variable) -> Bounds {
        match variable {
            Variable::Column(j) => self.column_bounds[j],
            Variable::Row(i) => self.row_bounds[i],
        }
    }

    /// The columns, then the rows.
    pub fn variables(&self) -> impl Iterator<Item = Variable> + Clone + use<> {
        let columns = (0..self.column_count()).map(Variable::Column);
        columns.chain((0..self.row_count()).map(Variable::Row))
    }

    /// The place of a variable among [`Self::variables`].
    #[inline]
    pub fn position(&self, variable: Variable) -> usize {
        match variable {
            Variable::Column(j) => j,
            Variable::Row(i) => self.column_count() + i,
        }
    }

    /// Whether to minimise or maximise.
    pub fn sense(&self) -> Sense {
        self.sense
    }

    /// The objective constant.
    pub fn offset(&self) -> f64 {
        self.offset
    }

    /// The names as they were given.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The name of a column; `c0`, `c1`, … where none were given.
    pub fn column_name(&self, column: usize) -> Cow<'_, str> {
        self.names.column(column)
    }

    /// The name of a row; `r0`, `r1`, … where none were given.
    pub fn row_name(&self, row: usize) -> Cow<'_, str> {
        self.names.row(row)
    }

    /// "column NAME" or "row NAME", for messages.
    pub fn describe(&self, variable: Variable) -> String {
        match variable {
            Variable::Column(j) => format!("column {}", self.column_name(j)),
            Variable::Row(i) => format!("row {}", self.row_name(i)),
        }
    }

    /// ½xᵀQx + cᵀx + offset. A quadratic one is summed in double-double, since its terms often cancel.
    pub fn objective(&self, x: &[f64]) -> f64 {
        match self.is_quadratic() {
            true => extended::objective(self, &extended::widened(x)).0,
            false => self.offset + self.objective_terms(x).sum::<f64>(),
        }
    }

    /// What the objective sums at x, apart from its constant.
    #[doc(hidden)]
    pub fn objective_terms<'a>(&'a self, x: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        self.costs.iter().zip(x).map(|(c, x)| c * x).chain(self.quadratic_terms(x))
    }
}

fn finite_nonzeros(matrix: CscMatrix<f64>) -> Result<CscMatrix<f64>, ModelError> {
    if matrix.values().iter().all(|value| value.is_finite() && *value != 0.0) {
        return Ok(matrix);
    }
    if let Some((row, column, &value)) = matrix.triplet_iter().find(|entry| !entry.2.is_finite()) {
        return Err(ModelError::Entry { row, column, value });
    }
    let mut nonzeros = ColumnBuilder::with_capacity(matrix.nnz());
    for j in 0..matrix.ncols() {
        nonzeros.push(entries(&matrix, j).filter(|&(_, value)| value != 0.0));
    }
    Ok(nonzeros.finish(matrix.nrows()))
}
