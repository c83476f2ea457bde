//! Solvers for the augmented system, for a fixed A and a changing positive diagonal D:
//!
//! ```text
//! [ −D  Aᵀ ] [ Δx ]   [ r_x ]
//! [  A  0  ] [ Δy ] = [ r_y ]
//! ```

mod assembly;
mod pivoted;
mod plan;
mod reduced;
mod verified;

pub(crate) use assembly::Regularisation;
pub use plan::Factoring;
pub(crate) use reduced::Reduced;
pub(crate) use verified::Verified;

use crate::IpmError;

/// The two blocks of a right-hand side or of a solution.
#[derive(Clone, Copy)]
pub(crate) struct Sides<Vector> {
    pub x: Vector,
    pub y: Vector,
}

pub(crate) trait AugmentedSystem {
    /// Factors for a new diagonal.
    fn update(&mut self, diagonal: &[f64]) -> Result<(), IpmError>;

    /// Solves, refining while the residual is above `tolerance` and still falling.
    fn solve(
        &mut self,
        rhs: Sides<&[f64]>,
        tolerance: f64,
        out: Sides<&mut [f64]>,
    ) -> Result<(), IpmError>;
}

#[cfg(test)]
mod tests;
