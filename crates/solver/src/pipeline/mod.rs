//! One solve, from the model to the report. [`attempts::solve`] has the order in which the methods are
//! tried, and [`rounding`] runs it again on nearby models where the data hold rounding errors.

pub mod answer;
pub mod attempts;
pub mod auxiliary;
mod reduced;
mod repair;
pub mod rounding;
pub mod run;

use actipm_ipm::Analysis;
use actipm_lp::{Basis, Model, Start, Strictness};

use self::run::Run;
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
    let answer = match options.strictness {
        Strictness::Strict => attempts::solve(&mut run, model, origin),
        _ => rounding::solve(&mut run, model, origin),
    };
    let (outcome, adjustments) =
        answer.map_or_else(|it| (it.into(), Vec::new()), |it| it.into_parts(model));
    run.lap(|times| &mut times.postsolve);
    Report {
        outcome,
        route: run.route,
        statistics: run.statistics,
        iterate: run.iterate,
        adjustments,
    }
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
