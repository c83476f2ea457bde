//! Kernels on compressed-column matrices.

use nalgebra_sparse::CscMatrix;

/// The row indices and values of column `j`.
#[inline]
pub fn column(a: &CscMatrix<f64>, j: usize) -> (&[usize], &[f64]) {
    let span = a.col_offsets()[j]..a.col_offsets()[j + 1];
    (&a.row_indices()[span.clone()], &a.values()[span])
}

/// The `(row, value)` pairs of column `j`.
#[inline]
pub fn entries(a: &CscMatrix<f64>, j: usize) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
    let (rows, values) = column(a, j);
    rows.iter().copied().zip(values.iter().copied())
}

/// aⱼᵀy.
#[inline]
pub fn column_dot(a: &CscMatrix<f64>, j: usize, y: &[f64]) -> f64 {
    entries(a, j).map(|(i, value)| value * y[i]).sum()
}

/// out ← out + factor · aⱼ.
#[inline]
pub fn add_column(a: &CscMatrix<f64>, j: usize, factor: f64, out: &mut [f64]) {
    entries(a, j).for_each(|(i, value)| out[i] += factor * value);
}

/// The diagonal of a square matrix.
pub fn diagonal(q: &CscMatrix<f64>) -> impl Iterator<Item = f64> + '_ {
    (0..q.ncols()).map(|j| {
        let (rows, values) = column(q, j);
        rows.binary_search(&j).map_or(0.0, |k| values[k])
    })
}

/// Whether the square `q` equals its transpose: going through the columns in order meets each row in order.
#[doc(hidden)]
pub fn is_symmetric(q: &CscMatrix<f64>) -> bool {
    let (offsets, rows, values) = q.csc_data();
    let mut next = offsets.to_vec();
    (0..q.ncols()).all(|j| {
        entries(q, j).all(|(i, value)| {
            let k = next[i];
            next[i] += 1;
            k < offsets[i + 1] && rows[k] == j && values[k] == value
        })
    })
}

/// The largest absolute value, passing over NaN; zero of none.
#[inline]
pub fn largest_magnitude(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, |largest, value| largest.max(value.abs()))
}

/// The largest absolute entry of each column, and of each row.
#[doc(hidden)]
pub fn largest_entries(a: &CscMatrix<f64>) -> (Vec<f64>, Vec<f64>) {
    let (mut columns, mut rows) = (vec![0.0f64; a.ncols()], vec![0.0f64; a.nrows()]);
    for (i, j, entry) in a.triplet_iter() {
        (columns[j], rows[i]) = (columns[j].max(entry.abs()), rows[i].max(entry.abs()));
    }
    (columns, rows)
}

/// |A||x|: the absolute total of the terms of each row.
#[doc(hidden)]
pub fn absolute_product(a: &CscMatrix<f64>, x: &[f64]) -> Vec<f64> {
    let mut terms = vec![0.0; a.nrows()];
    a.triplet_iter().for_each(|(i, j, entry)| terms[i] += (entry * x[j]).abs());
    terms
}

/// Ax.
pub fn product(a: &CscMatrix<f64>, x: &[f64]) -> Vec<f64> {
    let mut out = vec![0.0; a.nrows()];
    for (j, &value) in x.iter().enumerate().filter(|(_, value)| **value != 0.0) {
        add_column(a, j, value, &mut out);
    }
    out
}

/// Builds a matrix a column at a time.
#[derive(Clone, Debug)]
pub struct ColumnBuilder {
    offsets: Vec<usize>,
    rows: Vec<usize>,
    values: Vec<f64>,
}

impl ColumnBuilder {
    /// No columns yet, and room for `nonzeros` entries.
    pub fn with_capacity(nonzeros: usize) -> Self {
        Self {
            offsets: vec![0],
            rows: Vec::with_capacity(nonzeros),
            values: Vec::with_capacity(nonzeros),
        }
    }

    /// Appends a column, whose rows must strictly increase.
    pub fn push(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) {
        for (row, value) in entries {
            self.rows.push(row);
            self.values.push(value);
        }
        self.offsets.push(self.rows.len());
    }

    /// The matrix.
    ///
    /// # Panics
    /// If a column's rows did not strictly increase, or reached `row_count`.
    pub fn finish(self, row_count: usize) -> CscMatrix<f64> {
        let columns = self.offsets.len() - 1;
        CscMatrix::try_from_csc_data(row_count, columns, self.offsets, self.rows, self.values)
            .expect("columns are pushed with increasing rows in range")
    }
}
