//! Solvers for the augmented system, for a fixed A and a changing positive diagonal D:
//!
//! ```text
//! [ −D  Aᵀ ] [ Δx ]   [ r_x ]
//! [  A  0  ] [ Δy ] = [ r_y ]
//! ```
//!
//! [`ShrinkingKkt`] is the large-scale method's. The paper's method uses [`Verified`], which is
//! [`LdlKkt`] backed by pivoted LU. Its published numbers depend on the rounding of those, so they
//! are not tuned.

mod analysis;
mod assembly;
mod factor;
mod krylov;
mod ldl;
mod leverage;
mod pivoted;
mod plan;
mod reduction;
mod shrinking;
mod thinned;
mod verified;

pub use analysis::Analysis;
pub(crate) use assembly::Regularisation;
pub(crate) use krylov::{Check, Needs};
pub(crate) use ldl::LdlKkt;
pub use plan::Factoring;
pub(crate) use shrinking::ShrinkingKkt;
pub(crate) use verified::Verified;

use crate::IpmError;
use crate::columns::Columns;

/// The two blocks of a right-hand side or of a solution.
#[derive(Clone, Copy)]
pub(crate) struct Sides<Vector> {
    pub x: Vector,
    pub y: Vector,
}

/// Each call takes the A that the system was set up for.
pub(crate) trait AugmentedSystem {
    /// Factors for a new diagonal.
    fn update(&mut self, a: &Columns, diagonal: &[f64]) -> Result<(), IpmError>;

    /// Solves, refining while the residual is above `tolerance` and still falling.
    fn solve(
        &mut self,
        a: &Columns,
        rhs: Sides<&[f64]>,
        tolerance: f64,
        out: Sides<&mut [f64]>,
    ) -> Result<(), IpmError>;

    /// What the last solve left of r_x on purpose, for the multipliers to take up.
    fn dual_errors(&self) -> Option<&[f64]> {
        None
    }
}

#[cfg(test)]
mod tests;
