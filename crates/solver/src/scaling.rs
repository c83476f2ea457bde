//! Row and column scaling by powers of two, which adds no rounding error.

use actipm_lp::sparse::entries;
use actipm_lp::{Model, ModelError};

/// Equilibration stops once no row's largest entry is further than this factor from one.
const BALANCED_WITHIN: f64 = 2.0;
const MOST_PASSES: usize = 10;

/// The scaled matrix is diag(rows) · A · diag(columns).
pub(crate) struct Scaling {
    rows: Vec<f64>,
    columns: Vec<f64>,
}

fn nearest_power_of_two(value: f64) -> f64 {
    const EXPONENT: u64 = 0x7FF << 52;
    f64::from_bits((value.clamp(1e-9, 1e9) * std::f64::consts::SQRT_2).to_bits() & EXPONENT)
}

impl Scaling {
    /// Ruiz's equilibration.
    pub fn new(model: &Model) -> Self {
        let a = model.matrix();
        let (mut rows, mut columns) = (vec![1.0; a.nrows()], vec![1.0; a.ncols()]);
        let mut row_sizes = vec![0.0f64; a.nrows()];
        for _ in 0..MOST_PASSES {
            let mut balanced = true;
            let mut rebalance = |scale: &mut f64, size: f64| {
                if size > 0.0 {
                    balanced &= (1.0 / BALANCED_WITHIN..=BALANCED_WITHIN).contains(&size);
                    *scale /= size.sqrt();
                }
            };
            for (j, scale) in columns.iter_mut().enumerate() {
                let mut largest = 0.0;
                for (i, entry) in entries(a, j) {
                    let size = entry.abs() * rows[i] * *scale;
                    largest = if size > largest { size } else { largest };
                    row_sizes[i] = if size > row_sizes[i] { size } else { row_sizes[i] };
                }
                rebalance(scale, largest);
            }
            rows.iter_mut()
                .zip(&mut row_sizes)
                .for_each(|(scale, size)| rebalance(scale, std::mem::take(size)));
            if balanced {
                break;
            }
        }
        rows.iter_mut().chain(&mut columns).for_each(|scale| *scale = nearest_power_of_two(*scale));
        Self { rows, columns }
    }

    /// The scaled copy of a minimisation.
    pub fn apply(&self, model: &Model) -> Result<Model, ModelError> {
        let mut matrix = model.matrix().clone();
        matrix
            .triplet_iter_mut()
            .for_each(|(i, j, entry)| *entry *= self.rows[i] * self.columns[j]);
        let costs = model.costs().iter().zip(&self.columns).map(|(cost, scale)| cost * scale);
        let columns =
            model.column_bounds().iter().zip(&self.columns).map(|(b, &scale)| b.divided(scale));
        let rows = model.row_bounds().iter().zip(&self.rows).map(|(b, &scale)| b.scaled(scale));
        Model::new(matrix, costs.collect(), columns.collect(), rows.collect())?
            .with_offset(model.offset())
    }

    /// Takes x and y of the scaled model back.
    pub fn undo(&self, values: &mut [f64], duals: &mut [f64]) {
        let pairs = values.iter_mut().zip(&self.columns).chain(duals.iter_mut().zip(&self.rows));
        pairs.for_each(|(entry, scale)| *entry *= scale);
    }
}
