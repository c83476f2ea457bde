//! How far a run may go, and how it ends.

use actipm_lp::Halt;

/// How far one call of [`Simplex::run`](crate::Simplex::run) may go, counted from its start.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    pub(crate) iterations: usize,
    pub(crate) nanoseconds: f64,
}

impl Budget {
    /// As far as it takes.
    pub const UNLIMITED: Self = Self { iterations: usize::MAX, nanoseconds: f64::INFINITY };

    /// At most so many iterations. With none, a run only tells whether the basis is optimal.
    pub fn iterations(iterations: usize) -> Self {
        Self { iterations, ..Self::UNLIMITED }
    }

    /// At most about so many nanoseconds of work. Work is counted, not timed, so runs repeat.
    pub fn work(nanoseconds: f64) -> Self {
        Self::UNLIMITED.and_work(nanoseconds)
    }

    /// The same iterations, and at most about so many nanoseconds of work.
    #[must_use]
    pub fn and_work(self, nanoseconds: f64) -> Self {
        Self { nanoseconds, ..self }
    }
}

/// How a run ended. After any of them the model may be edited and run again.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Ending {
    /// No violation is beyond its tolerance, except for those below 10⁻¹¹ that a few more
    /// iterations did not remove.
    Optimal,
    /// No point is feasible. The margin of the proof may be tiny.
    Infeasible {
        /// Row multipliers, for [`Certificate::from_dual_ray`](actipm_lp::Certificate).
        ray: Vec<f64>,
    },
    /// The objective falls for ever.
    Unbounded {
        /// A feasible x.
        point: Vec<f64>,
        /// The direction from there.
        direction: Vec<f64>,
    },
    /// Another run goes on where this one stopped.
    OutOfBudget,
    /// The limits stopped it. Another run goes on from there too.
    Halted(Halt),
    /// There is no verdict. The basis is still valid, and often nearly optimal.
    Failed(Failure),
}

/// Why there is no verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// No ray shows that: [`Certificate::crossed_bounds`](actipm_lp::Certificate) does.
    #[error("a lower bound exceeds its upper bound")]
    CrossedBounds,
    /// Round after round ended with a violation.
    #[error("the simplex method stalled")]
    Stalled,
    /// The basis became singular again and again.
    #[error("the simplex method's bases were too ill-conditioned")]
    Unstable,
}
