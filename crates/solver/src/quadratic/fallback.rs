//! The attempts at a quadratic program that need neither presolve nor a converging IPM.

use actipm_activeset::{Corrections, Guess};
use actipm_lp::{CANCELLED, Certificate, Model, Point, Solution, Units};

use super::finish::finish;
use crate::ipm::start::analyse;
use crate::parameters::quadratic::CORRECTIONS_OF_A_START;
use crate::pipeline::answer::{Answer, Finding, Trust};
use crate::pipeline::auxiliary::{self, best_direction};
use crate::pipeline::run::{Abandoned, Run, Stopped};
use crate::pipeline::{Origin, attempts};
use crate::vertex::Scaled;
use crate::{Crossover, Fallback, SolveEvent};

/// The optimum of `model` from `near`, which is nearly that.
pub fn from_solution(run: &mut Run, model: &Model, near: &Solution) -> Result<Answer, Abandoned> {
    let scaled = Scaled::new(model, Units::GivenIfSound)?;
    let duals = near.duals.iter().map(|y| model.sense().sign() * y).collect();
    let point = scaled.scaling.scale_point(Point::new(near.values.clone(), duals));
    let guess = Guess::of_optimum(&scaled.model, point);
    let mut analysed = analyse(run, &scaled.model)?;
    let attempt = (guess, Corrections::OneByOne(CORRECTIONS_OF_A_START));
    let found = finish(run, &scaled.model, analysed.system(), attempt)?;
    let found = found.ok_or(Fallback::ActiveSet)?;
    Ok(Answer::vertex(model, Solution::clamped(model, scaled.point(&found), found.basis)))
}

/// `answer`, unless it lacks the exact optimum that was asked for. Where rounding has left Q a little
/// indefinite and the objective is flat, there is no one optimum to converge to. A convex model within that
/// rounding has one.
pub fn or_convexified(run: &mut Run, model: &Model, answer: Answer) -> Result<Answer, Stopped> {
    let is_near = matches!(answer.finding, Finding::Interior(_)) && run.crossover == Crossover::On;
    let is_wanted = is_near || answer.trust == Trust::Failed;
    let Some(nearby) = is_wanted.then(|| actipm_ipm::convexified(model)).flatten() else {
        return Ok(answer);
    };
    run.tell(SolveEvent::Repaired);
    run.crossover = Crossover::On;
    let found = attempts::solve(run, &nearby, Origin::Method)?;
    let Some(Finding::Vertex(solution, _)) = found.into_trusted() else { return Ok(answer) };
    let solution = solution.carried_to(model);
    let adjustments = match solution.violations(model).is_optimal() {
        true => Vec::new(),
        // A point within the tolerances of the model as written is worth more.
        false if is_near => return Ok(answer),
        false => solution.adjustments(model, CANCELLED),
    };
    Ok(Answer::adjusted(model, solution, adjustments))
}

/// The proof that `model` has no optimum, if it has none. Whether it is feasible is a question for an
/// LP, and so is whether it has an unbounded direction.
pub fn proof(run: &mut Run, model: &Model) -> Result<Option<Answer>, Stopped> {
    let point = match auxiliary::solve(run, "feasible point", &model.without_objective())? {
        Some(Finding::Vertex(solution, _)) => solution.values,
        Some(Finding::Proof(Certificate::DualRay(ray))) => {
            return Ok(Some(Answer::infeasible(model, ray)));
        }
        _ => return Ok(None),
    };
    let Some(directions) = best_direction(model) else { return Ok(None) };
    Ok(match auxiliary::solve(run, "best direction", &directions.with_sense(model.sense()))? {
        Some(Finding::Vertex(best, _)) => Some(Answer::unbounded(model, point, best.values)),
        _ => None,
    }
    .filter(|it| it.certificate().is_some()))
}
