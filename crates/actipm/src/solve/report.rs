//! What a solve says, as it goes and at its end.

use actipm_lp::{Certificate, Halt, Solution, Violations};
use actipm_solver::{FactorSize, Outcome, Progress, Pushes, Statistics};

use crate::Stepper;

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// At a vertex that passed the check of the optimality conditions on the original model.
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
    /// The simplex method started from the given basis.
    WarmStart,
}

/// The result of a solve.
#[derive(Clone, Debug)]
pub struct Report {
    outcome: Outcome,
    pub(super) route: Route,
    pub(super) statistics: Statistics,
}

impl Report {
    pub(super) fn of(report: actipm_solver::Report) -> Self {
        let route = match report.route {
            actipm_solver::Route::Ipm => Route::Ipm,
            actipm_solver::Route::Presolve => Route::Presolve,
            _ => Route::Fallback,
        };
        Self { outcome: report.outcome, route, statistics: report.statistics }
    }

    pub(super) fn halted(halt: Halt) -> Self {
        Self { outcome: Outcome::Halted(halt), route: Route::Ipm, statistics: Default::default() }
    }

    /// How it ended.
    pub fn status(&self) -> Status {
        match self.outcome {
            Outcome::Optimal(..) => Status::Optimal,
            Outcome::Infeasible(_) => Status::Infeasible,
            Outcome::Unbounded(_) => Status::Unbounded,
            Outcome::Halted(Halt::TimeLimit) => Status::TimeLimit,
            Outcome::Halted(Halt::Interrupted) => Status::Interrupted,
            _ => Status::NumericalFailure,
        }
    }

    /// The optimal objective, in the model's sense and with its constant.
    pub fn objective(&self) -> Option<f64> {
        self.solution().map(|solution| solution.objective)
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

/// Something for a log.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Event<'a> {
    /// Presolve left a model of this size.
    #[non_exhaustive]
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
    /// The large-scale IPM took a step.
    #[non_exhaustive]
    Iteration {
        /// Its measures, with the objectives in the model's own sense.
        progress: Progress,
        /// The bounds whose prediction has not settled.
        unsettled: usize,
    },
    /// The paper's IPM is at its starting point, or took a step.
    PaperIteration(&'a Stepper),
    /// The push phases are done.
    Pushed(Pushes),
    /// A run of the simplex method took this many iterations.
    Simplex(usize),
    /// The simplex method starts afresh, for this reason.
    FellBack(&'a str),
}

pub(super) fn pass_on(event: actipm_solver::Event, observer: &mut dyn FnMut(Event)) {
    use actipm_solver::Event as Inner;
    match event {
        Inner::Presolved { rows, columns, nonzeros, .. } => {
            observer(Event::Presolved { rows, columns, nonzeros });
        }
        Inner::Analysed(factor) => observer(Event::Analysed(factor)),
        Inner::Iteration { progress, unsettled, .. } => {
            observer(Event::Iteration { progress, unsettled });
        }
        Inner::Pushed(pushes) => observer(Event::Pushed(pushes)),
        Inner::Simplex(iterations) => observer(Event::Simplex(iterations)),
        Inner::FellBack(reason) => observer(Event::FellBack(&reason.to_string())),
        _ => {}
    }
}
