//! A quadratic program in double-double arithmetic: from the model as written, and back to an answer.

use actipm_activeset::Guess;
use actipm_activeset::extended::{self, Found, Resources};
use actipm_lp::{InteriorSolution, Model, Point, Scaling, Side, Solution, Units};

use super::proofs;
use super::recovery::{is_tolerable, unsettled};
use crate::pipeline::answer::{Answer, Finding, Trust};
use crate::pipeline::run::{Run, Stopped};
use crate::vertex::Scaled;
use crate::{Doubt, SolveEvent};

/// The answer to `model` for at most so much `work`, starting from the active set of the `earlier` one.
pub fn solve(
    run: &mut Run,
    model: &Model,
    earlier: &Answer,
    work: f64,
) -> Result<Option<Answer>, Stopped> {
    // Its factors are powers of two, so it is the model as written to the last digit.
    let Ok(scaled) = Scaled::new(model, Units::GivenIfSound) else { return Ok(None) };
    let guess = if let Finding::Vertex(near, _) = &earlier.finding {
        let point = scaled.scaled_point(Point::new(near.values.clone(), near.duals.clone()));
        let sides = model.variables().map(|it| Side::of(near.basis[it])).collect();
        Some(Guess { point, sides, weights: Vec::new() })
    } else {
        None
    };
    let (bytes, limits) = (run.options.memory_limit, &run.options.limits);
    let found = run.spend(work, |work| {
        extended::solve(&scaled.model, guess, Resources { work, bytes, limits })
    });
    run.lap(|times| &mut times.crossover);
    let found = found.map_err(Stopped::Halted)?;
    if !matches!(found, Found::Nothing) {
        run.tell(SolveEvent::Extended);
    }
    match found {
        Found::Optimum { solution, shifted } => optimum(run, &scaled, *solution, shifted),
        Found::Point(point) => {
            let point = scaled.restored(&point.values, &point.duals);
            let near = InteriorSolution::new(model, &Scaling::new(model), point);
            Ok(near.accuracy.meets(run.options.tolerances).then(|| Answer::interior(near)))
        }
        Found::Rays(rays) => match scaled.infeasible(&rays.duals) {
            proof if proof.trust > Trust::Failed => Ok(Some(proof)),
            _ => proofs::along(run, model, &scaled.scaling.restore_values(&rays.values)),
        },
        Found::Nothing => Ok(None),
    }
}

/// The answer for the optimum `found` on the scaled model, of whose objective so much is `shifted`.
fn optimum(
    run: &mut Run,
    scaled: &Scaled,
    found: Solution,
    shifted: f64,
) -> Result<Option<Answer>, Stopped> {
    let (model, weight) =
        (scaled.original, scaled.original.sense().sign() * scaled.scaling.objective());
    let costs = found.reduced_costs.iter().zip(scaled.scaling.columns());
    let reduced_costs = costs.map(|(cost, unit)| cost / unit / weight).collect();
    let mut solution = Solution::clamped(model, scaled.point(&found), found.basis);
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
