//! From an interior iterate to a basis.

mod factored;
mod paper;
mod ranked;

pub use actipm_reference::FactorError;
pub use paper::{PaperBasisError, paper_basis};
pub use ranked::{by_decreasing, ranked_basis};
