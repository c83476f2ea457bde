//! One solve, from the model to the report, with every fallback in the order it is tried.

use actipm_ipm::Analysis;
use actipm_lp::{Basis, Certificate, Model, Start};

use crate::answer::{Answer, Trust};
use crate::run::{Run, Stopped, unless_halted};
use crate::{
    Fallback, Method, Outcome, Report, Route, SolveEvent, SolveOptions, exact, large_scale, paper,
    restart, simplex,
};

/// Up to so many entries of the tableau, exact arithmetic takes milliseconds, and settles even a
/// slight doubt.
const TINY: usize = 2500;

/// Where the first answer comes from.
#[derive(Clone, Copy)]
pub(crate) enum Origin<'a> {
    /// The options' method.
    Method,
    /// An earlier answer.
    Earlier(&'a Start),
    /// The simplex method from this basis.
    Basis(&'a Basis),
    /// Nowhere: the fallback answers.
    Nothing,
}

pub(crate) fn solve(
    model: &Model,
    origin: Origin,
    analysis: Option<&mut Analysis>,
    options: &SolveOptions,
    observer: &mut dyn FnMut(SolveEvent),
) -> Report {
    let mut run = Run::new(options, observer);
    // A start that is given up should not cost a second analysis.
    let mut own = matches!(origin, Origin::Earlier(_)).then(Analysis::default);
    run.analysis = analysis.or(own.as_mut());
    let outcome = answer(&mut run, model, origin).map_or_else(Outcome::from, Answer::into_outcome);
    run.lap(|times| &mut times.postsolve);
    Report { outcome, route: run.route, statistics: run.statistics, iterate: run.iterate }
}

fn answer(run: &mut Run, model: &Model, origin: Origin) -> Result<Answer, Stopped> {
    if let Some(crossed) = Certificate::crossed_bounds(model) {
        return Ok(Answer::proof(model, crossed));
    }
    let first = unless_halted(match (origin, &run.options.method) {
        (Origin::Method, Method::LargeScale) => large_scale::solve(run, model, None),
        (Origin::Method, Method::Paper(ipm)) => paper::published(run, model, ipm),
        (Origin::Method, Method::Ranked(ipm)) => paper::ranked(run, model, ipm),
        (Origin::Earlier(start), _) => restart::solve(run, model, start),
        (Origin::Basis(basis), _) => {
            run.route = Route::WarmStart;
            simplex::as_given(run, model, basis)
        }
        (Origin::Nothing, _) => Err(Fallback::WarmStart.into()),
    })?;
    let (mut best, failure) = match first {
        Ok(answer) => (answer, Fallback::WarmStart),
        Err(reason) => (Answer::none(&reason), reason),
    };

    // A basis that is not quite optimal on the original model needs few steps there.
    if let Some(basis) = best.basis().filter(|_| best.trust < Trust::Accurate) {
        let refined = simplex::refine(run, model, basis)?;
        best = best.or(refined);
    }

    if best.trust == Trust::Failed {
        run.tell(SolveEvent::Abandoned(&failure));
        run.tell(SolveEvent::FellBack(&failure.to_string()));
        best = best.or(simplex::afresh(run, model)?);
    }

    // Floating point cannot tell every answer from a wrong one, and a small model need not try.
    let is_tiny = model.row_count() * (model.row_count() + model.column_count()) <= TINY;
    if best.trust < if is_tiny { Trust::BeyondDoubt } else { Trust::Accurate }
        && let Some(exact) = exact::solve(model, best.basis(), &run.options.limits)
    {
        run.tell(SolveEvent::Exact);
        if let Outcome::Halted(halt) = exact {
            return Err(Stopped::Halted(halt));
        }
        best = best.overruled_by(model, exact);
    }
    run.lap(|times| &mut times.simplex);
    Ok(best)
}
