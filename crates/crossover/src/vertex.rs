//! The basic solution of a factored basis.

use actipm_lp::{Basis, BasisStatus, Bounds, Model, Side};
use actipm_reference::FactorError;

use crate::factored::{FactoredBasis, column};

/// x, y and the basis, in the model's terms.
pub(crate) struct Vertex {
    pub values: Vec<f64>,
    pub duals: Vec<f64>,
    pub basis: Basis,
}

/// Puts each nonbasic variable of [A I] at the bound nearest to its value in `near`, and solves
/// for the rest. A second pass refines both solves.
pub(crate) fn vertex(
    model: &Model,
    basis: &mut FactoredBasis<'_>,
    bounds: &[Bounds],
    near: &[f64],
) -> Result<Vertex, FactorError> {
    let (a, m, n) = (model.matrix(), model.row_count(), model.column_count());
    let status = |v: usize| {
        basis.position(v).map_or(BasisStatus::nearest(bounds[v], near[v]), |_| BasisStatus::Basic)
    };
    let mut statuses: Vec<_> = (0..n + m).map(status).collect();
    let mut values: Vec<_> =
        statuses.iter().zip(bounds).map(|(s, &b)| s.value(b).unwrap_or(0.0)).collect();
    let (mut duals, mut residual) = (vec![0.0; m], vec![0.0; m]);
    for _ in 0..2 {
        residual.fill(0.0);
        for (v, &value) in values.iter().enumerate().filter(|(_, value)| **value != 0.0) {
            column(a, v).for_each(|(i, entry)| residual[i] -= entry * value);
        }
        basis.solve(&mut residual)?;
        for (&v, change) in basis.variables().iter().zip(&mut residual) {
            values[v] += *change;
            let priced: f64 = column(a, v).map(|(i, entry)| entry * duals[i]).sum();
            *change = model.costs().get(v).unwrap_or(&0.0) - priced;
        }
        basis.solve_transposed(&mut residual)?;
        duals.iter_mut().zip(&residual).for_each(|(dual, change)| *dual += change);
    }
    // A row's own variable is minus its activity, so its sides are swapped.
    let swap = |status| Side::of(status).map_or(status, |side| side.flipped_if(true).status());
    let rows = statuses.split_off(n).into_iter().map(swap).collect();
    values.truncate(n);
    Ok(Vertex { values, duals, basis: Basis::new(statuses, rows) })
}
