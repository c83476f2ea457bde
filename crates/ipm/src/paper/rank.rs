//! A standard form of full row rank.

use actipm_lp::dense::max_norm;
use actipm_lp::{Model, Standardized};

use super::kkt::{LdlKkt, Regularisation};
use crate::IpmError;
use crate::kkt::{AugmentedSystem, Blocks, Factoring};
use crate::parameters::paper::{CONSISTENT_WITHIN, DEPENDENT_BELOW};
use crate::problem::Problem;

/// The paper's standard form of `model`, without dependent rows.
pub fn standardize(model: &Model) -> Result<Standardized, IpmError> {
    let mut standardized = Standardized::new(model)?;
    let dependent = dependent_rows(&Problem::standard(standardized.form()))?;
    standardized.drop_rows(&dependent);
    Ok(standardized)
}

/// The rows whose pivots vanish in the Cholesky factor of AAᵀ, once checked to be consistent.
fn dependent_rows(problem: &Problem) -> Result<Vec<usize>, IpmError> {
    let (a, b) = (&problem.matrix, &problem.rhs);
    // A row with a column of its own is independent, and leaving it out keeps the test sharp.
    let mut suspect = vec![true; b.len()];
    a.iter().filter(|c| c.rows.len() == 1).for_each(|c| suspect[c.rows[0] as usize] = false);
    let rows: Vec<_> = (0..b.len()).filter(|&i| suspect[i]).collect();
    if rows.is_empty() {
        return Ok(rows);
    }
    let by_rows = a.transposed(b.len(), |i| i);
    let mut chosen = crate::columns::Columns::with_capacity(a.count(), a.values.len());
    let mut rhs = Vec::new();
    for &i in &rows {
        let size = max_norm(by_rows.column(i).values).max(f64::MIN_POSITIVE);
        chosen.push(by_rows.column(i).entries().map(|(j, value)| (j, value / size)));
        rhs.push(b[i] / size);
    }
    let matrix = chosen.transposed(a.count(), |j| j);
    let regularisation =
        Regularisation { relative: 0.0, absolute: 0.0, min_pivot: DEPENDENT_BELOW };
    let mut system = LdlKkt::normal_equations(&matrix, &Factoring::default(), regularisation)?;
    let lengths: Vec<_> = matrix.iter().map(|c| max_norm(c.values).powi(2).max(1e-30)).collect();
    system.update(&matrix, &lengths)?;
    let (mut x, mut y) = (vec![0.0; a.count()], vec![0.0; rows.len()]);
    let zeros = x.clone();
    system.solve(&matrix, Blocks { x: &zeros, y: &rhs }, 0.0, Blocks { x: &mut x, y: &mut y })?;
    let lost = system.lost_rows();
    for &k in &lost {
        let row = chosen.column(k);
        let terms: f64 = row.entries().map(|(j, value)| (value * x[j]).abs()).sum();
        if (row.dot(&x) - rhs[k]).abs() > CONSISTENT_WITHIN * (1.0 + terms) {
            return Err(IpmError::InconsistentRows);
        }
    }
    Ok(lost.into_iter().map(|k| rows[k]).collect())
}
