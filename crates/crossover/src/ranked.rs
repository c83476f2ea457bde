//! The greedy basis of a ranking, by sparse elimination.

use actipm_linalg::FactorError;
use actipm_lp::CscMatrix;
use actipm_lp::sparse::{entries, largest_magnitude};
use actipm_simplex::Tableau;

use crate::parameters::LAST_RANK_TOLERANCE;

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
    let mut tableau = Tableau::spanning(a, &[], LAST_RANK_TOLERANCE);
    let mut taken = 0;
    for tolerance in [tolerance, LAST_RANK_TOLERANCE] {
        for &j in order {
            if taken == m || tableau.position(j).is_some() {
                continue;
            }
            let largest = largest_magnitude(entries(a, j).map(|(_, entry)| entry));
            tableau.load_column(j);
            let open = tableau.column().filter(|&(position, _)| tableau.basic()[position] >= n);
            let best = open.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
            if let Some((position, _)) = best.filter(|best| best.1.abs() > tolerance * largest) {
                tableau.exchange(j, position);
                taken += 1;
            }
        }
        taken = tableau.basic().iter().filter(|&&variable| variable < n).count();
    }
    Ok(tableau.basic().iter().copied().filter(|&variable| variable < n).collect())
}
