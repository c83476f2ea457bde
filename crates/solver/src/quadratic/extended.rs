//! A quadratic program in double-double arithmetic: from the model as written, and back to an answer.

use actipm_activeset::Guess;
use actipm_activeset::extended::{self, Found, Resources};
use actipm_lp::{InteriorSolution, Point, Scaling, Side, Solution};

use super::doubt::{is_tolerable, unsettled};
use super::proofs;
use crate::pipeline::answer::{Answer, Finding, Trust};
use crate::pipeline::problem::{Problem, Scaled};
use crate::pipeline::run::{Run, Stopped};
use crate::{Doubt, SolveEvent};

/// The answer to `problem` for at most so much `work`, starting from the active set of the `earlier` one.
pub fn solve(
    run: &mut Run,
    problem: &Problem,
    earlier: &Answer,
    work: f64,
) -> Result<Option<Answer>, Stopped> {
    // Its factors are powers of two, so it is the model as written to the last digit.
    let (model, Ok(scaled)) = (problem.model, problem.whole()) else { return Ok(None) };
    let guess = if let Finding::Vertex(near, _) = &earlier.finding {
        let point = scaled.reduced(&near.values, &near.duals);
        let sides = model.variables().map(|it| Side::of(near.basis[it])).collect();
        Some(Guess { point, sides, weights: Vec::new() })
    } else {
        None
    };
    let (bytes, limits) = (run.options.memory_limit, &run.options.limits);
    let found = run.spend(work, |work| {
        extended::solve(scaled.model(), guess, Resources { work, bytes, limits })
    });
    run.lap(|times| &mut times.crossover);
    let found = found.map_err(Stopped::Halted)?;
    if !matches!(found, Found::Nothing) {
        run.tell(SolveEvent::Extended);
    }
    match found {
        Found::Optimum { solution, shifted } => optimum(run, scaled, *solution, shifted),
        Found::Point(point) => {
            let point = scaled.prepared.restore_point(model, &point.values, &point.duals);
            let near = InteriorSolution::new(model, &Scaling::new(model), point);
            Ok(near.accuracy.meets(run.options.tolerances).then(|| Answer::interior(near)))
        }
        Found::Rays(rays) => match scaled.infeasible(&rays.duals) {
            proof if proof.trust > Trust::Failed => Ok(Some(proof)),
            _ => proofs::along(run, model, &scaled.prepared.restore_direction(&rays.values)),
        },
        Found::Nothing => Ok(None),
    }
}

/// The answer for the optimum `found` on the scaled model, of whose objective so much is `shifted`.
fn optimum(
    run: &mut Run,
    scaled: Scaled,
    found: Solution,
    shifted: f64,
) -> Result<Option<Answer>, Stopped> {
    let (model, weight) = (
        scaled.problem.model,
        scaled.problem.model.sense().sign() * scaled.prepared.scaling().objective(),
    );
    let costs = found.reduced_costs.iter().zip(scaled.prepared.scaling().columns());
    let reduced_costs = costs.map(|(cost, unit)| cost / unit / weight).collect();
    let mut solution = scaled.restored(found);
    if let Some(proof) = proofs::along(run, model, &solution.values)? {
        return Ok(Some(proof));
    }
    solution.reduced_costs = reduced_costs;
    let (violations, error) = (solution.violations(model), shifted / weight.abs());
    Ok(match violations.is_optimal() {
        _ if !is_tolerable(model, &solution.values, error) => Some(unsettled(
            model,
            Point::new(solution.values, solution.duals),
            Doubt::Indefinite { error },
        )),
        true => {
            Some(Answer::new(Finding::Vertex(Box::new(solution), violations), Trust::BeyondDoubt))
        }
        false => None,
    })
}
