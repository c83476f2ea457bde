//! The LP whose duals at a vertex are a ray on an irreducible part of a subsystem.

use actipm_lp::sparse::{ColumnBuilder, entries};
use actipm_lp::{Bounds, Model};

use super::circuit::contributions;
use super::subsystem::{Subsystem, balances};
use crate::parameters::{CANCELLED_WEIGHT, DOMINANT_SHARE};

/// The rows that give way.
#[derive(Clone, Copy)]
pub(super) enum Relaxed {
    /// A row that dominates, as a budget does. It becomes the objective, which is far quicker
    /// than a dense row and a dense column are; but the other rows may be infeasible alone.
    Dominant,
    All,
}

/// Minimise t, the one amount by which rows are relaxed.
///
/// Each row is multiplied by its multiplier, and each column divided by its terms, so that the
/// LP is the same in any units. A row with a small multiplier is thus relaxed the most.
pub(super) struct Relaxation {
    pub model: Model,
    row_factors: Vec<f64>,
}

/// Scaling by it rounds nothing, so what cancelled still does.
fn power_of_two(size: f64) -> f64 {
    size.log2().round().exp2()
}

impl Relaxation {
    pub fn new(subsystem: &Subsystem, relaxed: Relaxed) -> Option<Self> {
        let Subsystem { model, ray, .. } = subsystem;
        let (m, balances) = (model.row_count(), balances(model, ray, CANCELLED_WEIGHT));
        // With a mean contribution of one, t is at least about one.
        let parts = contributions(model, ray, &balances);
        let mean = parts.iter().sum::<f64>() / m as f64;
        let (relaxed, amount) = match relaxed {
            Relaxed::All => (0..m, Bounds::NONNEGATIVE),
            Relaxed::Dominant => {
                let least = DOMINANT_SHARE * parts.iter().map(|part| part.abs()).sum::<f64>();
                let large = (0..m).filter(|&i| parts[i].abs() >= least);
                let row = large.max_by(|&a, &b| parts[a].abs().total_cmp(&parts[b].abs()))?;
                (row..row + 1, Bounds::FREE)
            }
        };
        let row_factors: Vec<_> =
            ray.iter().map(|y| power_of_two(y.abs() / mean).copysign(*y)).collect();
        let mut matrix = ColumnBuilder::with_capacity(model.matrix().nnz() + m);
        let mut columns = Vec::new();
        for (j, balance) in balances.iter().enumerate() {
            let size = power_of_two(balance.terms / mean);
            matrix.push(entries(model.matrix(), j).map(|(i, a)| (i, a * row_factors[i] / size)));
            columns.push(balance.used.scaled(size));
        }
        matrix.push(relaxed.clone().map(|i| (i, 1.0)));
        columns.push(amount);
        // With this cost the mean dual is one too.
        let mut costs = vec![0.0; balances.len()];
        costs.push(relaxed.len() as f64);
        let rows = model.row_bounds().iter().zip(&row_factors).map(|(b, &factor)| b.scaled(factor));
        let model = Model::new(matrix.finish(m), costs, columns, rows.collect()).ok()?;
        Some(Self { model, row_factors })
    }

    /// The subsystem's ray for the `duals` of this LP, or for its dual ray.
    pub fn ray(&self, duals: &[f64]) -> Vec<f64> {
        duals.iter().zip(&self.row_factors).map(|(dual, factor)| dual.max(0.0) * factor).collect()
    }
}
