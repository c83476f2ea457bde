//! Primal-dual interior point steps, with controlled perturbations.
//!
//! [`PerturbedIpm`], in `paper/`, is Algorithm 6.1 of Cartis and Yan. [`PredictorCorrector`], in
//! `mehrotra/`, is the large-scale method. Each has its own linear systems; they share the Newton
//! equations, the starting point and the step to the boundary. Both show the same [`View`] of each
//! bound. Callers pull iterates and own the stopping rule.

mod convexity;
mod error;
mod hessian;
mod kkt;
mod mehrotra;
mod newton;
mod paper;
mod parameters;
mod passes;
mod problem;
mod start;
mod view;

pub use actipm_linalg::Dissection;
use actipm_linalg::columns;
pub use convexity::check_convexity;
#[doc(hidden)]
pub use convexity::{Convexified, is_indefinite};
pub use error::IpmError;
pub use kkt::Factoring;
#[doc(hidden)]
pub use mehrotra::{Analysed, BoundPair, WeightedSystem, iteration_work};
pub use mehrotra::{Analysis, FactorSize, PredictorCorrector, Progress, Recipe};
pub use paper::{Direction, Initial, Iterate, Perturbation, PerturbedIpm, Shrink, standardize};
pub use view::{InteriorMethod, View};
