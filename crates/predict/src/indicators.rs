//! Tests that decide every bound at every step.

use actipm_ipm::Iterate;
use actipm_lp::DVector;

pub(crate) trait Indicator {
    /// For each column, whether it looks active at this, the next iterate.
    fn active(&mut self, iterate: &Iterate) -> Vec<bool>;
}

/// A test of xᵢ and sᵢ alone.
pub(crate) struct Pointwise<Test: Fn(f64, f64) -> bool>(pub Test);

impl<Test: Fn(f64, f64) -> bool> Indicator for Pointwise<Test> {
    fn active(&mut self, iterate: &Iterate) -> Vec<bool> {
        iterate.x.iter().zip(&iterate.s).map(|(&x, &s)| self.0(x, s)).collect()
    }
}

/// On an active bound (p + Δx)/p tends to 0 and (q + Δs)/q to 1, and on an inactive one the
/// reverse. Comparing the two needs no threshold. Under perturbations x and s change sign, so the
/// ratios are those of p and q.
pub(crate) struct Tapia {
    /// Where the next step starts.
    p: DVector<f64>,
    q: DVector<f64>,
}

impl Tapia {
    pub fn new(from: &Iterate) -> Self {
        Self { p: from.p(), q: from.q() }
    }
}

impl Indicator for Tapia {
    fn active(&mut self, iterate: &Iterate) -> Vec<bool> {
        let Self { p, q } = std::mem::replace(self, Self::new(iterate));
        let step = &iterate.direction;
        (0..p.len()).map(|j| step.dx[j] / p[j] < step.ds[j] / q[j]).collect()
    }
}
