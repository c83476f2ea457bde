//! Rows of the simplex tableau B⁻¹[A I], at a cost that follows their sparsity.

use actipm_lp::CscMatrix;
use actipm_lp::sparse::entries;
use actipm_native::FactorError;

use crate::factored::FactoredBasis;

/// Smaller entries of the tableau are rounding.
const NEGLIGIBLE: f64 = 1e-12;

pub(crate) struct TableauRows {
    /// Aᵀ.
    by_rows: CscMatrix<f64>,
    sums: Vec<f64>,
    touched: Vec<usize>,
    row: Vec<(usize, f64)>,
}

impl TableauRows {
    pub fn new(a: &CscMatrix<f64>) -> Self {
        Self {
            by_rows: a.transpose(),
            sums: vec![0.0; a.ncols()],
            touched: vec![0; a.ncols() + 1],
            row: Vec::new(),
        }
    }

    /// The `(variable, entry)` pairs of the nonbasic variables in row `position`.
    pub fn row(
        &mut self,
        basis: &mut FactoredBasis<'_>,
        position: usize,
    ) -> Result<&[(usize, f64)], FactorError> {
        let n = self.sums.len();
        self.row.clear();
        let mut count = 0;
        for (i, weight) in
            basis.inverse_row(position)?.entries().filter(|entry| entry.1.abs() > NEGLIGIBLE)
        {
            self.row.push((n + i, weight));
            for (j, entry) in entries(&self.by_rows, i) {
                self.touched[count] = j;
                count += usize::from(self.sums[j] == 0.0);
                // Never exactly zero again, so that no column is listed twice.
                let sum = self.sums[j] + weight * entry;
                self.sums[j] = if sum == 0.0 { f64::MIN_POSITIVE } else { sum };
            }
        }
        self.row
            .extend(self.touched[..count].iter().map(|&j| (j, std::mem::take(&mut self.sums[j]))));
        self.row.retain(|&(variable, entry)| {
            entry.abs() > NEGLIGIBLE && basis.position(variable).is_none()
        });
        Ok(&self.row)
    }
}
