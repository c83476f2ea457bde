//! What both methods show of an iterate: one complementary pair for each bound.

use crate::IpmError;

/// An iterate as its bounds see it. Each slice has one entry a bound.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct View<'a> {
    /// Steps taken; 0 at the starting point.
    pub iteration: usize,
    /// The mean complementary product.
    pub mu: f64,
    /// The method's own relative measure of the distance to an optimum.
    pub error: f64,
    /// x: the distance from each bound.
    pub distances: &'a [f64],
    /// s: each bound's multiplier.
    pub multipliers: &'a [f64],
    /// λ and φ, where the method lets x fall to −λ and s to −φ.
    pub perturbations: Option<[&'a [f64]; 2]>,
    /// Δx of the direction that led here; zero at the starting point.
    pub distance_changes: &'a [f64],
    /// Δs of that direction.
    pub multiplier_changes: &'a [f64],
    /// The step taken along Δx.
    pub primal_step: f64,
    /// The step taken along Δs.
    pub dual_step: f64,
    /// The multipliers y of the equations, of which there is one a row.
    pub duals: &'a [f64],
}

impl View<'_> {
    /// The positive pair (p, q) = (x + λ, s + φ) of bound `k`.
    #[inline]
    pub fn pair(&self, k: usize) -> (f64, f64) {
        match self.perturbations {
            Some([lambda, phi]) => (self.distances[k] + lambda[k], self.multipliers[k] + phi[k]),
            None => (self.distances[k], self.multipliers[k]),
        }
    }
}

/// A method that takes one step a call, and leaves the stopping to its caller.
pub trait InteriorMethod {
    /// Takes one step. After an error the iterate is as it was.
    fn advance(&mut self) -> Result<(), IpmError>;

    /// The current iterate.
    fn view(&self) -> View<'_>;
}
