//! Optima of a quadratic program that double precision cannot settle.

use actipm_lp::{Gain, InteriorSolution, MAX_FORGIVEN, Model, Point, SINGLE_PRECISION, Scaling};

use crate::Doubt;
use crate::parameters::quadratic::{CANCELLING, HOPELESS_GAIN, INTERIOR_GAIN, TOLERABLE_GAIN};
use crate::pipeline::answer::{Answer, Finding};
use crate::pipeline::problem::Problem;
use crate::pipeline::run::Run;

/// Whether an `error` of the objective at x is too small to matter, or is forgiven as rounding.
pub fn is_tolerable(model: &Model, x: &[f64], error: f64) -> bool {
    let objective = model.objective(x);
    let size = objective.abs().min((objective - model.offset()).abs());
    error <= (TOLERABLE_GAIN * size).max(MAX_FORGIVEN)
}

/// The doubt about the optimum `answer`, unless it is tolerable.
pub fn of(run: &Run, problem: &Problem, answer: &Answer) -> Option<Doubt> {
    let (model, (x, y)) = (problem.model, answer.point()?);
    let gain = Gain::at(model, x, y);
    // A saddle point passes the check too.
    let error = SINGLE_PRECISION * gain.terms;
    if gain.terms > CANCELLING * gain.objective
        && !is_tolerable(model, x, error)
        && problem.is_indefinite()
    {
        return Some(Doubt::Indefinite { error });
    }
    let is_asked_for = matches!(answer.finding, Finding::Interior(_))
        && gain.is_within(INTERIOR_GAIN * run.options.tolerances.gap);
    (!is_asked_for && !is_tolerable(model, x, gain.amount))
        .then_some(Doubt::Cancellation { error: gain.amount })
}

/// The answer for a `point` that is in `doubt`. It is none at all if the doubt is about as large as what the costs
/// are worth there.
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
