//! Every attempt at one model, in the order in which they are made. Each is made only if those before it left
//! the need.

use actipm_ipm::IpmError;
use actipm_lp::{Certificate, Start, Strictness, Units};
use actipm_presolve::Reductions;

use super::Origin;
use super::answer::{Answer, Trust};
use super::problem::{Problem, Scaled};
use super::reduced::{Presolving, Reduced};
use super::run::{Abandoned, Run, Stopped, unless_halted};
use crate::ipm::iterations::Earlier;
use crate::ipm::paper;
use crate::parameters::{EXACT_SHARE, MAX_EXACT_WORK};
use crate::vertex::restart::{self, Restarted};
use crate::vertex::simplex;
use crate::{
    Error, Fallback, Keep, Method, Outcome, Presolve, Restart, Route, SolveEvent, StartUse, exact,
    quadratic,
};

/// What the attempts so far have given.
pub struct Best<'a> {
    pub answer: Answer,
    /// Why the last attempt that failed did so.
    failure: Fallback,
    /// The presolved model, for as long as there is no answer.
    reduced: Option<Box<Reduced<'a>>>,
}

impl Best<'_> {
    /// Takes in the outcome of an attempt. Only the limits are an error.
    fn take(&mut self, outcome: Result<Answer, Abandoned>) -> Result<(), Stopped> {
        let later = unless_halted(outcome)?.unwrap_or_else(|reason| {
            self.failure = reason;
            Answer::none(&self.failure)
        });
        // A vertex that failed its check is still worth more than nothing.
        if later.trust >= self.answer.trust
            && (later.trust > Trust::Failed
                || later.basis().is_some()
                || self.answer.basis().is_none())
        {
            self.answer = later;
        }
        Ok(())
    }

    fn has_failed(&self) -> bool {
        self.answer.trust == Trust::Failed
    }
}

/// The most trusted answer to `problem`.
pub fn solve(run: &mut Run, problem: &Problem, origin: Origin) -> Result<Answer, Stopped> {
    let best = first(run, problem, origin, reductions(run, problem))?;
    match best.failure {
        _ if !problem.model.is_quadratic() => recover(run, problem, best),
        reason @ Fallback::Ipm(IpmError::MemoryLimit { .. }) => Err(Stopped::Refused(reason)),
        _ => quadratic::recovery::recover(run, problem, origin, best.answer),
    }
}

pub fn reductions(run: &Run, problem: &Problem) -> Reductions {
    match run.options.presolve {
        // With no rows there is nothing for the IPM to do.
        Presolve::Off if problem.model.row_count() > 0 => Reductions::None,
        _ => Reductions::All(Units::GivenIfSound),
    }
}

/// What the method gives, with no recovery.
pub fn first<'a>(
    run: &mut Run,
    problem: &'a Problem<'a>,
    origin: Origin,
    reductions: Reductions,
) -> Result<Best<'a>, Stopped> {
    let mut best = Best {
        answer: Answer::none(Fallback::WarmStart),
        failure: Fallback::WarmStart,
        reduced: None,
    };
    let mut earlier = Earlier::default();

    // 1. What the caller asked for, if it needs no presolve.
    let direct = match (Certificate::crossed_bounds(problem.model), origin, &run.options.method) {
        (Some(crossed), ..) => Some(Ok(Answer::proof(problem.model, crossed))),
        (_, Origin::Earlier(start), _) => from_start(run, problem, start, &mut earlier)?.map(Ok),
        (_, Origin::Basis(basis), _) => {
            run.route = Route::WarmStart;
            Some(simplex::clean_up(run, problem, basis))
        }
        (_, Origin::Method, Method::Paper(ipm)) => Some(paper::published(run, problem, ipm)),
        (_, Origin::Method, Method::Ranked(ipm)) => Some(paper::ranked(run, problem, ipm)),
        (_, Origin::Method | Origin::Auxiliary, _) => None,
        (_, Origin::Nothing, _) => return Ok(best),
    };
    match direct {
        // The paper's standard form keeps no proof when it finds that there is no optimum.
        None | Some(Err(Abandoned::Failed(Fallback::Paper(Error::NoOptimum(_))))) => {}
        Some(outcome) => return best.take(outcome).map(|()| best),
    }

    // 2. Presolve, and then the simplex method or the IPM on what is left.
    match Reduced::presolve(run, problem, reductions, earlier) {
        Presolving::Ended(ending) => best.take(ending)?,
        Presolving::Left(left) if matches!(run.options.method, Method::Simplex) => {
            run.route = Route::Simplex;
            best.answer = left.by_simplex(run)?.0;
        }
        Presolving::Left(mut left) => {
            best.take(left.by_ipm(run))?;
            let seeks_proof =
                best.answer.basis().is_none() && (left.has_ray() || !problem.model.is_quadratic());
            if best.has_failed()
                && seeks_proof
                && let Some(proof) = left.by_auxiliary_lps(run)?
            {
                best.answer = proof;
            }
            best.reduced = best.has_failed().then_some(left);
        }
    }
    Ok(best)
}

/// The answer that the basis of `start` leads to. With none, `earlier` gets what the IPM can use.
fn from_start(
    run: &mut Run,
    problem: &Problem,
    start: &Start,
    earlier: &mut Earlier,
) -> Result<Option<Answer>, Stopped> {
    let (model, is_simplex) = (problem.model, matches!(run.options.method, Method::Simplex));
    let is_wanted =
        is_simplex || run.options.restart == Restart::Automatic || start.point.is_none();
    let basis = start
        .basis
        .as_ref()
        .filter(|_| is_wanted && model.row_count() > 0 && !model.is_quadratic());
    let vertex =
        match basis.map(|it| unless_halted(restart::from_basis(run, problem, it))).transpose()? {
            Some(Ok(Restarted::Answered(answer))) => {
                run.tell(SolveEvent::Started(StartUse::Basis));
                // So few iterations away, the old iterate is as good as a new one.
                run.iterate = start.iterate.clone().filter(|_| run.options.keep == Keep::Iterate);
                return Ok(Some(*answer));
            }
            Some(Ok(Restarted::NeedsIpm(vertex))) => Some(vertex),
            _ => None,
        };
    if is_simplex {
        run.tell(SolveEvent::Started(StartUse::GivenUp));
    } else {
        let optimum = start.point.clone().filter(|_| model.is_quadratic() && !start.is_unfinished);
        let iterate = start.iterate.clone().or_else(|| start.point.clone()).or(vertex);
        *earlier = Earlier { iterate, optimum, is_unfinished: start.is_unfinished };
    }
    Ok(None)
}

/// The later attempts at a linear program.
fn recover(run: &mut Run, problem: &Problem, mut best: Best) -> Result<Answer, Stopped> {
    // 3. The clean-up: a basis that is not quite optimal on the original model needs few iterations.
    if let Some(basis) = best.answer.basis().filter(|_| best.answer.trust < Trust::Accurate) {
        let cleaned = simplex::clean_up(run, problem, basis);
        best.take(cleaned)?;
    }

    // Beside huge costs or bounds, the simplex method can take for rounding what the check does not.
    if let Some(basis) = best.answer.basis().filter(|_| best.has_failed()) {
        let cleaned = simplex::precisely(run, problem, basis);
        best.take(cleaned)?;
    }

    // 4. The fallback: the simplex method afresh, on the reduced model and then on the original.
    if best.has_failed() && run.may_recover() {
        run.tell(SolveEvent::Abandoned(&best.failure));
        run.tell(SolveEvent::FellBack(&best.failure.to_string()));
        if let Some(reduced) = best.reduced.take() {
            let (answer, work) = reduced.by_simplex(run)?;
            run.recovery_work -= work;
            best.take(Ok(answer))?;
        }
    }
    for units in [Units::GivenIfSound, Units::Natural] {
        if best.has_failed() && run.may_recover() {
            let prepared = problem.prepared(units).map_err(Abandoned::from);
            best.take(
                prepared.and_then(|it| simplex::afresh(run, Scaled { problem, prepared: &it })),
            )?;
        }
    }

    // 5. Exact arithmetic, for a small model whose answer is in doubt.
    let answer = settled_exactly(run, problem, best.answer)?;

    // A tolerance that is tighter than the check holds a vertex too.
    let Some(basis) = answer.basis().filter(|_| answer.exceeds(run.cap())) else {
        return Ok(answer);
    };
    let tighter = unless_halted(simplex::clean_up(run, problem, basis))?;
    Ok(tighter.ok().filter(|it| it.trust > Trust::Failed).unwrap_or(answer))
}

/// Floating point cannot tell every answer from a wrong one, and a small model need not try.
pub fn settled_exactly(
    run: &mut Run,
    problem: &Problem,
    answer: Answer,
) -> Result<Answer, Stopped> {
    let (model, limits) = (problem.model, &run.options.limits);
    if answer.is_final(model) || !run.may_recover() {
        return Ok(answer);
    }
    let most = MAX_EXACT_WORK.min(EXACT_SHARE * run.recovery_work);
    let exact = run.spend(most, |work| exact::solve(model, answer.basis(), limits, work));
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
