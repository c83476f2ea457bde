//! The later attempts at a quadratic program, in the order in which they are made.

use actipm_lp::{
    Allowance, CANCELLED, Certificate, Gain, InteriorSolution, MAX_FORGIVEN, Model, Point, Scaling,
    Units,
};
use actipm_presolve::{FarBounds, Reductions};

use super::{extended, proofs};
use crate::parameters::LEAST_RECOVERY_WORK;
use crate::parameters::quadratic::{CLEAR_DESCENT, HOPELESS_GAIN, TOLERABLE_GAIN};
use crate::pipeline::answer::{Answer, Finding, Trust};
use crate::pipeline::attempts;
use crate::pipeline::reduced::{Presolving, Reduced};
use crate::pipeline::run::{Run, Stopped, unless_halted};
use crate::{Crossover, Doubt, Presolve, SolveEvent, StartUse};

/// How much an answer leaves to be desired.
#[derive(Clone, Copy, PartialEq)]
enum Need {
    None,
    /// It will do, unless a better one is cheap.
    Slight,
    Real,
}

type Attempt = fn(&mut Run, &Model) -> Result<Option<Answer>, Stopped>;

/// The best answer to `model` that follows from the `first`.
pub fn recover(run: &mut Run, model: &Model, first: Answer) -> Result<Answer, Stopped> {
    let work = match need(run, model, &first) {
        Need::None => return Ok(first),
        Need::Slight => LEAST_RECOVERY_WORK,
        Need::Real => f64::INFINITY,
    };
    let mut best = match extended::solve(run, model, &first, work)? {
        Some(found) if found.trust == Trust::BeyondDoubt || found.doubt.is_some() => {
            return Ok(found);
        }
        Some(found)
            if first.certificate().is_none()
                && (found.certificate().is_some() || work.is_infinite()) =>
        {
            found
        }
        _ => first,
    };
    for attempt in [from_cold as Attempt, with_other_presolve, convexified, proofs::by_lps] {
        best = unless_on_a_ray(run, model, best)?;
        if need(run, model, &best) != Need::Real {
            break;
        }
        // A point within the tolerances of the model as written is worth more than one of a nearby model.
        let is_near = matches!(best.finding, Finding::Interior(_));
        match attempt(run, model)? {
            Some(found)
                if need(run, model, &found) != Need::Real
                    && (!is_near || found.adjustments.is_empty()) =>
            {
                best = found
            }
            Some(found) => best = found.or(best),
            None => {}
        }
    }
    let best = unless_on_a_ray(run, model, best)?;
    Ok(concluded(run, model, best))
}

/// Whether an `error` of the objective at x is too small to matter, or is forgiven as rounding.
pub fn is_tolerable(model: &Model, x: &[f64], error: f64) -> bool {
    let objective = model.objective(x);
    let size = objective.abs().min((objective - model.offset()).abs());
    error <= (TOLERABLE_GAIN * size).max(MAX_FORGIVEN)
}

/// The x and y of an optimum.
fn point(answer: &Answer) -> Option<(&[f64], &[f64])> {
    match &answer.finding {
        Finding::Vertex(found, _) if answer.trust > Trust::Failed => {
            Some((&found.values, &found.duals))
        }
        Finding::Interior(found) => Some((&found.values, &found.duals)),
        _ => None,
    }
}

/// What a further step might gain at the optimum `answer`, unless that is tolerable.
fn open_gain(run: &Run, model: &Model, answer: &Answer) -> Option<f64> {
    let (x, y) = point(answer)?;
    let gain = Gain::at(model, x, y);
    let is_asked_for = matches!(answer.finding, Finding::Interior(_))
        && gain.is_within(run.options.tolerances.gap / TOLERABLE_GAIN.sqrt());
    (!is_asked_for && !is_tolerable(model, x, gain.amount)).then_some(gain.amount)
}

fn need(run: &Run, model: &Model, answer: &Answer) -> Need {
    match (&answer.finding, answer.trust) {
        (_, Trust::Failed) => Need::Real,
        _ if answer.doubt.is_some() => Need::None,
        (Finding::Proof(Certificate::DualRay(_)), Trust::Narrow | Trust::Accurate) => Need::Slight,
        (Finding::Interior(_), _) if run.crossover == Crossover::On => Need::Real,
        (Finding::Interior(_), _) | (_, Trust::Narrow)
            if open_gain(run, model, answer).is_some() =>
        {
            Need::Real
        }
        (Finding::Vertex(_, found), Trust::Narrow)
            if found.is_over_cap() || found.dual > MAX_FORGIVEN =>
        {
            Need::Real
        }
        (Finding::Vertex(..), Trust::Narrow) => Need::Slight,
        _ => Need::None,
    }
}

/// `answer`, or a proof if it is an optimum in doubt that lies far out on a ray.
fn unless_on_a_ray(run: &mut Run, model: &Model, answer: Answer) -> Result<Answer, Stopped> {
    let Some((x, _)) =
        point(&answer).filter(|_| answer.basis().is_none() || answer.trust == Trust::Narrow)
    else {
        return Ok(answer);
    };
    Ok(proofs::along(run, model, x)?.unwrap_or(answer))
}

/// The verdict that a cold solve would reach, if a start has led here.
fn from_cold(run: &mut Run, model: &Model) -> Result<Option<Answer>, Stopped> {
    if !matches!(run.statistics.start, Some(StartUse::ActiveSet | StartUse::Point)) {
        return Ok(None);
    }
    run.tell(SolveEvent::Started(StartUse::GivenUp));
    attempts::once(run, model).map(Some)
}

/// Where rounding has left Q a little indefinite and the objective is flat, there is no one optimum to
/// converge to. A convex model within that rounding has one.
fn convexified(run: &mut Run, model: &Model) -> Result<Option<Answer>, Stopped> {
    let Some(nearby) = actipm_ipm::convexified(model) else { return Ok(None) };
    run.tell(SolveEvent::Repaired);
    run.crossover = Crossover::On;
    let Some(Finding::Vertex(solution, _)) = attempts::once(run, &nearby)?.into_trusted() else {
        return Ok(None);
    };
    let solution = solution.carried_to(model);
    if solution.violations(model).is_optimal() {
        return Ok(Some(Answer::vertex(model, solution)));
    }
    if let Some(proof) = along_the_least_curved(run, model, &nearby)? {
        return Ok(Some(proof));
    }
    let adjustments = solution.adjustments(model, CANCELLED);
    let error = (nearby.objective(&solution.values) - model.objective(&solution.values)).abs();
    Ok(Some(
        match Allowance::new(model, None).with_cap(run.cap()).covers(&adjustments)
            && is_tolerable(model, &solution.values, error)
        {
            true => Answer::adjusted(model, solution, adjustments),
            false => unsettled(
                model,
                Point::new(solution.values, solution.duals),
                Doubt::Indefinite { error },
            ),
        },
    ))
}

/// The proof that `model` is unbounded, if only the diagonal that was added in `convex` holds x. The optimum
/// of that over the directions that no bound stops is then a ray.
fn along_the_least_curved(
    run: &mut Run,
    model: &Model,
    convex: &Model,
) -> Result<Option<Answer>, Stopped> {
    let mut cone = convex.clone();
    convex.variables().for_each(|it| _ = cone.set_bounds(it, convex.bounds(it).recession()));
    let Some(Finding::Vertex(best, _)) = attempts::once(run, &cone)?.into_trusted() else {
        return Ok(None);
    };
    let proof = proofs::along(run, model, &best.values)?;
    Ok(proof.filter(|it| it.certificate().is_some_and(|it| it.margin(model) > CLEAR_DESCENT)))
}

/// The IPM again, with presolve set the other way.
fn with_other_presolve(run: &mut Run, model: &Model) -> Result<Option<Answer>, Stopped> {
    let other = match run.options.presolve {
        Presolve::Off => Reductions::All(Units::Natural),
        _ => Reductions::None,
    };
    let found = match Reduced::with(run, model, other, None) {
        Presolving::Left(mut left) => left.by_ipm(run, FarBounds::Kept),
        Presolving::Ended(ending) => ending,
    };
    Ok(unless_halted(found)?.ok())
}

/// The answer for a `point` that double precision cannot settle. It is none at all if the `doubt` is as
/// large as what the costs are worth there.
pub fn unsettled(model: &Model, point: Point, doubt: Doubt) -> Answer {
    let (Doubt::Cancellation { error } | Doubt::Indefinite { error }) = doubt;
    let worth: f64 = model.costs().iter().zip(&point.values).map(|(c, x)| (c * x).abs()).sum();
    if worth > 0.0 && error > HOPELESS_GAIN * worth.max(model.objective(&point.values).abs()) {
        return Answer::none(doubt);
    }
    Answer {
        doubt: Some(doubt),
        ..Answer::interior(InteriorSolution::new(model, &Scaling::new(model), point))
    }
}

/// `best` as it is reported, once no attempt is left.
fn concluded(run: &Run, model: &Model, best: Answer) -> Answer {
    if need(run, model, &best) != Need::Real {
        return best;
    }
    match (point(&best), open_gain(run, model, &best)) {
        (Some((x, y)), Some(error)) => {
            unsettled(model, Point::new(x.to_vec(), y.to_vec()), Doubt::Cancellation { error })
        }
        _ => best.with_inherited_rounding(model),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::SolveOptions;

    /// Presolve would fix z, so the sizes in the log show which way it was set.
    #[test]
    fn after_a_failure_the_ipm_runs_with_presolve_set_the_other_way() {
        let text = "min\n -2 x - y + [ 2 x ^ 2 + 2 y ^ 2 ] / 2\nst\n a: x + y + z <= 2\nbounds\n z = 1\nend\n";
        let model =
            actipm_formats::read(text.as_bytes(), "qp.lp", &Default::default()).unwrap().model;
        for (presolve, expected) in [(Presolve::On, 3), (Presolve::Off, 2)] {
            let (options, mut sizes) =
                (SolveOptions::default().with_presolve(presolve), Vec::new());
            let observer = &mut |event: SolveEvent| {
                if let SolveEvent::Presolved { columns, .. } = event {
                    sizes.push(columns);
                }
            };
            // A new run has no budget for double-double arithmetic.
            let mut run = Run::new(&options, observer);
            let ended = recover(&mut run, &model, Answer::none("forced"));
            assert_eq!(run.report(&model, ended).values(), Some(&[0.75, 0.25, 1.0][..]));
            assert_eq!(sizes, [expected]);
        }
    }
}
