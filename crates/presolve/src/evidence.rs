//! What presolve found against an optimum, as a ray of the original model.

use actipm_lp::{Bounds, Side};

use crate::postsolve::{Duals, Kind};
use crate::work::Work;

/// Why a model seems to have no optimum. Nothing here has been checked.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Evidence {
    /// Row multipliers that show a contradiction.
    DualRay(Vec<f64>),
    /// A direction that improves the objective, and that no bound stops. In a QP it has Qd = 0.
    Direction(Vec<f64>),
    /// The reduced model's numbers overflowed.
    Overflow,
}

impl Work<'_> {
    /// The contradiction between the column bounds and `side` of a combination of rows, of which
    /// the first has the weight one.
    pub(crate) fn contradiction(&self, side: Side, rows: &[(usize, f64)]) -> Evidence {
        let sign = if side == Side::Lower { 1.0 } else { -1.0 };
        let (m, n) = (self.row_bounds.len(), self.costs.len());
        let mut duals = Duals { y: vec![0.0; m], z: vec![0.0; n] };
        rows.iter().for_each(|&(i, weight)| duals.y[i] = sign * weight);
        // Parallel rows cancel, and leave the columns out of it.
        if let [(row, _)] = *rows {
            self.matrix.row(row).for_each(|(j, entry)| duals.z[j] = -sign * entry);
        }
        Evidence::DualRay(self.stack.duals(Kind::Ray, &[], duals))
    }

    /// The direction in which `column` moves by `step`. Where that would take a row out of its
    /// bounds, the cheapest singleton column that can do so without limit makes up for it.
    pub(crate) fn unbounded_ray(&self, column: usize, step: f64) -> Evidence {
        let mut x = vec![0.0; self.costs.len()];
        x[column] = step;
        for (i, entry) in self.matrix.column(column) {
            let is_open = |bounds: Bounds, step: f64| bounds.recession().violation(step) == 0.0;
            let singletons =
                self.matrix.row(i).filter(|&(k, _)| k != column && self.is_linear_singleton(k));
            let offsets = singletons.map(|(k, other)| (k, -entry * step / other));
            let cost = |&(k, step): &(usize, f64)| self.costs[k] * step;
            let cheapest = offsets
                .filter(|&(k, step)| is_open(self.column_bounds[k], step))
                .min_by(|a, b| cost(a).total_cmp(&cost(b)))
                .filter(|offset| cost(offset) < 0.0 || !is_open(self.row_bounds[i], entry * step));
            cheapest.into_iter().for_each(|(k, step)| x[k] = step);
        }
        Evidence::Direction(self.stack.values(Kind::Ray, x))
    }
}
