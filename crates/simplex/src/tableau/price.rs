//! PRICE: a row of the tableau from that row of B⁻¹, at a cost that follows its sparsity.

use actipm_linalg::WorkVector;

use super::NONBASIC;
use super::matrix::Matrix;
use super::rows::Rows;
use crate::parameters::{DENSE_PRICE_FROM, NEGLIGIBLE_ENTRY, PRICES_BEFORE_ROW_COPY, work};

#[derive(Clone, Default)]
pub(super) struct Price {
    /// Made only once it has been missed a few times: a short run would not repay it.
    pub rows: Option<Rows>,
    by_columns: usize,
    /// Zero between calls.
    sums: Vec<f64>,
    touched: Vec<u32>,
    /// The result is the first `len` of these. Entries are written before it is known whether they
    /// are kept, which spares a branch that cannot be predicted.
    row: Vec<(usize, f64)>,
    len: usize,
}

impl Price {
    #[inline]
    pub fn row(&self) -> &[(usize, f64)] {
        &self.row[..self.len]
    }

    /// The matrix has changed.
    pub fn forget_rows(&mut self) {
        (self.rows, self.by_columns, self.len) = (None, 0, 0);
    }

    /// Forms ρᵀ[A I] for the nonbasic variables, and returns the work.
    pub fn load(&mut self, matrix: &Matrix, positions: &[u32], rho: &WorkVector) -> f64 {
        let n = matrix.column_count();
        self.row.resize(positions.len() + 1, (0, 0.0));
        let (row, mut len) = (&mut self.row[..], 0);
        let mut keep = |variable: usize, entry: f64| {
            row[len] = (variable, entry);
            len += usize::from(entry.abs() > NEGLIGIBLE_ENTRY);
        };
        for (i, entry) in rho.entries() {
            keep(n + i, entry * f64::from(u8::from(positions[n + i] == NONBASIC)));
        }
        if self.rows.is_none() && self.by_columns < PRICES_BEFORE_ROW_COPY {
            self.by_columns += 1;
            let nonbasic = (0..n).filter(|&j| positions[j] == NONBASIC);
            nonbasic.for_each(|j| keep(j, matrix.dot(j, &rho.values)));
            self.len = len;
            return work::pass(matrix);
        }
        let mut spent = work::PRICED_ROW * rho.indices.len() as f64;
        let rows = self.rows.get_or_insert_with(|| {
            spent += work::PASSES_IN_ROW_COPY * work::pass(matrix);
            Rows::new(matrix, |j| positions[j] != NONBASIC)
        });
        self.sums.resize(n, 0.0);
        let sums = &mut self.sums[..];
        let visited: usize = rho.entries().map(|(i, _)| rows.nonbasic(i).len()).sum();
        if visited as f64 > DENSE_PRICE_FROM * n as f64 {
            for (i, weight) in rho.entries() {
                rows.nonbasic(i).for_each(|(j, entry)| sums[j] += weight * entry);
            }
            sums.iter_mut().enumerate().for_each(|(j, sum)| keep(j, std::mem::take(sum)));
            spent += work::PRICED_DENSE * visited as f64 + work::SCANNED * n as f64;
        } else {
            self.touched.resize(n + 1, 0);
            let (touched, mut count) = (&mut self.touched[..], 0);
            for (i, weight) in rho.entries() {
                for (j, entry) in rows.nonbasic(i) {
                    touched[count] = j as u32;
                    count += usize::from(sums[j].to_bits() == 0);
                    sums[j] += weight * entry;
                }
            }
            // A sum that cancelled on the way is listed twice, and is zero the second time.
            let touched = touched[..count].iter().map(|&j| j as usize);
            touched.for_each(|j| keep(j, std::mem::take(&mut sums[j])));
            spent += work::PRICED_SPARSE * visited as f64;
        }
        self.len = len;
        spent
    }
}
