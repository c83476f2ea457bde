//! The default method: presolve, scaling, the IPM, the crossover and postsolve.

use actipm_ipm::PredictorCorrector;
use actipm_lp::{Basis, Certificate, Model, Point, Solution, Units};
use actipm_presolve::{Evidence, Factors, Prepared, Presolved};

use crate::answer::Answer;
use crate::certificates::Search;
use crate::interior::{self, Lookout, Task};
use crate::restored::Restored;
use crate::run::{Abandoned, Run, unless_halted};
use crate::{Fallback, Presolve, SolveEvent, StartUse};

/// Solves `model`, with the IPM started near the `earlier` point if there is one.
pub(crate) fn solve(
    run: &mut Run,
    model: &Model,
    earlier: Option<Point>,
) -> Result<Answer, Abandoned> {
    let mut direction = None;
    let reduced = match run.options.presolve {
        // With no rows there is nothing for the IPM to do.
        Presolve::Off if model.row_count() > 0 => Presolved::unreduced(model),
        _ => Presolved::or_evidence(model, Units::GivenIfSound),
    };
    let presolved = match reduced {
        Ok(presolved) => Ok(presolved),
        Err(Evidence::DualRay(ray)) => match Certificate::from_dual_ray(model, ray) {
            Some(proof) => {
                run.lap(|times| &mut times.presolve);
                return Ok(Answer::proof(model, proof));
            }
            None => Presolved::unreduced(model),
        },
        Err(Evidence::Direction(found)) => {
            // What is left to find is a feasible point, for which the costs do not matter.
            direction = Certificate::improving_direction(model, found);
            let without_costs = direction.as_ref().and_then(|_| without_costs(model));
            without_costs
                .and_then(|it| Presolved::new(&it).ok())
                .map_or_else(|| Presolved::unreduced(model), Ok)
        }
        Err(_) => Presolved::unreduced(model),
    };
    let prepared =
        presolved.and_then(|presolved| Prepared::new(model, presolved, Factors::PowersOfTwo));
    let prepared = prepared.map_err(|_| Fallback::Overflow)?;
    let scaled = prepared.model();
    let (rows, columns) = (scaled.row_count(), scaled.column_count());
    run.tell(SolveEvent::Presolved { rows, columns, nonzeros: scaled.matrix().nnz() });
    run.lap(|times| &mut times.presolve);

    let mut search = Search::new(model, &prepared, direction);
    let mut restored = Restored::new(run.options, model, &prepared);
    let start = earlier.map(|point| prepared.reduce_point(model, point));
    let vertex = match search.has_direction() {
        true => Ok(None),
        false => {
            let lookout = &mut |ipm: &PredictorCorrector| {
                restored.watch(ipm)?;
                search.watch(ipm)
            };
            unless_halted(optimum(run, model, &prepared, start.as_ref(), lookout))?
        }
    };
    run.iterate = restored.iterate;
    if let Some(solution) = restored.passed {
        return Ok(Answer::interior(solution));
    }
    let Ok(Some(vertex)) = vertex else {
        let proof = search.finish(run)?.ok_or(vertex.err().unwrap_or(Fallback::Diverged))?;
        return Ok(Answer::proof(model, proof));
    };
    let restored = prepared.restore(model, vertex);
    drop(prepared);
    let answer = Answer::vertex(model, restored);
    run.lap(|times| &mut times.postsolve);
    Ok(answer)
}

fn without_costs(model: &Model) -> Option<Model> {
    let (columns, rows) = (model.column_bounds().to_vec(), model.row_bounds().to_vec());
    Model::new(model.matrix().clone(), vec![0.0; columns.len()], columns, rows).ok()
}

/// A vertex of the scaled model, or none if the `lookout` ended the iterations.
fn optimum(
    run: &mut Run,
    model: &Model,
    prepared: &Prepared,
    start: Option<&Point>,
    lookout: Lookout,
) -> Result<Option<Solution>, Abandoned> {
    let scaled = prepared.model();
    if scaled.row_count() + scaled.column_count() == 0 {
        return Ok(Some(Solution::new(scaled, Vec::new(), Vec::new(), Basis::default())));
    }
    let objective = &|value| model.sense().sign() * prepared.restore_objective(value);
    let mut descend = |run: &mut Run, iterated| {
        let start = start.filter(|_| run.statistics.start != Some(StartUse::GivenUp));
        let task = Task { iterated, model: scaled, objective, start };
        match interior::solve(run, task, lookout) {
            Err(Abandoned::Failed(_)) if run.is_on_trial() => {
                run.tell(SolveEvent::Started(StartUse::GivenUp));
                interior::solve(run, Task { start: None, ..task }, lookout)
            }
            found => found,
        }
    };
    let relaxed = prepared.without_far_bounds();
    match relaxed.as_ref().map(|relaxed| descend(run, relaxed)) {
        // Without an optimum there, a far bound may be one that holds.
        None | Some(Err(Abandoned::Failed(_))) => descend(run, scaled),
        Some(found) => found,
    }
}
