//! Primal-dual interior point steps, with controlled perturbations.
//!
//! [`PerturbedIpm`], in `paper/`, is Algorithm 6.1 of Cartis and Yan. [`PredictorCorrector`], in
//! `mehrotra/`, is the large-scale method. Each has its own linear systems; they share the Newton
//! equations, the starting point and the step to the boundary. Both show the same [`View`] of each
//! bound. Callers pull iterates and own the stopping rule.

mod columns;
mod convexity;
mod error;
mod hessian;
mod kkt;
mod mehrotra;
mod newton;
mod paper;
mod parameters;
mod problem;
mod start;
mod team;
mod view;

pub use actipm_linalg::Dissection;
pub use convexity::check_convexity;
pub use error::IpmError;
pub use kkt::Factoring;
pub use mehrotra::{Analysis, FactorSize, PredictorCorrector, Progress, Recipe};
#[doc(hidden)]
pub use mehrotra::{BoundPair, WeightedSystem};
pub use paper::{Direction, Initial, Iterate, Perturbation, PerturbedIpm, Shrink, standardize};
pub use view::{InteriorMethod, View};

/// TEMPORARY
#[doc(hidden)]
pub fn knob(name: &str, default: f64) -> f64 {
    static ALL: std::sync::OnceLock<Vec<(String, f64)>> = std::sync::OnceLock::new();
    let all = ALL.get_or_init(|| {
        std::env::vars()
            .filter_map(|(k, v)| Some((k.strip_prefix("K_")?.to_string(), v.parse().ok()?)))
            .collect()
    });
    all.iter().find(|it| it.0 == name).map_or(default, |it| it.1)
}
