//! Sections 3 and 5 of Cartis and Yan: perturbations with proved properties.
//!
//! A perturbation λ ≥ 0 relaxes x ≥ 0 and s ≥ 0 to x ≥ −λ and s ≥ −λ. The linear algebra here is
//! dense, and meant for small problems.
//!
//! ```
//! use actipm_lp::DVector;
//!
//! let (x, s) = (DVector::from_vec(vec![1.0, 0.0]), DVector::from_vec(vec![0.0, 3.0]));
//! let lambda = actipm_theory::perfect_perturbation(&x, &s, 0.1)?;
//! let products = (x + &lambda).component_mul(&(s + &lambda));
//! assert!(products.add_scalar(-0.1).amax() < 1e-15);
//! # Ok::<(), actipm_theory::TheoryError>(())
//! ```

mod path;
mod perturbations;
mod thresholds;
mod vertex;

use actipm_lp::{DVector, StandardForm};
use nalgebra::DMatrix;
pub use path::central_point;
pub use perturbations::{Relaxed, perfect_perturbation, relaxed_perturbations};
pub use thresholds::{Threshold, error_bound};
pub use vertex::NondegenerateVertex;

/// A primal-dual point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// x.
    pub x: DVector<f64>,
    /// y.
    pub y: DVector<f64>,
    /// s.
    pub s: DVector<f64>,
}

/// Why a result does not apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TheoryError {
    /// An argument breaks this requirement.
    #[error("the argument is invalid: {0}")]
    Argument(&'static str),
    /// The basis is singular, or its solution is degenerate or not optimal.
    #[error("the basis does not give a unique and nondegenerate solution")]
    NotNondegenerate,
    /// Newton's method found no point of the central path.
    #[error("no central point was found: A needs full row rank, and the problem an interior")]
    NoCentralPoint,
}

fn require(holds: bool, requirement: &'static str) -> Result<(), TheoryError> {
    if holds { Ok(()) } else { Err(TheoryError::Argument(requirement)) }
}

fn is_nonnegative(vector: &DVector<f64>) -> bool {
    vector.iter().all(|value| (0.0..f64::INFINITY).contains(value))
}

fn check_mu(mu: f64) -> Result<(), TheoryError> {
    require(mu > 0.0 && mu.is_finite(), "μ must be positive and finite")
}

fn check_lambda(lambda: &DVector<f64>, columns: usize) -> Result<(), TheoryError> {
    require(lambda.len() == columns && is_nonnegative(lambda), "λ needs n finite entries ≥ 0")
}

fn dense(form: &StandardForm) -> DMatrix<f64> {
    form.matrix().into()
}
