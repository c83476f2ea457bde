//! The large-scale solver: presolve, scaling, an IPM that stops once its prediction has
//! settled, push phases, a few simplex steps, and HiGHS's simplex for whatever is left.
//!
//! Nothing is called optimal, infeasible or unbounded until it has been checked on the
//! original model.

mod conflict;
#[cfg_attr(not(test), expect(dead_code, reason = "the pipeline does not call it yet"))]
mod exact;
mod exit;
mod finish;
mod interior;
mod options;
mod prediction;
mod proof;
mod report;
mod run;
mod scaling;

pub use actipm_crossover::Pushes;
pub use actipm_ipm::{FactorSize, Progress};
pub use conflict::{Conflict, Explanation, Runaway, explain};
pub use options::{Exit, Options};
pub use report::{Event, Fallback, Outcome, PhaseTimes, Report, Route, Statistics};
pub use run::{solve, solve_from_basis};
