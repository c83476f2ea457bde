//! Orderings and factorisations, behind plain `f64` interfaces.
//!
//! All but [`SupernodalLdl`], [`BasisLu`], the kernels for small dense QPs and the minimum fill order are faer's. faer is generic and
//! slow to instantiate; confining it here compiles it once.

mod basis;
#[doc(hidden)]
pub mod columns;
pub mod cost;
mod extended;
mod ldl;
#[doc(hidden)]
pub mod lines;
mod lu;
mod ordering;
mod parameters;
mod pattern;
mod qr;
#[doc(hidden)]
pub mod replay;
#[doc(hidden)]
pub mod skyline;
mod substitution;
mod supernodal;
#[doc(hidden)]
pub mod team;
mod tree;

pub use basis::{BasisLu, FactorError, Member, Pivot, UnstableUpdate, WorkVector};
#[doc(hidden)]
pub use extended::ExtendedLdl;
pub use ldl::{Ldl, Triangle};
pub use lu::SparseLu;
pub use ordering::{Dissection, Ordering};
pub use pattern::Pattern;
pub use qr::independent_columns;
pub use supernodal::{SupernodalLdl, SymmetricMatrix};

/// Why a factorisation could not be made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LinalgError {
    /// It needs more memory, or more than 2³¹ entries.
    #[error("the factor does not fit in memory")]
    TooLarge,
    /// A pivot was zero or not finite.
    #[error("the matrix is singular to working precision")]
    Singular,
}

impl From<faer::sparse::FaerError> for LinalgError {
    fn from(_: faer::sparse::FaerError) -> Self {
        Self::TooLarge
    }
}
