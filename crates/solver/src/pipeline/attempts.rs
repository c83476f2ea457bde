//! Every attempt at a model as it is written, in the order in which they are made.

use actipm_lp::{Certificate, Model, Units};
use actipm_presolve::{FarBounds, Reductions};

use super::Origin;
use super::answer::{Answer, Trust};
use super::reduced::{Presolving, Reduced};
use super::run::{Abandoned, Run, Stopped, unless_halted};
use crate::ipm::paper;
use crate::parameters::TINY_TABLEAU;
use crate::vertex::restart::{self, Restarted};
use crate::vertex::simplex;
use crate::{Fallback, Method, Outcome, Presolve, Route, SolveEvent, StartUse, exact, quadratic};

/// The most trusted answer to `model`. Each attempt is made only if those before it left the need.
pub fn solve(run: &mut Run, model: &Model, origin: Origin) -> Result<Answer, Stopped> {
    if let Some(crossed) = Certificate::crossed_bounds(model) {
        return Ok(Answer::proof(model, crossed));
    }
    let (mut best, mut point, mut optimum) = (Best::default(), None, None);
    let is_simplex = matches!(run.options.method, Method::Simplex);

    // 1. What the caller asked for, if it needs no presolve.
    let wants_presolve = match (origin, &run.options.method) {
        (Origin::Earlier(start), _) if model.is_quadratic() => {
            (point, optimum) = (start.iterate.clone().or(start.point.clone()), start.point.clone());
            true
        }
        (Origin::Earlier(start), _) => match restart::from_start(run, model, start)? {
            Restarted::Answered(answer) => best.take(Ok(*answer)).map(|()| false)?,
            Restarted::NeedsIpm(from) => {
                point = from;
                true
            }
        },
        (Origin::Basis(basis), _) => {
            run.route = Route::WarmStart;
            best.take(simplex::from_basis(run, model, basis, simplex::patience(model)))?;
            false
        }
        (Origin::Method, Method::Paper(ipm)) => {
            best.take_paper(paper::published(run, model, ipm))?
        }
        (Origin::Method, Method::Ranked(ipm)) => best.take_paper(paper::ranked(run, model, ipm))?,
        (Origin::Method | Origin::Auxiliary, _) => true,
        (Origin::Nothing, _) => false,
    };

    // 2. Presolve, and then the simplex method or the IPM on what is left.
    let mut reduced = None;
    match wants_presolve.then(|| Reduced::new(run, model, point)) {
        None => {}
        Some(Presolving::Ended(ending)) => best.take(ending)?,
        Some(Presolving::Left(left)) if is_simplex => {
            run.route = Route::Simplex;
            best.take(left.by_simplex(run))?;
        }
        Some(Presolving::Left(mut left)) => {
            optimum.into_iter().for_each(|optimum| left.try_first(optimum));
            // Without an optimum while the far bounds are hidden, one of them may hold.
            for far in [FarBounds::Hidden, FarBounds::Kept] {
                if best.is_empty() && left.is_worth_iterating(far) {
                    best.take(left.by_ipm(run, far))?;
                    if best.is_empty() && run.is_on_trial() && left.is_worth_iterating(far) {
                        run.tell(SolveEvent::Started(StartUse::GivenUp));
                        best.take(left.by_ipm(run, far))?;
                    }
                    // The prediction must not fail where the plain IPM would not.
                    if best.is_empty() && left.is_worth_iterating(far) && run.stop_thinning() {
                        best.take(left.by_ipm(run, far))?;
                    }
                }
            }
            if best.is_empty() {
                best.answer = left.by_auxiliary_lps(run)?;
                best.failure.get_or_insert(Fallback::Diverged);
            }
            reduced = (best.trust() == Trust::Failed).then_some(left);
        }
    }

    // The other attempts are for a linear program.
    if model.is_quadratic() {
        return quadratic_fallback(run, model, best);
    }

    // 3. The clean-up: a basis that is not quite optimal on the original model needs few iterations.
    if let Some(basis) = best.answer.as_ref().and_then(Answer::basis)
        && best.trust() < Trust::Accurate
    {
        let cleaned = simplex::from_basis(run, model, basis, simplex::patience(model));
        best.take(cleaned)?;
    }

    // 4. The fallback: the simplex method afresh, on the reduced model and then on the original.
    if best.trust() == Trust::Failed {
        let failure = best.failure.clone().unwrap_or(Fallback::WarmStart);
        run.tell(SolveEvent::Abandoned(&failure));
        run.tell(SolveEvent::FellBack(&failure.to_string()));
        if let Some(reduced) = reduced {
            best.take(reduced.by_simplex(run))?;
        }
        for units in [Units::GivenIfSound, Units::Natural] {
            if best.trust() == Trust::Failed {
                best.take(simplex::afresh(run, model, units))?;
            }
        }
    }

    // 5. Exact arithmetic, for a small model whose answer is in doubt.
    let best = settled_exactly(run, model, best.into_answer())?;

    // 6. The last resort: HiGHS.
    #[cfg(feature = "highs")]
    if best.trust == Trust::Failed {
        return Ok(best.or(crate::vertex::highs::last_resort(run, model)?));
    }
    Ok(best)
}

/// For a quadratic program with no answer yet: a proof from LPs, and else the IPM again, with presolve
/// set the other way.
fn quadratic_fallback(run: &mut Run, model: &Model, mut best: Best) -> Result<Answer, Stopped> {
    if best.trust() <= Trust::Narrow
        && let Some(proof) = quadratic::fallback::proof(run, model)?
    {
        best.take(Ok(proof))?;
    }
    let other = match run.options.presolve {
        Presolve::Off => Reductions::All(Units::Natural),
        _ => Reductions::None,
    };
    match (best.trust() == Trust::Failed).then(|| Reduced::with(run, model, other, None)) {
        Some(Presolving::Left(mut left)) => best.take(left.by_ipm(run, FarBounds::Kept))?,
        Some(Presolving::Ended(ending)) => best.take(ending)?,
        None => {}
    }
    Ok(best.into_answer())
}

/// What the attempts so far have given.
#[derive(Default)]
struct Best {
    answer: Option<Answer>,
    /// Why the last attempt that failed did so.
    failure: Option<Fallback>,
}

impl Best {
    fn is_empty(&self) -> bool {
        self.answer.is_none()
    }

    fn trust(&self) -> Trust {
        self.answer.as_ref().map_or(Trust::Failed, |answer| answer.trust)
    }

    /// Takes in the outcome of an attempt. Only the limits are an error.
    fn take(&mut self, outcome: Result<Answer, Abandoned>) -> Result<(), Stopped> {
        match unless_halted(outcome)? {
            Ok(later) => {
                self.answer = self.answer.take().into_iter().chain([later]).reduce(Answer::or)
            }
            Err(reason) => self.failure = Some(reason),
        }
        Ok(())
    }

    /// The same for the paper's IPM. It returns whether presolve is needed after all: the conversion to
    /// standard form keeps no proof when it finds that there is no optimum.
    fn take_paper(&mut self, outcome: Result<Answer, Abandoned>) -> Result<bool, Stopped> {
        match outcome {
            Err(Abandoned::Failed(Fallback::Paper(crate::Error::NoOptimum(_)))) => Ok(true),
            other => self.take(other).map(|()| false),
        }
    }

    fn into_answer(self) -> Answer {
        self.answer.unwrap_or_else(|| Answer::none(self.failure.unwrap_or(Fallback::WarmStart)))
    }
}

pub fn is_tiny(model: &Model) -> bool {
    model.row_count() * (model.row_count() + model.column_count()) <= TINY_TABLEAU
}

/// Floating point cannot tell every answer from a wrong one, and a small model need not try.
pub fn settled_exactly(run: &mut Run, model: &Model, answer: Answer) -> Result<Answer, Stopped> {
    if answer.trust >= if is_tiny(model) { Trust::BeyondDoubt } else { Trust::Accurate } {
        return Ok(answer);
    }
    let Some(exact) = exact::solve(model, answer.basis(), &run.options.limits) else {
        return Ok(answer);
    };
    run.tell(SolveEvent::Exact);
    match exact {
        Outcome::Halted(halt) => Err(Stopped::Halted(halt)),
        exact => Ok(answer.overruled_by(model, exact)),
    }
}
