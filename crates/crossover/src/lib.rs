//! From an interior iterate to a basis.

mod factored;
mod paper;
mod polish;
mod push;
mod ranging;
mod ranked;
mod ratio;
mod resume;
mod state;
mod tableau;
mod tolerances;

pub use actipm_native::FactorError;
pub use paper::{PaperBasisError, paper_basis};
pub use push::{Crossover, CrossoverError, Estimate, Pushes, cross_over};
pub use ranging::{Ranging, ranging};
pub use ranked::{by_decreasing, ranked_basis};
pub use resume::{Resumed, improve};
