//! The size of a vector, in a way that a few huge entries do not decide.

use crate::parameters::drift::OUTLIER;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Size {
    /// 1 + the mean of the magnitudes, none of which counts for more than the cap.
    pub typical: f64,
    /// The cap, if some entry is above it.
    pub outliers_from: Option<f64>,
}

impl Size {
    pub fn of(vector: &[f64]) -> Self {
        let count = vector.len().max(1);
        // A float's bits are nearly its logarithm, so their mean gives the geometric mean within 7%.
        let logs: u64 = vector.iter().map(|entry| (1.0 + entry.abs()).to_bits() >> 32).sum();
        let cap = OUTLIER * f64::from_bits((logs / count as u64) << 32);
        let (sum, has_outlier) = vector.iter().fold((0.0, false), |(sum, has_outlier), entry| {
            let is_outlier = entry.abs() > cap;
            (sum + if is_outlier { cap } else { entry.abs() }, has_outlier | is_outlier)
        });
        Self { typical: 1.0 + sum / count as f64, outliers_from: has_outlier.then_some(cap) }
    }
}
