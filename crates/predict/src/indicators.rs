//! Tests that decide every bound at every step.

use actipm_ipm::View;

pub(crate) trait Indicator {
    /// For each bound, whether it looks active at this, the next iterate.
    fn active(&mut self, view: &View) -> Vec<bool>;
}

/// A test of xᵢ and sᵢ alone.
pub(crate) struct Pointwise<Test: Fn(f64, f64) -> bool>(pub Test);

impl<Test: Fn(f64, f64) -> bool> Indicator for Pointwise<Test> {
    fn active(&mut self, view: &View) -> Vec<bool> {
        view.distances.iter().zip(view.multipliers).map(|(&x, &s)| self.0(x, s)).collect()
    }
}

/// On an active bound (p + Δx)/p tends to 0 and (q + Δs)/q to 1, and on an inactive one the
/// reverse. Comparing the two needs no threshold. Under perturbations x and s change sign, so the
/// ratios are those of p and q.
pub(crate) struct Tapia {
    /// Where the next step starts.
    pairs: Vec<(f64, f64)>,
}

impl Tapia {
    pub fn new(from: &View) -> Self {
        Self { pairs: (0..from.distances.len()).map(|k| from.pair(k)).collect() }
    }
}

impl Indicator for Tapia {
    fn active(&mut self, view: &View) -> Vec<bool> {
        let Self { pairs } = std::mem::replace(self, Self::new(view));
        let changes = view.distance_changes.iter().zip(view.multiplier_changes);
        pairs.iter().zip(changes).map(|((p, q), (dx, ds))| dx / p < ds / q).collect()
    }
}
