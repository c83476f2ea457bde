//! The default method: presolve, scaling, the IPM, the crossover and postsolve.

use actipm_lp::{Basis, Certificate, Model, Solution, Units};
use actipm_presolve::{Evidence, Factors, Prepared, Presolved};

use crate::answer::Answer;
use crate::certificates::Search;
use crate::interior::{self, Task};
use crate::run::{Abandoned, Run, unless_halted};
use crate::{Fallback, SolveEvent};

pub(crate) fn solve(run: &mut Run, model: &Model) -> Result<Answer, Abandoned> {
    let mut direction = None;
    let presolved = match Presolved::or_evidence(model, Units::GivenIfSound) {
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
    let vertex = match search.has_direction() {
        true => Ok(None),
        false => unless_halted(optimum(run, model, &prepared, &mut search))?,
    };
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

/// A vertex of the scaled model, or none once the `search` has seen that it has no optimum.
fn optimum(
    run: &mut Run,
    model: &Model,
    prepared: &Prepared,
    search: &mut Search,
) -> Result<Option<Solution>, Abandoned> {
    let scaled = prepared.model();
    if scaled.row_count() + scaled.column_count() == 0 {
        return Ok(Some(Solution::new(scaled, Vec::new(), Vec::new(), Basis::default())));
    }
    let objective = &|value| model.sense().sign() * prepared.restore_objective(value);
    let mut descend = |run: &mut Run, iterated| {
        let task = Task { iterated, model: scaled, objective };
        interior::solve(run, task, &mut |ipm| search.watch(ipm))
    };
    let relaxed = prepared.without_far_bounds();
    match relaxed.as_ref().map(|relaxed| descend(run, relaxed)) {
        // Without an optimum there, a far bound may be one that holds.
        None | Some(Err(Abandoned::Failed(_))) => descend(run, scaled),
        Some(found) => found,
    }
}
