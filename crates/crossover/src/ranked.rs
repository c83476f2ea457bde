//! The greedy basis of a ranking, by sparse elimination.

use actipm_linalg::FactorError;
use actipm_lp::CscMatrix;
use actipm_lp::sparse::{entries, largest_magnitude};

use crate::factored::FactoredBasis;
use crate::tableau::Tableau;

/// The tolerance of a second pass, which only completes a basis left short by the first.
const LAST_RESORT: f64 = 1e-11;

/// The indices of `scores`, highest score first; ties keep their order.
pub fn by_decreasing(scores: &[f64]) -> Vec<usize> {
    let mut order: Vec<_> = (0..scores.len()).collect();
    order.sort_by(|&i, &j| scores[j].total_cmp(&scores[i]));
    order
}

/// Takes the columns of `order` in turn while they stay independent, up to m of them.
///
/// A column is independent if eliminating the earlier ones leaves an entry above `tolerance`
/// times its largest. Fewer than m come back only if the columns do not span.
pub fn ranked_basis(
    a: &CscMatrix<f64>,
    order: &[usize],
    tolerance: f64,
) -> Result<Vec<usize>, FactorError> {
    let (m, n) = (a.nrows(), a.ncols());
    if m == 0 {
        return Ok(Vec::new());
    }
    let mut basis = FactoredBasis::spanning(a, &[], LAST_RESORT)?;
    let mut tableau = Tableau::new(a);
    let mut taken = 0;
    for tolerance in [tolerance, LAST_RESORT] {
        for &j in order {
            if taken == m || basis.position(j).is_some() {
                continue;
            }
            let largest = largest_magnitude(entries(a, j).map(|(_, entry)| entry));
            tableau.load_column(&mut basis, j)?;
            let (column, variables) = (tableau.column(), basis.variables());
            let open = column.iter().copied().filter(|&(position, _)| variables[position] >= n);
            let best = open.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
            if let Some((position, pivot)) = best.filter(|best| best.1.abs() > tolerance * largest)
            {
                basis.exchange(j, position, pivot)?;
                taken += 1;
            }
        }
        taken = basis.variables().iter().filter(|&&variable| variable < n).count();
    }
    Ok(basis.variables().iter().copied().filter(|&variable| variable < n).collect())
}
