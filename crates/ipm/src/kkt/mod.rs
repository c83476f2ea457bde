//! The augmented system, for a fixed A and a changing positive diagonal D:
//!
//! ```text
//! [ −D  Aᵀ ] [ Δx ]   [ r_x ]
//! [  A  0  ] [ Δy ] = [ r_y ]
//! ```
//!
//! In a quadratic program −D also has the entries of −Q that are off the diagonal.
//!
//! This is what the two methods' solvers share. Each method has its own in its folder `kkt/`.

mod plan;
#[cfg(test)]
pub(crate) mod testing;
use actipm_lp::dense::max_norm;

pub use plan::Factoring;
pub(crate) use plan::{Plan, products, reduced_pattern};

use crate::IpmError;
use crate::columns::Columns;

/// The two blocks of a right-hand side or of a solution.
#[derive(Clone, Copy)]
pub(crate) struct Blocks<Vector> {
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
        rhs: Blocks<&[f64]>,
        tolerance: f64,
        out: Blocks<&mut [f64]>,
    ) -> Result<(), IpmError>;

    /// What the last solve left of r_x on purpose, for the multipliers to take up.
    fn dual_errors(&self) -> Option<&[f64]> {
        None
    }
}

/// The larger of the two blocks' residuals, each relative to the size of its terms.
pub(crate) fn backward_error(
    a: &Columns,
    diagonal: &[f64],
    rhs: Blocks<&[f64]>,
    found: Blocks<&[f64]>,
) -> f64 {
    let mut residual = Blocks { x: rhs.x.to_vec(), y: rhs.y.to_vec() };
    let mut terms =
        Blocks { x: residual.x.clone(), y: residual.y.iter().map(|r| r.abs()).collect() };
    for (j, column) in a.iter().enumerate() {
        residual.x[j] += diagonal[j] * found.x[j] - column.dot(found.y);
        terms.x[j] = rhs.x[j].abs() + (diagonal[j] * found.x[j]).abs();
        column.add_to(-found.x[j], &mut residual.y);
        for (i, value) in column.entries() {
            terms.x[j] += (value * found.y[i]).abs();
            terms.y[i] += (value * found.x[j]).abs();
        }
    }
    let relative =
        |residual, terms| max_norm(residual) / max_norm(terms).clamp(f64::MIN_POSITIVE, f64::MAX);
    relative(&residual.x, &terms.x).max(relative(&residual.y, &terms.y))
}
