//! Primal-dual interior point steps, with controlled perturbations.
//!
//! Two steppers share one Newton system, starting point and step to the boundary:
//! [`PerturbedIpm`] is Algorithm 6.1 of Cartis and Yan, and [`PredictorCorrector`] is the
//! large-scale method. Both show the same [`View`] of each bound. Callers pull iterates and own the stopping rule.

mod bounded_form;
mod columns;
mod corrector;
mod error;
mod kkt;
mod mehrotra;
mod milestones;
mod newton;
mod paper;
mod perturbation;
mod problem;
mod progress;
mod rank;
mod start;
mod team;
mod view;
mod warm;

pub use actipm_linalg::Dissection;
pub use error::IpmError;
pub use kkt::{Analysis, Factoring};
pub use mehrotra::PredictorCorrector;
pub use paper::{Direction, Iterate, PerturbedIpm};
pub use perturbation::{Initial, Perturbation, Shrink};
pub use progress::{BoundPair, FactorSize, Progress};
pub use rank::standardize;
pub use view::{InteriorMethod, View};
pub use warm::Recipe;
