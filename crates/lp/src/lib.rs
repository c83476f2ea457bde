//! Linear and quadratic programs, their solutions, and the standard form of a linear one.

mod active_set;
mod basis;
mod bounds;
mod certificate;
#[doc(hidden)]
pub mod dense;
#[doc(hidden)]
pub mod extended;
mod gain;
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
#[doc(hidden)]
pub use gain::Gain;
pub use interior::{Accuracy, InteriorSolution, Point, Tolerances};
pub use limits::{Halt, Limits};
pub use model::{Model, ModelError, Names, Sense, Variable};
pub use nalgebra::DVector;
pub use nalgebra_sparse::{CooMatrix, CscMatrix};
pub use optimality::Violations;
pub use parameters::TOLERANCE;
#[doc(hidden)]
pub use parameters::{CANCELLED, DOUBLE_ROUNDING, MAX_FORGIVEN, ROUNDING, SINGLE_PRECISION};
pub use ranges::{Extreme, RangeWarning, range_warnings};
pub use rounding::{Adjusted, Adjustment, Shortfall, Strictness};
#[doc(hidden)]
pub use rounding::{Allowance, Denoised, rounded_rows, uncrossed};
pub use scaling::{Scaling, Units};
pub use solution::Solution;
pub use standard::{NoOptimum, Origin, StandardForm, Standardized};
pub use start::{Differences, Start};
#[doc(hidden)]
pub use sum::Sum;
