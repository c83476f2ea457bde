//! From the IPM's prediction to a vertex: the pushes, and then the simplex method.

use actipm_crossover::{Budget, Estimate};
use actipm_lp::{Model, Solution};

use crate::SolveEvent;
use crate::parameters::NEGLIGIBLE;
use crate::pipeline::run::{Abandoned, Run};

/// How a crossover ended.
pub enum Crossed {
    Optimal(Solution),
    /// The budget ran out at this vertex, or the simplex method got no further.
    Unfinished(Solution),
}

impl Crossed {
    pub fn vertex(self) -> Solution {
        let (Self::Optimal(vertex) | Self::Unfinished(vertex)) = self;
        vertex
    }
}

/// A vertex of the scaled minimisation `model` from `estimate`.
pub fn cross_over(
    run: &mut Run,
    model: &Model,
    estimate: Estimate,
    budget: Budget,
) -> Result<Crossed, Abandoned> {
    let found = actipm_crossover::cross_over_within(model, estimate, budget, &run.options.limits);
    run.lap(|times| &mut times.crossover);
    let found = found?;
    run.tell(SolveEvent::Pushed(found.pushes));
    if found.simplex_iterations > 0 {
        run.tell(SolveEvent::Simplex(found.simplex_iterations));
    }
    let is_optimal = found.primal_infeasibility.max(found.dual_infeasibility) <= NEGLIGIBLE;
    let vertex = Solution::new(model, found.values, found.duals, found.basis);
    Ok(if is_optimal { Crossed::Optimal(vertex) } else { Crossed::Unfinished(vertex) })
}
