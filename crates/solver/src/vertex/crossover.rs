//! From the IPM's prediction to a vertex: the pushes, and then the simplex method.

use actipm_crossover::{Budget, Estimate, Pushed, push};
use actipm_lp::{Model, Solution};
use actipm_simplex::Ending;

use crate::SolveEvent;
use crate::pipeline::run::{Abandoned, Run};

/// A vertex of the scaled minimisation `model` from `estimate`, and how the simplex method ended there.
pub fn cross_over(
    run: &mut Run,
    model: &Model,
    estimate: Estimate,
    budget: Budget,
) -> Result<(Solution, Ending), Abandoned> {
    let limits = &run.options.limits;
    let cleaned = push(model, estimate, budget.push_work(), limits).map(|mut pushed| {
        let ending = budget.clean_up(&mut pushed.simplex, limits);
        (pushed, ending)
    });
    run.lap(|times| &mut times.crossover);
    let (Pushed { mut simplex, pushes, .. }, ending) = cleaned?;
    run.work += simplex.work();
    run.tell(SolveEvent::Pushed(pushes));
    if simplex.iterations() > 0 {
        run.tell(SolveEvent::Simplex(simplex.iterations()));
    }
    let vertex = simplex.solution(model);
    run.lap(|times| &mut times.crossover);
    Ok((vertex, ending))
}
