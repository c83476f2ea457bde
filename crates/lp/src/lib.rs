//! Linear and quadratic programs, their solutions, and the standard form of a linear one.

mod active_set;
mod basis;
mod bounds;
mod certificate;
mod interior;
mod limits;
mod model;
mod noise;
mod optimality;
mod parameters;
mod ranges;
mod rounding;
mod scaling;
mod solution;
pub mod sparse;
mod standard;
mod start;
mod sum;

pub use active_set::{ActiveSet, ActiveSetSolution, BoundStatus};
pub use basis::{Basis, BasisStatus, Side};
pub use bounds::Bounds;
pub use certificate::Certificate;
pub use interior::{Accuracy, InteriorSolution, Point, Tolerances};
pub use limits::{Halt, Limits};
pub use model::{Model, ModelError, Names, Sense, Variable};
pub use nalgebra::DVector;
pub use nalgebra_sparse::{CooMatrix, CscMatrix};
pub use optimality::Violations;
pub use parameters::TOLERANCE;
#[doc(hidden)]
pub use parameters::{CANCELLED, ROUNDING, SINGLE_PRECISION};
pub use ranges::{Extreme, RangeWarning, range_warnings};
pub use rounding::{Adjusted, Adjustment, Strictness};
#[doc(hidden)]
pub use rounding::{Allowance, Denoised, Magnitudes, margin_in_entries, uncrossed};
pub use scaling::{Scaling, Units};
pub use solution::Solution;
pub use standard::{NoOptimum, Origin, StandardForm, Standardized};
pub use start::{Differences, Start};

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
