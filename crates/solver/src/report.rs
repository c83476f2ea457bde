//! What the solver says, during a run and after it.

use std::time::Duration;

use actipm_crossover::{CrossoverError, Pushes};
use actipm_ipm::{FactorSize, IpmError, Progress};
use actipm_lp::{Certificate, Halt, Solution, Violations};

/// How a solve ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// A basic solution that passed the check of the optimality conditions, with its measures.
    Optimal(Box<Solution>, Violations),
    /// No point is feasible, by this checked certificate.
    Infeasible(Certificate),
    /// The objective has no bound, by this checked certificate.
    Unbounded(Certificate),
    /// The limits stopped it.
    Halted(Halt),
    /// No answer passed its check; the reason, for people.
    NumericalFailure(String),
}

/// What led to the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Route {
    /// The basis came from the IPM's point.
    Ipm,
    /// Presolve settled the model, and the IPM never ran.
    Presolve,
    /// The IPM's point was not used: the simplex method started afresh.
    Fallback,
}

/// Why the IPM's point was not used.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Fallback {
    /// The IPM could not start or go on.
    #[error(transparent)]
    Ipm(#[from] IpmError),
    /// It stopped making progress far from an optimum.
    #[error("the IPM is not converging, as on an infeasible or unbounded model")]
    Diverged,
    /// Its point gave no basis.
    #[error(transparent)]
    Crossover(#[from] CrossoverError),
    /// The simplex method got no checked answer from its basis.
    #[error("the simplex method failed from the predicted basis")]
    WarmStart,
}

/// Wall time by phase.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PhaseTimes {
    /// Presolve and scaling.
    pub presolve: Duration,
    /// Ordering, symbolic analysis and the starting point.
    pub analysis: Duration,
    /// The IPM's iterations.
    pub ipm: Duration,
    /// The starting basis, the pushes and our own simplex steps.
    pub crossover: Duration,
    /// HiGHS's simplex method.
    pub simplex: Duration,
    /// Postsolve and the check on the original model.
    pub postsolve: Duration,
}

/// The work done.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// Interior point iterations.
    pub ipm_iterations: usize,
    /// Simplex iterations, ours and HiGHS's.
    pub simplex_iterations: usize,
    /// The push phases, which are not among the simplex iterations.
    pub pushes: Pushes,
    /// The IPM's factor, if it got that far.
    pub factor: Option<FactorSize>,
    /// Wall time by phase.
    pub times: PhaseTimes,
}

/// The result of a solve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The answer.
    pub outcome: Outcome,
    /// What led to it.
    pub route: Route,
    /// The work done.
    pub statistics: Statistics,
}

/// Something for a log.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Event {
    /// Presolve left a model of this size.
    Presolved {
        /// Its rows.
        rows: usize,
        /// Its columns.
        columns: usize,
        /// Its nonzeros.
        nonzeros: usize,
    },
    /// The symbolic analysis is done.
    Analysed(FactorSize),
    /// The IPM reached an iterate.
    Iteration {
        /// Its measures, with the objectives in the model's own sense.
        progress: Progress,
        /// The bounds whose prediction has not settled.
        unsettled: usize,
    },
    /// The push phases are done.
    Pushed(Pushes),
    /// A run of the simplex method took this many iterations.
    Simplex(usize),
    /// The simplex method starts afresh.
    FellBack(Fallback),
}
