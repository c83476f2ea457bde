//! Models, bases, limits, the sparse kernels and the standard form.

mod basis;
mod bounds;
mod limits;
mod model;
mod sparse;
mod standard;
mod start;
mod units;
mod vertices;

use actipm_lp::{Bounds, CooMatrix, CscMatrix, Model};

/// The matrix with these rows, and `columns` columns.
fn matrix(columns: usize, rows: &[&[f64]]) -> CscMatrix<f64> {
    let mut entries = CooMatrix::new(rows.len(), columns);
    for (i, row) in rows.iter().enumerate() {
        let nonzeros = row.iter().enumerate().filter(|(_, value)| **value != 0.0);
        nonzeros.for_each(|(j, &value)| entries.push(i, j, value));
    }
    CscMatrix::from(&entries)
}

/// A minimisation, from each column's cost and bounds and each row's entries and bounds.
fn model(columns: &[(f64, Bounds)], rows: &[(&[f64], Bounds)]) -> Model {
    let (costs, column_bounds) = columns.iter().copied().unzip();
    let (entries, row_bounds): (Vec<_>, _) = rows.iter().copied().unzip();
    Model::new(matrix(columns.len(), &entries), costs, column_bounds, row_bounds).unwrap()
}
