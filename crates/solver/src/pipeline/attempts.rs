//! Every attempt at a model as it is written, in the order in which they are made.

use actipm_ipm::IpmError;
use actipm_lp::{Certificate, MAX_FORGIVEN, Model, Strictness, Units};
use actipm_presolve::FarBounds;

use super::Origin;
use super::answer::{Answer, Finding, Trust, is_tiny};
use super::reduced::{Presolving, Reduced};
use super::run::{Abandoned, Run, Stopped, unless_halted};
use crate::ipm::paper;
use crate::parameters::{EXACT_SHARE, MAX_EXACT_WORK};
use crate::vertex::restart::{self, Restarted};
use crate::vertex::simplex;
use crate::{Fallback, Method, Outcome, Route, SolveEvent, StartUse, exact, quadratic};

/// The most trusted answer to `model`. Each attempt is made only if those before it left the need.
pub fn solve(run: &mut Run, model: &Model, origin: Origin) -> Result<Answer, Stopped> {
    if let Some(crossed) = Certificate::crossed_bounds(model) {
        return Ok(Answer::proof(model, crossed));
    }
    let (best, reduced) = first(run, model, origin)?;
    match best.failure {
        Some(reason @ Fallback::Ipm(IpmError::MemoryLimit { .. })) if model.is_quadratic() => {
            Err(Stopped::Refused(reason))
        }
        _ if model.is_quadratic() => quadratic::recovery::recover(run, model, best.into_answer()),
        _ => recover(run, model, best, reduced),
    }
}

/// The answer to `model` from a cold start, with no recovery.
pub fn once(run: &mut Run, model: &Model) -> Result<Answer, Stopped> {
    Ok(first(run, model, Origin::Auxiliary)?.0.into_answer())
}

/// What the method gives, and the presolved model if that is no answer.
fn first<'a>(
    run: &mut Run,
    model: &'a Model,
    origin: Origin,
) -> Result<(Best, Option<Box<Reduced<'a>>>), Stopped> {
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
            if best.is_empty() && (left.has_ray() || !model.is_quadratic()) {
                best.answer = left.by_auxiliary_lps(run)?;
            }
            if best.trust() == Trust::Failed
                && best.answer.as_ref().and_then(Answer::basis).is_none()
            {
                best.failure.get_or_insert(Fallback::Diverged);
            }
            reduced = (best.trust() == Trust::Failed).then_some(left);
        }
    }
    Ok((best, reduced))
}

/// The later attempts at a linear program.
fn recover(
    run: &mut Run,
    model: &Model,
    mut best: Best,
    reduced: Option<Box<Reduced>>,
) -> Result<Answer, Stopped> {
    // 3. The clean-up: a basis that is not quite optimal on the original model needs few iterations.
    if let Some(basis) = best.answer.as_ref().and_then(Answer::basis)
        && best.trust() < Trust::Accurate
    {
        let cleaned = simplex::from_basis(run, model, basis, simplex::patience(model));
        best.take(cleaned)?;
    }

    // 4. The fallback: the simplex method afresh, on the reduced model and then on the original.
    if best.trust() == Trust::Failed && run.may_recover() {
        let failure = best.failure.clone().unwrap_or(Fallback::WarmStart);
        run.tell(SolveEvent::Abandoned(&failure));
        run.tell(SolveEvent::FellBack(&failure.to_string()));
        if let Some(reduced) = reduced {
            best.take(reduced.by_simplex(run))?;
        }
        for units in [Units::GivenIfSound, Units::Natural] {
            if best.trust() == Trust::Failed && run.may_recover() {
                best.take(simplex::afresh(run, model, units))?;
            }
        }
    }

    // 5. Exact arithmetic, for a small model whose answer is in doubt.
    let answer = settled_exactly(run, model, best.into_answer())?;

    // A tolerance tighter than the check's holds a vertex too.
    match &answer.finding {
        Finding::Vertex(vertex, found) if run.cap() < found.primal.min(MAX_FORGIVEN) => {
            let tighter = simplex::from_basis(run, model, &vertex.basis, simplex::patience(model));
            Ok(unless_halted(tighter)?.ok().filter(|it| it.trust > Trust::Failed).unwrap_or(answer))
        }
        _ => Ok(answer),
    }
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

    /// As [`Self::take`], for the paper's IPM. It returns whether presolve is needed after all: the conversion to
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

/// Floating point cannot tell every answer from a wrong one, and a small model need not try.
pub fn settled_exactly(run: &mut Run, model: &Model, answer: Answer) -> Result<Answer, Stopped> {
    if answer.is_final(model) || !run.may_recover() {
        return Ok(answer);
    }
    let limits = &run.options.limits;
    let most = if is_tiny(model) { run.recovery_work } else { EXACT_SHARE * run.recovery_work };
    let exact = run
        .spend(most.min(MAX_EXACT_WORK), |work| exact::solve(model, answer.basis(), limits, work));
    let Some(exact) = exact else { return Ok(answer) };
    run.tell(SolveEvent::Exact);
    let mut answer = match exact {
        Outcome::Halted(halt) => return Err(Stopped::Halted(halt)),
        exact => answer.overruled_by(model, exact),
    };
    if run.options.strictness == Strictness::Strict && answer.trust >= Trust::Accurate {
        answer.adjustments.clear();
    }
    Ok(answer)
}
