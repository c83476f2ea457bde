//! The native code that actipm calls: METIS, and with the default feature `highs`, HiGHS.

#![allow(unsafe_code, reason = "this crate is the boundary to C")]

mod dissection;
#[cfg(feature = "highs")]
mod instance;
mod legacy;
#[cfg(feature = "highs")]
mod options;
#[cfg(feature = "highs")]
mod ranging;
#[cfg(feature = "highs")]
mod scaling;
#[cfg(feature = "highs")]
mod transfer;

#[doc(hidden)]
pub use actipm_linalg::{FactorError, Pivot};
pub use dissection::nested_dissection;
#[cfg(feature = "highs")]
pub use instance::{Highs, HighsError, Run, RunStatus, version};
#[doc(hidden)]
#[allow(deprecated, reason = "it was released")]
pub use legacy::{BasisFactor, PackedColumns, SparseView};
#[cfg(feature = "highs")]
pub use options::{Algorithm, Setting};
