//! HiGHS's simplex method: for the paper's method as published, and as the last resort.

use actipm_lp::{Basis, Model, Units};
use actipm_native::{Algorithm, Highs, HighsError, RunStatus, Setting};

use super::simplex::{self, patience};
use crate::parameters::{COLD_PATIENCE, HIGHS_TOLERANCE};
use crate::pipeline::answer::{Answer, Trust};
use crate::pipeline::problem::{Problem, Scaled};
use crate::pipeline::run::{Abandoned, Run, Stopped, unless_halted};
use crate::{Fallback, SolveEvent};

const DUAL: Setting = Setting::Algorithm(Algorithm::DualSimplex);
const PRIMAL: Setting = Setting::Algorithm(Algorithm::PrimalSimplex);

fn at_most(iterations: usize) -> Setting {
    Setting::IterationLimit(iterations.try_into().unwrap_or(u32::MAX))
}

impl From<HighsError> for Abandoned {
    fn from(error: HighsError) -> Self {
        Fallback::Highs(error.to_string()).into()
    }
}

fn iterate(run: &mut Run, highs: &mut Highs, settings: &[Setting]) -> Result<RunStatus, Abandoned> {
    run.options.limits.check()?;
    let ended = highs.configure(settings)?.limit(&run.options.limits)?.run();
    run.lap(|times| &mut times.simplex);
    run.tell(SolveEvent::Simplex(ended.simplex_iterations));
    if let RunStatus::Halted(halt) = ended.status { Err(halt.into()) } else { Ok(ended.status) }
}

/// The dual simplex method from `basis`, on the model as it is: what the paper's experiments count.
/// `None` if that ends at no optimum.
pub fn as_published(
    run: &mut Run,
    model: &Model,
    basis: &Basis,
) -> Result<Option<Answer>, Abandoned> {
    let Ok(mut highs) = Highs::new(model) else { return Ok(None) };
    highs.set_basis(basis)?;
    let status = iterate(run, &mut highs, &[DUAL, Setting::Devex, at_most(patience(model))])?;
    Ok((status == RunStatus::Optimal).then(|| Answer::vertex(model, highs.solution(model))))
}

/// The answer that the last run bears out.
fn verdict(
    run: &mut Run,
    scaled: Scaled,
    highs: &mut Highs,
    status: RunStatus,
) -> Result<Answer, Abandoned> {
    let found = match status {
        RunStatus::Optimal => Some(scaled.answer(highs.solution(scaled.model()))),
        RunStatus::Infeasible => highs.dual_ray().map(|ray| scaled.infeasible(&ray)),
        RunStatus::Unbounded => {
            highs.primal_ray().map(|ray| scaled.unbounded(&highs.values_and_duals().0, &ray))
        }
        _ => None,
    };
    let answer = found.unwrap_or_else(|| Answer::none(format!("HiGHS ended as {status:?}")));
    // Our own solves are refined, and so more accurate.
    match answer.basis().filter(|_| answer.trust < Trust::Accurate) {
        Some(basis) => {
            let cleaned = simplex::clean_up(run, scaled.problem, basis)?;
            Ok(answer.or(cleaned))
        }
        None => Ok(answer),
    }
}

/// One run after another, each from where the last ended, until an answer passes.
fn solve(
    run: &mut Run,
    problem: &Problem,
    units: Units,
    first: &[Setting],
) -> Result<Answer, Abandoned> {
    let scaled = Scaled { problem, prepared: &problem.prepared(units)? };
    let (mut highs, mut best) = (Highs::new(scaled.model())?, Answer::none(Fallback::WarmStart));
    let tight = [Setting::Tolerance(HIGHS_TOLERANCE), Setting::NoPresolve];
    for settings in [first, &tight, &[Setting::NoScaling]] {
        let status = iterate(run, &mut highs, settings)?;
        best = best.or(verdict(run, scaled, &mut highs, status)?);
        if best.trust >= Trust::Accurate || status == RunStatus::IterationLimit {
            break;
        }
    }
    Ok(best)
}

/// Solves a model on which all of our own methods have failed.
pub fn last_resort(run: &mut Run, problem: &Problem) -> Result<Answer, Stopped> {
    run.tell(SolveEvent::LastResort);
    let limit = at_most(COLD_PATIENCE * patience(problem.model));
    let dual = unless_halted(solve(run, problem, Units::GivenIfSound, &[DUAL, limit]))?;
    let dual = dual.unwrap_or_else(Answer::none);
    if dual.trust > Trust::Failed {
        return Ok(dual);
    }
    let primal = solve(run, problem, Units::Natural, &[PRIMAL, Setting::NoPresolve, limit]);
    Ok(dual.or(unless_halted(primal)?.unwrap_or_else(Answer::none)))
}
