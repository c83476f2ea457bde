//! A small quadratic program as plain arrays.

use actipm_lp::sparse::ColumnBuilder;
use actipm_lp::{Bounds, CscMatrix, Model};

/// A minimisation. Both matrices are by rows.
#[derive(Clone, Debug)]
pub struct Dense {
    pub hessian: Vec<Vec<f64>>,
    pub costs: Vec<f64>,
    pub matrix: Vec<Vec<f64>>,
    pub columns: Vec<Bounds>,
    pub rows: Vec<Bounds>,
}

pub fn sparse(rows: &[Vec<f64>], columns: usize) -> CscMatrix<f64> {
    let mut matrix = ColumnBuilder::with_capacity(0);
    (0..columns).for_each(|j| matrix.push(rows.iter().map(|row| row[j]).enumerate()));
    matrix.finish(rows.len())
}

impl Dense {
    pub fn model(&self) -> Model {
        let (n, Self { costs, columns, rows, .. }) = (self.costs.len(), self.clone());
        let linear = Model::new(sparse(&self.matrix, n), costs, columns, rows).unwrap();
        linear.with_hessian(sparse(&self.hessian, n)).unwrap()
    }

    /// The same model with each column, each row and the objective in these units.
    pub fn in_units(&self, columns: &[f64], rows: &[f64], objective: f64) -> Self {
        let scaled =
            |row: &[f64], by: f64| row.iter().zip(columns).map(|(a, u)| a * u * by).collect();
        Self {
            hessian: self
                .hessian
                .iter()
                .zip(columns)
                .map(|(q, u)| scaled(q, u / objective))
                .collect(),
            costs: scaled(&self.costs, objective.recip()),
            matrix: self.matrix.iter().zip(rows).map(|(row, u)| scaled(row, u.recip())).collect(),
            columns: self.columns.iter().zip(columns).map(|(it, &u)| it.divided(u)).collect(),
            rows: self.rows.iter().zip(rows).map(|(it, &u)| it.divided(u)).collect(),
        }
    }
}
