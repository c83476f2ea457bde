//! What a solve says at its end.

use std::time::Duration;

use actipm_crossover::{CrossoverError, Pushes};
use actipm_ipm::{FactorSize, IpmError};
use actipm_lp::{
    ActiveSetSolution, Adjustment, Certificate, Halt, InteriorSolution, Model, Point, Shortfall,
    Solution, Start, Violations,
};
use actipm_predict::LastIterate;

/// How a solve ended, with what it found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// A basic solution that passed the check of the optimality conditions, once the model is relaxed by
    /// the report's `adjustments`. The measures are those on the model as written.
    Optimal(Box<Solution>, Violations),
    /// No point is feasible, by this checked certificate.
    Infeasible(Certificate),
    /// The objective has no bound, by this checked certificate.
    Unbounded(Certificate),
    /// The limits stopped it.
    Halted(Halt),
    /// No answer passed its check; the reason, for people.
    NumericalFailure(String),
    /// A point that is only within the tolerances: without the crossover, or for a quadratic program
    /// whose exact optimum was not found. With a [`Doubt`], it may be outside them.
    Interior(Box<InteriorSolution>),
    /// The IPM took as many iterations as the options allow.
    IterationLimit,
    /// The exact optimum of a quadratic program. It has passed the same check as a basic solution.
    ActiveSet(Box<ActiveSetSolution>),
}

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// At a vertex that passed the check of the optimality conditions on the original model; without the
    /// crossover, at a point that is within the tolerances there.
    Optimal,
    /// No point is feasible, by a checked certificate.
    Infeasible,
    /// The objective has no bound, by a checked certificate.
    Unbounded,
    /// The deadline passed.
    TimeLimit,
    /// The interrupt flag was raised.
    Interrupted,
    /// No answer passed its check.
    NumericalFailure,
    /// The IPM took as many iterations as the options allow.
    IterationLimit,
}

/// What became of a start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StartUse {
    /// The simplex method went on from its basis.
    Basis,
    /// The IPM started near its point.
    Point,
    /// It did not help, and the solve was a cold one.
    GivenUp,
    /// In a quadratic program, its active set needed few corrections or none.
    ActiveSet,
}

impl StartUse {
    /// Its word in JSON and in Python.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Basis => "basis",
            Self::Point => "point",
            Self::GivenUp => "given_up",
            Self::ActiveSet => "active_set",
        }
    }
}

/// What led to the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Route {
    /// The basis came from the IPM's point.
    Ipm,
    /// Presolve settled the model, and the IPM never ran.
    Presolve,
    /// The IPM's point, or the given basis, was not used: the simplex method started afresh.
    Fallback,
    /// The simplex method started from the given basis, or the active-set method from the given optimum.
    WarmStart,
    /// The simplex method answered from the slack basis: it was asked for, or it finished before the IPM.
    Simplex,
    /// Only a working set of the rows, or of the columns, was solved.
    WorkingSet,
    /// The dense active-set method answered a quadratic program with no start, and the IPM never ran.
    Dense,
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
    /// The paper's IPM, or its basis, failed.
    #[error(transparent)]
    Paper(actipm_predict::Error),
    /// HiGHS refused a call, for this reason.
    #[error("{0}")]
    Highs(String),
    /// The model's numbers are too far apart to be scaled.
    #[error("the model's numbers overflow once they are scaled")]
    Overflow,
    /// The active-set method did not find the optimum of a quadratic program.
    #[error("the active-set method found no optimum")]
    ActiveSet,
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
    /// The starting basis, the pushes and the simplex iterations that follow them.
    pub crossover: Duration,
    /// All other simplex iterations.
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
    /// Those of them that factored only what was predicted to matter.
    pub thinned_iterations: usize,
    /// Simplex iterations, ours and HiGHS's.
    pub simplex_iterations: usize,
    /// The push phases, which are not among the simplex iterations.
    pub pushes: Pushes,
    /// The IPM's factor, if it got that far.
    pub factor: Option<FactorSize>,
    /// Wall time by phase.
    pub times: PhaseTimes,
    /// What became of the start, if one was given and presolve did not settle the model.
    pub start: Option<StartUse>,
    /// Whether a kept [`Solver`](crate::Solver) took the ordering of its last solve.
    pub reused_ordering: bool,
    /// How often all of our own methods failed, and HiGHS was called.
    pub last_resorts: usize,
    /// For a quadratic program, the active sets whose equations were solved, each with a factorisation or
    /// an update of one.
    pub active_set_iterations: usize,
    /// The rounds of the working-set route, also if it gave way.
    pub working_set_rounds: usize,
}

/// Why double precision cannot settle the optimum of a quadratic program.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Doubt {
    /// The terms of the gradient cancel to their last digits.
    #[error(
        "the terms of the objective cancel beyond double precision, so it may be off by {error:.1e}"
    )]
    #[non_exhaustive]
    Cancellation {
        /// An estimate of the objective's error.
        error: f64,
    },
    /// Rounding has left Q indefinite, and the optimum depends on how that is undone.
    #[error(
        "rounding has left Q indefinite, and the optimum depends on how that is undone: the objective may be off by {error:.1e} or more"
    )]
    #[non_exhaustive]
    Indefinite {
        /// How much of the objective is due to the diagonal that was added to Q.
        error: f64,
    },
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
    /// With [`Keep::Iterate`](crate::Keep::Iterate), an iterate from the way to the optimum.
    pub iterate: Option<Point>,
    /// What was relaxed because of rounding in the model's data; mostly nothing.
    pub adjustments: Vec<Adjustment>,
    /// Why the optimum of a quadratic program is not exact, if double precision cannot settle it.
    pub doubt: Option<Doubt>,
    /// Where a solve that was stopped had come to. It has none if that was before its first iterate.
    pub last_iterate: Option<LastIterate>,
}

impl Report {
    /// How it ended.
    pub fn status(&self) -> Status {
        match self.outcome {
            Outcome::Optimal(..) | Outcome::Interior(_) | Outcome::ActiveSet(_) => Status::Optimal,
            Outcome::IterationLimit => Status::IterationLimit,
            Outcome::Infeasible(_) => Status::Infeasible,
            Outcome::Unbounded(_) => Status::Unbounded,
            Outcome::Halted(Halt::TimeLimit) => Status::TimeLimit,
            Outcome::Halted(Halt::Interrupted) => Status::Interrupted,
            Outcome::NumericalFailure(_) => Status::NumericalFailure,
        }
    }

    /// The optimal objective, in the model's sense and with its constant.
    pub fn objective(&self) -> Option<f64> {
        match &self.outcome {
            Outcome::Optimal(found, _) => Some(found.objective),
            Outcome::Interior(found) => Some(found.objective),
            Outcome::ActiveSet(found) => Some(found.objective),
            _ => None,
        }
    }

    /// The optimal x, whatever kind of optimum it is.
    pub fn values(&self) -> Option<&[f64]> {
        self.optimum().map(|it| it.0)
    }

    /// The optimal y, whatever kind of optimum it is.
    pub fn duals(&self) -> Option<&[f64]> {
        self.optimum().map(|it| it.1)
    }

    fn optimum(&self) -> Option<(&[f64], &[f64])> {
        match &self.outcome {
            Outcome::Optimal(found, _) => Some((&found.values, &found.duals)),
            Outcome::Interior(found) => Some((&found.values, &found.duals)),
            Outcome::ActiveSet(found) => Some((&found.values, &found.duals)),
            _ => None,
        }
    }

    /// The exact optimum of a quadratic program, with its active set.
    pub fn active_set_solution(&self) -> Option<&ActiveSetSolution> {
        if let Outcome::ActiveSet(solution) = &self.outcome { Some(solution) } else { None }
    }

    /// The optimum if it is no vertex, as a solve without the crossover leaves it.
    pub fn interior(&self) -> Option<&InteriorSolution> {
        if let Outcome::Interior(solution) = &self.outcome { Some(solution) } else { None }
    }

    /// The optimum as a start for another solve. `model` is the one that was solved.
    pub fn start(&self, model: &Model) -> Option<Start> {
        let (values, duals) = self.optimum()?;
        let point = Point::new(values.to_vec(), duals.to_vec());
        let basis = self.solution().map(|it| it.basis.clone());
        Some(
            Start::new(model.names().clone(), basis, Some(point))
                .with_iterate(self.iterate.clone()),
        )
    }

    /// The optimal vertex, with its duals and basis.
    pub fn solution(&self) -> Option<&Solution> {
        if let Outcome::Optimal(solution, _) = &self.outcome { Some(solution) } else { None }
    }

    /// What the check of that vertex measured.
    pub fn violations(&self) -> Option<Violations> {
        if let Outcome::Optimal(_, violations) = self.outcome { Some(violations) } else { None }
    }

    /// The proof that the model is infeasible or unbounded.
    pub fn certificate(&self) -> Option<&Certificate> {
        match &self.outcome {
            Outcome::Infeasible(certificate) | Outcome::Unbounded(certificate) => Some(certificate),
            _ => None,
        }
    }

    /// By how much, and where, the proof shows `model` to be infeasible. It is the model that was solved.
    pub fn shortfall(&self, model: &Model) -> Option<Shortfall> {
        Shortfall::of(self.certificate()?, model)
    }

    /// What a user should be told with the answer to `model`: that it holds only up to rounding, that double
    /// precision cannot settle it, or that the model is infeasible by very little.
    pub fn warnings(&self, model: &Model) -> Vec<String> {
        let doubt = self.doubt.map(|doubt| format!("the answer is not exact: {doubt}"));
        let shortfall = self.shortfall(model).and_then(|it| it.warning(model));
        [Adjustment::warning(&self.adjustments, model), doubt, shortfall]
            .into_iter()
            .flatten()
            .collect()
    }

    /// The cause of a numerical failure, for people.
    pub fn failure(&self) -> Option<&str> {
        if let Outcome::NumericalFailure(cause) = &self.outcome { Some(cause) } else { None }
    }

    /// What led to the answer.
    pub fn route(&self) -> Route {
        self.route
    }

    /// The work done.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }
}
