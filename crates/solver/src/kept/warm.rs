//! A solve by the simplex method from where the last one ended.

use actipm_linalg::cost;
use actipm_lp::{Basis, Model};
use actipm_simplex::{Budget, Ending};

use super::follower::Follower;
use crate::parameters::{KEPT_SHARES, KEPT_UNKNOWN_ITERATIONS, RESTART_VIOLATIONS};
use crate::pipeline::answer::Answer;
use crate::pipeline::run::Run;
use crate::vertex::simplex::patience;
use crate::{Method, Statistics};

/// How an attempt ended.
pub enum Tried {
    /// An optimum that passed the check on the original model, and leaves no doubt.
    Optimal(Box<Answer>),
    /// The basis is too far from the optimum.
    TooFar,
    /// The pipeline has to judge: there was a ray, a doubt or a halt.
    Undecided,
}

pub struct Warm {
    follower: Follower,
    /// The iterations that have been reported.
    reported: usize,
    /// Where the work on this solve has to end, once it has begun.
    max_work: Option<f64>,
}

/// The work of the IPM's iterations in a solve, if it had any.
pub fn ipm_work(model: &Model, statistics: &Statistics) -> Option<f64> {
    let factor = statistics.factor.filter(|_| statistics.ipm_iterations > 0)?;
    let each = cost::factor(factor.flops, factor.entries as f64) + ipm_passes(model);
    Some(statistics.ipm_iterations as f64 * each)
}

fn ipm_passes(model: &Model) -> f64 {
    let lines = model.row_count() + model.column_count();
    cost::IPM_ITERATION.of(model.matrix().nnz() as f64, lines as f64)
}

impl Warm {
    pub fn new(model: &Model, basis: &Basis) -> Option<Self> {
        Some(Self { follower: Follower::new(model, basis)?, reported: 0, max_work: None })
    }

    /// See [`Follower::follow`].
    pub fn follow(&mut self, model: &Model) -> bool {
        self.follower.follow(model)
    }

    /// Iterates on the `model` that it has followed, for no longer than the IPM would take. Until
    /// [`Self::conclude`], another attempt goes on with what is left of that.
    pub fn attempt(&mut self, run: &mut Run, model: &Model, ipm_work: Option<f64>) -> Tried {
        let simplex = &mut self.follower.simplex;
        let max_work = *self.max_work.get_or_insert_with(|| {
            let found = simplex.infeasibilities();
            let are_few = found.primal_count + found.dual_count <= RESTART_VIOLATIONS.1;
            let share = if are_few { KEPT_SHARES.0 } else { KEPT_SHARES.1 };
            let unknown = KEPT_UNKNOWN_ITERATIONS * ipm_passes(model);
            simplex.work() + share * ipm_work.unwrap_or(0.0).max(unknown)
        });
        let budget = match run.options.method {
            Method::Simplex => Budget::iterations(patience(model)),
            _ => Budget::work(max_work - simplex.work()),
        };
        let ending = simplex.run(budget, &run.options.limits);
        run.lap(|times| &mut times.simplex);
        match ending {
            Ending::Optimal => {
                let answer = Answer::vertex(model, self.follower.solution(model));
                if answer.is_final(model) {
                    Tried::Optimal(Box::new(answer))
                } else {
                    Tried::Undecided
                }
            }
            Ending::OutOfBudget => Tried::TooFar,
            _ => Tried::Undecided,
        }
    }

    /// Ends the solve, and returns its iterations.
    pub fn conclude(&mut self) -> usize {
        let iterations = self.follower.simplex.iterations();
        self.max_work = None;
        iterations - std::mem::replace(&mut self.reported, iterations)
    }
}
