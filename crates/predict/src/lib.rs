//! Active-set predictors: iterates in, a partition out.

mod partition;
mod procedure;

use actipm_ipm::Iterate;
pub use partition::{Activity, Partition};
pub use procedure::PaperProcedure;

/// Watches the iterates of one run, and says which bounds xᵢ ≥ 0 will be active at the optimum.
pub trait Predictor {
    /// Takes in the next iterate. It is called once after every step, in order.
    fn observe(&mut self, iterate: &Iterate);

    /// The prediction after the last iterate observed.
    fn partition(&self) -> &Partition;
}
