//! The quadratic term ½xᵀQx of a model's objective. Q is its Hessian.

use std::borrow::Cow;

use nalgebra_sparse::CscMatrix;

use super::edit::with_entries;
use super::{Model, ModelError, Sense, finite_nonzeros};
use crate::Bounds;
use crate::parameters::SINGLE_PRECISION;
use crate::sparse::{ColumnBuilder, diagonal, entries, is_symmetric, product};

/// The mean of `q` and its transpose, if the two differ only by rounding.
fn symmetrised(q: &CscMatrix<f64>) -> Result<CscMatrix<f64>, ModelError> {
    let transposed = q.transpose();
    let roots: Vec<_> = diagonal(q).map(|entry| entry.abs().sqrt()).collect();
    let difference = q - &transposed;
    let is_off = |&(i, j, value): &(usize, usize, &f64)| {
        value.abs() > SINGLE_PRECISION * roots[i] * roots[j]
    };
    match difference.triplet_iter().find(is_off) {
        Some((row, column, _)) => Err(ModelError::Asymmetric { row, column }),
        None => finite_nonzeros(q * 0.5 + transposed * 0.5),
    }
}

impl Model {
    /// The model with the term ½xᵀQx in its objective. `q` holds both triangles, which may differ
    /// by rounding. If it is all zeros, the model is linear.
    ///
    /// The solver needs Q positive semidefinite for a minimum, and negative semidefinite for a maximum.
    pub fn with_hessian(self, q: CscMatrix<f64>) -> Result<Self, ModelError> {
        let mut model = self.with_symmetric_hessian(q)?;
        if let Some(q) = model.hessian.as_ref().filter(|q| !is_symmetric(q)) {
            model.hessian = Some(symmetrised(q)?).filter(|q| q.nnz() > 0);
        }
        Ok(model)
    }

    /// As [`Self::with_hessian`], for a `q` that is known to be symmetric.
    #[doc(hidden)]
    pub fn with_symmetric_hessian(self, q: CscMatrix<f64>) -> Result<Self, ModelError> {
        ModelError::check_length("rows of Q", self.column_count(), q.nrows())?;
        ModelError::check_length("columns of Q", self.column_count(), q.ncols())?;
        let q = finite_nonzeros(q).map_err(|error| match error {
            ModelError::Entry { row, column, value } => ModelError::Hessian { row, column, value },
            other => other,
        })?;
        Ok(Self { hessian: Some(q).filter(|q| q.nnz() > 0), ..self })
    }

    /// The model with the Hessian of `other`, which has the same columns.
    #[doc(hidden)]
    #[must_use]
    pub fn with_hessian_of(self, other: &Self) -> Self {
        debug_assert_eq!(self.column_count(), other.column_count());
        Self { hessian: other.hessian.clone(), ..self }
    }

    /// Sets entries of Q, each given as `(i, j, value)` and set at (j, i) too; the last for a place
    /// holds. It takes a pass over Q, so give many at once. After an error the model is as it was.
    pub fn set_hessian_entries(
        &mut self,
        changes: &[(usize, usize, f64)],
    ) -> Result<(), ModelError> {
        let n = self.column_count();
        for &(row, column, value) in changes {
            ModelError::check_index("column", row.max(column), n)?;
            if !value.is_finite() {
                return Err(ModelError::Hessian { row, column, value });
            }
        }
        let both: Vec<_> =
            changes.iter().flat_map(|&(i, j, value)| [(i, j, value), (j, i, value)]).collect();
        let old = self.hessian.take().unwrap_or_else(|| CscMatrix::zeros(0, 0));
        self.hessian = Some(with_entries(&old, (n, n), &both)).filter(|q| q.nnz() > 0);
        Ok(())
    }

    /// Q, with both triangles and in the model's own sense; `None` for a linear program.
    pub fn hessian(&self) -> Option<&CscMatrix<f64>> {
        self.hessian.as_ref()
    }

    /// Whether the objective has a quadratic term.
    pub fn is_quadratic(&self) -> bool {
        self.hessian.is_some()
    }

    /// c + Qx.
    pub fn gradient(&self, x: &[f64]) -> Cow<'_, [f64]> {
        let Some(q) = &self.hessian else { return Cow::Borrowed(&self.costs) };
        product(q, x).into_iter().zip(&self.costs).map(|(slope, cost)| cost + slope).collect()
    }

    /// The model without its quadratic term.
    pub fn linear_part(&self) -> Self {
        Self {
            matrix: self.matrix.clone(),
            costs: self.costs.clone(),
            column_bounds: self.column_bounds.clone(),
            row_bounds: self.row_bounds.clone(),
            names: self.names.clone(),
            hessian: None,
            ..*self
        }
    }

    /// The constraints alone, with no names: its optima are this model's feasible points.
    #[doc(hidden)]
    pub fn without_objective(&self) -> Self {
        Self {
            matrix: self.matrix.clone(),
            costs: vec![0.0; self.column_count()],
            column_bounds: self.column_bounds.clone(),
            row_bounds: self.row_bounds.clone(),
            names: Default::default(),
            hessian: None,
            sense: Sense::Minimize,
            offset: 0.0,
        }
    }

    /// The LP with the same unbounded directions d: its rows are followed by those of Qd = 0.
    #[doc(hidden)]
    pub fn with_hessian_as_rows(&self) -> Cow<'_, Self> {
        let Some(q) = &self.hessian else { return Cow::Borrowed(self) };
        let mut row_bounds = self.row_bounds.clone();
        let mut rows = vec![0; self.column_count()];
        for j in (0..q.ncols()).filter(|&j| entries(q, j).next().is_some()) {
            rows[j] = row_bounds.len();
            row_bounds.push(Bounds::fixed(0.0));
        }
        let mut matrix = ColumnBuilder::with_capacity(self.matrix.nnz() + q.nnz());
        for j in 0..q.ncols() {
            let curvature = entries(q, j).map(|(i, value)| (rows[i], value));
            matrix.push(entries(&self.matrix, j).chain(curvature));
        }
        Cow::Owned(Self {
            matrix: matrix.finish(row_bounds.len()),
            costs: self.costs.clone(),
            column_bounds: self.column_bounds.clone(),
            row_bounds,
            names: Default::default(),
            hessian: None,
            ..*self
        })
    }

    /// The terms ½xⱼ(Qx)ⱼ.
    pub(crate) fn quadratic_terms<'a>(&'a self, x: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        let terms = move |q| product(q, x).into_iter().zip(x).map(|(slope, x)| 0.5 * x * slope);
        self.hessian.iter().flat_map(terms)
    }
}
