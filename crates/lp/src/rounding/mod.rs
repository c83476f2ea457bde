//! Rounding in a model's data.
//!
//! A real number may be off in its last digits, and what should be zero may be a tiny leftover of
//! arithmetic, called *noise*. One rule judges both: an [`Allowance`] forgives an amount that is small
//! beside its part of the model and at most 10⁻⁶ as written. [`Denoised`] only guesses which numbers are
//! noise, so that they do not steer the solve.

mod adjustment;
mod allowance;
mod curvature;
mod cutoff;
mod denoised;
mod digits;
mod magnitudes;
mod shortfall;

pub use adjustment::{Adjusted, Adjustment};
pub use allowance::Allowance;
pub use denoised::Denoised;
pub use digits::{rounded_rows, uncrossed};
use magnitudes::Magnitudes;
pub use shortfall::Shortfall;

/// Whether a verdict has to survive rounding in the model's data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strictness {
    /// A model that is infeasible or unbounded only through rounding is solved all the same, with
    /// [`Adjustment`]s that say what was relaxed.
    #[default]
    Tolerant,
    /// Every number is taken to be exact.
    Strict,
}
