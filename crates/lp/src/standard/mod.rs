//! The paper's standard form, min cᵀx with Ax = b and x ≥ 0, and the map back to a model.

mod convert;
mod map;

pub use convert::NoOptimum;
pub use map::{Origin, Standardized};
use nalgebra::DVector;
use nalgebra_sparse::CscMatrix;

use crate::sparse::product;
use crate::{Basis, BasisStatus, Bounds, Model, ModelError};

/// min cᵀx subject to Ax = b and x ≥ 0.
#[derive(Clone, Debug, PartialEq)]
pub struct StandardForm {
    matrix: CscMatrix<f64>,
    rhs: DVector<f64>,
    costs: DVector<f64>,
}

impl StandardForm {
    /// The problem (A, b, c).
    pub fn new(
        matrix: CscMatrix<f64>,
        rhs: DVector<f64>,
        costs: DVector<f64>,
    ) -> Result<Self, ModelError> {
        ModelError::check_length("right-hand sides", matrix.nrows(), rhs.len())?;
        ModelError::check_length("costs", matrix.ncols(), costs.len())?;
        Ok(Self { matrix, rhs, costs })
    }

    /// m.
    pub fn row_count(&self) -> usize {
        self.matrix.nrows()
    }

    /// n.
    pub fn column_count(&self) -> usize {
        self.matrix.ncols()
    }

    /// A.
    pub fn matrix(&self) -> &CscMatrix<f64> {
        &self.matrix
    }

    /// b.
    pub fn rhs(&self) -> &DVector<f64> {
        &self.rhs
    }

    /// c.
    pub fn costs(&self) -> &DVector<f64> {
        &self.costs
    }

    /// The perturbed problem in p = x + λ: (A, b + Aλ, c + λ).
    ///
    /// # Panics
    /// If `lambda` does not have n entries.
    #[must_use]
    pub fn perturbed(&self, lambda: &DVector<f64>) -> Self {
        let costs = &self.costs + lambda;
        let rhs = &self.rhs + DVector::from_vec(product(&self.matrix, lambda.as_slice()));
        Self { matrix: self.matrix.clone(), rhs, costs }
    }

    /// The same problem as a general model.
    pub fn to_model(&self) -> Result<Model, ModelError> {
        Model::new(
            self.matrix.clone(),
            self.costs.as_slice().to_vec(),
            vec![Bounds::NONNEGATIVE; self.column_count()],
            self.rhs.iter().map(|&b| Bounds::fixed(b)).collect(),
        )
    }

    /// The basis of [`Self::to_model`] in which `columns` are basic.
    ///
    /// # Panics
    /// If a column is out of range.
    pub fn basis(&self, columns: &[usize]) -> Basis {
        let mut statuses = vec![BasisStatus::AtLower; self.column_count()];
        columns.iter().for_each(|&j| statuses[j] = BasisStatus::Basic);
        Basis::new(statuses, vec![BasisStatus::AtLower; self.row_count()])
    }
}
