//! The size of a vector, in a way that a few huge entries do not decide.

use std::ops::Range;

use actipm_linalg::team::Team;

use crate::parameters::drift::OUTLIER;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Size {
    /// 1 + the mean of the magnitudes, none of which counts for more than the cap.
    pub typical: f64,
    /// The cap, if some entry is above it.
    pub outliers_from: Option<f64>,
}

impl Size {
    pub fn of(team: Team, vector: &[f64]) -> Self {
        let count = vector.len().max(1);
        // A float's bits are nearly its logarithm, so their mean gives the geometric mean within 7%.
        let logs = |part: Range<usize>| {
            vector[part].iter().map(|entry| (1.0 + entry.abs()).to_bits() >> 32).sum::<u64>()
        };
        let logs = team.fold(vector.len(), logs, |a, b| a + b);
        let cap = OUTLIER * f64::from_bits((logs / count as u64) << 32);
        let add = |(sum, has_outlier): (f64, bool), (more, is_outlier)| {
            (sum + more, has_outlier | is_outlier)
        };
        let capped =
            |entry: &f64| if entry.abs() > cap { (cap, true) } else { (entry.abs(), false) };
        let (sum, has_outlier) = team.fold(
            vector.len(),
            |part| vector[part].iter().map(capped).fold((0.0, false), add),
            add,
        );
        Self { typical: 1.0 + sum / count as f64, outliers_from: has_outlier.then_some(cap) }
    }
}
