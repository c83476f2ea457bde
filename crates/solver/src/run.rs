//! One solve, from the model to the report.

use std::time::{Duration, Instant};

use actipm_lp::{Basis, Certificate, Model, Solution};
use actipm_presolve::Presolved;

use crate::interior::Abandoned;
use crate::scaling::with_raised_costs;
use crate::{Event, Fallback, Options, Outcome, PhaseTimes, Report, Route, Statistics};

pub(crate) struct Run<'a> {
    pub model: &'a Model,
    /// The model's objective is the caller's times this.
    pub cost_factor: f64,
    pub options: &'a Options,
    pub observer: &'a mut dyn FnMut(Event),
    pub statistics: Statistics,
    route: Route,
    lap_started: Instant,
}

/// Solves `model` to an optimal basis, or proves that it has none, telling `observer` as it goes.
pub fn solve(model: &Model, options: &Options, observer: &mut dyn FnMut(Event)) -> Report {
    Run::report(model, options, observer, |run| run.solve())
}

/// Finishes by the simplex method from a basis that an IPM predicted, with the same checks and
/// the same fallback as [`solve`]. With no basis it is the fallback alone.
pub fn solve_from_basis(
    model: &Model,
    basis: Option<&Basis>,
    options: &Options,
    observer: &mut dyn FnMut(Event),
) -> Report {
    Run::report(model, options, observer, |run| match basis {
        Some(basis) => {
            run.route = Route::Ipm;
            run.finish_from(basis)
        }
        None => {
            run.route = Route::Fallback;
            run.finish_afresh()
        }
    })
}

impl Run<'_> {
    fn report(
        original: &Model,
        options: &Options,
        observer: &mut dyn FnMut(Event),
        work: impl FnOnce(&mut Run<'_>) -> Outcome,
    ) -> Report {
        let lap_started = Instant::now();
        let raised = with_raised_costs(original);
        let (model, cost_factor) =
            raised.as_ref().map_or((original, 1.0), |(model, factor)| (model, *factor));
        let (statistics, route) = (Statistics::default(), Route::Presolve);
        let mut run = Run { model, cost_factor, options, observer, statistics, route, lap_started };
        let outcome = match Certificate::crossed_bounds(model)
            .map_or_else(|| work(&mut run), Outcome::Infeasible)
        {
            // Lowering the costs again shrinks every dual violation exactly, so the check still holds.
            Outcome::Optimal(found, _) if raised.is_some() => {
                let duals = found.duals.iter().map(|dual| dual / cost_factor).collect();
                let solution = Solution::new(original, found.values, duals, found.basis);
                let violations = solution.violations(original);
                Outcome::Optimal(Box::new(solution), violations)
            }
            outcome => outcome,
        };
        Report { outcome, route: run.route, statistics: run.statistics }
    }

    /// Charges the time since the last lap to a phase.
    pub(crate) fn lap(&mut self, phase: fn(&mut PhaseTimes) -> &mut Duration) {
        let now = Instant::now();
        *phase(&mut self.statistics.times) += now - std::mem::replace(&mut self.lap_started, now);
    }

    fn solve(&mut self) -> Outcome {
        let presolved = Presolved::new(self.model);
        self.lap(|times| &mut times.presolve);
        let Ok(presolved) = presolved else {
            // The simplex method supplies the proof, and the answer if the suspicion was wrong.
            let outcome = self.finish_afresh();
            if !matches!(outcome, Outcome::Infeasible(_) | Outcome::Unbounded(_)) {
                self.route = Route::Fallback;
            }
            return outcome;
        };
        let reduced = presolved.model();
        let (rows, columns) = (reduced.row_count(), reduced.column_count());
        (self.observer)(Event::Presolved { rows, columns, nonzeros: reduced.matrix().nnz() });
        let solution = if rows == 0 && columns == 0 {
            Ok(Solution::new(reduced, Vec::new(), Vec::new(), Basis::default()))
        } else {
            self.route = Route::Ipm;
            self.through_the_interior(reduced)
        };
        let restored = match solution {
            Ok(solution) => presolved.restore(self.model, &solution),
            Err(Abandoned::Halted(halt)) => return Outcome::Halted(halt),
            Err(Abandoned::Failed(reason)) => return self.fall_back(reason),
        };
        drop(presolved);
        let violations = restored.violations(self.model);
        self.lap(|times| &mut times.postsolve);
        match violations.is_optimal() {
            true => Outcome::Optimal(Box::new(restored), violations),
            false => self.finish_from(&restored.basis),
        }
    }

    pub(crate) fn fall_back(&mut self, reason: Fallback) -> Outcome {
        self.route = Route::Fallback;
        (self.observer)(Event::FellBack(reason));
        self.finish_afresh()
    }
}
