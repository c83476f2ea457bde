//! Sections 4 and 5: how small μ must be for a cut-off to give the active set.

use actipm_lp::DVector;

/// r + w of Lemma 4.1: ‖min(x, s)‖ + ‖(−x, −s, xᵀs)₊‖. Where Ax = b and Aᵀy + s = c, the distance
/// to the solution set is at most a constant τ times this.
///
/// # Panics
/// If the lengths differ.
pub fn error_bound(x: &DVector<f64>, s: &DVector<f64>) -> f64 {
    let violations = x.iter().chain(s).map(|value| -value).chain([x.dot(s)]);
    x.inf(s).norm() + violations.map(|value| value.max(0.0).powi(2)).sum::<f64>().sqrt()
}

/// Once μ is below `mu`, the entries below `cutoff` are exactly the active ones.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Threshold {
    /// The bound on μ.
    pub mu: f64,
    /// The cut-off C.
    pub cutoff: f64,
}

impl Threshold {
    /// For the active set of the problem being solved, from the neighbourhood of width `gamma`
    /// (Lemma 5.1). `epsilon` is the least nonzero entry of its solution (x*, s*).
    pub fn of_own_problem(columns: usize, epsilon: f64, gamma: f64) -> Self {
        let cutoff = epsilon * gamma / columns as f64;
        Self { mu: cutoff * epsilon / columns as f64, cutoff }
    }

    /// For the original active set, while solving the perturbed problem (section 5.1). `epsilon` is
    /// the perturbed problem's, `psi` the least nonzero entry of the original x*, and `tau` the
    /// larger constant of [`error_bound`]. It needs ‖λ‖ < min(1, ψ / 16τ).
    pub fn of_original_problem(columns: usize, epsilon: f64, psi: f64, tau: f64) -> Self {
        let n = columns as f64;
        Self { mu: psi * epsilon / (4.0 * n * tau * (n.sqrt() + epsilon)), cutoff: psi / 2.0 }
    }
}
