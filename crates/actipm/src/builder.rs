//! A model from sparse arrays.

use actipm_lp::{Bounds, CooMatrix, CscMatrix, Model, ModelError, Names, Sense};

/// Why arrays do not make a model.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message describes its variant and fields")]
pub enum BuildError {
    #[error("{indices} indices were given for {values} values")]
    Lengths { indices: usize, values: usize },
    #[error("the starts must rise from 0 to the number of values, {values}")]
    Starts { values: usize },
    #[error(
        "the entry in row {row}, column {column} lies outside the {rows} row bounds and {columns} costs"
    )]
    Outside { row: usize, column: usize, rows: usize, columns: usize },
    #[error("the entry of Q in row {row}, column {column} lies outside the {columns} costs")]
    OutsideHessian { row: usize, column: usize, columns: usize },
    #[error(transparent)]
    Model(#[from] ModelError),
}

/// Builds a [`Model`] with one column for each cost and one row for each row bound.
///
/// Indices count from 0. Entries may come in any order, and those at one place are added.
///
/// ```
/// use actipm::{Bounds, ModelBuilder};
///
/// // Minimise x + 2y + 5 with x + y ≥ 1, 0 ≤ x ≤ 0.5 and y free.
/// let model = ModelBuilder::minimize([1.0, 2.0])
///     .offset(5.0)
///     .column_bounds([Bounds::new(0.0, 0.5), Bounds::FREE])
///     .row_bounds([Bounds::at_least(1.0)])
///     .compressed_columns(&[0, 1, 2], &[0, 0], &[1.0, 1.0])
///     .column_names(["x", "y"])
///     .build()?;
/// assert_eq!(model.objective(&[0.5, 0.5]), 6.5);
/// # Ok::<(), actipm::BuildError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct ModelBuilder {
    sense: Sense,
    costs: Vec<f64>,
    offset: f64,
    column_bounds: Vec<Bounds>,
    row_bounds: Vec<Bounds>,
    entries: Vec<(usize, usize, f64)>,
    hessian: Vec<(usize, usize, f64)>,
    names: Names,
    first_error: Option<BuildError>,
}

impl ModelBuilder {
    /// A minimisation over x ≥ 0, with no rows yet.
    pub fn minimize(costs: impl Into<Vec<f64>>) -> Self {
        let costs = costs.into();
        Self {
            sense: Sense::Minimize,
            column_bounds: vec![Bounds::NONNEGATIVE; costs.len()],
            costs,
            offset: 0.0,
            row_bounds: Vec::new(),
            entries: Vec::new(),
            hessian: Vec::new(),
            names: Names::default(),
            first_error: None,
        }
    }

    /// A maximisation over x ≥ 0, with no rows yet.
    pub fn maximize(costs: impl Into<Vec<f64>>) -> Self {
        Self { sense: Sense::Maximize, ..Self::minimize(costs) }
    }

    /// Sets the objective constant.
    pub fn offset(self, offset: f64) -> Self {
        Self { offset, ..self }
    }

    /// Sets the bounds on x.
    pub fn column_bounds(self, bounds: impl Into<Vec<Bounds>>) -> Self {
        Self { column_bounds: bounds.into(), ..self }
    }

    /// Sets the bounds on Ax.
    pub fn row_bounds(self, bounds: impl Into<Vec<Bounds>>) -> Self {
        Self { row_bounds: bounds.into(), ..self }
    }

    /// Names the columns.
    pub fn column_names(mut self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        self.names.columns = names.into_iter().map(Into::into).collect();
        self
    }

    /// Names the rows.
    pub fn row_names(mut self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        self.names.rows = names.into_iter().map(Into::into).collect();
        self
    }

    /// Adds entries of A in coordinate form.
    pub fn triplets(mut self, rows: &[usize], columns: &[usize], values: &[f64]) -> Self {
        match zipped(rows, columns, values) {
            Ok(entries) => self.entries.extend(entries),
            Err(error) => return self.failed(error),
        }
        self
    }

    /// Adds entries of Q in coordinate form, for the term ½xᵀQx of the objective. Q is symmetric, and
    /// both of its triangles must be given.
    ///
    /// ```
    /// // x² + xy + 2y² − 4x − 6y
    /// let model = actipm::ModelBuilder::minimize([-4.0, -6.0])
    ///     .hessian_triplets(&[0, 0, 1, 1], &[0, 1, 0, 1], &[2.0, 1.0, 1.0, 4.0])
    ///     .build()?;
    /// assert_eq!(model.objective(&[1.0, 1.0]), -6.0);
    /// # Ok::<(), actipm::BuildError>(())
    /// ```
    pub fn hessian_triplets(mut self, rows: &[usize], columns: &[usize], values: &[f64]) -> Self {
        match zipped(rows, columns, values) {
            Ok(entries) => self.hessian.extend(entries),
            Err(error) => return self.failed(error),
        }
        self
    }

    /// Adds entries of Q in CSC form, which for a symmetric matrix is also its CSR form.
    pub fn hessian_compressed(self, starts: &[usize], indices: &[usize], values: &[f64]) -> Self {
        match expanded(starts, values.len()) {
            Ok(columns) => self.hessian_triplets(indices, &columns, values),
            Err(error) => self.failed(error),
        }
    }

    /// Adds entries of A in CSC form: those of column j are at `starts[j]..starts[j + 1]`.
    pub fn compressed_columns(self, starts: &[usize], rows: &[usize], values: &[f64]) -> Self {
        match expanded(starts, values.len()) {
            Ok(columns) => self.triplets(rows, &columns, values),
            Err(error) => self.failed(error),
        }
    }

    /// Adds entries of A in CSR form: those of row i are at `starts[i]..starts[i + 1]`.
    pub fn compressed_rows(self, starts: &[usize], columns: &[usize], values: &[f64]) -> Self {
        match expanded(starts, values.len()) {
            Ok(rows) => self.triplets(&rows, columns, values),
            Err(error) => self.failed(error),
        }
    }

    /// The model, or the first thing wrong with the arrays.
    pub fn build(self) -> Result<Model, BuildError> {
        self.first_error.map_or(Ok(()), Err)?;
        let (rows, columns) = (self.row_bounds.len(), self.costs.len());
        let matrix = summed(self.entries, rows, columns)
            .map_err(|(row, column)| BuildError::Outside { row, column, rows, columns })?;
        let hessian = summed(self.hessian, columns, columns)
            .map_err(|(row, column)| BuildError::OutsideHessian { row, column, columns })?;
        let model = Model::new(matrix, self.costs, self.column_bounds, self.row_bounds)?;
        let model = model.with_hessian(hessian)?;
        Ok(model.with_sense(self.sense).with_offset(self.offset)?.with_names(self.names)?)
    }

    fn failed(mut self, error: BuildError) -> Self {
        self.first_error.get_or_insert(error);
        self
    }
}

fn zipped<'a>(
    rows: &'a [usize],
    columns: &'a [usize],
    values: &'a [f64],
) -> Result<impl Iterator<Item = (usize, usize, f64)> + 'a, BuildError> {
    match [rows, columns].iter().find(|indices| indices.len() != values.len()) {
        Some(odd) => Err(BuildError::Lengths { indices: odd.len(), values: values.len() }),
        None => Ok((0..values.len()).map(|k| (rows[k], columns[k], values[k]))),
    }
}

/// The matrix of this size, or the row and the column of an entry that lies outside it.
fn summed(
    entries: Vec<(usize, usize, f64)>,
    rows: usize,
    columns: usize,
) -> Result<CscMatrix<f64>, (usize, usize)> {
    let mut matrix = CooMatrix::new(rows, columns);
    for (row, column, value) in entries {
        if row >= rows || column >= columns {
            return Err((row, column));
        }
        matrix.push(row, column, value);
    }
    Ok(CscMatrix::from(&matrix))
}

/// The column, or row, of each of the `values` entries of a compressed matrix.
fn expanded(starts: &[usize], values: usize) -> Result<Vec<usize>, BuildError> {
    if starts.first() != Some(&0) || starts.last() != Some(&values) || !starts.is_sorted() {
        return Err(BuildError::Starts { values });
    }
    let spans = starts.windows(2).enumerate();
    Ok(spans.flat_map(|(k, span)| std::iter::repeat_n(k, span[1] - span[0])).collect())
}
