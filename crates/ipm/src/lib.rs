//! Primal-dual interior point steps, with controlled perturbations.
//!
//! Two steppers share one Newton system, starting point and step to the boundary:
//! [`PerturbedIpm`] is Algorithm 6.1 of Cartis and Yan, and [`PredictorCorrector`] is the
//! large-scale method. Callers pull iterates and own the stopping rule.

mod columns;
mod corrector;
mod embedding;
mod error;
mod kkt;
mod large;
mod newton;
mod paper;
mod perturbation;
mod problem;
mod progress;
mod rank;
mod start;

pub use error::IpmError;
pub use kkt::Factoring;
pub use large::PredictorCorrector;
pub use paper::{Direction, Iterate, PerturbedIpm};
pub use perturbation::{Initial, Perturbation, Shrink};
pub use progress::{BoundPair, FactorSize, Progress};
pub use rank::standardize;
