//! All of actipm's native code: HiGHS, the BASICLU factorisation that HiGHS bundles, and METIS.
//! No other crate has `unsafe`.

#![allow(unsafe_code, reason = "this crate is the boundary to C")]

mod basis_factor;
mod dissection;
mod instance;
mod options;
mod ranging;
mod scaling;
mod transfer;

pub use actipm_linalg::{FactorError, Pivot};
pub use basis_factor::{BasisFactor, PackedColumns, SparseView};
pub use dissection::nested_dissection;
pub use instance::{Highs, HighsError, Run, RunStatus, version};
pub use options::{Algorithm, Setting};
