//! Bringing a model's numbers into range. Factors are powers of two, which add no rounding error.

use actipm_lp::sparse::{entries, largest_magnitude};
use actipm_lp::{Bounds, Model, ModelError};

/// Equilibration stops once no row's largest entry is further than this factor from one.
const BALANCED_WITHIN: f64 = 2.0;
const MOST_PASSES: usize = 10;
/// A bound this many times the typical right-hand side is likely a stand-in for infinity.
const FAR: f64 = 1e7;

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

/// The minimisation `scaled` without its far bounds, if it has any. An IPM would start halfway
/// to them, and lose its digits on the way back.
pub(crate) fn without_far_bounds(scaled: &Model) -> Option<Model> {
    let sides = scaled.row_bounds().iter().map(|bounds| bounds.lower.abs().min(bounds.upper.abs()));
    let mut sizes: Vec<_> = sides.filter(|&size| size > 0.0 && size.is_finite()).collect();
    let middle = sizes.len() / 2;
    let typical = if sizes.is_empty() {
        1.0
    } else {
        *sizes.select_nth_unstable_by(middle, f64::total_cmp).1
    };
    let far = FAR * typical.max(1.0);
    let widened = |bounds: &Bounds| {
        let lower = if bounds.lower < -far { f64::NEG_INFINITY } else { bounds.lower };
        let upper = if bounds.upper > far { f64::INFINITY } else { bounds.upper };
        if bounds.is_fixed() { *bounds } else { Bounds::new(lower, upper) }
    };
    scaled.column_bounds().iter().chain(scaled.row_bounds()).find(|&b| widened(b) != *b)?;
    let [columns, rows] =
        [scaled.column_bounds(), scaled.row_bounds()].map(|all| all.iter().map(widened).collect());
    let relaxed = Model::new(scaled.matrix().clone(), scaled.costs().to_vec(), columns, rows);
    relaxed.and_then(|model| model.with_offset(scaled.offset())).ok()
}

/// A copy whose objective is raised by the factor returned, if all costs are small. Tolerances
/// on reduced costs are absolute, and would otherwise pass a poor vertex as optimal.
pub(crate) fn with_raised_costs(model: &Model) -> Option<(Model, f64)> {
    let largest = largest_magnitude(model.costs().iter().copied());
    let factor = (largest > 0.0 && largest < 0.5).then(|| (-largest.log2().floor()).exp2())?;
    let costs = model.costs().iter().map(|cost| factor * cost).collect();
    let (columns, rows) = (model.column_bounds().to_vec(), model.row_bounds().to_vec());
    let raised = Model::new(model.matrix().clone(), costs, columns, rows).ok()?;
    Some((raised.with_sense(model.sense()).with_offset(factor * model.offset()).ok()?, factor))
}
