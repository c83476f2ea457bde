//! All of actipm's native code: HiGHS and METIS. No other crate has `unsafe`.

#![allow(unsafe_code, reason = "this crate is the boundary to C")]

mod dissection;
mod instance;
mod legacy;
mod options;
mod ranging;
mod scaling;
mod transfer;

#[doc(hidden)]
pub use actipm_linalg::{FactorError, Pivot};
pub use dissection::nested_dissection;
pub use instance::{Highs, HighsError, Run, RunStatus, version};
#[doc(hidden)]
#[allow(deprecated, reason = "it was released")]
pub use legacy::{BasisFactor, PackedColumns, SparseView};
pub use options::{Algorithm, Setting};
