//! One solve, from the model to the report. [`attempts::solve`] has the order in which the methods are
//! tried, and [`rounding`] runs it again on nearby models where the data hold rounding errors.

pub mod answer;
pub mod attempts;
pub mod auxiliary;
pub mod reduced;
mod repair;
pub mod rounding;
pub mod run;

use actipm_ipm::Analysis;
use actipm_linalg::cost;
use actipm_lp::{Basis, Model, Start, Strictness};

use self::answer::Answer;
use self::run::{Run, Stopped};
use crate::parameters::{LEAST_RECOVERY_WORK, RECOVERY_PASSES};
use crate::vertex::simplex::patience;
use crate::{Report, SolveEvent, SolveOptions, StartUse};

/// Where the first answer comes from.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    /// The options' method.
    Method,
    /// The same, but never the paper's IPM: for an LP that the solver made up.
    Auxiliary,
    /// An earlier answer.
    Earlier(&'a Start),
    /// The simplex method from this basis.
    Basis(&'a Basis),
    /// Nowhere: the fallback answers.
    Nothing,
}

pub fn solve(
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
    let matched;
    let origin = match origin {
        Origin::Earlier(start) => {
            matched = matched_start(&mut run, model, start);
            matched.as_ref().map_or(Origin::Method, Origin::Earlier)
        }
        other => other,
    };
    run.recovery_work = recovery_work(model);
    let ended = answer(&mut run, model, origin);
    run.report(model, ended)
}

fn answer(run: &mut Run, model: &Model, origin: Origin) -> Result<Answer, Stopped> {
    let answer = match run.options.strictness {
        Strictness::Strict => attempts::solve(run, model, origin)?,
        _ => rounding::solve(run, model, origin)?,
    };
    match answer.trust {
        #[cfg(feature = "highs")]
        self::answer::Trust::Failed if !model.is_quadratic() => {
            Ok(answer.or(crate::vertex::highs::last_resort(run, model)?))
        }
        _ => Ok(answer),
    }
}

/// The budget that all attempts after the first share.
fn recovery_work(model: &Model) -> f64 {
    let entries = model.matrix().nnz() + model.hessian().map_or(0, |q| q.nnz());
    let pass = cost::PASS.of(entries as f64, (model.row_count() + model.column_count()) as f64);
    LEAST_RECOVERY_WORK + RECOVERY_PASSES * patience(model) as f64 * pass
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
