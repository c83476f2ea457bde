//! One solve, from the model to the report. Start reading at [`answer`].

pub mod answer;
pub mod attempts;
pub mod auxiliary;
pub mod judge;
mod nearby;
mod plan;
pub mod problem;
mod reduced;
pub mod run;

use actipm_ipm::Analysis;
use actipm_linalg::cost;
use actipm_lp::{Basis, Denoised, Model, Start, Strictness};
use actipm_predict::LastIterate;

use self::answer::Answer;
use self::judge::Judge;
use self::problem::Problem;
use self::run::{Run, Stopped};
use crate::parameters::{LEAST_RECOVERY_WORK, RECOVERY_PASSES};
use crate::vertex::simplex::patience;
use crate::working_set::Ended;
use crate::{Report, SolveEvent, SolveOptions, StartUse, working_set};

/// Where the first answer comes from.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    /// The options' method.
    Method,
    /// The options' method, but never the paper's IPM: for a model that the solver made up.
    Auxiliary,
    /// An earlier answer.
    Earlier(&'a Start),
    /// The simplex method from this basis.
    Basis(&'a Basis),
    /// Nowhere: the fallback answers.
    Nothing,
}

/// What a kept solver carries from one solve to the next, besides its start.
#[derive(Default)]
pub struct Memory {
    pub analysis: Analysis,
    pub working_set: working_set::Memory,
}

pub fn solve(
    model: &Model,
    origin: Origin,
    memory: Option<&mut Memory>,
    options: &SolveOptions,
    observer: &mut dyn FnMut(SolveEvent),
) -> Report {
    let (mut own, is_kept) = (Memory::default(), memory.is_some());
    let Memory { analysis, working_set } = memory.unwrap_or(&mut own);
    let mut run = Run::new(options, observer);
    // A start that is given up should not cost a second analysis.
    run.analysis = (is_kept || matches!(origin, Origin::Earlier(_))).then_some(analysis);
    let matched;
    let origin = match origin {
        Origin::Earlier(start) => {
            matched = matched_start(&mut run, model, start);
            matched.as_ref().map_or(Origin::Method, Origin::Earlier)
        }
        other => other,
    };
    run.recovery_work = recovery_work(model);
    let ended =
        working_set::solve(&mut run, model, origin, working_set).and_then(|ended| match ended {
            Ended::Answered(answer) => Ok(*answer),
            Ended::GaveWay(start) => {
                answer(&mut run, model, start.as_deref().map_or(origin, Origin::Earlier))
            }
        });
    // A solve that is stopped before it has moved on must not lose what it was given.
    if let (Err(_), None, Origin::Earlier(start @ Start { is_unfinished: true, .. })) =
        (&ended, &run.last_iterate, origin)
    {
        run.keep(
            start
                .point
                .clone()
                .map(|point| LastIterate::unpredicted(model, point, start.basis.clone())),
        );
    }
    run.report(model, ended)
}

/// A whole solve: prepare, solve, recover, verify.
pub fn answer(run: &mut Run, model: &Model, origin: Origin) -> Result<Answer, Stopped> {
    // Prepare. Noise would steer presolve, the scaling and the ordering, so a model without it goes first.
    let (denoised, is_tolerant) =
        (Denoised::at_any_size(model), run.options.strictness != Strictness::Strict);
    let guide = denoised.as_ref().filter(|it| it.is_likely()).map_or(model, Denoised::model);
    let written = Problem::new(model, Some(guide));
    let mut judge = Judge::new(&written, denoised.as_ref(), run.cap());
    let candidates = denoised.iter().filter(|_| is_tolerant).map(Some).chain([None]);
    for candidate in candidates {
        let nearby = candidate.map(|it| written.nearby(it.model()));
        let problem = nearby.as_ref().unwrap_or(&written);
        candidate.into_iter().for_each(|it| run.tell(SolveEvent::Denoised(it.count())));

        // Solve, and recover from a failure of the method.
        let found = match judge.written.take() {
            Some(proof) => proof,
            None => attempts::solve(run, problem, origin)?,
        };
        if candidate.is_none() {
            let is_final = !is_tolerant || !nearby::may_help(run, problem, &found);
            if is_final {
                judge.written = Some(found);
                break;
            }
            judge.written = Some(found.clone());
        }

        // Recover from rounding in the data, and verify the answer on the model as written.
        let (found, nearby) = nearby::repaired(run, problem, || judge.allowance(), found)?;
        if let Some(answer) = judge.optimum(run, found, nearby.as_ref().unwrap_or(problem.model))? {
            return Ok(answer);
        }
    }
    match judge.written.unwrap_or_else(|| Answer::none("no answer passed its check")) {
        #[cfg(feature = "highs")]
        failed if failed.trust == answer::Trust::Failed && !model.is_quadratic() => {
            Ok(failed.or(crate::vertex::highs::last_resort(run, &written)?))
        }
        verdict => Ok(verdict),
    }
}

/// The budget that all attempts after the first share.
fn recovery_work(model: &Model) -> f64 {
    LEAST_RECOVERY_WORK + RECOVERY_PASSES * patience(model) as f64 * pass_work(model)
}

/// The work of one pass over `model`.
pub fn pass_work(model: &Model) -> f64 {
    let entries = model.matrix().nnz() + model.hessian().map_or(0, |q| q.nnz());
    cost::PASS.of(entries as f64, (model.row_count() + model.column_count()) as f64)
}

/// `start` in the order of the model's rows and columns, unless it is of another model.
fn matched_start(run: &mut Run, model: &Model, start: &Start) -> Option<Start> {
    let (matched, differences) = start.matched(model);
    run.tell(SolveEvent::Matched(&differences));
    run.lap(|times| &mut times.presolve);
    if differences.is_unrelated() {
        run.tell(SolveEvent::Started(StartUse::GivenUp));
        return None;
    }
    Some(matched)
}
