//! One row and one column of the simplex tableau B⁻¹[A I], at a cost that follows their sparsity.

use actipm_linalg::FactorError;
use actipm_lp::CscMatrix;
use actipm_lp::sparse::entries;

use crate::factored::{FactoredBasis, column};

/// Smaller entries of a row are rounding.
const NEGLIGIBLE: f64 = 1e-12;

pub(crate) struct Tableau<'a> {
    a: &'a CscMatrix<f64>,
    /// Aᵀ, made on first use: a nondegenerate problem never needs it.
    by_rows: Option<CscMatrix<f64>>,
    sums: Vec<f64>,
    touched: Vec<usize>,
    row: Vec<(usize, f64)>,
    column: Vec<(usize, f64)>,
    /// The entries of A that were visited, and those of the tableau that were formed.
    pub visited: usize,
    pub formed: usize,
}

impl<'a> Tableau<'a> {
    pub fn new(a: &'a CscMatrix<f64>) -> Self {
        let (sums, touched) = (vec![0.0; a.ncols()], vec![0; a.ncols() + 1]);
        Self {
            a,
            by_rows: None,
            sums,
            touched,
            row: Vec::new(),
            column: Vec::new(),
            visited: 0,
            formed: 0,
        }
    }

    /// The `(variable, entry)` pairs of the nonbasic variables in the row.
    pub fn row(&self) -> &[(usize, f64)] {
        &self.row
    }

    /// The `(position, entry)` pairs of the column.
    pub fn column(&self) -> &[(usize, f64)] {
        &self.column
    }

    pub fn load_column(
        &mut self,
        basis: &mut FactoredBasis,
        variable: usize,
    ) -> Result<(), FactorError> {
        basis.solve_entering(column(self.a, variable), &mut self.column)?;
        self.formed += self.column.len();
        Ok(())
    }

    /// Loads as the column a sum of variables' columns, each with its weight.
    pub fn load_combination(
        &mut self,
        basis: &mut FactoredBasis,
        weights: impl Iterator<Item = (usize, f64)>,
    ) -> Result<(), FactorError> {
        let scaled = |(v, weight): (usize, f64)| {
            column(self.a, v).map(move |(i, entry)| (i, weight * entry))
        };
        let mut terms: Vec<_> = weights.flat_map(scaled).collect();
        terms.sort_by_key(|term| term.0);
        let rows = terms.chunk_by(|a, b| a.0 == b.0);
        let sums = rows.map(|row| (row[0].0, row.iter().map(|term| term.1).sum()));
        basis.solve_entering(sums, &mut self.column)?;
        self.formed += self.column.len();
        Ok(())
    }

    pub fn load_row(
        &mut self,
        basis: &mut FactoredBasis,
        position: usize,
    ) -> Result<(), FactorError> {
        self.load_inverse_row(basis, position)?;
        self.complete_row(basis);
        Ok(())
    }

    /// The first half of [`Self::load_row`]: that row of B⁻¹. Returns its squared length.
    pub fn load_inverse_row(
        &mut self,
        basis: &mut FactoredBasis,
        position: usize,
    ) -> Result<f64, FactorError> {
        let n = self.sums.len();
        let found = basis.inverse_row(position)?.filter(|entry| entry.1.abs() > NEGLIGIBLE);
        self.row.clear();
        self.row.extend(found.map(|(i, entry)| (n + i, entry)));
        Ok(self.row.iter().map(|(_, entry)| entry * entry).sum())
    }

    /// The second half.
    pub fn complete_row(&mut self, basis: &FactoredBasis) {
        let by_rows = self.by_rows.get_or_insert_with(|| self.a.transpose());
        let (n, mut count) = (self.sums.len(), 0);
        for &(unit, weight) in &self.row {
            for (j, entry) in entries(by_rows, unit - n) {
                self.touched[count] = j;
                count += usize::from(self.sums[j] == 0.0);
                // Never exactly zero again, so that no column is listed twice.
                let sum = self.sums[j] + weight * entry;
                self.sums[j] = if sum == 0.0 { f64::MIN_POSITIVE } else { sum };
                self.visited += 1;
            }
        }
        self.row
            .extend(self.touched[..count].iter().map(|&j| (j, std::mem::take(&mut self.sums[j]))));
        self.formed += self.row.len();
        self.row.retain(|&(variable, entry)| {
            entry.abs() > NEGLIGIBLE && basis.position(variable).is_none()
        });
    }
}
