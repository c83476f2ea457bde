//! From an interior iterate to a basis: a starting basis from the prediction, and the pushes.
//! [`actipm_simplex`] does the rest.
//!
//! The model must be an LP: Q is not read. Variables are the model's columns, then its rows.

mod batch;
mod budget;
mod estimate;
mod kernel;
mod legacy;
mod paper;
mod parameters;
mod primal;
mod push;
mod ranging;
mod ranked;
mod ratio;

pub use actipm_linalg::FactorError;
pub use budget::Budget;
pub use estimate::Estimate;
pub use kernel::kernel_share;
pub use legacy::{Crossover, Resumed, cross_over, cross_over_within, improve};
pub use paper::{PaperBasisError, paper_basis};
pub use push::{CrossoverError, Pushed, Pushes, push};
pub use ranging::{Ranging, ranging};
pub use ranked::{by_decreasing, ranked_basis};
