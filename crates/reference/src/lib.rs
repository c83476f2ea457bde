//! What predictions and solves are measured against: the actual active sets, through good_lp
//! and HiGHS, and HiGHS itself for baseline solves.

mod active_bounds;
mod actual;

pub use actipm_native::{Algorithm, Highs, HighsError, Run, RunStatus, Setting, version};
// Released under this crate's name. New code takes them from `actipm_native`.
#[doc(hidden)]
#[allow(deprecated, reason = "it was released")]
pub use actipm_native::{
    BasisFactor, FactorError, PackedColumns, Pivot, SparseView, nested_dissection,
};
pub use active_bounds::ActiveBounds;
pub use actual::{ACTIVE_BELOW, ActualSolution, Reference, actual_solution};
