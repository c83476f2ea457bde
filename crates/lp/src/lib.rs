//! Linear programs, their solutions and their standard form.

mod basis;
mod certificate;
mod limits;
mod model;
mod ranges;
mod solution;
pub mod sparse;
mod standard;

pub use basis::{Basis, BasisStatus, Side};
pub use certificate::Certificate;
pub use limits::{Halt, Limits};
pub use model::{Bounds, Model, ModelError, Names, Sense, Variable};
pub use nalgebra::DVector;
pub use nalgebra_sparse::{CooMatrix, CscMatrix};
pub use ranges::{Extreme, RangeWarning, range_warnings};
pub use solution::{Solution, TOLERANCE, Violations};
pub use standard::{NoOptimum, Origin, StandardForm, Standardized};
