//! The starting basis of the paper's section 6.2.3.

use actipm_linalg::FactorError;
use actipm_linalg::independent_columns;
use actipm_lp::CscMatrix;
use actipm_lp::sparse::entries;

use crate::parameters::{MAX_BLOCK, RANK_TOLERANCE};
use crate::ranked_basis;

/// Why the paper's basis could not be built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PaperBasisError {
    /// The dense block for column-pivoted QR is too large.
    #[error("the paper's basis needs a dense QR of {rows} by {columns}, over {MAX_BLOCK} entries")]
    TooLarge {
        /// Its rows.
        rows: usize,
        /// Its columns.
        columns: usize,
    },
    /// The sparse elimination failed.
    #[error(transparent)]
    Factor(#[from] FactorError),
}

/// The independent columns among those not predicted `active`, in column-pivoted QR order, then
/// predicted-active columns by increasing `s` while they stay independent.
pub fn paper_basis(
    a: &CscMatrix<f64>,
    active: &[bool],
    s: &[f64],
) -> Result<Vec<usize>, PaperBasisError> {
    let (mut predicted, others): (Vec<_>, Vec<_>) = (0..a.ncols()).partition(|&j| active[j]);
    let (rows, columns) = (a.nrows(), others.len());
    if rows * columns > MAX_BLOCK {
        return Err(PaperBasisError::TooLarge { rows, columns });
    }
    let block =
        others.iter().enumerate().flat_map(|(k, &j)| entries(a, j).map(move |(i, v)| (i, k, v)));
    let chosen = independent_columns(rows, columns, &block.collect::<Vec<_>>(), RANK_TOLERANCE);
    predicted.sort_by(|&i, &j| s[i].total_cmp(&s[j]));
    let order: Vec<_> = chosen.into_iter().map(|k| others[k]).chain(predicted).collect();
    Ok(ranked_basis(a, &order, RANK_TOLERANCE)?)
}

#[cfg(test)]
mod tests {
    use actipm_lp::sparse::ColumnBuilder;

    use super::*;

    #[test]
    fn inactive_columns_come_first_then_active_ones_by_increasing_s() {
        let mut a = ColumnBuilder::with_capacity(5);
        [(0, 1.0), (0, 2.0), (0, 9.0), (1, 1.0), (1, 1.0)].into_iter().for_each(|e| a.push([e]));
        let (active, s) = ([false, false, true, true, true], [0.0, 0.0, 0.1, 0.3, 0.2]);
        let mut basis = paper_basis(&a.finish(2), &active, &s).unwrap();
        basis.sort_unstable();
        assert_eq!(basis, [1, 4]);
    }

    #[test]
    fn a_block_too_large_for_dense_qr_is_refused() {
        let refusal = paper_basis(&CscMatrix::identity(8000), &[false; 8000], &[0.0; 8000]);
        assert_eq!(refusal, Err(PaperBasisError::TooLarge { rows: 8000, columns: 8000 }));
    }
}
