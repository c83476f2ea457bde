//! From an interior iterate to a basis.

mod dual;
mod factored;
mod kernel;
mod paper;
mod polish;
mod pricing;
mod primal;
mod push;
mod ranging;
mod ranked;
mod ratio;
mod resume;
mod state;
mod tableau;
mod tolerances;

pub use actipm_linalg::FactorError;
pub use kernel::kernel_share;
pub use paper::{PaperBasisError, paper_basis};
pub use push::{
    Budget, Crossover, CrossoverError, Estimate, Pushes, cross_over, cross_over_within,
};
pub use ranging::{Ranging, ranging};
pub use ranked::{by_decreasing, ranked_basis};
pub use resume::{Resumed, improve};
