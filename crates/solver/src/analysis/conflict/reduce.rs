//! Shrinks an infeasible subsystem until it is irreducible, by the cheapest step that works.

use std::collections::HashSet;

use actipm_lp::{Certificate, Limits, Model, Strictness, Variable};

use super::subsystem::Subsystem;
use super::vertex::{Relaxation, Relaxed};
use crate::parameters::{CANCELLED_WEIGHT, MAX_DELETION_WORK};
use crate::pipeline::{self, Origin};
use crate::{Outcome, SolveOptions};

struct Search {
    options: SolveOptions,
    /// The user's variables whose bounds are known to be needed. They stay so in any part.
    needed: HashSet<Variable>,
    work: usize,
}

enum Step {
    Smaller(Box<Subsystem>),
    Irreducible,
    Stuck,
}

/// The smallest part of `subsystem` found to be infeasible, and whether it is irreducible.
pub(super) fn reduce(mut subsystem: Subsystem, limits: &Limits) -> (Subsystem, bool) {
    let options =
        SolveOptions::default().with_limits(limits.clone()).with_strictness(Strictness::Strict);
    let mut search = Search { options, needed: HashSet::new(), work: 0 };
    loop {
        match search.step(&subsystem) {
            Step::Smaller(part) => subsystem = *part,
            Step::Irreducible => return (subsystem, true),
            Step::Stuck => return (subsystem, false),
        }
    }
}

/// A subsystem that came from a rough ray may have no better one, so a new ray may be as rough.
fn narrowed_by_solver(subsystem: &Subsystem, ray: &[f64]) -> Option<Subsystem> {
    subsystem.narrowed_cleanly(ray, CANCELLED_WEIGHT).or_else(|| {
        let residual =
            Some(subsystem.residual()).filter(|&residual| residual > CANCELLED_WEIGHT)?;
        subsystem.narrowed_cleanly(ray, residual)
    })
}

impl Search {
    fn step(&mut self, subsystem: &Subsystem) -> Step {
        if self.options.limits.check().is_err() {
            Step::Stuck
        } else if let Some(part) = subsystem.narrowed_cleanly(&subsystem.ray, CANCELLED_WEIGHT) {
            Step::Smaller(part.into())
        } else if subsystem.is_circuit() {
            Step::Irreducible
        } else if let Some(part) = self.at_a_vertex(subsystem) {
            Step::Smaller(part.into())
        } else {
            self.delete_one(subsystem)
        }
    }

    fn solve(&mut self, model: &Model) -> Outcome {
        self.work += model.matrix().nnz() + model.row_count() + model.column_count();
        pipeline::solve(model, Origin::Method, None, &self.options, &mut |_| {}).outcome
    }

    fn at_a_vertex(&mut self, subsystem: &Subsystem) -> Option<Subsystem> {
        [Relaxed::Dominant, Relaxed::All].into_iter().find_map(|relaxed| {
            let relaxation = Relaxation::new(subsystem, relaxed)?;
            let duals = match self.solve(&relaxation.model) {
                Outcome::Optimal(solution, _) => solution.duals,
                Outcome::Infeasible(Certificate::DualRay(ray)) => ray,
                _ => return None,
            };
            narrowed_by_solver(subsystem, &relaxation.ray(&duals))
        })
    }

    /// The deletion filter, for when rounding hides the vertex or its rank.
    fn delete_one(&mut self, subsystem: &Subsystem) -> Step {
        let mut verdict = Step::Irreducible;
        for (variable, _) in subsystem.bounds() {
            if self.needed.contains(&subsystem.original(variable)) {
                continue;
            } else if self.work > MAX_DELETION_WORK || self.options.limits.check().is_err() {
                return Step::Stuck;
            }
            match subsystem.without(variable).map(|rest| self.solve(&rest)) {
                Some(Outcome::Optimal(..)) => _ = self.needed.insert(subsystem.original(variable)),
                Some(Outcome::Infeasible(Certificate::DualRay(ray))) => {
                    match narrowed_by_solver(subsystem, &ray) {
                        Some(part) => return Step::Smaller(part.into()),
                        None => verdict = Step::Stuck,
                    }
                }
                _ => verdict = Step::Stuck,
            }
        }
        verdict
    }
}
