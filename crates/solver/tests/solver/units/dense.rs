//! A small model as plain arrays.

use actipm_lp::sparse::ColumnBuilder;
use actipm_lp::{Bounds, Model, Sense};

#[derive(Clone, Debug)]
pub struct Dense {
    /// By rows.
    pub matrix: Vec<Vec<f64>>,
    pub costs: Vec<f64>,
    pub columns: Vec<Bounds>,
    pub rows: Vec<Bounds>,
    pub sense: Sense,
}

impl Dense {
    pub fn model(&self) -> Model {
        let mut matrix = ColumnBuilder::with_capacity(0);
        (0..self.costs.len())
            .for_each(|j| matrix.push(self.matrix.iter().map(|row| row[j]).enumerate()));
        let Self { costs, columns, rows, sense, .. } = self.clone();
        Model::new(matrix.finish(rows.len()), costs, columns, rows).unwrap().with_sense(sense)
    }
}
