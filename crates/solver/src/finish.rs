//! HiGHS's simplex method, for what the crossover leaves and as the fallback. Its verdicts are checked.

use actipm_lp::{Basis, Model, Solution};
use actipm_reference::{Algorithm, Highs, HighsError, RunStatus, Setting};

use crate::interior::Abandoned;
use crate::run::Run;
use crate::{Event, Fallback, Outcome, proof};

const DUAL: Setting = Setting::Algorithm(Algorithm::DualSimplex);
const PRIMAL: Setting = Setting::Algorithm(Algorithm::PrimalSimplex);
/// Well inside the check's tolerance, which has to hold after unscaling and postsolve.
pub(crate) const TIGHT: Setting = Setting::Tolerance(1e-9);

pub(crate) enum CleanUp {
    /// The start is optimal.
    Needless,
    Done(Box<Solution>),
    Unfinished,
}

fn at_most(iterations: usize) -> Setting {
    Setting::IterationLimit(iterations.try_into().unwrap_or(u32::MAX))
}

/// A warm start that takes longer than a cold one usually does is stalling.
fn patience(model: &Model) -> Setting {
    at_most(1000 + 3 * model.row_count() + model.column_count())
}

impl Run<'_> {
    pub(crate) fn run_simplex(
        &mut self,
        highs: &mut Highs,
        settings: &[Setting],
    ) -> Result<RunStatus, HighsError> {
        if let Err(halt) = self.options.limits.check() {
            return Ok(RunStatus::Halted(halt));
        }
        let run = highs.configure(settings)?.limit(&self.options.limits)?.run();
        self.statistics.simplex_iterations += run.simplex_iterations;
        self.lap(|times| &mut times.simplex);
        (self.observer)(Event::Simplex(run.simplex_iterations));
        Ok(run.status)
    }

    /// Pivots from `start` towards an optimum of the presolved model, within `budget` if given.
    pub(crate) fn clean_up(
        &mut self,
        reduced: &Model,
        start: &Solution,
        budget: Option<usize>,
    ) -> Result<CleanUp, Abandoned> {
        let violations = start.violations(reduced);
        self.lap(|times| &mut times.crossover);
        if violations.is_optimal() {
            return Ok(CleanUp::Needless);
        } else if budget == Some(0) {
            return Ok(CleanUp::Unfinished);
        }
        let failed = |_| Abandoned::Failed(Fallback::WarmStart);
        let mut highs = Highs::new(reduced).map_err(failed)?;
        highs.set_basis(&start.basis).map_err(failed)?;
        let method = if violations.primal <= actipm_lp::TOLERANCE { PRIMAL } else { DUAL };
        let limit = budget.map_or(patience(reduced), at_most);
        match self.run_simplex(&mut highs, &[method, Setting::Devex, limit]).map_err(failed)? {
            RunStatus::Halted(halt) => Err(Abandoned::Halted(halt)),
            RunStatus::Optimal => Ok(CleanUp::Done(Box::new(highs.solution(reduced)))),
            _ => Ok(CleanUp::Unfinished),
        }
    }

    /// Solves the original model from `basis`, or else afresh.
    pub(crate) fn finish_from(&mut self, basis: &Basis) -> Outcome {
        match self.attempt(Some(basis), &[DUAL, Setting::Devex, patience(self.model)]) {
            Ok(Outcome::NumericalFailure(_)) | Err(_) => self.fall_back(Fallback::WarmStart),
            Ok(outcome) => outcome,
        }
    }

    /// Solves the original model with no help from the IPM.
    pub(crate) fn finish_afresh(&mut self) -> Outcome {
        let outcome = match self.attempt(None, &[DUAL]) {
            Ok(Outcome::NumericalFailure(_)) | Err(_) => {
                self.attempt(None, &[PRIMAL, Setting::NoPresolve])
            }
            outcome => outcome,
        };
        outcome.unwrap_or_else(|error| Outcome::NumericalFailure(error.to_string()))
    }

    /// One run, and while its answer fails the check, more careful ones from where it ended.
    fn attempt(&mut self, basis: Option<&Basis>, first: &[Setting]) -> Result<Outcome, HighsError> {
        let mut highs = Highs::new(self.model)?;
        if let Some(basis) = basis {
            highs.set_basis(basis)?;
        }
        let mut reason = String::new();
        for settings in [first, &[TIGHT, Setting::NoPresolve], &[Setting::NoScaling]] {
            match self.run_simplex(&mut highs, settings)? {
                RunStatus::Halted(halt) => return Ok(Outcome::Halted(halt)),
                RunStatus::IterationLimit => return Ok(Outcome::NumericalFailure(reason)),
                RunStatus::Optimal => {
                    let solution = highs.solution(self.model);
                    let violations = solution.violations(self.model);
                    if violations.is_optimal() {
                        return Ok(Outcome::Optimal(Box::new(solution), violations));
                    }
                    let (primal, dual) = (violations.primal, violations.dual);
                    reason = format!(
                        "the best basis violates the optimality conditions by {primal:.1e} (primal) and {dual:.1e} (dual)"
                    );
                }
                status => {
                    if let Some(outcome) = proof::from_simplex(self.model, &mut highs, status) {
                        return Ok(outcome);
                    }
                    reason = format!(
                        "the simplex method ended as {status:?}, and no certificate passed its check"
                    );
                }
            }
        }
        Ok(self.prove_no_optimum()?.unwrap_or(Outcome::NumericalFailure(reason)))
    }
}
