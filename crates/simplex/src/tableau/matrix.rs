//! The matrix [A I] by columns, to which rows and columns can be added.

use actipm_linalg::columns::Columns;
use actipm_lp::CscMatrix;
use actipm_lp::sparse::ColumnBuilder;

#[derive(Clone)]
pub(crate) struct Matrix(Columns);

impl Matrix {
    pub fn new(a: &CscMatrix<f64>) -> Self {
        let mut columns = Columns::with_capacity(a.nrows(), a.nnz() + a.nrows());
        columns.offsets.extend(a.col_offsets()[1..].iter().map(|&offset| offset as u32));
        columns.rows.extend(a.row_indices().iter().map(|&i| i as u32));
        columns.values.extend(a.values());
        let mut matrix = Self(columns);
        matrix.push_logicals();
        matrix
    }

    fn push(&mut self, entries: impl Iterator<Item = (usize, f64)>) {
        self.0.push(entries.filter(|entry| entry.1 != 0.0));
    }

    fn push_logicals(&mut self) {
        let (m, size) = (self.row_count() as u32, self.size() as u32);
        self.0.offsets.extend(size + 1..=size + m);
        self.0.rows.extend(0..m);
        self.0.values.resize(self.size(), 1.0);
    }

    #[inline]
    pub fn row_count(&self) -> usize {
        self.0.row_count
    }

    /// The columns of A.
    #[inline]
    pub fn column_count(&self) -> usize {
        self.variable_count() - self.row_count()
    }

    #[inline]
    pub fn variable_count(&self) -> usize {
        self.0.count()
    }

    /// The entries of [A I].
    pub fn size(&self) -> usize {
        self.0.rows.len()
    }

    /// The `(row, entry)` pairs of a variable's column.
    #[inline]
    pub fn entries(&self, variable: usize) -> impl ExactSizeIterator<Item = (usize, f64)> + Clone {
        self.0.column(variable).entries()
    }

    #[inline]
    pub fn dot(&self, variable: usize, y: &[f64]) -> f64 {
        self.entries(variable).fold(0.0, |sum, (i, entry)| sum + entry * y[i])
    }

    /// −[A I]v.
    pub fn residual(&self, values: &[f64]) -> Vec<f64> {
        let mut residual = vec![0.0; self.row_count()];
        for (v, &value) in values.iter().enumerate().filter(|(_, value)| **value != 0.0) {
            self.entries(v).for_each(|(i, entry)| residual[i] -= entry * value);
        }
        residual
    }

    /// Appends a column to A.
    pub fn add_column(&mut self, entries: &[(usize, f64)]) {
        assert!(entries.iter().all(|entry| entry.0 < self.row_count()), "a row is out of range");
        self.0.truncate(self.column_count());
        self.push(entries.iter().copied());
        self.push_logicals();
    }

    /// Appends rows to A, each a list of `(column, entry)` pairs.
    pub fn add_rows<'a>(&mut self, rows: impl ExactSizeIterator<Item = &'a [(usize, f64)]>) {
        let (n, row_count) = (self.column_count(), self.row_count() + rows.len());
        let in_row = |(i, row): (usize, &'a [_])| row.iter().map(move |&(j, entry)| (j, i, entry));
        let mut added: Vec<(usize, _, _)> =
            (self.row_count()..).zip(rows).flat_map(in_row).collect();
        assert!(added.iter().all(|entry| entry.0 < n), "a column is out of range");
        added.sort_by_key(|entry| entry.0);
        let mut grown =
            Self(Columns::with_capacity(row_count, self.size() + added.len() + row_count));
        let mut added = added.into_iter().peekable();
        for j in 0..n {
            let more = std::iter::from_fn(|| added.next_if(|entry| entry.0 == j));
            grown.push(self.entries(j).chain(more.map(|(_, i, entry)| (i, entry))));
        }
        grown.push_logicals();
        *self = grown;
    }

    /// A.
    pub fn to_csc(&self) -> CscMatrix<f64> {
        let (mut builder, mut column) = (ColumnBuilder::with_capacity(self.size()), Vec::new());
        for j in 0..self.column_count() {
            column.extend(self.entries(j));
            column.sort_unstable_by_key(|entry| entry.0);
            builder.push(column.drain(..));
        }
        builder.finish(self.row_count())
    }
}
