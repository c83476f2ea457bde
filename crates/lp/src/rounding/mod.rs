//! Rounding in a model's data, which comes in two kinds.
//!
//! A real number may be off in its last digits. That is judged relative to the terms of the sum that
//! it enters. And what should be zero may be a tiny leftover of arithmetic. Such *noise* has no size
//! of its own to go by, so it is found in two steps: [`Denoised`] guesses which numbers are noise and
//! sets them to zero, and an [`Allowance`] checks the guess against the optimum of that model.

mod adjustment;
mod allowance;
mod curvature;
mod cutoff;
mod denoised;
mod entries;
mod magnitudes;

pub use adjustment::{Adjusted, Adjustment};
pub use allowance::Allowance;
pub use denoised::{Denoised, uncrossed};
pub use entries::margin_in_entries;
pub use magnitudes::Magnitudes;

/// Whether a verdict has to survive rounding in the model's data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strictness {
    /// A model that is infeasible or unbounded only through rounding is solved all the same, with
    /// [`Adjustment`]s that say what had to give.
    #[default]
    Tolerant,
    /// Every number is taken to be exact.
    Strict,
}
