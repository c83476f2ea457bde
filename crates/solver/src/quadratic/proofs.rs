//! Proofs that a quadratic program has no optimum. Whether it is feasible is a question for an LP, and so is
//! whether it has an unbounded direction along which Q is flat.

use actipm_ipm::Convexified;
use actipm_lp::{Certificate, Model};

use crate::parameters::quadratic::{CLEAR_DESCENT, PROXIMAL_STEPS, SHIFT_FOR_RAY};
use crate::pipeline::answer::{Answer, Finding};
use crate::pipeline::auxiliary::{self, best_direction};
use crate::pipeline::problem::Problem;
use crate::pipeline::run::{Run, Stopped};
use crate::pipeline::{Origin, attempts};

/// The proof by LPs, if `model` has no optimum.
pub fn by_lps(run: &mut Run, model: &Model) -> Result<Option<Answer>, Stopped> {
    with_a_point(run, model, |run| {
        let Some(directions) = best_direction(model) else { return Ok(None) };
        Ok(match auxiliary::solve(run, "best direction", &directions.with_sense(model.sense()))? {
            Some(Finding::Vertex(best, _)) => Some(best.values),
            _ => None,
        })
    })
}

/// The proof that `model` has no optimum, if `direction` is unbounded. A point far out on a ray is such a
/// direction, and can pass for an optimum: its terms are so large that the costs are lost among them.
pub fn along(run: &mut Run, model: &Model, direction: &[f64]) -> Result<Option<Answer>, Stopped> {
    match Certificate::improving_direction(model, direction.to_vec()) {
        Some(direction) => with_a_point(run, model, |_| Ok(Some(direction))),
        None => Ok(None),
    }
}

/// The proof that `model` is unbounded along a direction in which rounding has left Q concave. Proximal steps
/// over the directions that no bound stops, each a `convex` model, grow fastest along such a one.
pub fn by_concavity(
    run: &mut Run,
    model: &Model,
    convex: &Convexified,
) -> Result<Option<Answer>, Stopped> {
    let Some(mut cone) = convex.model(SHIFT_FOR_RAY).filter(|_| auxiliary::may_be_unbounded(model))
    else {
        return Ok(None);
    };
    model.variables().for_each(|it| _ = cone.set_bounds(it, model.bounds(it).recession()));
    for _ in 0..PROXIMAL_STEPS {
        let problem = Problem::auxiliary(&cone);
        let found =
            attempts::first(run, &problem, Origin::Auxiliary, attempts::reductions(run, &problem))?
                .answer;
        let Some((direction, _)) = found.point() else { break };
        if let Some(proof) = along(run, model, direction)? {
            return Ok(Some(proof)
                .filter(|it| it.certificate().is_some_and(|it| it.margin(model) > CLEAR_DESCENT)));
        }
        let (own, raised) =
            (model.gradient(direction).into_owned(), cone.gradient(direction).into_owned());
        let costs: Vec<_> =
            (0..own.len()).map(|j| own[j] - (raised[j] - cone.costs()[j])).collect();
        costs.into_iter().enumerate().for_each(|(j, cost)| _ = cone.set_cost(j, cost));
    }
    Ok(None)
}

/// The proof that `model` is infeasible, or else that it is unbounded along the `direction` that is found.
fn with_a_point(
    run: &mut Run,
    model: &Model,
    direction: impl FnOnce(&mut Run) -> Result<Option<Vec<f64>>, Stopped>,
) -> Result<Option<Answer>, Stopped> {
    let proof = match auxiliary::solve(run, "feasible point", &model.without_objective())? {
        Some(Finding::Vertex(point, _)) => {
            direction(run)?.map(|it| Answer::unbounded(model, point.values, it))
        }
        Some(Finding::Proof(Certificate::DualRay(ray))) => Some(Answer::infeasible(model, ray)),
        _ => None,
    };
    Ok(proof.filter(|it| it.certificate().is_some()))
}
