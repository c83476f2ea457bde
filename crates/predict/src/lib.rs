//! Active-set predictors: iterates in, a partition out.
//!
//! A [`Driver`] runs them on either IPM. [`LargeScaleStepper`] and the paper's [`Stepper`] wrap it for
//! a user's model, and [`Forecast`] is the default predictor, which the solver shares.
//!
//! [`PredictorKind`] names the predictors, and [`RankingKind`] the orders in which a starting
//! basis takes its columns. `results/STUDY.md` compares them.
//!
//! ```
//! use actipm_ipm::{IpmError, PerturbedIpm};
//! use actipm_lp::StandardForm;
//! use actipm_predict::{BEST_PERTURBATION, PaperProcedure, PredictorKind};
//!
//! fn active_after(steps: usize, form: &StandardForm) -> Result<Vec<bool>, IpmError> {
//!     let mut ipm = PerturbedIpm::new(form, BEST_PERTURBATION)?;
//!     let mut predictor = PredictorKind::default().build(form, ipm.iterate(), PaperProcedure::CUTOFF);
//!     for _ in 0..steps {
//!         predictor.observe(ipm.step()?);
//!     }
//!     Ok(predictor.partition().active())
//! }
//! ```

mod basis;
mod collect;
mod driver;
mod error;
mod exit;
mod forecast;
mod identification;
mod indicators;
mod kind;
mod large_scale;
mod last_iterate;
mod ledger;
mod options;
mod parameters;
mod partition;
mod prediction;
mod procedure;
mod ranking;
mod stepper;
mod trend;
mod watchdog;
mod watcher;

use actipm_ipm::{Initial, Iterate, Perturbation, Shrink};
pub use driver::{Driver, MAX_ITERATIONS, StepError};
pub use error::Error;
pub use exit::{Exit, ExitRule, Verdict};
pub use forecast::{Calibration, Forecast};
pub use kind::{PredictorKind, UnknownPredictor};
#[doc(hidden)]
pub use large_scale::{Course, Decision, Finish, Predicting, Verdicts};
pub use large_scale::{LargeScaleStepper, Snapshot, default_factoring};
pub use last_iterate::LastIterate;
pub use options::{Ending, Ipm, PredictOptions, Stop};
pub use partition::{Activity, Partition};
pub use prediction::{BoundKind, PredictedBound, Prediction, Source};
pub use procedure::PaperProcedure;
pub use ranking::{Ranking, RankingKind};
pub use stepper::Stepper;
pub use trend::Trend;
#[doc(hidden)]
pub use watchdog::Patience;
pub use watcher::Watcher;

/// The perturbations of the study's best method: smaller than the paper's, and shrinking with √μ.
///
/// They save pivots after the crossover. Where only the active set is wanted,
/// [`Perturbation::NONE`] predicts it better on the Netlib problems.
pub const BEST_PERTURBATION: Perturbation = Perturbation::new(
    Initial::Uniform { primal: 3e-3, dual: 3e-3 },
    Shrink::WithRootMu { factor: 0.03 },
);

/// Watches the iterates of one run, and says which bounds xᵢ ≥ 0 will be active at the optimum.
pub trait Predictor {
    /// Takes in the next iterate. It is called once after every step, in order.
    fn observe(&mut self, iterate: &Iterate);

    /// The prediction after the last iterate observed.
    fn partition(&self) -> &Partition;
}
