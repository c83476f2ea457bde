//! Theorems 3.1 and 3.2: perturbations that bring the central path to a solution.

use actipm_lp::DVector;

use crate::{TheoryError, check_mu, is_nonnegative, require};

/// The λ > 0 whose perturbed central path passes through the solution (x, s) at `mu`: the positive
/// root of (xᵢ + λᵢ)(sᵢ + λᵢ) = μ.
///
/// A computed solution need only be complementary to within xᵢsᵢ < μ.
pub fn perfect_perturbation(
    x: &DVector<f64>,
    s: &DVector<f64>,
    mu: f64,
) -> Result<DVector<f64>, TheoryError> {
    check_mu(mu)?;
    require(x.len() == s.len(), "x and s must have one length")?;
    require(is_nonnegative(x) && is_nonnegative(s), "x and s must be finite and at least 0")?;
    require(x.iter().zip(s).all(|(x, s)| x * s < mu), "x and s must be complementary")?;
    // This form of the root does not cancel when μ is small.
    Ok(x.zip_map(s, |x, s| 2.0 * (mu - x * s) / (x + s + (x - s).hypot(2.0 * mu.sqrt()))))
}

/// The box of perturbations λ with ξμ ≤ (xᵢ + λᵢ)(sᵢ + λᵢ) ≤ μ/ξ.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Relaxed {
    /// The least, which is positive.
    pub lower: DVector<f64>,
    /// The largest.
    pub upper: DVector<f64>,
}

/// The perturbations that put the solution (x, s) in the symmetric neighbourhood, of width `xi` in
/// (0, 1), of their central path at `mu`.
pub fn relaxed_perturbations(
    x: &DVector<f64>,
    s: &DVector<f64>,
    mu: f64,
    xi: f64,
) -> Result<Relaxed, TheoryError> {
    require(xi > 0.0 && xi < 1.0, "ξ must lie between 0 and 1")?;
    let lower = perfect_perturbation(x, s, xi * mu)?;
    Ok(Relaxed { lower, upper: perfect_perturbation(x, s, mu / xi)? })
}
